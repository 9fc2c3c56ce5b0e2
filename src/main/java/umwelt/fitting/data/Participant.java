package umwelt.fitting.data;

import java.util.List;

/**
 * One person's or animal's episodes, in order.
 *
 * @param missed how many trials were left out
 */
public record Participant(String name, List<RecordedEpisode> episodes, int missed) {
  public int choices() {
    return episodes.stream().mapToInt(RecordedEpisode::choices).sum();
  }
}
