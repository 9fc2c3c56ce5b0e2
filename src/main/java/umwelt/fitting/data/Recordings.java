package umwelt.fitting.data;

import java.util.List;

/**
 * All the participants, in the order of their names.
 *
 * @param bySteps false where a row of the data is a whole episode of two steps
 */
public record Recordings(List<Participant> participants, boolean bySteps) {
  public int lastEpisode() {
    return participants.stream()
        .flatMap(each -> each.episodes().stream())
        .mapToInt(RecordedEpisode::number)
        .max()
        .orElse(1);
  }
}
