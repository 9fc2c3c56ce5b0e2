package umwelt.episode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.cli.Invocation;
import umwelt.testing.Folder;
import umwelt.testing.Runs;

/** The agent walks from a to b, and thinks that a jump from there wins a prize. */
class RememberedMasksTest {
  private static final String COMMON =
      """
      factor place: a, b, c, prize
      actions: walk, jump
      place starts a
      when place is a, place becomes b
      modality place: a, b, c, prize
      place shows the place
      """;
  private static final String MODEL =
      """
      when place is b, place becomes b or c
      when place is b and action is jump, place becomes prize
      prefer place: prize 10
      """;
  private static final String SCENARIO =
      """
      steps = 3, episodes = 2, trace = 1
      world { type = rules, file = m.world }
      populations.p { size = 1, model = m.model, planning.horizon = 2 }
      populations.p.learning.B.place { prior = model, strength = 1e6 }
      """;

  /** G of two steps: each without the prize costs 10, and a walk from b tells ln 2. */
  private static final double JUMPING = 10;

  private static final double WALKING = 20 - Math.log(2);

  @TempDir Path root;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          3 | when step is 9, the agent waits
          5 | when step > 2, the agent waits
          5 | when step is 3, the agent leaves
          5 | when step is 3, the episode ends
          """)
  void aStepWithoutAChoiceLeavesTheMemoryAlone(int steps, String rule) {
    Runs run = run("when place is b, the agent cannot jump\n" + rule, "steps=" + steps);

    assertThat(firstScore(run, 1)).isCloseTo(JUMPING, within(0.01));
    // An agent that has learned that b may end its episode expects less of that information.
    assertThat(firstScore(run, 2)).isBetween(WALKING - 0.01, 20.01);
    Invocation explained = Invocation.of("explain", run.folder(), "--episode", 2);
    assertThat(explained.out()).as(explained.err()).contains("matches its row");
  }

  @Test
  void aBanThatIsLiftedIsForgotten() {
    Runs run = run("when place is b and step is 2, the agent cannot jump", "steps=4");

    assertThat(firstScore(run, 2)).isCloseTo(JUMPING, within(0.01));
  }

  private Runs run(String rules, String steps) {
    Folder folder =
        new Folder(root).with("m.world", COMMON + rules).with("m.model", COMMON + MODEL);
    return Runs.run(folder.load(SCENARIO, steps), root);
  }

  private static double firstScore(Runs run, int episode) {
    return run.csv("steps.csv").where("episode", episode).where("step", 1).mean("G_walk");
  }
}
