package umwelt.formats.table;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds the rows that have another separator than the rest, as when lines are added by hand. */
final class MixedLines {
  private MixedLines() {}

  /**
   * By line. A row of one cell is split anew if that gives only numbers, or cells that other rows
   * have too.
   *
   * @param width that of the header, or 0
   */
  static Map<Integer, Separator> find(
      Supplier<Stream<TableRow>> rows, Separator usual, int width, boolean python) {
    Map<Integer, Separator> found = new TreeMap<>();
    Map<Integer, List<String>> doubtful = new TreeMap<>();
    rows.get()
        .filter(row -> row.cells().size() == 1 && !row.isQuoted(0) && !row.isMarked())
        .forEach(
            row -> {
              for (Separator other : Separator.values()) {
                List<String> parts = RowSplitter.split(row.cell(0), 0, other, python).cells();
                if (other != usual && parts.size() > 1 && parts.size() >= width - 1) {
                  found.put(row.line(), other);
                  if (!parts.stream().allMatch(Cells::isNumber)) {
                    doubtful.put(row.line(), parts);
                  }
                  break;
                }
              }
            });
    if (doubtful.isEmpty()) {
      return found;
    }
    Set<String> unseen = new HashSet<>();
    doubtful.values().forEach(unseen::addAll);
    Set<Separator> inNames = EnumSet.noneOf(Separator.class);
    rows.get()
        .filter(row -> row.cells().size() > 1 && !row.isMarked())
        .flatMap(row -> row.cells().stream())
        .forEach(
            cell -> {
              unseen.remove(cell);
              for (Separator other : Separator.values()) {
                if (cell.indexOf(other.character) >= 0
                    && !Cells.isNumber(cell)
                    && !cell.startsWith("{")) {
                  inNames.add(other);
                }
              }
            });
    doubtful.forEach(
        (line, parts) -> {
          long strange = parts.stream().filter(Cells::isText).filter(unseen::contains).count();
          if (inNames.contains(found.get(line))
              || 2 * strange > parts.size()
              || unseen.containsAll(parts)) {
            found.remove(line);
          }
        });
    return found;
  }
}
