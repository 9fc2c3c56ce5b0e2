package umwelt.playback;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import umwelt.model.Space;
import umwelt.world.Layout;
import umwelt.world.World;
import umwelt.world.shared.SharedWorld;

/**
 * Where a world's agents are drawn. North is up, so y counts from the bottom.
 *
 * @param width in cells on a grid, and otherwise in the units of the positions
 * @param unit what one of those is in the world's own coordinates
 * @param places by cell, the names of a built-in world's places
 */
public record Arena(
    Geometry shape,
    int width,
    int height,
    double unit,
    boolean wraps,
    Map<Integer, String> places) {
  private static final int SIDE = 1000;

  /** In a network the positions are only a layout. */
  public enum Geometry {
    GRID,
    PLANE,
    NETWORK
  }

  static Arena of(World world) {
    Space space = world instanceof SharedWorld shared ? shared.space().orElse(null) : null;
    Layout layout = world.layout().orElse(null);
    if (space != null) {
      double unit = space.isGrid() ? 1 : Math.max(space.width(), space.height()) / SIDE;
      return new Arena(
          space.isGrid() ? Geometry.GRID : Geometry.PLANE,
          (int) Math.max(1, Math.round(space.width() / unit)),
          (int) Math.max(1, Math.round(space.height() / unit)),
          unit,
          space.wraps(),
          Map.of());
    } else if (layout == null) {
      return new Arena(Geometry.NETWORK, SIDE, SIDE, 1, false, Map.of());
    }
    List<String> rows = layout.maps().get(0);
    Arena arena =
        new Arena(Geometry.GRID, rows.get(0).length(), rows.size(), 1, false, new TreeMap<>());
    for (int place = 0; place < layout.cells().size(); place++) {
      arena.places.put(
          arena.flipped(layout.cells().get(place)), world.model().factors().get(0).label(place));
    }
    return arena;
  }

  /** Of an agent among so many, in its units. */
  public double radius(int agents) {
    double side = Math.max(width, height);
    return switch (shape) {
      case GRID -> places.isEmpty() ? Math.max(0.42, side / 300) : 0.26;
      case PLANE -> Math.max(2.5, Math.min(12, 0.16 * side / Math.sqrt(agents)));
      case NETWORK ->
          Math.max(
              2.5,
              Math.min(
                  36,
                  agents <= 250
                      ? Math.max(9, 1.35 * side / agents)
                      : 0.27 * side / Math.sqrt(agents)));
    };
  }

  int cells() {
    return shape == Geometry.GRID ? width * height : 0;
  }

  /** The cell that has this number where rows count from the top, as in a map. */
  int flipped(int cell) {
    return (height - 1 - cell / width) * width + cell % width;
  }
}
