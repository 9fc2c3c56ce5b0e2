package umwelt.agent;

import java.util.ArrayList;
import java.util.Arrays;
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
  public boolean senses(int modality) {
    return Arrays.binarySearch(design.blind, modality) < 0;
  }

  /** Takes an agent, which is between episodes, through one more. */
  public static Explanation of(
      ActiveInference agent, List<int[]> observations, List<Integer> actions) {
    List<Perception> perceptions = new ArrayList<>();
    List<Deliberation> decisions = new ArrayList<>();
    for (int step = 0; step < observations.size(); step++) {
      perceptions.add(agent.observeAndExplain(observations.get(step)));
      if (agent.horizon() > 0) {
        decisions.add(agent.deliberate(true));
      }
      if (step < actions.size()) {
        agent.took(actions.get(step));
      }
    }
    Hindsight hindsight = agent.hindsight();
    agent.learn();
    return new Explanation(
        agent.design(),
        observations,
        actions,
        perceptions,
        decisions,
        hindsight,
        agent.tables(),
        agent.habitCounts());
  }
}
