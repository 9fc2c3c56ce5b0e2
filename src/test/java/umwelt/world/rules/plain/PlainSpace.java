package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A grid or a plane, as docs/living-worlds.md has it. Cells are numbered from 1.
 *
 * @param capacity 0 for any number
 * @param map the rows from the north; empty for a plane
 */
record PlainSpace(
    double width, double height, boolean wraps, String metric, int capacity, List<String> map) {
  static final List<String> DIRECTIONS =
      List.of(
          "here",
          "north",
          "northeast",
          "east",
          "southeast",
          "south",
          "southwest",
          "west",
          "northwest");

  boolean isGrid() {
    return !map.isEmpty();
  }

  List<Integer> cells() {
    return IntStream.rangeClosed(1, isGrid() ? (int) (width * height) : 0)
        .filter(this::isCell)
        .boxed()
        .toList();
  }

  boolean isCell(double number) {
    return number == Math.rint(number)
        && number >= 1
        && number <= width * height
        && letter(number) != '#';
  }

  boolean hasMark(char mark) {
    return map.stream().anyMatch(row -> row.indexOf(mark) >= 0);
  }

  /** How many agents so many cells hold. */
  int room(int cells) {
    return capacity == 0 ? Integer.MAX_VALUE : capacity * cells;
  }

  char letter(double cell) {
    return map.get(map.size() - 1 - (int) y(cell)).charAt((int) x(cell));
  }

  double x(double cell) {
    return (cell - 1) % width;
  }

  double y(double cell) {
    return Math.floor((cell - 1) / width);
  }

  /** {@code nowhere} is what a wall or a place beyond the edge gives. */
  double cellAt(double x, double y, double nowhere) {
    if (isNaN(x + y)) {
      return NaN;
    } else if (!wraps && (x < 0 || y < 0 || x >= width || y >= height)) {
      return nowhere;
    }
    double cell = inside(y, height) * width + inside(x, width) + 1;
    return isCell(cell) ? cell : nowhere;
  }

  /** A label that is no direction gives no value. */
  double next(double cell, String direction, double nowhere) {
    int east = direction.endsWith("east") ? 1 : direction.endsWith("west") ? -1 : 0;
    int north = direction.startsWith("north") ? 1 : direction.startsWith("south") ? -1 : 0;
    return DIRECTIONS.contains(direction) ? cellAt(x(cell) + east, y(cell) + north, nowhere) : NaN;
  }

  double inside(double coordinate, double size) {
    return wraps
        ? coordinate - size * Math.floor(coordinate / size)
        : Math.max(0, Math.min(size, coordinate));
  }

  /** Of two ways that are equally short, the one to the east or the north. */
  double way(double from, double to, double size) {
    double best = to - from;
    for (double other : wraps ? new double[] {best - size, best + size} : new double[0]) {
      if (Math.abs(other) < Math.abs(best) || (other == -best && other > 0)) {
        best = other;
      }
    }
    return best;
  }

  double distance(double dx, double dy) {
    return switch (metric) {
      case "chebyshev" -> Math.max(Math.abs(dx), Math.abs(dy));
      case "manhattan" -> Math.abs(dx) + Math.abs(dy);
      default -> Math.hypot(dx, dy);
    };
  }

  static double direction(double dx, double dy) {
    String name =
        (dy > 0 ? "north" : dy < 0 ? "south" : "") + (dx > 0 ? "east" : dx < 0 ? "west" : "");
    return isNaN(dx + dy) ? NaN : name.isEmpty() ? 0 : DIRECTIONS.indexOf(name);
  }

  /** Its keys in a scenario. */
  String keys() {
    String common =
        "size = [%s, %s], wrap = %s, distance = %s".formatted(width, height, wraps, metric);
    return isGrid()
        ? common.replace(".0", "")
            + (capacity == 0 ? "" : ", capacity = " + capacity)
            + map.stream().collect(Collectors.joining("\", \"", ", map = [\"", "\"]"))
        : common + ", type = plane";
  }
}
