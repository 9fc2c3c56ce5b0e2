package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.testing.Folder;
import umwelt.testing.Runs;

class AdaptivePrecisionTest {
  private static final String MAZE =
      """
      steps = 3
      episodes = 2
      trace = all
      world.type = t-maze
      populations.mice {
        size = 60
        preferences.reward { none = 2, reward = 3, loss = 1 }
        planning { past-actions = inferred, adaptive-precision = true }
      }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"0, 2, 1.231424", "2, 0, 0.688055", "1, 1, 1"})
  void itRisesWhenTheEvidenceFavoursTheBetterPolicy(double first, double second, double expected) {
    assertThat(
            new AdaptivePrecision(new double[2], new double[] {1, 2}, new double[] {first, second})
                .solve(1))
        .isCloseTo(expected, within(1e-6));
  }

  @Test
  void itStaysPositiveWhenAHundredPoliciesAreRefuted() {
    double[] expected = IntStream.range(0, 101).mapToDouble(i -> i == 0 ? 0 : 3).toArray();
    double[] past =
        DoubleStream.of(expected).map(g -> g == 0 ? 0 : Double.POSITIVE_INFINITY).toArray();
    assertThat(new AdaptivePrecision(new double[101], expected, past).solve(1))
        .isCloseTo(2.060016, within(1e-6));
    assertThat(new AdaptivePrecision(new double[101], expected, past).solve(0)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"exact", "mean-field"})
  void theMazeGivesItsTraceToStepsCsv(String inference) {
    Runs.Rows steps =
        new Folder(folder)
            .run(MAZE, "populations.mice.inference.type=" + inference)
            .csv("steps.csv");
    Runs.Rows second = steps.where("step", 2);
    assertAll(steps.where("step", 1), 1);
    assertAll(second.where("reward", "reward"), 1.354471);
    assertAll(second.where("reward", "loss"), 0.458719);
    assertAll(second.where("location", "cue"), 0.862832);
    assertThat(steps.where("step", 3).texts("precision")).containsOnly("");
  }

  @Test
  void theCueRaisesItWhereLossesMatter() {
    Runs run =
        new Folder(folder)
            .run(MAZE, "populations.mice.preferences.reward={none=0,reward=3,loss=-3}");
    assertAll(run.csv("steps.csv").where("step", 2).where("location", "cue"), 1.713592);
  }

  @ParameterizedTest
  @CsvSource({
    "populations.mice.planning.past-actions=known, the same evidence",
    "steps=2, Raise steps",
    "populations.mice.planning.precision=0, stays 0"
  })
  void itSaysWhereItCanDoNothing(String override, String reason) {
    assertThat(new Folder(folder).load(MAZE, override).warnings())
        .anySatisfy(
            warning -> assertThat(warning).contains("adaptive-precision has no effect", reason));
  }

  private static void assertAll(Runs.Rows rows, double expected) {
    assertThat(Arrays.stream(rows.numbers("precision")).boxed())
        .isNotEmpty()
        .allSatisfy(value -> assertThat(value).isCloseTo(expected, within(1e-6)));
  }
}
