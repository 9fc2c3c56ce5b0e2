package umwelt.episode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.testing.Folder;
import umwelt.testing.Runs;

/**
 * A child that keeps the counts begins with what its parent has learned, and any other with
 * nothing.
 */
class InheritedCountsTest {
  private static final String WORLD =
      """
      actions: idle, work
      modality sign: low, high
      sign is high
      reward is action is work
      """;

  /** The child first observes at step 6 of episode 2, or at step 1 of episode 3. */
  private static final String WITHIN = "when episode is 2 and step is 5, the agent has a child\n";

  private static final String BETWEEN =
      "between episodes, when episode is 2, the agent has a child\n";

  @TempDir Path root;

  @ParameterizedTest
  @CsvSource({"true, episode, 8", "true, step, 13", "false, episode, 16", "false, step, 16"})
  void anActiveInferenceAgentPassesOnItsCounts(boolean within, String when, int seen) {
    String agent = "model = a.model, learning { A.sign.prior = flat, when = %s }".formatted(when);

    assertThat(first(within, true, agent, "surprise"))
        .isCloseTo(-Math.log((1.0 + seen) / (2 + seen)), within(1e-9));
    assertThat(first(within, false, agent, "surprise")).isCloseTo(Math.log(2), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aQLearnerPassesOnItsValues(boolean within) {
    String agent = "type = q-learning, q-learning { epsilon = 0.5, discount = 0 }";

    assertThat(first(within, true, agent, "p_work")).isEqualTo(0.75);
    assertThat(first(within, false, agent, "p_work")).isEqualTo(0.5);
  }

  @ParameterizedTest
  @CsvSource({"true, 14", "false, 17"})
  void aScriptPassesOnWhatItKeeps(boolean within, int moves) {
    // A script applies its changes at every step, the first included.
    String agent =
        "type = script, script = \"kept number moves\\nmoves changes by 1\\naction is work\\nmeasure moves: moves\"";

    assertThat(first(within, true, agent, "measure_moves")).isEqualTo(moves);
    assertThat(first(within, false, agent, "measure_moves")).isEqualTo(1);
  }

  /** A cell of the first child's first step. */
  private double first(boolean within, boolean keeps, String agent, String column) {
    Runs.Rows steps =
        new Folder(root)
            .with(
                "a.world",
                WORLD + (within ? WITHIN : BETWEEN) + (keeps ? "the child keeps the counts" : ""))
            .with(
                "a.model",
                "factor state: only\nactions: idle, work\nwhen action is idle, state stays\nmodality sign: low, high\nsign is any")
            .run(
                "episodes = 3, steps = 8, trace = all, world { type = rules, file = a.world }\npopulations.a { size = 1, "
                    + agent
                    + " }")
            .csv("steps.csv")
            .where("agent", 1_000_000_001);
    assertThat(steps.texts("episode").get(0) + " " + steps.texts("step").get(0))
        .isEqualTo(within ? "2 6" : "3 1");
    return Double.parseDouble(steps.texts(column).get(0));
  }
}
