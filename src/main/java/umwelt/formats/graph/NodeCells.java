package umwelt.formats.graph;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;

/** Tells, by all the nodes of a table, which cells name a node. */
final class NodeCells {
  /** As a spreadsheet, NumPy or R may write a whole number: 3.0, 3.00e+00 or 1e+05. */
  private static final Pattern DECIMAL =
      Pattern.compile(
          "[0-9]{1,30}+(?:[.,]0++|[.,][0-9]{1,30}+[eE][-+]?[0-9]{1,2}|[eE][-+][0-9]{1,2})");

  private static final List<String> SURELY_MISSING =
      List.of("NA", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null");

  private boolean numbers = true;
  private boolean countryCodes = true;
  private boolean tagged;
  private boolean unmarked;

  NodeCells(InputTable table, int from, int to) {
    table
        .rows()
        .filter(row -> !row.isMarked())
        .forEach(
            row -> {
              unmarked = true;
              IntStream.of(from, to)
                  .mapToObj(row::cell)
                  .filter(cell -> !Cells.isMissing(cell))
                  .forEach(this::count);
            });
  }

  private void count(String cell) {
    numbers = numbers && Cells.isNumber(cell);
    countryCodes = countryCodes && cell.matches("[A-Z]{2}");
    tagged |= cell.startsWith("#") || cell.startsWith("%");
  }

  /** A line that begins with # is a link only where other names begin so too. */
  boolean isComment(TableRow row) {
    return row.isMarked() && unmarked && !tagged && !Cells.isMissing(row.cell(0));
  }

  /** NA is Namibia among other countries, and Nan a name among other names. */
  boolean isMissing(TableRow row, int column) {
    String cell = row.cell(column);
    return Cells.isMissing(cell)
        && (cell.isEmpty()
            || numbers
            || (SURELY_MISSING.contains(cell) && !countryCodes && !row.isQuoted(column)));
  }

  static String name(String cell) {
    if (Cells.isDigits(cell) || !DECIMAL.matcher(cell).matches()) {
      return cell;
    } else if (cell.matches("[0-9]++[.,]0++")) {
      return cell.replaceFirst("[.,].*", "");
    }
    return new BigDecimal(cell.replace(',', '.')).stripTrailingZeros().toPlainString();
  }
}
