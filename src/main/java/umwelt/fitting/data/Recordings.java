package umwelt.fitting.data;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * All the participants, in the order of their names.
 *
 * @param bySteps false where a row of the data is a whole episode of two steps
 */
public record Recordings(List<Participant> participants, boolean bySteps) {
  /** Whether both have the same participants, who saw and did the same. */
  public boolean holdsTheSameAs(Recordings other) {
    return pairs(
        participants,
        other.participants,
        (one, same) ->
            one.name().equals(same.name())
                && pairs(one.episodes(), same.episodes(), RecordedEpisode::holdsTheSameAs));
  }

  private static <T> boolean pairs(List<T> one, List<T> other, BiPredicate<T, T> alike) {
    return one.size() == other.size()
        && IntStream.range(0, one.size()).allMatch(i -> alike.test(one.get(i), other.get(i)));
  }

  public int lastEpisode() {
    return participants.stream()
        .flatMap(each -> each.episodes().stream())
        .mapToInt(RecordedEpisode::number)
        .max()
        .orElse(1);
  }
}
