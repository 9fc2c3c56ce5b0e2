package umwelt.formats.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;

/**
 * A table of delimited text, whose layout is judged from the whole file. It holds only the text,
 * and splits it anew for each pass over the rows. {@link Workbook} gives the text of a sheet.
 */
public final class InputTable {
  private final Source source;
  private final String text;
  private final boolean python;
  private final TableStart start;
  private final int firstLine;
  private final int offset;

  /** The empty columns to the left of the table. */
  private final int margin;

  private final Map<Integer, Separator> mixed;
  private final List<String> header;
  private @Nullable DecimalMark decimalMark;
  private boolean noted;

  private InputTable(Source source, String text, boolean python, TableStart start, boolean below) {
    this.source = source;
    this.text = text;
    this.python = python;
    this.start = start;
    firstLine = start.line() + (below ? 1 : 0);
    int position = 0;
    for (int line = 1; line < firstLine; line++) {
      int end = text.indexOf('\n', position);
      position = end < 0 ? text.length() : end + 1;
    }
    offset = position;
    margin = findMargin();
    List<String> names = new TableRow(0, start.header(), 0).from(margin).cells();
    mixed = MixedLines.find(this::splitRows, start.separator(), names.size(), python);
    header =
        !names.isEmpty() && hasUnnamedRowNames(names.size())
            ? Stream.concat(Stream.of(""), names.stream()).toList()
            : names;
  }

  /** A table whose header is the first line with the most of the {@code wanted} names. */
  public static InputTable withHeader(Source source, String text, Collection<String> wanted) {
    List<String> distinct = wanted.stream().distinct().toList();
    ToIntFunction<List<String>> score =
        cells ->
            (int)
                distinct.stream()
                    .filter(name -> cells.stream().anyMatch(name::equalsIgnoreCase))
                    .count();
    InputTable table = read(source, text, score, false).headed();
    if (table.header.isEmpty()) {
      throw source.fault(1, "this file is empty");
    }
    return table;
  }

  /**
   * A table that may have no header.
   *
   * @param score how many names that the caller knows a line has, if it can be the header, or 0
   * @param python whether a cell may be a tuple or a dictionary, and a comment may end a line
   */
  public static InputTable read(
      Source source, String text, ToIntFunction<List<String>> score, boolean python) {
    TableStart start = TableStart.of(text, score, python);
    return new InputTable(source, text, python, start, !start.header().isEmpty());
  }

  /** The same table with a header, which is its first row if it had none. */
  public InputTable headed() {
    return !header.isEmpty()
        ? this
        : splitRows()
            .filter(row -> !row.isMarked())
            .findFirst()
            .map(row -> new TableStart(start.separator(), row.line(), row.cells()))
            .map(first -> new InputTable(source, text, python, first, true))
            .orElse(this);
  }

  /** The same table without names. Its header becomes a row, or is passed over. */
  public InputTable unheaded(boolean headerIsRow) {
    TableStart bare = new TableStart(start.separator(), start.line(), List.of());
    return header.isEmpty() ? this : new InputTable(source, text, python, bare, !headerIsRow);
  }

  /** Empty if there is none. A column of row names has the name "". */
  public List<String> header() {
    return header;
  }

  /** The line of the header, or else of the first row. */
  public int line() {
    return start.line();
  }

  /** Whether the header stands in a comment, where NumPy and SNAP put it. */
  public boolean hasHeaderInComment() {
    return !header.isEmpty()
        && text.lines()
            .skip(start.line() - 1L)
            .limit(1)
            .anyMatch(line -> line.matches("\\s*[#%].*"));
  }

  /** How many empty columns to the left of the table its rows leave out. */
  public int margin() {
    return margin;
  }

  public boolean isSpaced() {
    return start.separator() == Separator.BLANKS;
  }

  /** The lines above the table that are neither empty nor comments. */
  public List<Integer> titleLines() {
    List<String> above = text.lines().limit(start.line() - 1L).toList();
    return IntStream.range(0, above.size())
        .filter(i -> !above.get(i).matches("\\s*+[#%].*|[\\h,;\"]*+"))
        .filter(i -> !TableStart.declares(above.get(i), start.separator()))
        .mapToObj(i -> i + 1)
        .toList();
  }

  /** The column's position, in any letter case, or −1. */
  public int column(String wanted) {
    boolean exact = header.contains(wanted);
    int[] found =
        IntStream.range(0, header.size())
            .filter(
                i -> exact ? header.get(i).equals(wanted) : header.get(i).equalsIgnoreCase(wanted))
            .toArray();
    if (found.length > 1) {
      throw fault("two columns are named " + wanted + ". Rename one");
    }
    return found.length == 0 ? -1 : found[0];
  }

  /** Whether the first column counts the rows, from 0 or from 1. */
  public boolean countsRows() {
    Iterator<TableRow> rows = rows().filter(row -> !row.isMarked()).iterator();
    String first = rows.hasNext() ? rows.next().cell(0) : "";
    boolean counts = first.equals("0") || first.equals("1");
    for (long next = first.equals("0") ? 1 : 2; counts && rows.hasNext(); next++) {
      counts = rows.next().cell(0).equals(Long.toString(next));
    }
    return counts;
  }

  /** A fault of the header, or of the table as a whole. */
  public BadInputException fault(String cause) {
    return source.fault(start.line(), cause);
  }

  /** A cell's number, with the table's decimal mark. */
  public double number(String cell, int line) {
    if (!DecimalMark.isAmbiguous(cell)) {
      return DecimalMark.parse(cell);
    } else if (decimalMark == null) {
      decimalMark = new DecimalMark(rows(), start.separator());
    }
    return decimalMark.parseAmbiguous(cell, source, line);
  }

