package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.results.folder.RunFolder;

/** The packaged jar with --watch, and a browser on it. */
class WatchIT extends InBrowser {
  private static final String ENDLESS =
      Runs.MAZE + "trace = 0, populations.keen.size = 500, episodes = 1000000";

  @TempDir Path home;

  @Test
  void thePageGrowsAndThenBecomesTheReportOfTheSameResults() throws Exception {
    Process process = launch(ENDLESS);
    try {
      browser.open(url());
      Browser.await("there is a curve", () -> lastEpisode() > 1);
      int earlier = lastEpisode();
      Browser.await("the curve grows", () -> lastEpisode() > Math.max(earlier, 12));
      assertThat(browser.text("#progress")).startsWith("Running: ");

      process.toHandle().destroy();
      assertThat(process.waitFor(30, TimeUnit.SECONDS)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    Browser.await("the report is final", () -> browser.text("header").contains("Interrupted"));
    browser.settle();
    assertThat(browser.texts("h2")).contains("Individuals");
    assertThat(browser.text(".notice.saved"))
        .endsWith(home.resolve("watched/report.html").toString());

    RunFolder watched = new RunFolder(home.resolve("watched"));
    assertThat(watched.path(Report.FILE)).content().contains("\"status\":\"interrupted\"");
    double[] means =
        Runs.column(
            Runs.rows(watched, "curves.csv", "population", "keen", "measure", "reward"), "mean");
    assertThat(lastEpisode()).isEqualTo(means.length);
    assertThat(browser.ofChart("curves", "chart.getOption().series[0].data.at(-1)[1]").asDouble())
        .isCloseTo(means[means.length - 1], within(1e-5));

    RunFolder alone =
        Runs.finished(home.resolve("alone"), ENDLESS + ", episodes = " + means.length);
    Path rows = Path.of("episodes.csv");
    assertThat(watched.root().resolve(rows)).hasSameBinaryContentAs(alone.root().resolve(rows));
  }

  @Test
  void aStudyOfOneEpisodeIsPlayedWhileItRuns() throws Exception {
    Files.writeString(
        home.resolve("a.world"),
        "actions: north, east\nthe agent moves the action\nthe agent is replaced by a child with probability 0.01\nshared measure n: count(everyone)");
    Process process =
        launch(
            "steps = 10000, world { type = rules, file = a.world, agents = 5000, space { size = 90, wrap = true } }, populations.a { size = 5000, type = random }");
    try {
      browser.open(url());
      Browser.await("the world shows", () -> browser.text("#world output").startsWith("Step"));
      String earlier = browser.text("#world output");
      Browser.await("it goes on", () -> !browser.text("#world output").equals(earlier));
      assertThat(browser.text("#progress")).startsWith("Running");
      assertThat(browser.texts("h2")).contains("Populations");
      browser.driver.get("about:blank");
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  private Process launch(String text) throws IOException {
    Path scenario = Files.writeString(home.resolve("endless.conf"), text);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String out = home.resolve("watched").toString();
    return new ProcessBuilder(
            java,
            "-jar",
            "target/umwelt.jar",
            scenario.toString(),
            "--watch",
            "--threads",
            "1",
            "--out",
            out)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(home.resolve("log").toFile())
        .start();
  }

  private String url() throws Exception {
    Matcher url = Pattern.compile("http://127\\.0\\.0\\.1:\\d+/").matcher("");
    Browser.await(
        "it names its address", () -> url.reset(Files.readString(home.resolve("log"))).find());
    return url.group();
  }

  private int lastEpisode() throws IOException {
    return browser
        .evaluate(
            "echarts.getInstanceByDom(document.querySelector('#curves .drawing'))"
                + ".getOption().series[0]?.data.at(-1)?.[0] ?? 0")
        .asInt();
  }
}
