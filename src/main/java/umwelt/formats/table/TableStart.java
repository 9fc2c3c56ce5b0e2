package umwelt.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a table begins below its title, and how its cells are parted.
 *
 * @param line that of the header, or else of the first row
 * @param header empty if there is none
 */
record TableStart(Separator separator, int line, List<String> header) {
  private static final int MOST_TITLE_LINES = 100;

  /** The header is the first line that scores most. Without one, the cells below must tell. */
  static TableStart of(String text, ToIntFunction<List<String>> score, boolean python) {
    List<String> lines = text.lines().limit(MOST_TITLE_LINES).toList();
    Optional<TableStart> named = byNames(lines, score, python);
    if (named.isEmpty()) {
      Separator separator =
          Stream.of(Separator.values())
              .filter(each -> !lines.isEmpty() && declares(lines.get(0), each))
              .findFirst()
              .orElseGet(() -> SeparatorVote.among(text.lines(), python));
      return byCells(text, separator, python);
    }
    TableStart start = named.get();
    // A header that was typed by hand may have another separator than the rows.
    boolean shared =
        rows(text, start.separator, python)
            .anyMatch(row -> row.line() > start.line && row.cells().size() > 1);
    return shared
        ? start
        : new TableStart(
            SeparatorVote.among(text.lines().skip(start.line), python), start.line, start.header);
  }

  /** Whether this is the line by which a CSV file tells Excel its separator. */
  static boolean declares(String line, Separator separator) {
    return line.replace("\"", "").equalsIgnoreCase("sep=" + separator.character);
  }

  private static Optional<TableStart> byNames(
      List<String> lines, ToIntFunction<List<String>> score, boolean python) {
    TableStart best = null;
    long most = 0;
    for (int i = 0; i < lines.size(); i++) {
      for (Separator separator : Separator.values()) {
        TableRow row = RowSplitter.split(lines.get(i), i + 1, separator, python);
        List<String> names = row.cells();
        if (row.isMarked()) {
          List<String> bare =
              RowSplitter.split(lines.get(i).replaceFirst("[#%]++", ""), 0, separator, python)
                  .cells();
          boolean numberSign = separator != Separator.BLANKS && row.cell(0).length() == 1;
          names =
              numberSign
                      || (separator != Separator.BLANKS
                          && !row.cell(0).contains(" ")
                          && score.applyAsInt(names) >= score.applyAsInt(bare))
                  ? names
                  : bare;
          if (!numberSign && widthBelow(lines, i, separator, python) != names.size()) {
            continue;
          }
        }
        long found = score.applyAsInt(names);
        if (found > 0 && separator == Separator.BLANKS && 2 * found <= names.size()) {
          // A sentence such as "Links from 2020 to 2024" has more words than the rows have cells.
          int words = names.size();
          found =
              lines.stream()
                      .skip(i + 1L)
                      .anyMatch(
                          line -> RowSplitter.split(line, 0, separator, python).width() >= words)
                  ? found
                  : 0;
        }
        // Any sentence splits at spaces, so those must give two names, and lose a tie.
        long points =
            found < (separator == Separator.BLANKS ? 2 : 1)
                ? 0
                : (found << 32)
                    + (row.isMarked() ? 0 : 1L << 31)
                    + (separator == Separator.BLANKS
                        ? 0
                        : names.stream().filter(name -> !name.isEmpty()).count());
        if (points > most) {
          most = points;
          best = new TableStart(separator, i + 1, names);
        }
      }
    }
    return Optional.ofNullable(best);
  }

  private static int widthBelow(List<String> lines, int i, Separator separator, boolean python) {
    return lines.stream()
        .skip(i + 1L)
        .map(line -> RowSplitter.split(line, 0, separator, python))
        .filter(row -> row.width() > 0 && !row.isMarked())
        .mapToInt(row -> row.cells().size())
        .findFirst()
        .orElse(0);
  }

