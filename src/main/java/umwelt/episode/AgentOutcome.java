package umwelt.episode;

import java.util.List;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Experience;
import umwelt.results.rows.Trace;
import umwelt.results.schema.AgentMeasure;

/**
 * How one agent's episode went. The trace is empty unless the agent was traced.
 *
 * @param scripted the value of each measure of any script
 * @param scriptedSteps the same for each step of the trace, if there are any
 * @param start the agent as the episode began, if it is to be explained
 */
public record AgentOutcome(
    Experience experience,
    double modelError,
    double discountedReward,
    List<Trace.Step> trace,
    EpisodeEnd end,
    double[] scripted,
    List<double[]> scriptedSteps,
    byte[] start) {
  public double value(AgentMeasure measure) {
    return switch (measure) {
      case SURPRISE -> experience.surprise();
      case INFORMATION_GAIN -> experience.informationGain();
      case MODEL_ERROR -> modelError;
      case IMPOSSIBLE -> experience.impossible();
      case PRUNED -> experience.pruned();
      case DISCOUNTED_REWARD -> discountedReward;
    };
  }
}
