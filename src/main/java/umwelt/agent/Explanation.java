package umwelt.agent;

import java.util.List;
import umwelt.model.GenerativeModel;
import umwelt.model.Tables;
import umwelt.planning.Deliberation;
import umwelt.planning.InductiveCosts;

/**
 * What an agent believed, weighed and learned in one episode.
 *
 * @param start what it expected of the first step, by factor and state
 * @param nextStart the same for the next episode
 * @param actions −1 where it waited
 * @param decisions one for each step that another follows, with no options where it waited
 * @param inductiveCosts one for each decision
 * @param precisions one for each decision; NaN unless it adapts
 * @param learned the agent's tables and counts afterwards
 */
public record Explanation(
    AgentDesign design,
    double[][] start,
    double[][] nextStart,
    List<int[]> observations,
    List<Integer> actions,
    List<Perception> perceptions,
    List<Deliberation> decisions,
    List<InductiveCosts> inductiveCosts,
    List<Double> precisions,
    Hindsight hindsight,
    Tables learned,
    double[] habitCounts) {
  /**
   * One step's filtered belief, by factor and state, with its variational free energy.
   *
   * @param beforeHearing the belief from its own observation alone; empty if it heard nothing
   */
  public record Perception(
      double[][] belief,
      double surprise,
      double freeEnergy,
      boolean impossible,
      boolean converged,
      double[][] beforeHearing) {}

  /** Smoothed beliefs by step, factor and state. F is NaN unless the smoother is variational. */
  public record Hindsight(double[][][] beliefs, double freeEnergy) {}

  public GenerativeModel model() {
    return design.model;
  }

  /** Whether G has an inductive term. */
  public boolean hasGoals() {
    return design.planning.induction().hasGoals();
  }

  /** False for a modality that the agent does not see. */
  public boolean sees(int modality) {
    return design.sees(modality);
  }
}
