package umwelt.formats.raster;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import umwelt.formats.source.Numerals;
import umwelt.formats.table.Cells;

/** Whether a matrix's first row or column holds names, as far as its own cells tell. */
enum MatrixEdge {
  VALUES,
  /** As 0, 1, 2 could be. Only the grid's size can tell. */
  EITHER,
  NAMES;

  /**
   * @param cells the edge without the corner
   * @param words the text in the rest of the matrix, which is labels
   * @param numeric whether the rest has numbers, and no labels
   */
  static MatrixEdge of(String corner, List<String> cells, Set<String> words, boolean numeric) {
    List<String> all = Cells.isMissing(corner) ? cells : join(corner, cells);
    if (cells.isEmpty() || Set.copyOf(all).size() < all.size()) {
      return VALUES;
    } else if (cells.stream().allMatch(MatrixEdge::isWord)) {
      if (Cells.isNumber(corner) || all.stream().anyMatch(words::contains)) {
        return VALUES;
      }
      return numeric || (all.size() > 1 && (counts(all) || counts(cells))) ? NAMES : EITHER;
    } else if (Cells.isNumber(corner)) {
      return counts(all) ? EITHER : VALUES;
    }
    // A pivot table has coordinates along its edges.
    return !words.contains(corner) && (counts(cells) || isEvenlySpaced(cells)) ? EITHER : VALUES;
  }

  /** Text that can only be a name or a label. */
  static boolean isWord(String cell) {
    return Cells.isText(cell) && !cell.equalsIgnoreCase("true") && !cell.equalsIgnoreCase("false");
  }

  /** Whether they are 0, 1, 2 or 1, 2, 3, perhaps after a word such as R's V. */
  static boolean counts(List<String> cells) {
    String stem = cells.isEmpty() ? "" : cells.get(0).replaceFirst("[01]$", "");
    return stem.matches("(\\p{L}[\\p{L} ._]*+)?")
        && IntStream.of(0, 1)
            .anyMatch(
                first ->
                    IntStream.range(0, cells.size())
                        .allMatch(i -> cells.get(i).equals(stem + (first + i))));
  }

  private static boolean isEvenlySpaced(List<String> cells) {
    double[] at = cells.stream().mapToDouble(Numerals::parseOrNaN).toArray();
    return at.length > 2
        && IntStream.range(1, at.length)
            .allMatch(i -> Math.abs((at[i] - at[i - 1]) / (at[1] - at[0]) - 1) < 1e-6);
  }

  private static List<String> join(String first, List<String> rest) {
    return IntStream.rangeClosed(0, rest.size())
        .mapToObj(i -> i == 0 ? first : rest.get(i - 1))
        .toList();
  }
}
