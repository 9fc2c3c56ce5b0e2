package umwelt.fitting.data;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.EpisodeEnd;
import umwelt.episode.Observation;

/**
 * What a participant saw and did in one episode, in the world's numbering.
 *
 * @param label its number as the data give it
 * @param number its place among the participant's trials, from 1
 * @param steps for each observation, its step in the data, from 1
 * @param outcomes by step and modality; −1 where nothing was recorded
 * @param actions the one after each observation, or −1
 * @param allowed by step, the actions that were on offer; null or empty if all were
 */
public record RecordedEpisode(
    String label,
    int number,
    int[] steps,
    int[][] outcomes,
    double[] payoffs,
    int[] actions,
    EpisodeEnd end,
    boolean @Nullable [][] allowed,
    Occasion occasion) {
  /**
   * Where an episode stands in its study.
   *
   * @param session from 0
   * @param firstNumber that of the episode at which learning last started
   * @param condition empty where there are none
   */
  public record Occasion(int session, int firstNumber, String condition) {
    static final Occasion ONLY = new Occasion(0, 1, "");
  }

  /** The folder of an earlier release does not hold it. */
  @Override
  public Occasion occasion() {
    return Objects.requireNonNullElse(occasion, Occasion.ONLY);
  }

  /** Its number in the scenario's schedule, which starts again when learning does. */
  public int scheduled() {
    return number - occasion().firstNumber + 1;
  }

  /** The same episode at another place. */
  public RecordedEpisode at(String otherLabel, int otherNumber, Occasion other) {
    return new RecordedEpisode(
        otherLabel, otherNumber, steps, outcomes, payoffs, actions, end, allowed, other);
  }

  static final boolean[] ALL_ALLOWED = {};

  public int choices() {
    return (int) IntStream.of(actions).filter(action -> action >= 0).count();
  }

  /** Whether the participant saw and did the same, wherever the schedule puts the episode. */
  boolean holdsTheSameAs(RecordedEpisode other) {
    return label.equals(other.label)
        && end == other.end
        && occasion().equals(other.occasion())
        && Arrays.deepEquals(
            new Object[] {steps, outcomes, payoffs, actions, allowed},
            new Object[] {
              other.steps, other.outcomes, other.payoffs, other.actions, other.allowed
            });
  }

  public Observation observation(int index) {
    return new Observation(
        scheduled(),
        outcomes[index],
        payoffs[index],
        allowed == null ? ALL_ALLOWED : allowed[index],
        actions[index] < 0 ? Observation.Prompt.WAIT : Observation.Prompt.ACT,
        List.of(),
        index + 1 == actions.length ? end : null,
        null);
  }
}
