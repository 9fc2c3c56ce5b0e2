package umwelt.playback;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import umwelt.results.rows.Job;

/**
 * Some steps of one world.
 *
 * @param populations their names
 * @param believed by population, the factors of its model
 * @param notes sentences on what it does not hold, besides the steps that are thinned
 * @param whole whether it reaches the last step that was asked for
 */
public record Playback(
    Job job,
    int world,
    Arena arena,
    List<String> populations,
    List<List<Feature>> believed,
    List<Feature> modalities,
    List<String> actions,
    List<Feature> ofAgents,
    List<Feature> ofCells,
    List<Feature> ofWorld,
    List<String> measures,
    FrameChoice choice,
    List<Still> frames,
    List<GenerationTraits.TraitCurve> generations,
    boolean living,
    int[] seatPositions,
    List<String> notes,
    boolean whole) {
  private static final double GOLDEN_ANGLE = 2.399963229728653;

  /** In the arena's units. A seat of a network that came with a birth gets a place on a spiral. */
  public int position(Still frame, int row, int axis) {
    if (arena.shape() != Arena.Geometry.NETWORK) {
      return (axis == 0 ? frame.xs() : frame.ys())[row];
    }
    int seat = frame.agents()[row].seat() - 1;
    if (2 * seat < seatPositions.length) {
      return seatPositions[2 * seat + axis];
    }
    double radius = Math.sqrt(seat * (Math.sqrt(2) - 1) % 1);
    return (int)
        (arena.width()
            / 2.0
            * (1 + radius * StrictMath.sin(seat * GOLDEN_ANGLE + axis * Math.PI / 2)));
  }

  /**
   * The layer that agents are first coloured by. It is the role if they have several, and otherwise
   * the first in which they differ.
   */
  public int usualOfAgents() {
    List<String> names = ofAgents.stream().map(Feature::name).toList();
    int population = names.lastIndexOf("population");
    // A built-in world's factors only repeat its map.
    return !arena.places().isEmpty()
        ? population
        : IntStream.range(0, names.size())
            .filter(layer -> frames.stream().anyMatch(frame -> varies(frame.ofAgents().get(layer))))
            .findFirst()
            .orElse(population);
  }

  /** The same for cells, or −1 if they have none. */
  public int usualOfCells() {
    return IntStream.range(0, ofCells.size())
        .filter(layer -> frames.stream().anyMatch(frame -> varies(frame.ofCells().get(layer))))
        .findFirst()
        .orElse(ofCells.size() - 1);
  }

  /** The layer of cells that says where the walls are, or −1. */
  public int mapLayer() {
    return ofCells.stream().map(Feature::name).toList().lastIndexOf(WorldReading.MAP);
  }

  /** With about half the frames, if it can have fewer. */
  Optional<Playback> coarser() {
    return choice
        .coarser(frames.get(frames.size() - 1).episode())
        .map(
            fewer ->
                new Playback(
                    job,
                    world,
                    arena,
                    populations,
                    believed,
                    modalities,
                    actions,
                    ofAgents,
                    ofCells,
                    ofWorld,
                    measures,
                    fewer,
                    fewer.among(frames),
                    generations,
                    living,
                    seatPositions,
                    notes,
                    whole));
  }

  private static boolean varies(Shades shades) {
    int first = Shades.NONE;
    for (byte level : shades.levels()) {
      first = first == Shades.NONE ? level & Shades.NONE : first;
      if ((level & Shades.NONE) != Shades.NONE && (level & Shades.NONE) != first) {
        return true;
      }
    }
    return false;
  }
}
