package umwelt.episode;

import org.jspecify.annotations.Nullable;
import umwelt.agent.SimulatedAgent;
import umwelt.results.rows.Job;
import umwelt.scenario.condition.NameMapping;
import umwelt.world.Episode;
import umwelt.world.World;
import umwelt.world.shared.LivingEpisode;

/** Follows one world through its steps, and changes nothing. */
public interface WorldObserver {
  /** Which worlds are followed. */
  @FunctionalInterface
  interface Assigned {
    Assigned NONE = (job, world) -> null;

    @Nullable WorldObserver to(Job job, int world);
  }

  /**
   * Says whether it wants to see a step.
   *
   * @param ids the job's number for the agent that each seat began with
   * @param living null unless agents come and go
   */
  boolean beginStep(int episode, int step, int[] ids, @Nullable LivingEpisode living);

  /** A living agent has observed, and is yet to act. It comes on that agent's thread. */
  void look(int row, SimulatedAgent agent, NameMapping mapping, Observation seen);

  /** All have replied at a step that it wants to see, and the world is yet to move. */
  void endStep(World rules, Episode world, int[] actions);

  /** The episode is over. That may be sooner than at its last step. */
  void endEpisode(World rules, Episode world, int[] actions);
}
