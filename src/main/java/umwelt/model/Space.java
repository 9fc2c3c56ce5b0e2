package umwelt.model;

import java.util.BitSet;
import java.util.List;

/**
 * Where a world's agents are: a grid of cells, or a plane with real coordinates. East is x + 1 and
 * north is y + 1. A cell's index is y · columns + x.
 *
 * @param capacity how many agents a cell holds
 * @param walls by cell
 * @param marks the letters of the map that mark cells
 * @param markOf for each cell, the position of its letter among those, or −1; empty without marks
 */
public record Space(
    boolean isGrid,
    double width,
    double height,
    boolean wraps,
    Metric metric,
    int capacity,
    BitSet walls,
    List<String> marks,
    int[] markOf) {
  public static final int UNLIMITED = Integer.MAX_VALUE;

  /** {@code world.space.distance}. */
  public enum Metric {
    CHEBYSHEV,
    MANHATTAN,
    EUCLIDEAN;

    public double of(double dx, double dy) {
      return switch (this) {
        case CHEBYSHEV -> Math.max(Math.abs(dx), Math.abs(dy));
        case MANHATTAN -> Math.abs(dx) + Math.abs(dy);
        case EUCLIDEAN -> Math.sqrt(dx * dx + dy * dy);
      };
    }
  }

  /** One without walls or marks. */
  public static Space grid(int columns, int rows, boolean wraps, int capacity) {
    return new Space(
        true,
        columns,
        rows,
        wraps,
        Metric.CHEBYSHEV,
        capacity,
        new BitSet(),
        List.of(),
        new int[0]);
  }

  public static Space plane(double width, double height, boolean wraps, Metric metric) {
    return new Space(
        false, width, height, wraps, metric, UNLIMITED, new BitSet(), List.of(), new int[0]);
  }

  public int columns() {
    return (int) width;
  }

  public int rows() {
    return (int) height;
  }

  /** Walls included. A plane has none. */
  public int cells() {
    return isGrid ? columns() * rows() : 0;
  }

  /** The most agents that it has room for. */
  public int room() {
    return isGrid
        ? (int) Math.min(UNLIMITED, (long) capacity * (cells() - walls.cardinality()))
        : UNLIMITED;
  }

  /** The cell at these coordinates, or −1 for a wall or a place beyond the edge. */
  public int cellAt(long x, long y) {
    int columns = columns();
    int rows = rows();
    boolean inside = x >= 0 && x < columns && y >= 0 && y < rows;
    if (!inside && !wraps) {
      return -1;
    }
    int cell =
        inside
            ? (int) y * columns + (int) x
            : Math.floorMod(y, rows) * columns + Math.floorMod(x, columns);
    return walls.get(cell) ? -1 : cell;
  }

  /** The shortest way from one coordinate to another. Halfway round counts as forwards. */
  public double offset(double from, double to, double size) {
    double way = to - from;
    return !wraps ? way : way > size / 2 ? way - size : way <= -size / 2 ? way + size : way;
  }

  /** A coordinate of a plane, wrapped round or stopped at the edge. */
  public double inside(double coordinate, double size) {
    if (!wraps) {
      return Math.max(0, Math.min(size, coordinate));
    }
    double rest = coordinate % size;
    double wrapped = rest < 0 ? rest + size : rest;
    return wrapped == size ? 0 : wrapped;
  }
}
