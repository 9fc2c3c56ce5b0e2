package umwelt.fitting.summary;

import java.util.Comparator;
import java.util.stream.IntStream;
import umwelt.fitting.data.Participant;

/**
 * How the choices of a fit are gathered into curves.
 *
 * @param byEpisode whether the curves run over the episodes, or else over the choices
 * @param width how many of those a bin holds
 * @param actions those that get a curve: the commonest
 */
public record ChoiceBins(boolean byEpisode, int width, int count, int[] actions) {
  private static final int MOST_BINS = 200;
  private static final int MOST_ACTIONS = 8;

  /** With fewer episodes than this, the curves run over the choices. */
  private static final int FEWEST_EPISODES = 5;

  public static ChoiceBins of(FittedGroup group) {
    boolean byEpisode = group.data().lastEpisode() >= FEWEST_EPISODES;
    int length =
        byEpisode
            ? group.data().lastEpisode()
            : group.participants().stream().mapToInt(Participant::choices).max().orElse(1);
    int width = 1 + (length - 1) / MOST_BINS;
    long[] chosen = new long[group.world().actions().size()];
    group
        .data()
        .episodes()
        .flatMapToInt(episode -> IntStream.of(episode.actions()))
        .filter(action -> action >= 0)
        .forEach(action -> chosen[action]++);
    return new ChoiceBins(
        byEpisode,
        width,
        1 + (length - 1) / width,
        IntStream.range(0, chosen.length)
            .boxed()
            .sorted(Comparator.comparingLong(action -> -chosen[action]))
            .limit(MOST_ACTIONS)
            .mapToInt(action -> action)
            .sorted()
            .toArray());
  }

  /** The bin of a participant's choice, counted from 0, in the episode with this number. */
  public int of(int episode, int choice) {
    return Math.min(count - 1, (byEpisode ? episode - 1 : choice) / width);
  }

  public double middle(int bin) {
    return bin * width + (width + 1) / 2.0;
  }
}
