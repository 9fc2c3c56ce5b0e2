package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Folder;

/** The played worlds in a real browser, against the rows of their runs. */
class WorldIT extends InBrowser {
  private static final String MEADOW =
      """
      cell number grass
      grass starts at x
      grass becomes (grass + y) mod 7
      actions: north, east, south, west
      the agent moves the action
      trait size
      size starts at whole(1, 9)
      the agent dies with probability deaths
      the agent has a child with probability 0.12, with size = size + 1
      shared measure herd: count(everyone)
      measure under: grass
      """;
  private static final String SCENARIO =
      """
      steps = 12, record = 1, parameters.deaths = 0.1
      world { type = rules, file = a.world, agents = 30, space { size = [9, 6], wrap = true } }
      populations.a { size = 60, type = random }
      sweep.parameters.deaths = [0.1, 0.2]
      """;

  private RunFolder meadow;

  static RunFolder meadow(Path home) throws Exception {
    new Folder(home).with("a.world", MEADOW);
    return Runs.finished(home, SCENARIO);
  }

  @Test
  void agentsAndCellsAreWhereTheRowsSay() throws Exception {
    openMeadowAt(7);
    List<CSVRecord> shown = saved("Download CSV");
    List<CSVRecord> living =
        Runs.rows(meadow, "steps.csv", "condition", "0", "step", "7").stream()
            .filter(row -> !row.get("action").isEmpty())
            .toList();
    assertThat(shown.stream().map(row -> cells(row, "agent", "seat", "action")))
        .containsExactlyInAnyOrderElementsOf(
            living.stream().map(row -> cells(row, "agent", "seat", "action")).toList());
    List<CSVRecord> cells = saved("Cells as CSV");
    for (CSVRecord row : living) {
      int x = (int) Double.parseDouble(row.get("x"));
      int y = (int) Double.parseDouble(row.get("y"));
      assertThat(shown.stream().map(each -> cells(each, "agent", "x", "y")))
          .contains(row.get("agent") + " " + x + " " + y);
      assertThat(Double.parseDouble(cells.get(9 * y + x).get("grass")))
          .isEqualTo(Double.parseDouble(row.get("measure_under")))
          .isEqualTo((x + 6 * y) % 7);
    }
    int born =
        Runs.rows(meadow, "lives.csv", "condition", "0", "world", "0", "born_step", "7").size();
    int died =
        Runs.rows(meadow, "lives.csv", "condition", "0", "world", "0", "died_step", "7").size();
    assertThat(browser.text(".key")).contains(born + " born", died + " died");
    assertThat(browser.download("#world figure", "Download PNG", shared).getFileName().toString())
        .contains("deaths-0.1", "world-0", "step-7");
  }

  @Test
  void aClickFollowsTheAgentUnderIt() throws Exception {
    openMeadowAt(1);
    List<CSVRecord> first = Runs.rows(meadow, "steps.csv", "condition", "0", "step", "1");
    CSVRecord alone =
        first.stream()
            .filter(
                row ->
                    first.stream()
                            .filter(other -> cells(other, "x", "y").equals(cells(row, "x", "y")))
                            .count()
                        == 1)
            .findFirst()
            .orElseThrow();
    WebElement canvas = browser.find("#world canvas");
    double side = canvas.getSize().getWidth() / 9.0;
    new Actions(browser.driver)
        .moveToElement(
            canvas,
            (int) (side * (Double.parseDouble(alone.get("x")) - 4)),
            (int) (side * (2.5 - Double.parseDouble(alone.get("y")))))
        .click()
        .perform();
    assertThat(browser.text(".mind h3")).startsWith("a " + alone.get("agent") + " ");
    assertThat(browser.text(".mind .taken")).startsWith(alone.get("action") + " ◂");
  }

  @Test
  void twoConditionsPlayAtOneStepWhichAChangeOfConditionKeeps() throws Exception {
    openMeadowAt(5);
    browser.choose("#world", "Condition", "deaths = 0.2");
    Browser.await(
        "it has changed", () -> browser.text(".stages figcaption").contains("deaths = 0.2"));
    browser.choose("#world", "Beside", "deaths = 0.1");
    Browser.await("both show", () -> browser.text(".stages figcaption").contains("deaths = 0.1"));
    assertThat(browser.texts(".stages figcaption"))
        .hasSize(2)
        .allMatch(caption -> caption.contains("step 5 "));
    assertThat(
            browser
                .ofChart(
                    "measures",
                    "chart.convertFromPixel({xAxisIndex: 0}, document.querySelector('.cursor').offsetLeft)")
                .asDouble())
        .isCloseTo(5, within(0.05));
    browser.choose("#world", "Frames a second", "30");
    browser.find(".player button").sendKeys(Keys.ENTER);
    Browser.await(
        "it has played to the end",
        () ->
            browser.text("#world output").equals("Step 12")
                && browser.text(".player button").equals("Play"));
  }

