package umwelt.episode;

import java.util.ArrayList;
import java.util.List;
import umwelt.agent.ActiveInference;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Explanation;
import umwelt.model.HeapBudget;
import umwelt.planning.Deliberation;
import umwelt.results.rows.Trace;

/** Takes an agent through an episode whose actions are given, and keeps all that it computes. */
public final class Explainer {
  /** What a listed policy takes in memory, less its actions. */
  private static final int BYTES_PER_POLICY = 160;

  private Explainer() {}

  /** Explains a history in which every action was allowed. The agent is between episodes. */
  public static Explanation explain(
      ActiveInference agent, List<int[]> observations, List<Integer> actions) {
    List<Observation> seen =
        observations.stream()
            .map(outcomes -> new Observation(1, outcomes, 0, new boolean[0], null, null))
            .toList();
    return explain(agent, seen, actions, EpisodeEnd.COMPLETED);
  }

  /** Explains a traced episode, given the agent as it was before that episode. */
  public static Explanation explain(ActiveInference agent, Trace trace) {
    List<Observation> seen =
        trace.steps().stream()
            .map(
                step ->
                    new Observation(
                        trace.episode(), step.outcomes(), step.reward(), step.mask(), null, null))
            .toList();
    List<Integer> actions =
        trace.steps().stream().map(Trace.Step::action).filter(action -> action >= 0).toList();
    return explain(agent, seen, actions, EpisodeEnd.valueOf(trace.end()));
  }

  private static Explanation explain(
      ActiveInference agent, List<Observation> seen, List<Integer> actions, EpisodeEnd end) {
    double perPolicy = BYTES_PER_POLICY + 8.0 * agent.horizon();
    int mostListed = (int) (HeapBudget.forListedPolicies() / seen.size() / perPolicy);
    List<Explanation.Perception> perceptions = new ArrayList<>();
    List<Deliberation> decisions = new ArrayList<>();
    agent.explainTo(perceptions::add);
    for (int step = 0; step < seen.size(); step++) {
      AgentStepper.show(agent, seen.get(step));
      if (agent.horizon() > 0 && (step < actions.size() || end == EpisodeEnd.COMPLETED)) {
        decisions.add(agent.deliberate(mostListed));
      }
      if (step < actions.size()) {
        agent.took(actions.get(step));
      }
    }
    Explanation.Hindsight hindsight = agent.hindsight();
    agent.learn(end);
    return new Explanation(
        agent.design(),
        seen.stream().map(Observation::outcomes).toList(),
        actions,
        perceptions,
        decisions,
        hindsight,
        agent.tables(),
        agent.habitCounts());
  }
}
