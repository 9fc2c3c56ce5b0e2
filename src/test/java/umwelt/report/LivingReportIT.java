package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import umwelt.results.folder.RunFolder;
import umwelt.testing.LivingScenario;

/** The report of a world whose agents come and go, in a real browser. */
class LivingReportIT extends InBrowser {
  @Test
  void itSaysWhatEachFigureIsOver() throws Exception {
    open("record=1", "summary.split=vigour");

    assertThat(browser.text("header")).contains("21 agents at first").doesNotContain("left out");
    assertThat(browser.text("#curves figcaption"))
        .contains("Each agent that lived in an episode counts once");
    assertThat(browser.text("#split figcaption")).contains("grouped by their own vigour");
    browser.choose(".toolbar", "Measure", "living");
    assertThat(browser.text("#curves figcaption")).contains("each world counts once");
  }

  @Test
  void itDrawsWorldsThatHaveDiedOut() throws Exception {
    open("record=all", "parameters.deaths=0.9", "summary.split=vigour");

    assertThat(browser.text("header")).doesNotContain("left out");
    assertThat(browser.texts("main h2"))
        .contains("Learning curves", "Within the episode", "Summary", "World");
  }

  private void open(String... overrides) throws Exception {
    Path home = Files.createTempDirectory(shared, "living");
    RunFolder folder =
        new RunFolder(
            umwelt.testing.Runs.run(LivingScenario.FULL.load(home, overrides), home).folder());
    browser.open(folder);
  }
}
