package umwelt.episode;

import java.util.List;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Experience;
import umwelt.results.rows.Trace;
import umwelt.results.schema.AgentMeasure;

/** How one agent's episode went. The trace is empty unless the agent was traced. */
public record AgentOutcome(
    Experience experience,
    double modelError,
    double discountedReward,
    List<Trace.Step> trace,
    EpisodeEnd end) {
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
