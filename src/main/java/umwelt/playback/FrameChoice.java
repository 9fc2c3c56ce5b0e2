package umwelt.playback;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.model.Numbers;
import umwelt.scenario.condition.Scenario;

/**
 * Which steps of a world are kept. The first and the last of all always are.
 *
 * @param onlyEpisode 0 for any
 * @param onlySteps empty for any
 * @param edges the episodes on both sides of a scheduled change, which are kept too
 */
public record FrameChoice(
    int episodes,
    int steps,
    int onlyEpisode,
    Set<Integer> onlySteps,
    Set<Integer> edges,
    int episodeStride,
    int stepStride) {
  private static final int MOST_CHANGES = 4;

  /** Everything, or these steps of one episode. */
  public static FrameChoice of(Scenario scenario, int onlyEpisode, Set<Integer> onlySteps) {
    Set<Integer> edges =
        scenario.schedule().phases().stream()
            .skip(1)
            .limit(MOST_CHANGES)
            .flatMap(phase -> Stream.of(phase.firstEpisode() - 1, phase.firstEpisode()))
            .collect(Collectors.toSet());
    return new FrameChoice(
        scenario.episodes(), scenario.steps(), onlyEpisode, onlySteps, edges, 1, 1);
  }

  boolean keeps(int episode) {
    return onlyEpisode > 0
        ? episode == onlyEpisode
        : (episode - 1) % episodeStride == 0 || episode == episodes || edges.contains(episode);
  }

  boolean keeps(int episode, int step) {
    return keeps(episode)
        && (onlySteps.isEmpty()
            ? (step - 1) % stepStride == 0 || step == steps
            : onlySteps.contains(step));
  }

  int lastEpisode() {
    return onlyEpisode > 0 ? onlyEpisode : episodes;
  }

  int keptSteps() {
    return onlySteps.isEmpty() ? (steps + 2 * stepStride - 2) / stepStride : onlySteps.size();
  }

  /** About how many frames it keeps in all. */
  double frames() {
    return keptSteps() * (onlyEpisode > 0 ? 1 : Math.ceil((double) episodes / episodeStride));
  }

  /** With steps far enough apart for so many frames to cover two episodes. */
  FrameChoice within(long frames) {
    long each = Math.max(2, frames / (onlyEpisode > 0 ? 1 : Math.min(2, episodes)) - 1);
    return withStrides(episodeStride, (int) Math.max(1, (steps + each - 2) / each));
  }

  /**
   * About half as many, once so many episodes have been run. Whole episodes go first, so that moves
   * can be followed. There is none if no fewer can be kept.
   */
  Optional<FrameChoice> coarser(int reached) {
    int keptEpisodes = onlyEpisode > 0 ? 1 : (reached + episodeStride - 1) / episodeStride;
    boolean fewerSteps = onlySteps.isEmpty() && keptSteps() > 2;
    if (keptEpisodes > (fewerSteps ? Math.max(3, keptSteps() / 4) : 1)) {
      return Optional.of(withStrides(2 * episodeStride, stepStride));
    }
    return fewerSteps ? Optional.of(withStrides(episodeStride, 2 * stepStride)) : Optional.empty();
  }

  private FrameChoice withStrides(int ofEpisodes, int ofSteps) {
    return new FrameChoice(episodes, steps, onlyEpisode, onlySteps, edges, ofEpisodes, ofSteps);
  }

  /** Those of the frames that it keeps, with the last of each kept episode. */
  List<Still> among(List<Still> frames) {
    return IntStream.range(0, frames.size())
        .filter(
            i -> {
              Still frame = frames.get(i);
              boolean ends = i + 1 < frames.size() && frames.get(i + 1).episode() > frame.episode();
              return keeps(frame.episode(), frame.step())
                  || (ends && keeps(frame.episode()))
                  || i + 1 == frames.size();
            })
        .mapToObj(frames::get)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** What is left out, as a sentence; empty if nothing is. */
  public String thinning() {
    List<String> parts = new ArrayList<>();
    if (episodeStride > 1) {
      parts.add("one episode in " + Numbers.count(episodeStride));
    }
    if (stepStride > 1 && onlySteps.isEmpty()) {
      parts.add("one step in " + Numbers.count(stepStride));
    }
    return parts.isEmpty() ? "" : "Thinned to " + String.join(" and ", parts) + ".";
  }
}
