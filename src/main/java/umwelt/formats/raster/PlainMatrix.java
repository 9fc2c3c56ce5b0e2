package umwelt.formats.raster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/**
 * A matrix in a table, with or without names for its rows and columns. Where its cells leave the
 * layout in doubt, the grid's size decides, and without a size it is refused.
 */
final class PlainMatrix implements CellMatrix {
  private static final int MOST_WORDS = 10_000;
  private static final String GIVE_SIZE = "Give world.space.size, which settles it";

  /** A row that is not empty. Its width ends at its last value, and its length at its last cell. */
  private record RowOutline(int line, String first, int width, int length) {}

  private final Source source;
  private final InputTable table;
  private final List<Integer> titles;
  private final List<RowOutline> rows = new ArrayList<>();

  /** The text below the first row and beside the first column. */
  private final Set<String> words = new HashSet<>();

  private boolean hasNumbers;
  private List<String> top = List.of();
  private int headerLine;

  /** Whether an edge that could be names is read as values, since the grid needs it. */
  private boolean doubted;

  /** 1 if the rows begin with their names. */
  private int named;

  /** The empty columns in the west, which the table leaves out. */
  private int west;

  /** The lines that hold the matrix's rows, empty ones included. */
  private final BitSet lines = new BitSet();

  private final GridSize size;

  PlainMatrix(Source source, String text, @Nullable GridSize grid) {
    this.source = source;
    table = InputTable.read(source, text, cells -> 0, false).unheaded(true);
    titles = new ArrayList<>(table.titleLines());
    outline();
    if (Names.find("x", top) >= 0 && Names.find("y", top) >= 0 && !words.contains("y")) {
      throw source.fault(
          rows.get(0).line,
          "this is a table by x and y, not a matrix. Give it as cells = "
              + Source.quote(source.fileName()));
    }
    findNames(grid);
    findLines(emptyRows(text), grid);
    size = GridSize.of(findColumns(grid), lines.cardinality());
    if (grid != null && !grid.equals(size)) {
      throw source.fault(rows.get(0).line, grid.mismatch(size, advice(grid)));
    }
  }

  @Override
  public GridSize size() {
    return size;
  }

  @Override
  public String summary() {
    List<String> skipped = new ArrayList<>();
    titles.forEach(line -> skipped.add("line " + line));
    if (headerLine > 0) {
      skipped.add("the header");
    }
    if (named > 0) {
      skipped.add("the rows' names");
    }
    return "a matrix of "
        + size.describe()
        + (doubted ? ", with an edge that could be names read as values" : "")
        + (skipped.isEmpty() ? "" : " (left out: " + Names.list(skipped) + ")");
  }

  @Override
  public CellValues values(Declared variable) {
    CellValues values = new CellValues(variable, size);
    int[] lineOfRow = lines.stream().toArray();
    table.forEachRow(
        row -> {
          int fromTop = Arrays.binarySearch(lineOfRow, row.line());
          for (int i = named, width = row.width(); fromTop >= 0 && i < width; i++) {
            try {
              values.put(
                  size.cellFromTop(fromTop, west + i - named), row.cell(i), table, row.line());
            } catch (BadInputException fault) {
              throw fault.at("column " + (table.margin() + i + 1));
            }
          }
        });
    return values;
  }

  private void outline() {
    Iterator<TableRow> all = table.rows().iterator();
    while (all.hasNext()) {
      TableRow row = all.next();
      if (rows.size() == 1 && isTitle(top) && row.width() > 1) {
        titles.add(rows.remove(0).line);
      }
      if (rows.isEmpty()) {
        top = row.trimmed();
      } else if (words.size() < MOST_WORDS) {
        row.cells().stream().skip(1).forEach(this::survey);
      }
      rows.add(new RowOutline(row.line(), row.cell(0), row.width(), row.cells().size()));
    }
    if (rows.isEmpty()) {
      throw new BadInputException("this file has no values");
    }
  }

  private void survey(String cell) {
    // A word with a digit in front is rare, and testing every number is slow.
    if (!cell.isEmpty() && !Character.isDigit(cell.charAt(0)) && MatrixEdge.isWord(cell)) {
      words.add(cell);
    } else {
      hasNumbers = hasNumbers || !Cells.isMissing(cell);
    }
  }

  /** A phrase by itself. The table finds a title only above numbers. */
  private static boolean isTitle(List<String> cells) {
    return cells.size() == 1 && cells.get(0).contains(" ");
  }