  /**
   * The rows as they stand, to judge the table by. Empty rows, repeated headers and comments are
   * left out. A line that begins with # or % and has the shape of a row is kept.
   */
  public Stream<TableRow> rows() {
    return splitRows()
        .map(
            row -> {
              Separator other = mixed.isEmpty() ? null : mixed.get(row.line());
              return other == null
                  ? row.from(margin)
                  : RowSplitter.split(row.cell(0), row.line(), other, python);
            })
        .filter(row -> row.width() > 0);
  }

  /**
   * Gives each of the {@link #rows}, at least as long as the header. A fault that the reader throws
   * gets the row's line.
   */
  public void forEachRow(Consumer<TableRow> reader) {
    forEachRow(reader, row -> false);
  }

  /** A row that is longer than the header is refused, unless {@code mayBeLonger} holds for it. */
  public void forEachRow(Consumer<TableRow> reader, Predicate<TableRow> mayBeLonger) {
    boolean notes = !noted;
    noted = true;
    if (notes && !mixed.isEmpty()) {
      Map.Entry<Integer, Separator> first = mixed.entrySet().iterator().next();
      source.note(
          first.getKey(),
          "this line is split at its %s, though others have %s between their cells"
              .formatted(first.getValue().plural, start.separator().plural));
    }
    TableRow above = new TableRow(0, List.of(), 0);
    for (TableRow typed : (Iterable<TableRow>) rows()::iterator) {
      try {
        if (!header.isEmpty() && typed.width() > header.size() && !mayBeLonger.test(typed)) {
          throw tooLong(typed);
        }
        TableRow row = completed(typed, above);
        if (notes && typed.cells().contains(RowSplitter.DITTO) && !row.equals(typed)) {
          notes = false;
          source.note(
              row.line(), "a lone \" is read as a ditto mark, which repeats the cell above");
        }
        reader.accept(row);
        above = row;
      } catch (BadInputException fault) {
        throw source.locate(typed.line(), fault);
      }
    }
  }

  private BadInputException tooLong(TableRow row) {
    return new BadInputException(
        "this row has "
            + row.cells().size()
            + " cells, and the header has "
            + header.size()
            + switch (start.separator()) {
              case COMMA -> ". Put a decimal comma in quotes, or save the file with semicolons";
              case BLANKS -> ". Put names with spaces in quotes";
              default -> "";
            }
            + ". Give every column a name, also one of row numbers");
  }

  private TableRow completed(TableRow row, TableRow above) {
    if (row.cells().size() >= header.size() && !row.cells().contains(RowSplitter.DITTO)) {
      return row;
    }
    List<String> cells = new ArrayList<>(row.cells());
    for (int column = 0; column < cells.size(); column++) {
      if (cells.get(column).equals(RowSplitter.DITTO) && !row.isQuoted(column)) {
        cells.set(column, above.cell(column));
      }
    }
    cells.addAll(Collections.nCopies(Math.max(0, header.size() - cells.size()), ""));
    return new TableRow(row.line(), cells, row.quotes());
  }

  private Stream<TableRow> splitRows() {
    RowSplitter splitter = new RowSplitter(text, offset, firstLine, start.separator(), python);
    return Stream.generate(() -> splitter.hasNext() ? splitter.next(source) : null)
        .takeWhile(row -> row != null)
        .filter(row -> row.width() > 0 && !isComment(row) && !row.cells().equals(start.header()));
  }

  private boolean isComment(TableRow row) {
    if (row.cells().stream()
        .allMatch(cell -> cell.isEmpty() || (cell.contains("---") && cell.matches("[-:+]++")))) {
      // The rule below a header, as Markdown and databases print it.
      return true;
    } else if (!row.isMarked()) {
      // A spreadsheet puts a comment in quotes if it holds the separator.
      return row.width() == 1 && row.cell(0).startsWith("#") && !start.header().isEmpty();
    }
    boolean spaced = row.cell(0).matches("[#%]++( .*)?");
    return row.width() == 1
        || (spaced && (isSpaced() || row.cells().size() != start.header().size()))
        || (!start.header().isEmpty() && row.width() > start.header().size());
  }

  private int findMargin() {
    int margin = Integer.MAX_VALUE;
    Iterator<TableRow> rows =
        Stream.concat(Stream.of(new TableRow(0, start.header(), 0)), splitRows())
            .filter(row -> row.width() > 0 && !row.isMarked())
            .iterator();
    while (margin > 0 && rows.hasNext()) {
      TableRow row = rows.next();
      margin = Math.min(margin, (int) row.cells().stream().takeWhile(String::isEmpty).count());
    }
    return margin == Integer.MAX_VALUE ? 0 : margin;
  }

  /**
   * R's write.table gives the column of row names no name. Between commas, a decimal comma adds a
   * cell too, so quotes or a decimal point must rule that out. Rows that begin "1 2" and "2 3" may
   * be a path's links.
   */
  private boolean hasUnnamedRowNames(int names) {
    if (!rows().allMatch(row -> row.cells().size() == names + 1 && !row.isMarked())
        || rows().noneMatch(row -> row.width() > names)) {
      return false;
    }
    return rows().allMatch(row -> row.isQuoted(0))
        || (countsRows()
            && !rows()
                .allMatch(row -> row.cell(1).equals(Long.toString(Long.parseLong(row.cell(0)) + 1)))
            && (start.separator() != Separator.COMMA
                || rows()
                    .flatMap(row -> row.cells().stream())
                    .anyMatch(cell -> cell.contains(".") && Cells.isNumber(cell))));
  }
}
