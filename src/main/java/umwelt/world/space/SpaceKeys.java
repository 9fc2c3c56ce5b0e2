package umwelt.world.space;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.raster.GridSize;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.model.Numbers;
import umwelt.model.Space;
import umwelt.model.Space.Metric;
import umwelt.world.Settings;

/** {@code world.space}: a grid or a plane, and what its cells start with. */
public final class SpaceKeys {
  private static final String SIZE = "size";
  private static final String CAPACITY = "capacity";
  private static final String DISTANCE = "distance";
  private static final List<String> KEYS =
      List.of("type", SIZE, "wrap", CAPACITY, DISTANCE, SpaceMap.KEY, CellFiles.KEY);

  /** Beyond this, a step of 0.001 is no longer told from none. */
  private static final double LONGEST_SIDE = 1e12;

  private enum SpaceType {
    GRID,
    PLANE
  }

  /** Reads one side of a size. */
  private interface SideReader {
    double read(Settings holder, String key);
  }

  private final Space space;
  private final List<String> mapReading;
  private final @Nullable CellFiles cells;

  private SpaceKeys(Space space, List<String> mapReading, @Nullable CellFiles cells) {
    this.space = space;
    this.mapReading = mapReading;
    this.cells = cells;
  }

  /** Reads a section, or a grid's size by itself. */
  public static SpaceKeys read(Settings world, String key) {
    if (!world.isSection(key)) {
      if (!world.isList(key) && world.text(key).matches("(?i)grid|plane|.*\\.[a-z]{2,8}")) {
        throw world.fault(
            key,
            "must be [columns, rows], or a section such as { type = plane, size = [50, 50] } or"
                + " { map = \"island.txt\" }");
      }
      GridSize size = gridSize(world, key);
      return new SpaceKeys(
          Space.grid(size.columns(), size.rows(), false, Space.UNLIMITED), List.of(), null);
    }
    Settings section = world.inside(key);
    section.allowOnly(KEYS);
    boolean wraps = section.has("wrap") && section.flag("wrap");
    return section.has("type") && section.keyword("type", SpaceType.class) == SpaceType.PLANE
        ? plane(section, wraps)
        : grid(section, wraps);
  }

  public Space space() {
    return space;
  }

  /**
   * By variable's name, a value for each cell (index y · columns + x). NaN leaves a cell to the
   * rules, and a label is its position. A variable that no file sets has no entry.
   */
  public Map<String, double[]> cellStarts(List<Declared> cellVariables) {
    return cells == null ? Map.of() : cells.starts(cellVariables);
  }

  /**
   * What was understood of the map and of each file, one line each. After {@link #cellStarts}, the
   * lines also say which variables are set.
   */
  public List<String> readings() {
    return cells == null
        ? mapReading
        : Stream.concat(mapReading.stream(), cells.readings().stream()).toList();
  }

  private static SpaceKeys plane(Settings section, boolean wraps) {
    for (String key : List.of(SpaceMap.KEY, CellFiles.KEY)) {
      if (section.has(key)) {
        throw section.fault(key, "a plane has no cells. Leave it out, or write type = grid");
      }
    }
    if (section.has(CAPACITY)) {
      section.warn(
          CAPACITY,
          "has no effect, since a plane has no cells. Leave it out, or write type = grid");
    }
    if (!section.has(SIZE)) {
      throw section.fault(SIZE, "is missing; give it [width, height]");
    }
    double[] sides = sides(section, SIZE, "[width, height]", SpaceKeys::planeSide);
    return new SpaceKeys(
        Space.plane(sides[0], sides[1], wraps, metric(section, Metric.EUCLIDEAN)), List.of(), null);
  }

  private static SpaceKeys grid(Settings section, boolean wraps) {
    GridSize given = section.has(SIZE) ? gridSize(section, SIZE) : null;
    SpaceMap map = section.has(SpaceMap.KEY) ? new SpaceMap(section) : null;
    if (map != null && given != null && !given.equals(map.size)) {
      throw section.fault(
          SIZE,
          "is %s, but the map has %s. Leave it out"
              .formatted(given.describe(), map.size.describe()));
    }
    CellFiles cells = new CellFiles(section, map == null ? given : map.size);
    GridSize size = cells.size();
    if (size == null) {
      throw section.fault(SIZE, "is missing; give it [columns, rows], or give a map");
    }
    Space space =
        new Space(
            true,
            size.columns(),
            size.rows(),
            wraps,
            metric(section, Metric.CHEBYSHEV),
            section.has(CAPACITY) ? section.integer(CAPACITY, 1, Space.UNLIMITED) : Space.UNLIMITED,
            map == null ? new BitSet() : map.walls,
            map == null ? List.of() : map.marks,
            map == null ? new int[0] : map.markOf);
    return new SpaceKeys(space, map == null ? List.of() : List.of(map.reading), cells);
  }

  private static Metric metric(Settings section, Metric usual) {
    return section.has(DISTANCE) ? section.keyword(DISTANCE, Metric.class) : usual;
  }

  private static GridSize gridSize(Settings holder, String key) {
    double[] sides = sides(holder, key, "[columns, rows]", SpaceKeys::gridSide);
    return KeyFaults.at(holder, key, () -> GridSize.of(sides[0], sides[1]));
  }

  private static double[] sides(Settings holder, String key, String form, SideReader side) {
    if (holder.isSection(key) || (holder.isList(key) && holder.inside(key).keys().size() != 2)) {
      throw holder.fault(key, "must be " + form + ", or one number for a square");
    } else if (holder.isList(key)) {
      return new double[] {side.read(holder.inside(key), "0"), side.read(holder.inside(key), "1")};
    }
    double both = side.read(holder, key);
    return new double[] {both, both};
  }

  /** One that is too long is left to the limit on cells, whose message says more. */
  private static double gridSide(Settings holder, String key) {
    double side = holder.number(key, 1, Double.MAX_VALUE);
    return side > GridSize.MOST_CELLS ? side : holder.integer(key, 1, GridSize.MOST_CELLS);
  }

  private static double planeSide(Settings holder, String key) {
    double side = holder.number(key, -Double.MAX_VALUE, Double.MAX_VALUE);
    if (side <= 0 || side > LONGEST_SIDE) {
      throw holder.fault(key, "must be above 0 and at most 1e12, not " + Numbers.brief(side));
    }
    return side;
  }
}