  private void findNames(@Nullable GridSize grid) {
    List<RowOutline> below = rows.subList(1, rows.size());
    List<String> left = below.stream().map(RowOutline::first).toList();
    // R's write.table leaves out the corner, and so does an empty one between spaces.
    boolean cornerless =
        !below.isEmpty()
            && below.stream().allMatch(row -> row.length == rows.get(0).length + 1)
            && Set.copyOf(left).size() == left.size()
            && (MatrixEdge.counts(top) || top.stream().allMatch(Cells::isText));
    String corner = cornerless ? "" : top.get(0);
    List<String> names = cornerless ? top : top.subList(1, top.size());
    boolean numeric = hasNumbers && words.isEmpty();
    MatrixEdge across = MatrixEdge.of(corner, names, words, numeric);
    // Under V1, V2, V3, the first column is one of the matrix's own.
    MatrixEdge down =
        across == MatrixEdge.NAMES && MatrixEdge.counts(top)
            ? MatrixEdge.VALUES
            : MatrixEdge.of(corner, left, words, numeric);
    boolean both =
        cornerless
            || (across != MatrixEdge.VALUES
                && (corner.isEmpty()
                    ? down != MatrixEdge.VALUES && isIndexed(names, left, numeric)
                    : numeric && MatrixEdge.isWord(corner) && Cells.isNumber(names.get(0))));
    int width = rows.stream().mapToInt(RowOutline::width).max().orElse(0);
    if (grid == null && !both && (across == MatrixEdge.EITHER || down == MatrixEdge.EITHER)) {
      throw source.fault(
          rows.get(0).line,
          "the first %s may hold names or values. %s"
              .formatted(across == MatrixEdge.EITHER ? "row" : "column", GIVE_SIZE));
    }
    if (both || hasNames(across, grid != null && rows.size() > grid.rows())) {
      headerLine = rows.remove(0).line;
    }
    named = both || hasNames(down, grid != null && width > grid.columns()) ? 1 : 0;
    doubted =
        (across == MatrixEdge.EITHER && headerLine == 0)
            || (down == MatrixEdge.EITHER && named == 0);
    if (rows.isEmpty()) {
      throw source.fault(headerLine, "this file has a header and no values");
    } else if (named > 0 && corner.matches("(?i)y|pycor") && MatrixEdge.counts(left)) {
      source.note(
          headerLine,
          "the first row is read as the northmost, though its %s is the lowest. Reverse the rows"
              .formatted(corner));
    }
  }

  /** Whether the edges beside an empty corner are as pandas and R write them. */
  private static boolean isIndexed(List<String> names, List<String> left, boolean numeric) {
    return (MatrixEdge.counts(names) || Cells.isText(names.get(0)))
        && (MatrixEdge.counts(left) || numeric);
  }

  private static boolean hasNames(MatrixEdge edge, boolean tooLong) {
    return edge == MatrixEdge.NAMES || (edge == MatrixEdge.EITHER && tooLong);
  }

  /** The lines below the title and the header that have cells, all of them empty. */
  private BitSet emptyRows(String text) {
    // An empty row of a sheet has no separators.
    boolean sheet = isSheet();
    int above = Math.max(headerLine, titles.isEmpty() ? 0 : titles.get(titles.size() - 1));
    BitSet empty = new BitSet();
    Iterator<String> all = text.lines().iterator();
    for (int line = 1; all.hasNext(); line++) {
      String typed = all.next();
      empty.set(line, line > above && typed.matches("[\\h,;\"]*+") && (sheet || hasCells(typed)));
    }
    return empty;
  }

  private static boolean hasCells(String line) {
    return line.chars().anyMatch(c -> c != ' ');
  }

  /** An empty row is part of the matrix if the grid needs it: those inside first, then all. */
  private void findLines(BitSet empty, @Nullable GridSize grid) {
    rows.forEach(row -> lines.set(row.line));
    BitSet inside = empty.get(0, lines.length());
    inside.clear(0, rows.get(0).line);
    if (grid != null) {
      Stream.of(inside, empty)
          .filter(more -> rows.size() + more.cardinality() == grid.rows())
          .findFirst()
          .ifPresent(lines::or);
    } else if (!inside.isEmpty()) {
      throw source.fault(
          inside.nextSetBit(0), "this empty row may be a gap or a row of cells. " + GIVE_SIZE);
    } else if (!empty.isEmpty()) {
      source.note(empty.nextSetBit(0), "this empty row is left out of the grid. " + GIVE_SIZE);
    }
  }

  /** The same goes for empty columns at the sides. */
  private int findColumns(@Nullable GridSize grid) {
    int filled = rows.stream().mapToInt(RowOutline::width).max().orElse(0);
    if (headerLine > 0 && top.size() > filled) {
      filled = top.size();
    }
    requireFullRows(filled);
    int columns = filled - named;
    int margin = named == 0 && headerLine == 0 ? table.margin() : 0;
    int length = rows.stream().mapToInt(RowOutline::length).max().orElse(0);
    int all = margin + Math.max(length, filled) - named;
    if (grid != null && columns < grid.columns() && all == grid.columns()) {
      west = margin;
      return all;
    } else if (grid == null && all > columns) {
      source.note(
          rows.get(0).line, "empty columns at the side are left out of the grid. " + GIVE_SIZE);
    }
    return columns;
  }

  /** A sheet leaves out the empty cells at a row's end. Elsewhere a short row has lost a value. */
  private void requireFullRows(int filled) {
    RowOutline longest = rows.stream().filter(row -> row.width == filled).findFirst().orElse(null);
    List<RowOutline> shorter = rows.stream().filter(row -> row.length < filled).toList();
    if (shorter.isEmpty() || isSheet()) {
      return;
    }
    boolean blameLongest = longest != null && 2 * shorter.size() > rows.size();
    RowOutline odd = longest != null && blameLongest ? longest : shorter.get(0);
    throw source.fault(
        odd.line,
        "this row has %s, and %s %s"
            .formatted(
                Numbers.count(blameLongest ? filled : odd.length, "cell"),
                longest == null ? "the header has" : "others have",
                Numbers.count(blameLongest ? shorter.get(0).length : filled)));
  }

  private boolean isSheet() {
    return source.fileName().matches("(?i).*\\.xls[xm]");
  }

  private String advice(GridSize grid) {
    return isSheet() && size.columns() <= grid.columns() && size.rows() <= grid.rows()
        ? ". If its edges are empty, write NA in its corners"
        : "";
  }
}
