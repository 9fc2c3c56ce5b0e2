package umwelt.world.grid;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One or more maps of one size. A <em>place</em> is a cell that is not a wall in all of them. */
final class Terrain {
  static final List<String> ACTIONS = List.of("up", "down", "left", "right", "stay");
  static final int STAY = 4;

  private static final int[] ROW_STEP = {-1, 1, 0, 0, 0};
  private static final int[] COLUMN_STEP = {0, 0, -1, 1, 0};

  final List<String> names;
  final List<List<String>> maps;
  final int[] cells;
  private final int width;
  private final int[] placeOf;
  private final char[][] letters;

  Terrain(List<String> names, List<List<String>> maps) {
    this.names = names;
    this.maps = maps;
    width = maps.get(0).get(0).length();
    List<String> flat = maps.stream().map(rows -> String.join("", rows)).toList();
    placeOf = new int[flat.get(0).length()];
    cells =
        IntStream.range(0, placeOf.length)
            .filter(cell -> flat.stream().anyMatch(map -> map.charAt(cell) != '#'))
            .toArray();
    Arrays.fill(placeOf, -1);
    letters = new char[maps.size()][cells.length];
    for (int place = 0; place < cells.length; place++) {
      placeOf[cells[place]] = place;
      for (int layout = 0; layout < maps.size(); layout++) {
        letters[layout][place] = flat.get(layout).charAt(cells[place]);
      }
    }
  }

  int places() {
    return cells.length;
  }

  int layouts() {
    return maps.size();
  }

  String label(int place) {
    return "r" + cells[place] / width + "c" + cells[place] % width;
  }

  char letter(int layout, int place) {
    return letters[layout][place];
  }

  int[] placesWith(int layout, char letter) {
    return IntStream.range(0, cells.length)
        .filter(place -> letters[layout][place] == letter)
        .toArray();
  }

  boolean has(String anyOfThese) {
    return Arrays.stream(letters)
        .anyMatch(map -> new String(map).chars().anyMatch(c -> anyOfThese.indexOf(c) >= 0));
  }

  /** The cells marked S, or if there are none, the floor. */
  int[] starts(int layout) {
    int[] marked = placesWith(layout, 'S');
    return marked.length > 0 ? marked : placesWith(layout, '.');
  }

  /** Where a step leads. A wall or the edge stops it. */
  int next(int layout, int place, int action) {
    int row = cells[place] / width + ROW_STEP[action];
    int column = cells[place] % width + COLUMN_STEP[action];
    boolean inside = row >= 0 && column >= 0 && column < width && row * width < placeOf.length;
    int target = inside ? placeOf[row * width + column] : -1;
    return target < 0 || letters[layout][target] == '#' ? place : target;
  }

  /** One of the two directions at right angles to a move. */
  static int sideways(int action, int side) {
    return (action < 2 ? 2 : 0) + side;
  }
}
