package umwelt.fitting.data;

import java.util.List;
import java.util.Objects;

/**
 * One person's or animal's episodes, in order.
 *
 * @param missed how many trials were left out
 * @param leftOut the steps of the data that the agent does not observe, in order
 */
public record Participant(
    String name, List<RecordedEpisode> episodes, int missed, List<LeftOut> leftOut) {
  /** One step of a missed trial. The components are those of a {@link RecordedEpisode}. */
  public record LeftOut(String label, int number, int step, int action, int[] outcomes) {}

  public Participant {
    // The folder of an earlier release does not hold them.
    leftOut = Objects.requireNonNullElse(leftOut, List.of());
  }

  public int choices() {
    return episodes.stream().mapToInt(RecordedEpisode::choices).sum();
  }
}
