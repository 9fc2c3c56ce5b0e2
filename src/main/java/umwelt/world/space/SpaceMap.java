package umwelt.world.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.formats.raster.GridSize;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.world.Settings;
import umwelt.world.map.MapKey;
import umwelt.world.map.MapLegend;

/** {@code world.space.map}: the walls and marks of a grid. */
final class SpaceMap {
  static final String KEY = "map";

  final GridSize size;
  final BitSet walls = new BitSet();
  final List<String> marks;
  final int[] markOf;
  final String reading;

  SpaceMap(Settings space) {
    List<String> rows = MapKey.rows(space, KEY, MapLegend.MARKS);
    size = GridSize.of((double) rows.get(0).codePoints().count(), rows.size());
    int[] letters =
        rows.stream()
            .flatMapToInt(String::codePoints)
            .filter(letter -> letter != '#' && letter != '.')
            .distinct()
            .sorted()
            .toArray();
    marks = IntStream.of(letters).mapToObj(Character::toString).toList();
    markOf = new int[marks.isEmpty() ? 0 : size.cells()];
    for (int row = 0; row < size.rows(); row++) {
      int[] cells = rows.get(row).codePoints().toArray();
      for (int column = 0; column < cells.length; column++) {
        int cell = size.cellFromTop(row, column);
        walls.set(cell, cells[column] == '#');
        if (!marks.isEmpty()) {
          markOf[cell] = Math.max(-1, Arrays.binarySearch(letters, cells[column]));
        }
      }
    }
    if (walls.cardinality() == size.cells()) {
      throw space.fault(KEY, "has only walls. Write . for a cell where agents can be");
    } else if (hasHeader(rows)) {
      space.warn(KEY, "its first row is read as marks. If it is a header, delete it");
    }
    reading =
        "%s is read as %s, with %s and %s"
            .formatted(
                MapKey.file(space, KEY, MapLegend.MARKS).orElse("The map"),
                size.describe(),
                Numbers.count(walls.cardinality(), "wall"),
                marks.isEmpty()
                    ? "no marks"
                    : (marks.size() == 1 ? "the mark " : "the marks ") + Names.list(marks));
  }

  /** Whether the first row counts the columns, as pandas writes it, and no other has a digit. */
  private static boolean hasHeader(List<String> rows) {
    return rows.size() > 1
        && rows.get(0).length() > 2
        && "0123456789".startsWith(rows.get(0))
        && rows.stream().skip(1).flatMapToInt(String::chars).noneMatch(Character::isDigit);
  }
}
