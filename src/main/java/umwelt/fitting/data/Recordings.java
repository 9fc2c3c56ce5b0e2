package umwelt.fitting.data;

import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All the participants, in the order of their names.
 *
 * @param bySteps false where a row of the data is a whole episode of two steps
 * @param keptColumns those that trials.csv repeats
 */
public record Recordings(
    List<Participant> participants, boolean bySteps, List<String> keptColumns) {
  public Recordings {
    // The folder of an earlier release does not hold them.
    keptColumns = Objects.requireNonNullElse(keptColumns, List.of());
  }

  /** False for data without actions, which give regressors alone. */
  public boolean hasChoices() {
    return episodes().anyMatch(episode -> episode.choices() > 0) || episodes().findAny().isEmpty();
  }

  public Stream<RecordedEpisode> episodes() {
    return participants.stream().flatMap(each -> each.episodes().stream());
  }

  /** Whether both have the same participants, who saw and did the same. */
  public boolean holdsTheSameAs(Recordings other) {
    return pairs(
        participants,
        other.participants,
        (one, same) ->
            one.name().equals(same.name())
                && one.covariates().equals(same.covariates())
                && one.kept().equals(same.kept())
                && pairs(one.episodes(), same.episodes(), RecordedEpisode::holdsTheSameAs));
  }

  private static <T> boolean pairs(List<T> one, List<T> other, BiPredicate<T, T> alike) {
    return one.size() == other.size()
        && IntStream.range(0, one.size()).allMatch(i -> alike.test(one.get(i), other.get(i)));
  }

  /** Without a condition, one that is empty. */
  public List<String> conditions() {
    return episodes().map(episode -> episode.occasion().condition()).distinct().toList();
  }

  public int mostSessions() {
    return participants.stream().mapToInt(Participant::sessions).max().orElse(0);
  }

  public int lastEpisode() {
    return episodes().mapToInt(RecordedEpisode::number).max().orElse(1);
  }
}
