package umwelt.results.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.testing.Runs;

class IntervalsTest {
  /** Everyone goes right, so a maze's agents succeed together, in half of all episodes. */
  private static final String ALL_GO_RIGHT =
      """
      episodes = 50, steps = 2, world.type = t-maze
      populations.p.planning.policies = [[right]]
      sweep.seed = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20]
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({"1, 60, 1, false, agent", "6, 240, 1, false, world", "6, 12, 12, true, replicate"})
  void intervalsCoverTheTrueMeanNineteenTimesInTwenty(
      int together, int size, int replicates, boolean redeal, String unit) {
    Runs run =
        Runs.run(
            Runs.parse(
                ALL_GO_RIGHT,
                "world.agents=" + together,
                "populations.p.size=" + size,
                "replicates=" + replicates,
                "world.redeal=" + redeal),
            scratch);
    Runs.Rows points = run.csv("curves.csv").where("measure", "success");

    // Over 1,000 intervals the share covered has a standard error of 0.007.
    assertThat(points.records()).hasSize(1000);
    assertThat(points.between("ci_low", -9, 0.5).between("ci_high", 0.5, 9).size())
        .isBetween(925, 975);
    assertThat(run.csv("summary.csv").texts("unit")).containsOnly(unit);
    long overAgents =
        points.records().stream()
            .filter(
                p ->
                    Math.abs(number(p, "mean") - 0.5)
                        <= 2 * number(p, "sd") / Math.sqrt(number(p, "n")))
            .count();
    assertThat(overAgents < 700).isEqualTo(together > 1);
  }

  @Test
  void theSummaryPairsConditionsAndNotSeparatePopulations() {
    Runs run =
        Runs.run(
            Runs.parse(
                """
                episodes = 6, steps = 3, world.type = t-maze
                summary { measure = success, criterion = 0.5, baseline.population = a }
                populations.a { size = 40, preferences.reward.reward = 3 }
                populations.b { size = 40, type = random }
                sweep.populations.a.planning.precision = [1, 3]
                """),
            scratch);
    Runs.Rows summary = run.csv("summary.csv").where("measure", "success").where("condition", 1);
    CSVRecord own = summary.where("population", "a").records().get(0);
    Runs.Rows rows = run.episodes().where("population", "a");
    double[] gains =
        IntStream.range(0, 40)
            .mapToObj(agent -> rows.where("agent", agent))
            .mapToDouble(
                one ->
                    one.where("condition", 1).mean("success")
                        - one.where("condition", 0).mean("success"))
            .toArray();
    double gain = Arrays.stream(gains).average().orElseThrow();
    double error =
        Math.sqrt(Arrays.stream(gains).map(g -> (g - gain) * (g - gain)).sum() / 39 / 40);
    Runs.Rows second = rows.where("condition", 1);

    assertThat(summary.texts("paired")).containsExactly("1", "0");
    assertThat(number(own, "area_difference_high"))
        .isCloseTo(gain + 2.022690920037 * error, within(1e-9));
    assertThat(number(own, "area")).isCloseTo(second.mean("success"), within(1e-12));
    assertThat(number(own, "final"))
        .isCloseTo(second.where("episode", 6).mean("success"), within(1e-12));
    assertThat(number(own, "episodes_to_criterion"))
        .isEqualTo(
            IntStream.rangeClosed(1, 6)
                .filter(e -> second.where("episode", e).mean("success") >= 0.5)
                .findFirst()
                .orElseThrow());
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
