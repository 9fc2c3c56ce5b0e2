package umwelt.agent;

import java.util.List;
import umwelt.model.GenerativeModel;
import umwelt.model.Tables;
import umwelt.planning.Deliberation;

/**
 * What an agent believed, weighed and learned in one episode.
 *
 * @param decisions one for each step at which there was still an action to take
 * @param learned the agent's tables and counts afterwards
 */
public record Explanation(
    AgentDesign design,
    List<int[]> observations,
    List<Integer> actions,
    List<Perception> perceptions,
    List<Deliberation> decisions,
    Hindsight hindsight,
    Tables learned,
    double[] habitCounts) {
  /** One step's filtered belief, by factor and state, with its variational free energy. */
  public record Perception(
      double[][] belief,
      double surprise,
      double freeEnergy,
      boolean impossible,
      boolean converged) {}

  /** Smoothed beliefs by step, factor and state. F is NaN unless the smoother is variational. */
  public record Hindsight(double[][][] beliefs, double freeEnergy) {}

  public GenerativeModel model() {
    return design.model;
  }

  /** False for a modality that the agent does not see. */
  public boolean sees(int modality) {
    return design.sees(modality);
  }
}
