package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.report.Runs.column;
import static umwelt.report.Runs.rows;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.csv.CSVRecord;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import org.w3c.dom.Element;
import umwelt.results.folder.RunFolder;

/** The written report, in a real browser, against the run's CSV files. */
class ReportIT extends InBrowser {
  private static final String BLUE = "#0072b2";
  private static final String RED = "#d55e00";

  /** Less than half a pixel. */
  private static final Offset<Double> DRAWN = within(0.004);

  private static final String GAME =
      """
      steps = 6
      trace = all
      world { type = game, payoffs = [[3, 1], [4, 2]] }
      populations.players { size = 2, type = random }
      """;

  private RunFolder maze;

  @Test
  void curvesAndBandsAreTheCsvsValues() throws Exception {
    openMaze();
    List<CSVRecord> keen = rows(maze, "curves.csv", "population", "keen", "measure", "reward");
    assertThat(browser.drawn("curves", "stroke", BLUE))
        .containsExactly(column(keen, "mean"), DRAWN);
    assertThat(browser.drawn("curves", "fill", BLUE))
        .containsExactly(outline(keen, "ci_low", "ci_high"), DRAWN);
    assertThat(browser.texts("#curves text"))
        .contains("Episode", "Mean reward", "keen", "lost", "right probability = 0.05");
    assertThat(browser.text("#curves figcaption")).contains("over 10 to 20 agents");
  }

  @Test
  void theMenusChangeTheMeasureAndTheBands() throws Exception {
    openMaze();
    browser.choose(".toolbar", "Measure", "success");
    List<CSVRecord> lost = rows(maze, "curves.csv", "population", "lost", "measure", "success");
    assertThat(browser.drawn("curves", "stroke", RED)).containsExactly(column(lost, "mean"), DRAWN);

    browser.choose(".toolbar", "Measure", "surprise");
    browser.choose("#curves", "Show", "median, quantiles");
    List<CSVRecord> keen = rows(maze, "quantiles.csv", "population", "keen", "measure", "surprise");
    assertThat(browser.drawn("curves", "stroke", BLUE)).containsExactly(column(keen, "q50"), DRAWN);
    assertThat(browser.drawn("curves", "fill", BLUE))
        .containsExactly(outline(keen, "q05", "q95"), DRAWN);
    assertThat(browser.text("#curves figcaption"))
        .contains("No value of surprise is recorded for lost");
  }

  @Test
  void theSummaryIndividualsTablesAndVisitsAreTheFilesValues() throws Exception {
    openMaze();
    CSVRecord lost = rows(maze, "summary.csv", "population", "lost", "measure", "reward").get(0);
    assertThat(browser.texts("#summary tr:last-child td"))
        .contains(estimate(lost, "final"), estimate(lost, "area_difference"));

    double[] drawn = column(rows(maze, "agents.csv", "population", "keen"), "planning.precision");
    double[] last =
        column(rows(maze, "episodes.csv", "population", "keen", "episode", "12"), "reward");
    assertThat(numbers("settings", "series[0].data.map(p => p[0])"))
        .containsExactly(drawn, within(1e-5));
    assertThat(numbers("settings", "series[0].data.map(p => p[1])")).containsExactly(last);
    double[] third =
        column(rows(maze, "episodes.csv", "population", "keen", "agent", "3"), "reward");
    assertThat(numbers("histories", "series[0].data.filter(c => c[1] === 3).map(c => c[2])"))
        .containsExactly(third);

    JsonNode learned = RunFolder.json().readTree(maze.path("learned.json").toFile());
    assertThat(numbers("learned", "series[0].data.map(c => c.value[2])")[1])
        .isEqualTo(learned.at("/0/learned/0/1").asDouble());
    assertThat(numbers("true", "series[0].data.map(c => c.value[2])")).containsExactly(0.05, 0.95);

    double[] visits = column(rows(maze, "visits.csv", "population", "keen"), "visits");
    long center = Math.round(100 * visits[0] / Arrays.stream(visits).sum());
    assertThat(browser.texts("#visits figure:first-child title"))
        .contains("center: " + center + "%");
  }

  @Test
  void aSharedWorldHasNoInterval(@TempDir Path home) throws Exception {
    browser.open(
        Runs.finished(
            home,
            "episodes = 2, steps = 3, world { type = grid, agents = 3, map = [\"S**\"] }, populations.a { size = 3, type = random }"));
    assertThat(browser.text("#curves figcaption"))
        .contains("no interval", "two independent worlds");
  }

