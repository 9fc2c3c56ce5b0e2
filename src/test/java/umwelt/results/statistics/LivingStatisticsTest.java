package umwelt.results.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVRecord;
import org.hipparchus.distribution.continuous.TDistribution;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.testing.LivingScenario;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

/** The statistics of living worlds, against plain calculations from their rows. */
class LivingStatisticsTest {
  private static final int WORLDS = 4;
  private static final int EPISODES = 4;
  private static final List<String> MEASURES = List.of("wealth", "living");

  /** In the second condition, some worlds die out. */
  private static Runs run;

  private static Runs once;

  @BeforeAll
  static void run(@TempDir Path root) {
    LivingScenario swept = LivingScenario.FULL.with("sweep.parameters.deaths = [0.06, 0.2]");
    run =
        Runs.run(
            swept.load(root, "parameters.worlds=" + WORLDS, "record=all", "summary.split=vigour"),
            root);
    once =
        Runs.run(
            LivingScenario.FULL.load(root, "replicates=1", "summary.split=planning.precision"),
            root);
  }

  @Test
  void curvesAreOverWorldsOrOverAllWhoLived() {
    assertThat(run.csv("worlds.csv").texts("living")).contains("0");
    for (String measure : MEASURES) {
      Rows curves = run.csv("curves.csv").where("measure", measure);
      assertThat(curves.texts("over"))
          .hasSize(2 * 3 * EPISODES)
          .containsOnly(measure.equals("living") ? "worlds" : "agents");
      for (CSVRecord point : curves.records()) {
        assertPoint(
            point,
            rows(run, point, point.get("condition")).where("episode", point.get("episode")),
            measure);
      }
    }
  }

  @Test
  void quantilesAreOfTheSameValues() {
    for (String measure : MEASURES) {
      Rows points = once.csv("quantiles.csv").where("measure", measure);
      assertThat(points.size()).isEqualTo(3 * EPISODES);
      for (CSVRecord point : points.records()) {
        double[] values =
            rows(once, point, "0").where("episode", point.get("episode")).numbers(measure);
        Arrays.sort(values);
        for (String percent : List.of("05", "25", "50", "75", "95")) {
          double at = (values.length - 1) * Integer.parseInt(percent) / 100.0;
          assertCell(
              point,
              "q" + percent,
              values[(int) at] + (at % 1) * (values[(int) Math.ceil(at)] - values[(int) at]));
        }
      }
    }
  }

  @Test
  void summariesAndPairedDifferencesGoByWorld() {
    for (String measure : MEASURES) {
      Rows summary = run.csv("summary.csv").where("measure", measure);
      assertThat(summary.texts("paired")).containsExactly("", "", "", "1", "1", "1");
      for (CSVRecord row : summary.records()) {
        for (String part : List.of("final", "area")) {
          int first = part.equals("final") ? EPISODES : 1;
          Rows own = rows(run, row, row.get("condition")).between("episode", first, EPISODES);
          assertInterval(row, part, part, mean(own, measure), influences(own, measure).values());
          if (row.get("paired").equals("1")) {
            Rows base = rows(run, row, "0").between("episode", first, EPISODES);
            List<Double> differences = new ArrayList<>();
            for (int unit = 0; unit < 2 * WORLDS; unit++) {
              differences.add(
                  influences(own, measure).getOrDefault(unit, 0.0)
                      - influences(base, measure).getOrDefault(unit, 0.0));
            }
            assertInterval(
                row,
                part + "_difference",
                part + "_difference",
                mean(own, measure) - mean(base, measure),
                differences);
          }
        }
      }
    }
  }

  @Test
  void stepCurvesHoldTheDeadAtTheirLastStepAndEmptyWorldsToTheEnd() {
    Rows steps = run.csv("steps.csv");
    Rows curves = run.csv("step-curves.csv");
    assertThat(curves.where("measure", "wealth").size()).isGreaterThan(50);
    for (CSVRecord point : curves.where("measure", "wealth").records()) {
      assertPoint(
          point,
          alike(steps, point, "condition", "population", "episode", "step"),
          "measure_wealth");
    }
    assertThat(curves.where("measure", "living").numbers("n"))
        .hasSize(2 * 3 * 2 * 7)
        .containsOnly(2 * WORLDS);
    for (CSVRecord point : curves.where("measure", "living").where("step", 7).records()) {
      assertPoint(point, alike(run.csv("worlds.csv"), point, "condition", "episode"), "living");
    }
  }

