package umwelt.episode;

import java.util.ArrayList;
import java.util.List;
import umwelt.agent.ActiveInference;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Explanation;
import umwelt.model.HeapBudget;
import umwelt.planning.Deliberation;
import umwelt.planning.InductiveCosts;
import umwelt.results.rows.Message;
import umwelt.results.rows.Trace;
import umwelt.scenario.condition.NameMapping;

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
            .map(outcomes -> observation(outcomes, 0, new boolean[0], List.of()))
            .toList();
    return explain(agent, NameMapping.SAME, seen, actions, EpisodeEnd.COMPLETED);
  }

  /** Explains a traced episode, given the agent as it was before that episode. */
  public static Explanation explain(ActiveInference agent, NameMapping mapping, Trace trace) {
    List<Observation> seen =
        trace.steps().stream()
            .map(step -> observation(step.outcomes(), step.reward(), step.mask(), step.heard()))
            .toList();
    List<Integer> actions =
        trace.steps().stream()
            .limit(seen.size() - 1)
            .map(step -> mapping.ownAction(step.action()))
            .toList();
    agent.begin(trace.episode());
    return explain(agent, mapping, seen, actions, EpisodeEnd.valueOf(trace.end()));
  }

  private static Observation observation(
      int[] outcomes, double reward, boolean[] mask, List<Message> heard) {
    return new Observation(1, outcomes, reward, mask, Observation.Prompt.ACT, heard, null, null);
  }

  static Explanation explain(
      ActiveInference agent,
      NameMapping mapping,
      List<Observation> seen,
      List<Integer> actions,
      EpisodeEnd end) {
    double perPolicy = BYTES_PER_POLICY + 8.0 * agent.horizon();
    int mostListed = (int) (HeapBudget.forListedPolicies() / seen.size() / perPolicy);
    List<Explanation.Perception> perceptions = new ArrayList<>();
    List<Deliberation> decisions = new ArrayList<>();
    List<InductiveCosts> inductiveCosts = new ArrayList<>();
    List<Double> precisions = new ArrayList<>();
    double[][] start = agent.expectedStart();
    agent.explainTo(perceptions::add);
    for (int step = 0; step < seen.size(); step++) {
      AgentStepper.show(agent, mapping, seen.get(step));
      if (step < actions.size() && actions.get(step) == AgentStepper.NO_ACTION) {
        decisions.add(new Deliberation(List.of(), List.of()));
        inductiveCosts.add(InductiveCosts.NONE);
        precisions.add(Double.NaN);
      } else if (agent.horizon() > 0 && (step < actions.size() || end == EpisodeEnd.COMPLETED)) {
        decisions.add(agent.deliberate(mostListed));
        inductiveCosts.add(agent.inductiveCosts());
        precisions.add(agent.adaptedPrecision());
      }
      if (step < actions.size()) {
        agent.took(actions.get(step));
      }
    }
    Explanation.Hindsight hindsight = agent.hindsight();
    agent.learn(end);
    return new Explanation(
        agent.design(),
        start,
        agent.expectedStart(),
        seen.stream().map(each -> mapping.outcomes(each.outcomes())).toList(),
        actions,
        perceptions,
        decisions,
        inductiveCosts,
        precisions,
        hindsight,
        agent.tables(),
        agent.habitCounts());
  }
}
