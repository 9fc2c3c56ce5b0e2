package umwelt.agent;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import umwelt.model.GenerativeModel;
import umwelt.model.HeapBudget;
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

  /** What a listed policy takes in memory, less its actions. */
  private static final int BYTES_PER_POLICY = 160;

  public GenerativeModel model() {
    return design.model;
  }

  /** False for a modality that the agent does not see. */
  public boolean senses(int modality) {
    return design.sees(modality);
  }

  /**
   * Takes an agent, which is between episodes, through one more in which every action is allowed.
   */
  public static Explanation of(
      ActiveInference agent, List<int[]> observations, List<Integer> actions) {
    return of(
        agent,
        observations,
        Collections.nCopies(observations.size(), new boolean[0]),
        actions,
        EpisodeEnd.COMPLETED);
  }

  /** The same with the world's action mask at each step, and the way in which the episode ended. */
  public static Explanation of(
      ActiveInference agent,
      List<int[]> observations,
      List<boolean[]> masks,
      List<Integer> actions,
      EpisodeEnd closing) {
    double perPolicy = BYTES_PER_POLICY + 8.0 * agent.horizon();
    int mostListed = (int) (HeapBudget.forListedPolicies() / observations.size() / perPolicy);
    List<Perception> perceptions = new ArrayList<>();
    List<Deliberation> decisions = new ArrayList<>();
    for (int step = 0; step < observations.size(); step++) {
      perceptions.add(agent.observeAndExplain(observations.get(step)));
      agent.allow(masks.get(step));
      if (agent.horizon() > 0 && (step < actions.size() || closing == EpisodeEnd.COMPLETED)) {
        decisions.add(agent.deliberate(mostListed));
      }
      if (step < actions.size()) {
        agent.took(actions.get(step));
      }
    }
    Hindsight hindsight = agent.hindsight();
    agent.learn(closing);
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
