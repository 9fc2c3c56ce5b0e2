package umwelt.formats.table;

import java.util.ArrayList;
import java.util.List;

/**
 * The cells of one row, without their quotes and the blanks around them.
 *
 * @param quotes a bit for each of the first 64 cells that stood in quotes
 */
public record TableRow(int line, List<String> cells, long quotes) {
  /** Empty where the row has no such column. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  public boolean isQuoted(int column) {
    return column >= 0 && column < Long.SIZE && (quotes >>> column & 1) == 1;
  }

  /** The number of cells up to the last that is not empty. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** Whether it begins with # or %, as a comment does. */
  public boolean isMarked() {
    return !isQuoted(0) && (cell(0).startsWith("#") || cell(0).startsWith("%"));
  }

  /** The cells up to the last that is not empty. */
  public List<String> trimmed() {
    return cells.subList(0, width());
  }

  /** The later cells move up. */
  public TableRow without(int column) {
    List<String> rest = new ArrayList<>(cells);
    rest.remove(column);
    long before = column < Long.SIZE ? (1L << column) - 1 : -1;
    return new TableRow(line, rest, (quotes & before) | (quotes >>> 1 & ~before));
  }

  TableRow from(int column) {
    return column == 0
        ? this
        : new TableRow(
            line, cells.subList(Math.min(column, cells.size()), cells.size()), quotes >>> column);
  }
}
