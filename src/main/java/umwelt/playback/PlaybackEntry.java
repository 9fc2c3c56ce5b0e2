package umwelt.playback;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One world as the page reads it.
 *
 * @param place which of the condition's worlds it is, in words
 * @param present the populations that it holds
 * @param packed the frames, as {@link PlaybackBytes} writes them
 */
record PlaybackEntry(
    int condition,
    int world,
    int episodes,
    int steps,
    String conditionWords,
    String place,
    List<String> present,
    Arena arena,
    double radius,
    List<String> populations,
    List<List<Feature>> believed,
    List<Feature> modalities,
    List<String> actions,
    List<Feature> ofAgents,
    List<Feature> ofCells,
    List<Feature> ofWorld,
    List<String> measures,
    int usualOfAgents,
    int usualOfCells,
    int mapLayer,
    List<GenerationTraits.TraitCurve> generations,
    boolean living,
    String thinning,
    List<String> notes,
    int count,
    byte[] packed) {

  /** Thinned until it fits, if it can be. */
  static Optional<PlaybackEntry> within(Playback whole, String condition, String place, long room)
      throws IOException {
    for (Playback playback = whole; playback != null; playback = playback.coarser().orElse(null)) {
      byte[] packed = PlaybackBytes.of(playback, room).orElse(null);
      if (packed != null) {
        return Optional.of(
            new PlaybackEntry(
                playback.job().condition(),
                playback.world(),
                playback.choice().episodes(),
                playback.choice().steps(),
                condition,
                place,
                Arrays.stream(playback.frames().get(0).agents())
                    .map(agent -> whole.populations().get(agent.population()))
                    .distinct()
                    .toList(),
                playback.arena(),
                playback
                    .arena()
                    .radius(
                        playback.frames().stream()
                            .mapToInt(frame -> frame.agents().length)
                            .max()
                            .orElse(1)),
                playback.populations(),
                playback.believed(),
                playback.modalities(),
                playback.actions(),
                playback.ofAgents(),
                playback.ofCells(),
                playback.ofWorld(),
                playback.measures(),
                playback.usualOfAgents(),
                playback.usualOfCells(),
                playback.mapLayer(),
                playback.generations(),
                playback.living(),
                playback.choice().thinning(),
                playback.notes(),
                playback.frames().size(),
                packed));
      }
    }
    return Optional.empty();
  }

  /** With a guess of what its names take. */
  long bytes() {
    return packed.length
        + 30L * arena.places().size()
        + 100L * generations.stream().mapToInt(curve -> curve.points().size()).sum();
  }
}