  @Test
  void aSliceOfASweepIsNamedByEveryFigureOfIt(@TempDir Path home) throws Exception {
    browser.open(
        Runs.finished(
            home,
            Runs.MAZE
                + "sweep { populations.keen.preferences.reward.reward = [0, 2, 5], world.cue-validity = [0.5, 1] }"));
    for (String figure : List.of("curves", "histories", "spread", "settings", "visits")) {
      assertThat(browser.texts("[data-name=" + figure + "] figcaption"))
          .isNotEmpty()
          .allMatch(caption -> caption.contains("cue validity = 0.5"));
    }
    Path saved = browser.download("#curves", "Download SVG", shared);
    assertThat(saved.getFileName().toString()).isEqualTo("curves-mean-reward-cue-validity-0.5.svg");
    assertThat(saved).content().contains("cue validity = 0.5");
  }

  @Test
  void namedConditionsAreOneMenuAndNumbersAreInOrder(@TempDir Path home) throws Exception {
    String entries =
        IntStream.range(0, 10)
            .mapToObj(
                i ->
                    "{ name = c%d, world.cue-validity = 0.%d, world.reward-probability = 0.9%d }"
                        .formatted(i, 50 + i, i))
            .collect(Collectors.joining(","));
    browser.open(
        Runs.finished(
            home.resolve("named"),
            Runs.MAZE + "populations.lost = null, sweep = [" + entries + "]"));
    assertThat(browser.ofChart("curves", "chart.getOption().legend[0].data")).hasSize(10);
    browser.choose(".toolbar", "condition", "c7");
    assertThat(browser.text("#curves figcaption")).contains("c7").doesNotContain("No value");
    assertThat(browser.text("[data-name=histories] figcaption")).contains("c7");

    browser.open(
        Runs.finished(
            home.resolve("typed"), Runs.MAZE + "sweep.world.cue-validity = [1, 0.5, 0.9, 0.6]"));
    assertThat(browser.texts("#sweep svg text")).containsSequence("0.5", "0.6", "0.9", "1");
  }

  @Test
  void aFewTracedAgentsDoNotLeadAndAreCounted(@TempDir Path home) throws Exception {
    Files.writeString(
        home.resolve("a.world"), "actions: rest\nmeasure ill: seat <= 3\nmeasure late: step > 2");
    browser.open(
        Runs.finished(
            home,
            "steps = 5, trace = 3, world { type = rules, file = a.world, agents = 50 }, populations.a { size = 100, type = random }"));
    assertThat(browser.text("[data-name=steps] figcaption")).contains("Mean late", "all 2 worlds");
    browser.choose(".toolbar", "Measure", "late");
    browser.choose(".toolbar", "Measure", "ill");
    assertThat(browser.text("[data-name=steps] figcaption"))
        .contains("Mean ill", "the first 3 of 100 agents");
  }

  @Test
  void everyFigureAndTableOffersItsDataAndAHiddenSeriesStaysHidden() throws Exception {
    openMaze();
    assertThat(
            browser
                .evaluate(
                    "[...document.querySelectorAll('figure:not([hidden]), [data-table]')].filter(e => !e.textContent.includes('Download CSV')).length")
                .asInt())
        .isZero();
    List<CSVRecord> saved =
        rows(
            new RunFolder(shared),
            browser.download("#curves", "Download CSV", shared).getFileName().toString(),
            "population",
            "keen");
    assertThat(column(saved, "ci_low"))
        .containsExactly(
            column(rows(maze, "curves.csv", "population", "keen", "measure", "reward"), "ci_low"),
            within(1e-5));

    browser.find("#curves summary").sendKeys(Keys.ENTER);
    Browser.await("the data are listed", () -> browser.texts("#curves tbody tr").size() == 24);
    browser.find("#curves details input").sendKeys(Keys.SPACE);
    browser.choose(".toolbar", "Measure", "success");
    assertThat(browser.text("#curves figcaption")).contains("Mean success · without keen");
    assertThat(browser.texts("#curves g[clip-path] [stroke='" + BLUE + "']")).isEmpty();
  }

  @Test
  void oneEpisodeIsFollowedStepByStep(@TempDir Path home) throws Exception {
    RunFolder game = Runs.finished(home, GAME);
    browser.open(game);
    double[] one = column(rows(game, "steps.csv", "agent", "0"), "payoff");
    double[] other = column(rows(game, "steps.csv", "agent", "1"), "payoff");
    double[] means = IntStream.range(0, 6).mapToDouble(t -> (one[t] + other[t]) / 2).toArray();
    assertThat(browser.drawn("steps", "stroke", BLUE)).containsExactly(means, DRAWN);
  }

