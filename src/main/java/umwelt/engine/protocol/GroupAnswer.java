package umwelt.engine.protocol;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import umwelt.episode.AgentOutcome;

/**
 * A group's answer to a {@link GroupOrder}.
 *
 * @param nanos how long the group worked on it
 * @param failure null unless an agent has failed; the rest is then empty
 */
public record GroupAnswer(
    long group,
    List<ActionReply> choices,
    List<SpeechReply> speeches,
    List<LearningReply> outcomes,
    byte[][] states,
    long nanos,
    @Nullable Fault failure) {

  /** The action that follows the observation at this position in the order. */
  public record ActionReply(int observation, int action, double[] beliefs) {}

  /** The message about the observation at this position in the order. */
  public record SpeechReply(int observation, Map<String, double[]> lnWeights) {}

  /** How the episode went for the learner at this position in the order. */
  public record LearningReply(int learner, AgentOutcome outcome) {}

  /** Who failed, and why. */
  public record Fault(String who, String cause) {}

  public static GroupAnswer failed(long group, Fault fault) {
    return new GroupAnswer(group, List.of(), List.of(), List.of(), new byte[0][], 0, fault);
  }
}
