package umwelt.scenario.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;
import umwelt.world.Play;

class DrawnSettingsTest {
  private static final String MAZE =
      "world.type = t-maze, steps = 3, populations.a.size = 20000, populations.a ";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      planning.precision.uniform = [1, 5]        | 2    | 0.25
      planning.precision.log-uniform = [1, 16]   | 2    | 0.25
      planning.precision.normal = [10, 2]        | 8    | 0.1587
      planning.precision.normal = [0, 1]         | 1    | 0.6827
      planning.precision.log-normal = [2, 1]     | 5.4366 | 0.8413
      planning.precision.choice = [1, 7, 7, 7]   | 1    | 0.25
      planning.horizon.uniform = [1, 4]          | 1    | 0.25
      planning.horizon.uniform = [1, 4]          | 3    | 0.75
      preferences.reward.loss.uniform = [-4, 0]  | -3   | 0.25
      """)
  void drawsFollowTheirDistribution(String setting, double bound, double share) {
    Play.assertFrequency(
        setting,
        (int) Arrays.stream(draws(setting, 0)).filter(value -> value <= bound).count(),
        20_000,
        share);
  }

  @Test
  void aDrawDoesNotDependOnWhatElseIsDrawn() {
    String rate = "learning.rate.uniform = [0, 1]";
    assertThat(draws(rate + ", planning.precision.uniform = [0, 1]", 1)).isEqualTo(draws(rate, 0));
  }

  @Test
  void agentsActOnTheValuesInAgentsCsv(@TempDir Path folder) {
    Runs run =
        Runs.run(
            Runs.parse(
                """
        world { type = grid, map = [GSH] }, steps = 2, replicates = 2
        populations.fixed.size = 1
        populations.drawn { size = 50, planning.action = best, preferences.reward.loss.choice = [-5, 5] }
        """),
            folder);
    Rows agents = run.csv("agents.csv");
    assertThat(agents.where("population", "fixed").texts("preferences.reward.loss"))
        .containsExactly("", "");
    Rows drawn = agents.where("population", "drawn");
    assertThat(
            Arrays.stream(drawn.numbers("preferences.reward.loss"))
                .mapToObj(loss -> loss > 0)
                .toList())
        .contains(true, false)
        .isEqualTo(
            Arrays.stream(run.episodes().where("population", "drawn").numbers("reward"))
                .mapToObj(reward -> reward < 0)
                .toList());
    assertThat(drawn.where("replicate", 0).texts("preferences.reward.loss"))
        .isNotEqualTo(drawn.where("replicate", 1).texts("preferences.reward.loss"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      planning.precision.unifrom = [1, 2]      | Did you mean uniform?
      planning.precision.uniform = [2, 1]      | needs the lower number first
      planning.precision.log-uniform = [0, 1]  | needs numbers above 0
      learning.retention.uniform = [0, 2]      | retention.uniform[1]: must lie between 0 and 1
      planning.horizon.choice = [1, 2.5]       | 2.5 is not a whole number
      planning.prune.normal = [0, 0.1]         | planning.prune: only planning.type = sophisticated
      planning { action = best, action-precision.uniform = [0.5, 1] } | action-precision: planning.action = best
      planning.habits { center = 0, left = 0, right = 0, cue.choice = [0, 1] } | planning.habits:
      """)
  void refusesWhatSomeAgentCouldNotUse(String setting, String message) {
    assertThatThrownBy(() -> draws(setting, 0))
        .hasMessageStartingWith("scenario:1: populations.a.")
        .hasMessageContaining(message);
  }

  @Test
  void aHorizonIsSizedUpByTheLongestThatCanBeDrawn() {
    String horizon = "planning.horizon.normal = [2, 3]";
    Population population =
        Runs.parse(MAZE + "{" + horizon + "}").condition(0).populations().get(0);
    assertThat((double) population.design().orElseThrow().planning().horizon())
        .isBetween(Arrays.stream(draws(horizon, 0)).max().orElseThrow(), 20.0);
  }

  private static double[] draws(String settings, int position) {
    Scenario scenario = Runs.parse(MAZE + "{" + settings + "}").condition(0);
    Population population = scenario.populations().get(0);
    return IntStream.range(0, population.size())
        .mapToDouble(agent -> population.drawnValues(scenario.streams(0), agent)[position])
        .toArray();
  }
}