  @Test
  void twoKeysMakeAHeatMapAndTheCurvesCanBeFiltered(@TempDir Path home) throws Exception {
    String sweep =
        "sweep { populations.keen.preferences.reward.reward = [0, 2, 5], world.cue-validity = [0.5, 1] }";
    RunFolder swept = Runs.finished(home, Runs.MAZE + sweep);
    browser.open(swept);
    browser.choose("#sweep", "Show", "Mean over episodes");
    List<CSVRecord> keen = rows(swept, "summary.csv", "population", "keen", "measure", "reward");
    assertThat(numbers("sweep", "series[0].data.map(c => c.value[2])"))
        .containsExactly(column(keen, "area"), within(1e-5));
    assertThat(numbers("sweep", "series[0].data.flatMap(c => c.value.slice(0, 2))"))
        .containsExactly(0, 0, 0, 1, 1, 0, 1, 1, 2, 0, 2, 1);

    browser.choose(".toolbar", "reward", "5");
    browser.choose(".toolbar", "cue validity", "1");
    List<CSVRecord> curve =
        rows(swept, "curves.csv", "condition", "5", "population", "keen", "measure", "reward");
    assertThat(browser.drawn("curves", "stroke", BLUE))
        .containsExactly(column(curve, "mean"), DRAWN);
  }

  @Test
  void namesStayTextInThePageItsTooltipsAndItsDownloads(@TempDir Path home) throws Exception {
    String title = "</script><!--<img src=x onerror=alert(1)>";
    String name = "=<b>{a}&amp;</b>";
    String action = "<img src=y>";
    browser.open(
        Runs.finished(
            home,
            GAME.replace("players", '"' + name + '"')
                + """
                name = "%s"
                episodes = 3
                world.actions = ["%s", "__proto__"]
                populations.__proto__ { size = 2, learning.B.outcome.prior = model, planning.horizon = 1 }
                """
                    .formatted(title, action)));
    new Actions(browser.driver).moveToElement(browser.find("#curves svg")).perform();
    Browser.await(
        "the tooltip shows", () -> browser.text("#curves .drawing > div").contains(name + ": "));
    assertThat(browser.text("h1")).isEqualTo(title);
    assertThat(browser.texts("#summary td")).contains(name, "__proto__");
    assertThat(browser.text("#world")).contains(action);
    assertThat(browser.texts("img, b")).isEmpty();

    assertThat(browser.download("#summary", "Download CSV", shared))
        .content()
        .contains(",'" + name);
    Path file = browser.download("#curves", "Download SVG", shared);
    Element saved =
        DocumentBuilderFactory.newDefaultNSInstance()
            .newDocumentBuilder()
            .parse(file.toFile())
            .getDocumentElement();
    assertThat(saved.getNamespaceURI()).isEqualTo("http://www.w3.org/2000/svg");
    assertThat(saved.getTextContent()).contains(name, "Episode");
  }

  @Test
  void aThinnedRunSaysSo(@TempDir Path home) throws Exception {
    browser.open(new Synthetic(9, 100_000, 1, 90, 0, 2).write(home));
    assertThat(browser.text("header")).contains("Of 81 series");
    browser.find("#summary .tools button").sendKeys(Keys.ENTER);
    assertThat(browser.texts("#summary tbody tr")).hasSize(81);
    assertThat(browser.text(":focus")).isEqualTo("Show more");
    assertThat(browser.text("#curves figcaption"))
        .containsPattern("Thinned to \\d+ of 90 episodes");
  }

  private void openMaze() throws Exception {
    maze = maze == null ? Runs.finished(shared.resolve("maze"), Runs.MAZE) : maze;
    browser.open(maze);
  }

  private double[] numbers(String figure, String ofOption) throws IOException {
    JsonNode numbers = browser.ofChart(figure, "chart.getOption()." + ofOption);
    return RunFolder.json().treeToValue(numbers, double[].class);
  }

  /** Along the lower edge, and back along the upper. */
  private static double[] outline(List<CSVRecord> rows, String low, String high) {
    int count = rows.size();
    return IntStream.range(0, 2 * count)
        .mapToDouble(i -> i < count ? column(rows, low)[i] : column(rows, high)[2 * count - 1 - i])
        .toArray();
  }

  private static String estimate(CSVRecord row, String name) {
    return "%s [%s, %s]"
        .formatted(fixed(row, name), fixed(row, name + "_low"), fixed(row, name + "_high"));
  }

  private static String fixed(CSVRecord row, String name) {
    return String.format(Locale.ROOT, "%.2f", Double.parseDouble(row.get(name))).replace('-', '−');
  }
}