  /** A title or a header shows as text above a column of numbers. */
  private static TableStart byCells(String text, Separator separator, boolean python) {
    List<TableRow> opening = rows(text, separator, python).limit(MOST_TITLE_LINES).toList();
    int top = text.lines().limit(1).anyMatch(line -> declares(line, separator)) ? 2 : 1;
    List<Integer> lastText = new ArrayList<>();
    List<Integer> lastNumber = new ArrayList<>();
    rows(text, separator, python)
        .forEach(
            row -> {
              for (int column = 0; column < row.width(); column++) {
                if (column == lastText.size()) {
                  lastText.add(0);
                  lastNumber.add(0);
                }
                if (!Cells.isMissing(row.cell(column))) {
                  (Cells.isNumber(row.cell(column)) ? lastNumber : lastText)
                      .set(column, row.line());
                }
              }
            });
    int first = 0;
    for (int i = 0; i + 1 < opening.size(); i++) {
      TableRow row = opening.get(i);
      TableRow next = opening.get(i + 1);
      boolean aboveNumbers =
          IntStream.range(0, row.width())
              .anyMatch(
                  column ->
                      lastText.get(column) == row.line() && lastNumber.get(column) > row.line());
      boolean apart = next.line() > row.line() + 1;
      boolean words = row.cells().stream().noneMatch(Cells::isNumber);
      // R leaves out the name of the column of row names.
      boolean fits =
          row.width() > 1 && (row.width() == next.width() || row.width() == next.width() - 1);
      if (i == first && fits && words && aboveNumbers && !recurs(row, text, separator, python)) {
        return new TableStart(separator, row.line(), row.cells());
      }
      boolean sentence =
          row.width() == 1
              ? row.cell(0).contains(" ")
              : separator == Separator.BLANKS
                  && row.width() > next.width()
                  && row.cells().stream().skip(2).anyMatch(cell -> cell.matches("\\p{L}.*"));
      boolean allText =
          opening.subList(first, i + 1).stream().allMatch(above -> Cells.isText(above.cell(0)));
      boolean unlike =
          row.width() == 1 || (row.width() != next.width() && Cells.isText(row.cell(1)));
      boolean headerFollows =
          row.width() == 1 && next.width() > 1 && namesNumbers(next, lastText, lastNumber);
      if (allText
          && (i == first || (apart && aboveNumbers && 2 * i < opening.size()))
          && ((aboveNumbers && (apart || unlike)) || (sentence && apart) || headerFollows)
          && !recurs(row, text, separator, python)) {
        first = i + 1;
      }
    }
    return new TableStart(separator, first == 0 ? top : opening.get(first).line(), List.of());
  }

  private static boolean namesNumbers(
      TableRow row, List<Integer> lastText, List<Integer> lastNumber) {
    return row.cells().stream().noneMatch(Cells::isNumber)
        && IntStream.range(0, row.width())
            .anyMatch(i -> lastText.get(i) == row.line() && lastNumber.get(i) > row.line());
  }

  /** A row whose text comes again in the first two columns is data, such as a link to a hub. */
  private static boolean recurs(TableRow row, String text, Separator separator, boolean python) {
    List<String> words = row.cells().stream().limit(2).filter(Cells::isText).toList();
    return row.width() <= 2
        && rows(text, separator, python)
            .filter(other -> other.line() > row.line() && !other.cells().equals(row.cells()))
            .anyMatch(other -> words.contains(other.cell(0)) || words.contains(other.cell(1)));
  }

  /**
   * Line by line, without comments, and without a fault for quotes, which a title may leave open.
   */
  private static Stream<TableRow> rows(String text, Separator separator, boolean python) {
    RowSplitter splitter = new RowSplitter(text, 0, 1, separator, python);
    return Stream.generate(() -> splitter.hasNext() ? splitter.next(null) : null)
        .takeWhile(row -> row != null)
        .filter(row -> row.width() > 0 && !row.isMarked())
        .filter(row -> row.line() > 1 || !row.cell(0).matches("(?i)sep=.?"));
  }
}
