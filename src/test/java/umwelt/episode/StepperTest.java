package umwelt.episode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.results.schema.AgentMeasure;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;

class StepperTest {
  private static final Experiment PAIR =
      Runs.parse(
          """
          episodes = 12, steps = 3
          world { type = t-maze, agents = 2 }
          populations.p { size = 2, learning.D.context { prior = flat } }
          """);

  @Test
  void aPlainLoopGivesTheRowsThatTheActorsWrite(@TempDir Path home) throws IOException {
    JobContext job = new JobContext(PAIR.condition(0), 0, PAIR.measures(), agent -> agent);
    WorldStepper world = new WorldStepper(job, 0);
    List<AgentStepper> agents =
        List.of(new AgentStepper(job, 0, new byte[0]), new AgentStepper(job, 1, new byte[0]));
    List<Double> rewards = new ArrayList<>();
    List<Double> surprises = new ArrayList<>();

    for (int episode = 1; episode <= 12; episode++) {
      world.begin(episode, new Detail[0]);
      while (step(world, agents)) {
        assertThat(agents).noneMatch(AgentStepper::isOver);
      }
      double[][] measures = world.finish().measures();
      for (int seat = 0; seat < agents.size(); seat++) {
        rewards.add(measures[seat][PAIR.measures().indexOf("reward")]);
        surprises.add(agents.get(seat).finish().value(AgentMeasure.SURPRISE));
      }
    }

    Runs.Rows written = Runs.run(PAIR, home).episodes();
    assertThat(written.numbers("reward")).containsExactly(rewards.toArray(Double[]::new));
    assertThat(written.numbers("surprise")).containsExactly(surprises.toArray(Double[]::new));
  }

  /** The agents answer in reverse order, which must not matter. False after the last step. */
  private static boolean step(WorldStepper world, List<AgentStepper> agents) throws IOException {
    Observation[] seen = new Observation[agents.size()];
    world.observe((observation, seat) -> seen[seat] = observation);
    boolean goesOn = !world.isOver();
    for (int seat = agents.size() - 1; seat >= 0; seat--) {
      int action = agents.get(seat).step(seen[seat]);
      if (!seen[seat].isLast()) {
        assertThat(world.accept(seat, action)).isEqualTo(seat == 0);
      }
    }
    return goesOn;
  }
}