  @Test
  void aSplitGoesByAChildsOwnTrait() {
    Map<String, Double> vigour = new HashMap<>();
    run.csv("lives.csv")
        .records()
        .forEach(life -> vigour.put(who(life), Double.parseDouble(life.get("vigour"))));
    List<Double> sorted = vigour.values().stream().sorted().toList();
    double lowest = sorted.get((sorted.size() + 2) / 3 - 1);
    Rows episodes = run.episodes();
    List<CSVRecord> low =
        run.csv("split-curves.csv").where("measure", "wealth").records().stream()
            .filter(point -> point.get("group").startsWith("low"))
            .toList();
    assertThat(low).hasSizeGreaterThan(10);
    for (CSVRecord point : low) {
      assertPoint(
          point,
          new Rows(
              alike(episodes, point, "condition", "population", "episode").records().stream()
                  .filter(row -> vigour.get(who(row)) <= lowest)
                  .toList()),
          "wealth");
    }
    assertThat(
            Arrays.stream(run.csv("split-curves.csv").where("measure", "wealth").numbers("n"))
                .sum())
        .isEqualTo(episodes.size());
  }

  @Test
  void aSplitByADrawnSettingGoesByTheFounder() {
    Map<String, String> parents = new HashMap<>();
    once.csv("lives.csv")
        .where("population", "learners")
        .records()
        .forEach(life -> parents.put(life.get("agent"), life.get("parent")));
    double[] drawn =
        once.csv("agents.csv").where("population", "learners").numbers("planning.precision");
    double lowest = Arrays.stream(drawn).sorted().toArray()[2];
    List<CSVRecord> low =
        once.csv("split-curves.csv").where("measure", "wealth").records().stream()
            .filter(point -> point.get("group").startsWith("low"))
            .toList();
    assertThat(low).isNotEmpty();
    for (CSVRecord point : low) {
      List<CSVRecord> rows = new ArrayList<>();
      for (CSVRecord row : alike(once.episodes(), point, "population", "episode").records()) {
        String founder = row.get("agent");
        while (!parents.get(founder).isEmpty()) {
          founder = parents.get(founder);
        }
        if (drawn[Integer.parseInt(founder)] <= lowest) {
          rows.add(row);
        }
      }
      assertPoint(point, new Rows(rows), "wealth");
    }
  }

