package umwelt.engine.rounds;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import umwelt.model.Numbers;
import umwelt.results.rows.RunPlan;
import umwelt.store.files.RunListener;

/**
 * Decides over how many hosts a block's agents are spread. A block stays whole where whole blocks
 * keep the hosts about equally busy, or where its agents are too cheap. No result depends on this.
 */
final class Spreading {
  /** The busiest host may have this much more to do than the average before blocks are spread. */
  private static final double MOST_IMBALANCE = 1.25;

  /** Below these, sending an observation or a batch costs more than the planning that it moves. */
  private static final double FEWEST_OPERATIONS_EACH = 200;

  private static final double FEWEST_OPERATIONS_IN_ALL = 30_000;

  /** The first rounds tell little, because the JVMs are still warming up. */
  private static final long NANOS_OF_LOSS_BORNE = 8_000_000_000L;

  private final double allAgents;
  private final RunListener listener;
  private final Set<Integer> cheapConditions = new HashSet<>();
  private final Map<Integer, Long> losingSince = new HashMap<>();
  private boolean toldOfSpreading;

  Spreading(RunPlan plan, RunListener listener) {
    this.listener = listener;
    allAgents =
        plan.conditions().stream().mapToDouble(c -> (double) c.agents() * c.replicates()).sum();
  }

  /** 1 keeps the block on one host. */
  int hostsFor(Replicate.Part part, int hosts) {
    double hostsDue = hosts * part.agents.length / allAgents;
    int condition = part.block.job().condition();
    if (hosts < 2
        || part.agents.length < 2
        || hostsDue * Math.ceil(1 / hostsDue - 1e-9) <= MOST_IMBALANCE
        || cheapConditions.contains(condition)) {
      return 1;
    }
    double operations = part.operations();
    if (operations
        < Math.max(FEWEST_OPERATIONS_IN_ALL, FEWEST_OPERATIONS_EACH * part.agents.length)) {
      keepTogether(condition);
      return 1;
    }
    if (!toldOfSpreading) {
      toldOfSpreading = true;
      listener.tell(
          "Spreading the "
              + Numbers.count(part.agents.length, "agent")
              + " that meet each other over several workers.");
    }
    return Math.min(part.agents.length, hostsDue >= 2 ? (int) hostsDue : hosts);
  }

  /**
   * Takes in what a spread block gained in a round. An estimate cannot foresee shared plans or a
   * slow link.
   */
  void measured(Replicate.Part part, long nanosGained) {
    int condition = part.block.job().condition();
    long now = System.nanoTime();
    if (nanosGained > 0) {
      losingSince.remove(condition);
    } else if (nanosGained < 0
        && now - losingSince.computeIfAbsent(condition, first -> now) > NANOS_OF_LOSS_BORNE) {
      keepTogether(condition);
    }
  }

  private void keepTogether(int condition) {
    if (cheapConditions.isEmpty()) {
      listener.note(
          "the agents that meet each other are too cheap to gain from several workers, so they are kept together on one."
              + " More replicates would use the other workers");
    }
    cheapConditions.add(condition);
  }
}
