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
  void aNetworkIsColouredAsItsRowsSay() throws Exception {
    Path home = Files.createDirectories(shared.resolve("network"));
    Files.writeString(
        home.resolve("a.world"),
        "factor mood: \"<b>low\", high\nmood starts \"<b>low\"\nwhen seat < step, mood becomes high\nmeasure high: mood is high");
    browser.open(
        Runs.finished(
            home,
            "steps = 5, record = all, world { type = rules, file = a.world, agents = 5, network = star }, populations.a { size = 10, type = random }"));
    JsonNode fills =
        browser.evaluate(
            "[...document.querySelectorAll('#network .seat circle')].map(c => c.getAttribute('fill'))");
    assertThat(fills).extracting(JsonNode::asText).containsExactly(RED, RED, BLUE, BLUE, BLUE);
    assertThat(browser.text("#network figure")).contains("<b>low (3)", "5 seats and 4 links");
    assertThat(browser.drawn("steps", "stroke", BLUE))
        .containsExactly(new double[] {0, 0, 0.2, 0.4, 0.6}, DRAWN);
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
  void theReplayFollowsTheChosenAgent() throws Exception {
    openMaze();
    browser.choose("#replay", "Episode", "7");
    browser.choose("#replay", "Agent", "keen 1");
    List<CSVRecord> steps =
        rows(maze, "steps.csv", "population", "keen", "agent", "1", "episode", "7");
    for (CSVRecord step : steps.subList(0, 2)) {
      String action = step.get("action");
      assertThat(browser.texts(".mind g[transform]"))
          .contains(
              action + " ◂" + fixed(step, "p_" + action) + fixed(step, "G_" + action),
              step.get("true_location") + "1.00true");
      assertThat(heroPlace()).isEqualTo(step.get("true_location"));
      browser.find("#replay input").sendKeys(Keys.ARROW_RIGHT);
    }
    browser.choose("#replay", "Steps a second", "2");
    browser.find(".player button").click();
    Browser.await(
        "it plays from the start", () -> browser.text("#replay output").equals("Step 2 of 3"));
    Browser.await("it stops", () -> browser.text(".player button").equals("Play"));
    assertThat(heroPlace()).isEqualTo(steps.get(2).get("true_location"));
  }

  @Test
  void theReplayShowsFoodAndASharedWorldHasNoInterval(@TempDir Path home) throws Exception {
    RunFolder grid =
        Runs.finished(
            home,
            """
            episodes = 2
            steps = 12
            trace = all
            world { type = grid, agents = 3, regrowth = 0, map = ["S**", "***"] }
            populations.eaters { size = 3, type = random }
            """);
    browser.open(grid);
    assertThat(browser.texts("#replay .food")).hasSize(5);
    browser.find("#replay input").sendKeys(Keys.END);
    String left =
        rows(grid, "steps.csv", "episode", "2", "agent", "0", "step", "12").get(0).get("stocked");
    assertThat(browser.texts("#replay .food"))
        .hasSizeLessThan(5)
        .hasSize(left.isEmpty() ? 0 : left.split(" ", -1).length);
    assertThat(browser.texts("#replay .token")).hasSize(3);
    assertThat(browser.text("#curves figcaption"))
        .contains("no interval", "two independent worlds");
  }

  @Test
  void oneEpisodeIsFollowedStepByStep(@TempDir Path home) throws Exception {
    RunFolder game = Runs.finished(home, GAME);
    browser.open(game);
    double[] one = column(rows(game, "steps.csv", "agent", "0"), "payoff");
    double[] other = column(rows(game, "steps.csv", "agent", "1"), "payoff");
    double[] means = IntStream.range(0, 6).mapToDouble(t -> (one[t] + other[t]) / 2).toArray();
    assertThat(browser.drawn("steps", "stroke", BLUE)).containsExactly(means, DRAWN);
    CSVRecord first = rows(game, "steps.csv", "agent", "0").get(0);
    assertThat(browser.texts("#replay .now ~ text"))
        .startsWith("1", first.get("true_outcome"))
        .contains(first.get("action"));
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
    assertThat(browser.text("#replay")).contains(action);
    assertThat(browser.texts("img, b")).isEmpty();

    browser.find("#curves figcaption button").click();
    Path file = shared.resolve("curves.svg");
    Browser.await("the figure is saved", () -> Files.exists(file) && Files.size(file) > 0);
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

  /** The first word of the label nearest to the chosen agent's token. */
  private String heroPlace() throws IOException {
    return browser
        .evaluate(
            """
            (({e, f}) => [...document.querySelectorAll('#replay text[pointer-events]')]
              .filter(t => t.getAttribute('x') < e && t.getAttribute('y') < f)
              .at(-1).textContent.split(' ')[0]
            )(document.querySelector('.hero').transform.baseVal[0].matrix)""")
        .asText();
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