  @Test
  void livesAgreeWithTheRowsOfEpisodesAndSteps() {
    Map<String, List<CSVRecord>> steps =
        run.csv("steps.csv").records().stream()
            .collect(Collectors.groupingBy(LivingStatisticsTest::who));
    List<CSVRecord> lives = run.csv("lives.csv").records();
    assertThat(lives.stream().map(LivingStatisticsTest::who))
        .containsExactlyInAnyOrderElementsOf(steps.keySet());
    assertThat(run.episodes().records().stream().map(row -> who(row) + " " + row.get("episode")))
        .containsExactlyElementsOf(
            run.csv("steps.csv").records().stream()
                .map(row -> who(row) + " " + row.get("episode"))
                .distinct()
                .toList());
    for (CSVRecord life : lives) {
      List<CSVRecord> own = steps.get(who(life));
      CSVRecord last = own.get(own.size() - 1);
      assertThat(own.get(0).get("episode") + " " + own.get(0).get("step"))
          .isEqualTo(life.get("born_episode") + " " + life.get("born_step"));
      assertThat(last.get("episode") + " " + last.get("step"))
          .isEqualTo(
              life.get("died_episode").isEmpty()
                  ? "4 7"
                  : life.get("died_episode") + " " + life.get("died_step"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "between episodes, the agent links to drawn(seat over strangers) with weight 3",
        "between episodes, the agent dies with probability 0.2",
        "the agent is replaced by a child with probability 0.2"
      })
  void theFirstLinksAndTheirChangesGiveTheNetworkAtEachStep(String rule, @TempDir Path root) {
    Runs linked =
        Runs.run(
            new LivingScenario(
                    LivingScenario.FULL.world()
                        + "measure sources: sum(weight * seat over neighbours)\n"
                        + rule,
                    LivingScenario.FULL.scenario())
                .load(root, "record=all", "replicates=1"),
            root);
    Rows changes = linked.csv("link-changes.csv");
    Rows first = linked.csv("links.csv");
    int compared = 0;
    for (CSVRecord step : linked.csv("steps.csv").records()) {
      if (step.get("action").isEmpty()) {
        continue;
      }
      Map<String, String> weights = new HashMap<>();
      alike(first, step, "world")
          .where("to", step.get("seat"))
          .records()
          .forEach(link -> weights.put(link.get("from"), link.get("weight")));
      alike(changes, step, "world").where("to", step.get("seat")).records().stream()
          .filter(change -> time(change) <= time(step))
          .forEach(change -> weights.put(change.get("from"), change.get("weight")));
      weights.values().removeIf(String::isEmpty);
      assertThat(
              weights.entrySet().stream()
                  .mapToDouble(
                      link ->
                          Double.parseDouble(link.getKey()) * Double.parseDouble(link.getValue()))
                  .sum())
          .as(step.toString())
          .isEqualTo(Double.parseDouble(step.get("measure_sources")));
      compared++;
    }
    assertThat(compared).isGreaterThan(200);
  }

  /** A change between episodes has no step. */
  private static int time(CSVRecord row) {
    return 100 * Integer.parseInt(row.get("episode"))
        + (row.get("step").isEmpty() ? 99 : Integer.parseInt(row.get("step")));
  }

  private static String who(CSVRecord row) {
    return String.join(
        " ", row.get("condition"), row.get("replicate"), row.get("population"), row.get("agent"));
  }

  private static Rows alike(Rows rows, CSVRecord point, String... columns) {
    for (String column : columns) {
      rows = rows.where(column, point.get(column));
    }
    return rows;
  }

  /** Those that a point's measure is averaged over. */
  private static Rows rows(Runs of, CSVRecord point, String condition) {
    return (point.get("measure").equals("living")
            ? of.csv("worlds.csv")
            : alike(of.episodes(), point, "population"))
        .where("condition", condition);
  }

  private static double mean(Rows rows, String column) {
    return Arrays.stream(rows.numbers(column)).average().orElse(Double.NaN);
  }

  /** What each world adds to the error of the mean. */
  private static Map<Integer, Double> influences(Rows rows, String column) {
    double mean = mean(rows, column);
    return rows.records().stream()
        .collect(
            Collectors.groupingBy(
                row ->
                    WORLDS * Integer.parseInt(row.get("replicate"))
                        + Integer.parseInt(row.get("world")),
                Collectors.summingDouble(
                    row -> (Double.parseDouble(row.get(column)) - mean) / rows.size())));
  }

  private static void assertPoint(CSVRecord point, Rows rows, String column) {
    double mean = mean(rows, column);
    assertCell(point, "n", rows.size());
    assertCell(
        point,
        "sd",
        rows.size() < 2
            ? Double.NaN
            : Math.sqrt(
                Arrays.stream(rows.numbers(column)).map(value -> Math.pow(value - mean, 2)).sum()
                    / (rows.size() - 1)));
    assertInterval(point, "mean", "ci", mean, influences(rows, column).values());
  }

  private static void assertInterval(
      CSVRecord row, String centre, String ends, double mean, Collection<Double> influences) {
    int units = influences.size();
    double margin =
        units < 2
            ? Double.NaN
            : new TDistribution(units - 1).inverseCumulativeProbability(0.975)
                * Math.sqrt(
                    influences.stream().mapToDouble(each -> each * each).sum()
                        * units
                        / (units - 1));
    assertCell(row, centre, mean);
    assertCell(row, ends + "_low", mean - margin);
    assertCell(row, ends + "_high", mean + margin);
  }

  private static void assertCell(CSVRecord row, String column, double expected) {
    assertThat(row.get(column).isEmpty() ? Double.NaN : Double.parseDouble(row.get(column)))
        .as(column + " of " + row)
        .isCloseTo(expected, within(1e-6));
  }
}
