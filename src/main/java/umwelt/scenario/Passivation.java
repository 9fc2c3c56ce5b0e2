package umwelt.scenario;

import umwelt.model.HeapBudget;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.shared.SharedWorld;

/**
 * A large population in many worlds has actors only for the blocks that are running. Between rounds
 * its agents are kept as saved states, which take a tenth of the memory and cost the garbage
 * collector nothing.
 */
public final class Passivation {
  private static final int FEWEST_AGENTS = 1 << 15;
  private static final int FEWEST_WORLDS = 64;
  private static final int FEWEST_GROWING_WORLDS = 8;

  /** A round gives each agent about this much to do, beside which starting its actor is cheap. */
  private static final double NANOS_PER_ROUND = 200_000;

  private static final double NANOS_PER_STEP = 1500;
  private static final double NANOS_PER_OPERATION = 2;
  private static final int MOST_EPISODES = 16;

  /** A row's measures and its world. */
  static final double BYTES_PER_ROW = 68;

  private Passivation() {}

  public static boolean applies(Scenario scenario) {
    WorldAssignment assignment = scenario.assignment();
    int most =
        scenario.schedule().first() instanceof SharedWorld shared
            ? shared.mostAgents(assignment.mostInAWorld())
            : 0;
    // Worlds that can grow may each fill up, so only those that are running have actors.
    boolean many =
        most > assignment.mostInAWorld()
            ? assignment.worlds() >= FEWEST_GROWING_WORLDS
            : assignment.agents() >= FEWEST_AGENTS && assignment.worlds() >= FEWEST_WORLDS;
    return many && !assignment.reassigns() && scenario.schedule().first().isReplayable();
  }

  /** The fewest episodes in a round, if each gives so many rows. */
  public static int episodesPerRound(Scenario scenario, long rows) {
    double operations =
        scenario.populations().stream().mapToDouble(Population::operations).max().orElse(0);
    double wanted =
        NANOS_PER_ROUND / (scenario.steps() * (NANOS_PER_STEP + NANOS_PER_OPERATION * operations));
    double fitting = HeapBudget.forOneRound() / (BYTES_PER_ROW * rows);
    return (int) Math.max(1, Math.min(MOST_EPISODES, Math.min(wanted, fitting)));
  }
}
