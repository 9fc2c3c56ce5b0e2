package umwelt.episode;

import org.jspecify.annotations.Nullable;
import umwelt.agent.EpisodeEnd;

/**
 * What a world shows one agent at one step.
 *
 * @param mask the actions that are allowed next; empty if all are
 * @param end how the agent's episode ended; null while it goes on
 * @param truth null unless the agent is traced
 */
public record Observation(
    int episode,
    int[] outcomes,
    double reward,
    boolean[] mask,
    @Nullable EpisodeEnd end,
    @Nullable Truth truth) {
  /** The world's true state, which goes into the trace and never to the agent. */
  public record Truth(int[] state, int[] stocked) {}

  /** The last observation of an episode gets no action in reply. */
  public boolean isLast() {
    return end != null;
  }
}