  @Test
  void theTraitsByGenerationAreThoseOfLivesCsv() throws Exception {
    openMeadowAt(1);
    List<CSVRecord> lives = Runs.rows(meadow, "lives.csv", "condition", "0", "world", "0");
    double[] children =
        Runs.column(
            lives.stream().filter(row -> row.get("parent").matches("\\d{1,2}")).toList(), "size");
    assertThat(browser.ofChart("traits", "chart.getOption().series[0].data[1][1]").asDouble())
        .isCloseTo(Arrays.stream(children).average().orElseThrow(), within(1e-9));
    long survivors = lives.stream().filter(row -> row.get("died_step").isEmpty()).count();
    assertThat(browser.ofChart("sizes", "chart.getOption().series[0].data.at(-1)[1]").asLong())
        .isEqualTo(survivors);
    assertThat(browser.text("[data-name=lineages] figcaption")).contains("Of 30 lineages");
  }

  @Test
  void aFollowedAgentShowsItsBeliefsAndThePartsOfG(@TempDir Path home) throws Exception {
    RunFolder maze = Runs.finished(home, Runs.MAZE);
    browser.open(maze);
    browser.choose("#world", "Condition", "keen, world 1 of 30");
    Browser.await("it has changed", () -> browser.text(".mind h3").equals("keen 1"));
    browser.choose("#world", "Episode", "7");
    for (CSVRecord step :
        Runs.rows(maze, "steps.csv", "population", "keen", "agent", "1", "episode", "7")
            .subList(0, 2)) {
      String action = step.get("action");
      double[] shown =
          browser.texts(".mind .taken td").stream()
              .skip(1)
              .mapToDouble(cell -> Double.parseDouble(cell.replace('−', '-')))
              .toArray();
      assertThat(browser.text(".mind .taken")).startsWith(action + " ◂");
      assertThat(shown[0]).isCloseTo(Double.parseDouble(step.get("p_" + action)), within(0.006));
      assertThat(shown[1])
          .isCloseTo(Double.parseDouble(step.get("G_" + action)), within(0.006))
          .isCloseTo(shown[2] + shown[3], within(0.016));
      assertThat(browser.texts(".mind .beliefs tr"))
          .contains(step.get("true_location") + "1.00true");
      browser.find("#world input").sendKeys(Keys.ARROW_RIGHT);
    }
  }

  @Test
  void linksAreThoseOfTheStep(@TempDir Path home) throws Exception {
    new Folder(home)
        .with(
            "a.world",
            "factor mood: \"<b>low\", high\nmood starts \"<b>low\"\nwhen seat < step, mood becomes high\nwhen seat is step + 1, the agent unlinks from seat 1\nwhen seat is 2 and step is 2, the agent links to seat 5");
    browser.open(
        Runs.finished(
            home,
            "steps = 4, world { type = rules, file = a.world, agents = 5, network = star }, populations.a { size = 5, type = random }"));
    browser.find("#world input").sendKeys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT);
    assertThat(saved("Links as CSV").stream().map(row -> cells(row, "from", "to")))
        .containsExactlyInAnyOrder("1 4", "1 5", "2 5");
    assertThat(browser.text(".key")).contains("<b>low (4)", "3 links", "1 made", "1 cut");
  }

  @Test
  void itWorksByKeyboardAtAPhonesWidth() throws Exception {
    browser.resize(390);
    try {
      openMeadowAt(3);
      browser.find("#world canvas").sendKeys(Keys.ARROW_LEFT);
      String first = browser.text(".mind h3");
      browser.find("#world canvas").sendKeys(Keys.ARROW_RIGHT);
      assertThat(browser.text(".mind h3")).startsWith("a ").isNotEqualTo(first);
      assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
          .isLessThanOrEqualTo(390);
      assertThat(
              browser
                  .evaluate(
                      "Math.min(...[...document.querySelectorAll('svg text, .key span')].filter(e => e.textContent.trim()).map(e => e.getBoundingClientRect()).map(r => Math.min(r.height, Math.max(r.width, r.height))).filter(Boolean))")
                  .asDouble())
          .isGreaterThan(9);
      browser.find("nav a[href='#populations']").sendKeys(Keys.ENTER);
      assertThat(
              browser
                  .evaluate(
                      "document.querySelector('#populations').getBoundingClientRect().top - Math.max(0, document.querySelector('.toolbar').getBoundingClientRect().bottom)")
                  .asDouble())
          .isBetween(0.0, 30.0);
    } finally {
      browser.resize(1200);
    }
  }

  private void openMeadowAt(int step) throws Exception {
    meadow = meadow == null ? meadow(shared.resolve("meadow")) : meadow;
    browser.open(meadow);
    for (int s = 1; s < step; s++) {
      browser.find("#world input").sendKeys(Keys.ARROW_RIGHT);
    }
  }

  private List<CSVRecord> saved(String button) throws Exception {
    return Runs.rows(
        new RunFolder(shared),
        browser.download("#world figure", button, shared).getFileName().toString());
  }

  private static String cells(CSVRecord row, String... columns) {
    return Stream.of(columns).map(row::get).collect(Collectors.joining(" "));
  }
}
