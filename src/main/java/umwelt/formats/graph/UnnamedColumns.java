package umwelt.formats.graph;

import java.util.Iterator;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;

/**
 * Judges the columns of a table without a header. They are two nodes and a weight, unless the
 * values show times or row numbers.
 */
final class UnnamedColumns {
  /** The seconds between the records of SocioPatterns' sensors. */
  private static final int CONTACT_INTERVAL = 20;

  /** So many different values share a step only by design. */
  private static final int MANY = 8;

  /** A date, or Unix time in seconds or milliseconds from 1995 to 2033. */
  private static final Pattern TIME =
      Pattern.compile(
          "[0-9]{4}-[0-9]{2}-[0-9]{2}.*|(?:[89]|1[0-9])[0-9]{8}(?:[0-9]{3}|\\.[0-9]*+)?");

  private static final LinkColumns AFTER_FIRST = new LinkColumns(1, 2, -1, -1, false);

  private final GraphReading reading;
  private final InputTable table;

  UnnamedColumns(GraphReading reading, InputTable table) {
    this.reading = reading;
    this.table = table;
  }

  LinkColumns judge() {
    LinkColumns usual = new LinkColumns(0, 1, 2, -1, true);
    if (rows().findAny().isEmpty()
        || !all(row -> row.width() > 2 && !EdgeListReader.isAnnotated(row))) {
      return usual;
    } else if (isTime(0) && !isTime(1) && all(UnnamedColumns::hasLikeNodes)) {
      return AFTER_FIRST;
    } else if (isTime(3) && all(row -> row.width() == 4 && Cells.isNumber(row.cell(2)))) {
      return new LinkColumns(0, 1, 2, -1, false);
    } else if (isTime(2) && !isTime(1) && all(row -> row.width() == 3)) {
      if (reading.options.weight() == null) {
        note(
            "column 3 looks like times, and is not read as weights. Set network.columns.weight to 3, or to none");
      }
      return new LinkColumns(0, 1, -1, -1, false);
    }
    if (all(row -> row.width() == 4 && Cells.isNumber(row.cell(3)))
        && !all(row -> isWhole(row.cell(1)) && isWhole(row.cell(3)))
        && all(row -> isWhole(row.cell(2)) || Cells.isText(row.cell(2)))
        && table.countsRows()) {
      return new LinkColumns(1, 2, 3, -1, false);
    }
    return beginsWithCount() ? AFTER_FIRST : usual;
  }

  /** Whether the first column is a time or a row's number. It warns where that is only likely. */
  private boolean beginsWithCount() {
    if (!all(
        row -> isWhole(row.cell(0)) && !row.cell(1).equals(row.cell(2)) && hasLikeNodes(row))) {
      return false;
    }
    Set<String> firsts = values(0);
    Set<String> seconds = values(1);
    Set<String> thirds = values(2);
    boolean rising = neverFalls();
    boolean stepped = sharesStep(firsts, CONTACT_INTERVAL) && !sharesStep(seconds, 10);
    double shared = share(thirds, seconds);
    boolean weighable = all(row -> row.width() == 3 && isWhole(row.cell(2)));
    if (stepped && firsts.size() >= MANY && shared > 0) {
      return true;
    } else if (!weighable) {
      // SocioPatterns adds each person's class. An adjacency list has only nodes.
      return rising
          && (shared > 0 || stepped || table.countsRows())
          && all(row -> row.cells().stream().skip(3).noneMatch(Cells::isNumber));
    } else if (!rising || firsts.size() < 2) {
      return false;
    }
    boolean apart = share(firsts, seconds) < 0.1 && shared >= 0.5 && firsts.size() > 2;
    if (stepped && apart) {
      note(
          "column 1 is read as times, and columns 2 and 3 as the nodes. If not, set "
              + LinkColumns.ADVICE);
      return true;
    }
    boolean numbered = shared >= 0.5 && firsts.size() > 2 && table.countsRows() && !isPath();
    if (apart || numbered || (stepped && share(firsts, seconds) == 0)) {
      note(
          "column 1 is read as nodes and column 3 as weights, but column 1 looks like "
              + (numbered ? "row numbers" : "times")
              + ". If it is, set network.columns { from = 2, to = 3 }, and if not, { from = 1, to = 2, weight = 3 }");
    }
    return false;
  }

  /** Whether most rows link a node to the next, as those of a path or a ring do. */
  private boolean isPath() {
    return 2 * rows().filter(row -> whole(row.cell(1)) == whole(row.cell(0)) + 1).count()
        > rows().count();
  }

  private boolean neverFalls() {
    long before = 0;
    for (Iterator<TableRow> rows = rows().iterator(); rows.hasNext(); ) {
      long value = whole(rows.next().cell(0));
      if (value < before) {
        return false;
      }
      before = value;
    }
    return true;
  }

  /** Whether the second and third cells are both whole numbers, or both names. */
  private static boolean hasLikeNodes(TableRow row) {
    return isWhole(row.cell(1)) ? isWhole(row.cell(2)) : Cells.isText(row.cell(2));
  }

  private boolean isTime(int column) {
    return all(row -> TIME.matcher(row.cell(column)).matches());
  }

  private static boolean sharesStep(Set<String> values, int step) {
    return values.size() > 1
        && values.stream().allMatch(UnnamedColumns::isWhole)
        && values.stream().map(value -> whole(value) % step).distinct().count() == 1;
  }

  private static double share(Set<String> values, Set<String> others) {
    return (double) values.stream().filter(others::contains).count() / values.size();
  }

  private static boolean isWhole(String cell) {
    return Cells.isDigits(cell) && cell.length() <= 18;
  }

  private static long whole(String cell) {
    return Long.parseLong(cell);
  }

  private Set<String> values(int column) {
    return rows().map(row -> row.cell(column)).collect(Collectors.toSet());
  }

  private boolean all(Predicate<TableRow> test) {
    return rows().allMatch(test);
  }

  private Stream<TableRow> rows() {
    return table.rows().filter(row -> !row.isMarked());
  }

  private void note(String message) {
    reading.source.note(table.line(), message);
  }
}
