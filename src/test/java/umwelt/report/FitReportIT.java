package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import umwelt.cli.Invocation;
import umwelt.fitting.Bandit;
import umwelt.fitting.Fitting;
import umwelt.fitting.summary.FitResults;
import umwelt.results.folder.RunFolder;

/** The reports of a fit and of a recovery, in a real browser. */
class FitReportIT extends InBrowser {
  private static final Path SCENARIO = Path.of("scenarios/bandit-fit.conf");

  @Test
  void aFitShowsItsComparisonEstimatesAndChoicesAndKeepsNamesAsText() throws Exception {
    String name = "<b>x</script>{a}";
    Path data =
        Files.writeString(
            shared.resolve("d.csv"),
            Bandit.read(Path.of("scenarios/bandit-choices.csv")).replace("\n1;", "\n" + name + ";")
                + "9;1;NA;NA\n");
    FitResults results = Fitting.load(SCENARIO).fit(data, shared.resolve("fit"));
    browser.open(new RunFolder(shared.resolve("fit")));

    assertThat(browser.texts("nav a"))
        .containsExactly("Comparison", "Estimates", "Choices", "Participants", "Scenario");
    assertThat(browser.texts("#comparison td"))
        .contains(
            String.format(Locale.ROOT, "%.3f", results.comparison().get(0).protectedExceedance()));
    assertThat(browser.texts("#estimates text")).contains("precision", "retention", name);
    assertThat(browser.text(".notice")).contains("the comparison leaves out 9");
    browser.choose("#estimates", "Model", "steady");
    assertThat(browser.texts("#estimates text")).contains("precision").doesNotContain("retention");
    browser.choose("#choices", "Participant", name);
    browser.choose("#choices", "Action", "right");
    assertThat(browser.texts("#choices text")).contains("recorded", "steady", "Share of right");
  }

  @Test
  void aGroupShowsItsEffectsItsPeopleAndItsChecks() throws Exception {
    Path scenario = Path.of("scenarios/fitting/groups.conf");
    FitResults results =
        Fitting.load(scenario)
            .set("data.predictions", 20)
            .set("data.held-out", 0.25)
            .fit(scenario.resolveSibling("rivals.csv"), shared.resolve("group"));
    browser.open(new RunFolder(shared.resolve("group")));
    assertThat(browser.texts("#group tr")).anyMatch(row -> row.contains("ratepatient1.329"));
    assertThat(browser.texts("#estimates tbody tr")).hasSize(24);
    assertThat(
            Double.parseDouble(
                browser.text("#estimates tbody tr:first-child td:nth-child(2)").split(" ", -1)[0]))
        .isCloseTo(results.estimates().get(0).estimate(), within(1e-3));
    assertThat(browser.texts("#predictions text")).contains("recorded", "rescorla-wagner");
    assertThat(browser.text("#held-out tbody")).contains("720");
    assertThat(browser.download("#group [data-table]", "Download CSV", shared))
        .content()
        .startsWith("population,setting,term,transformed,transformed_sd,low,high\n");
  }

  @Test
  void dataWithoutActionsGetNoFigureOfChoices() throws Exception {
    Path data = Files.writeString(shared.resolve("tones.csv"), "tone\nlow\nhigh\nlow\n");
    Files.writeString(
        shared.resolve("ear.model"),
        "fresh factor tone: low, high\nmodality tone: low, high\ntone shows the tone");
    Path scenario =
        Files.writeString(
            shared.resolve("ear.conf"),
            "steps = 2, world { type = model, file = ear.model }, populations.ear {}, data.columns { action = none, episode = none }");
    Path folder = shared.resolve("tones");
    Fitting.load(scenario).fit(data, folder);
    browser.open(new RunFolder(folder));

    assertThat(browser.texts("nav a")).containsExactly("Participants", "Scenario");
    assertThat(browser.text("#participants")).contains("regressors").doesNotContain("Chance");
    assertThat(Invocation.of("plot", folder, "--out", shared.resolve("tones.svg")).err())
        .contains("no choices to draw");
  }

  @Test
  void aRecoveryShowsItsPlotsAndItsConfusionMatrix() throws Exception {
    FitResults results = Fitting.load(SCENARIO).recover(6, shared.resolve("recovery"));
    browser.open(new RunFolder(shared.resolve("recovery")));

    assertThat(browser.text("#recovery figcaption"))
        .contains(String.format(Locale.ROOT, "r = %.2f", results.recovery().get(0).correlation()));
    assertThat(browser.texts("#confusion text"))
        .contains(
            "True model", String.format(Locale.ROOT, "%.2f", results.confusion().get(0).share()));
  }
}
