package umwelt.episode;

import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.agent.EpisodeEnd;
import umwelt.results.rows.Message;

/**
 * What a world shows one agent at one step.
 *
 * @param outcomes −1 for a modality that shows nothing
 * @param mask the actions that are allowed next; empty if all are. One that allows none says only
 *     that no action counts at this step
 * @param end how the agent's episode ended; null while it goes on
 * @param truth null unless the agent is traced or recorded
 * @param traits the agent's as the world holds them, with an episode's first observation; else none
 */
public record Observation(
    int episode,
    int[] outcomes,
    double reward,
    boolean[] mask,
    Prompt prompt,
    List<Message> heard,
    @Nullable EpisodeEnd end,
    @Nullable Truth truth,
    double[] traits) {
  static final double[] NO_TRAITS = {};
  static final boolean[] NO_ACTION_COUNTS = {false};

  /**
   * What the world wants in reply. An agent that is to speak gets the observation again, with what
   * it hears.
   */
  public enum Prompt {
    ACT,
    WAIT,
    SPEAK
  }

  /**
   * The world's true state, which goes into the trace and never to the agent.
   *
   * @param position x and y, in a world with a space
   */
  public record Truth(int[] state, int[] stocked, double[] position, Detail detail) {
    /** Whether the trace is to hold the agent's scores and what it heard too. */
    boolean inFull() {
      return detail != Detail.RECORD;
    }
  }

  /** One that tells no traits. */
  public Observation(
      int episode,
      int[] outcomes,
      double reward,
      boolean[] mask,
      Prompt prompt,
      List<Message> heard,
      @Nullable EpisodeEnd end,
      @Nullable Truth truth) {
    this(episode, outcomes, reward, mask, prompt, heard, end, truth, NO_TRAITS);
  }

  /** The last observation of an episode gets no action in reply. */
  public boolean isLast() {
    return end != null;
  }

  /** Whether the mask tells what the agent's state allows. */
  public boolean isMaskKnown() {
    for (boolean allowed : mask) {
      if (allowed) {
        return true;
      }
    }
    return mask.length == 0;
  }

  Observation asking(Prompt other, List<Message> messages) {
    return new Observation(episode, outcomes, reward, mask, other, messages, end, truth, traits);
  }
}
