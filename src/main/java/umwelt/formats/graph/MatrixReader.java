package umwelt.formats.graph;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.graph.FileOptions.TableShape;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Reads an adjacency matrix, in which each row links to the columns where it is not 0. */
final class MatrixReader {
  /** A matrix up to this size has the shape of an edge list too. */
  private static final int SMALL = 3;

  private final GraphReading reading;
  private final InputTable table;
  private final List<String> names;

  /** For each column of numbers, the position of its node among the rows. */
  private final int[] order;

  /** 1 if the rows begin with their names. */
  private final int offset;

  /** NaN where a cell is empty. */
  private final double[][] values;

  private int missingLine;

  private MatrixReader(
      GraphReading reading, InputTable table, List<String> names, int[] order, int offset) {
    this.reading = reading;
    this.table = table;
    this.names = names;
    this.order = order;
    this.offset = offset;
    reading.source.reserve(8L * names.size() * names.size());
    values = new double[names.size()][names.size()];
  }

  /** False if the table is no matrix, and nothing was read. */
  static boolean read(GraphReading reading, InputTable table) {
    boolean told = reading.options.shape() == TableShape.MATRIX;
    List<String> header = table.header();
    int width = rows(table).limit(2).mapToInt(row -> row.cells().size()).max().orElse(0);
    long size = rows(table).limit(Math.max(width, header.size()) + 2L).count();
    boolean named = ColumnNames.hasSourceAndTarget(header);
    if (!told && size > Math.max(width, header.size()) + 1) {
      refuseUnsquare(table, false, named);
      return false;
    }
    Optional<MatrixReader> found =
        belowNumbers(reading, table, size)
            .or(() -> withBothNames(reading, table))
            .or(
                () ->
                    named && !told && size <= SMALL
                        ? Optional.empty()
                        : withOneSetOfNames(reading, table, told));
    if (found.isEmpty()) {
      refuseUnsquare(table, told, named);
      return false;
    }
    return found.get().read(told);
  }

  /** Numbers under names and beside names are a matrix of some kind, and no edge list. */
  private static void refuseUnsquare(InputTable table, boolean told, boolean named) {
    List<String> header = table.header();
    if (told
        || (!named
            && header.size() > 2
            && header.get(0).isEmpty()
            && ColumnNames.weight(header) < 0
            && (header.size() > SMALL + 1 || rows(table).allMatch(row -> Cells.isText(row.cell(0))))
            && isNumeric(table, 1))) {
      List<String> unmatched =
          rows(table)
              .map(row -> row.cell(0))
              .filter(name -> !header.contains(name))
              .limit(3)
              .toList();
      throw table.fault(
          "an adjacency matrix has a row and a column for each node, under the same names. This"
              + " table has "
              + Numbers.count(rows(table).count(), "row")
              + (header.isEmpty() || unmatched.isEmpty()
                  ? " and is not square"
                  : ", and no column for " + Names.list(unmatched))
              + ". Mend that, save it as an edge list, or set "
              + LinkColumns.ADVICE);
    }
  }

  /** Where the names are numbers, only the shape shows that the first row is a header. */
  private static Optional<MatrixReader> belowNumbers(
      GraphReading reading, InputTable table, long size) {
    if (!table.header().isEmpty() || reading.options.header() != null || size <= 2) {
      return Optional.empty();
    }
    InputTable headed = table.headed();
    List<String> top = headed.header();
    if (size == top.size() + 1 && counts(top) && top.size() > SMALL) {
      return withOneSetOfNames(reading, headed, false);
    }
    // The first row and the first column of any symmetric matrix are alike too.
    boolean corner =
        top.get(0).isEmpty() || Cells.isText(top.get(0)) || (size > SMALL + 1 && counts(top));
    return corner ? withBothNames(reading, headed) : Optional.empty();
  }

  private static Optional<MatrixReader> withBothNames(GraphReading reading, InputTable table) {
    List<String> top = new TableRow(0, table.header(), 0).trimmed().stream().skip(1).toList();
    List<String> left =
        rows(table).limit(top.size() + 1L).map(row -> NodeCells.name(row.cell(0))).toList();
    if (top.size() < 2
        || top.size() != left.size()
        || Set.copyOf(left).size() < left.size()
        || hasFraction(top)) {
      return Optional.empty();
    }
    List<String> respelt = left.stream().map(MatrixReader::asColumnName).toList();
    int[] order =
        top.stream()
            .map(NodeCells::name)
            .mapToInt(
                name ->
                    Math.max(
                        Names.find(name, left), left.contains(name) ? -1 : respelt.indexOf(name)))
            .toArray();
    if (IntStream.of(order).filter(row -> row >= 0).distinct().count() == order.length) {
      return Optional.of(new MatrixReader(reading, table, left, order, 1));
    }
    // R and pandas number the side that has no names.
    boolean numberedTop = counts(top);
    return (numberedTop || counts(left))
            && top.size() > SMALL - (numberedTop ? 1 : 0)
            && isNumeric(table, 1)
        ? Optional.of(
            new MatrixReader(reading, table, numberedTop ? left : top, inOrder(order.length), 1))
        : Optional.empty();
  }

  private static Optional<MatrixReader> withOneSetOfNames(
      GraphReading reading, InputTable table, boolean told) {
    List<String> left = rows(table).map(row -> row.cell(0)).toList();
    List<String> top = new TableRow(0, table.header(), 0).trimmed();
    int size = left.size();
    int width = Math.max(top.size(), rows(table).mapToInt(TableRow::width).max().orElse(0));
    boolean labelled = top.isEmpty() && width == size + 1 && left.stream().allMatch(Cells::isText);
    int offset = labelled ? 1 : 0;
    List<String> names =
        labelled
            ? left
            : top.isEmpty() || counts(top)
                ? IntStream.rangeClosed(1, size).mapToObj(Integer::toString).toList()
                : top;
    boolean square =
        width == size + offset && names.size() == size && Set.copyOf(names).size() == size;
    boolean full = rows(table).allMatch(row -> row.cells().size() >= width);
    return square && size > 1 && (told || (full && isNumeric(table, offset)))
        ? Optional.of(new MatrixReader(reading, table, names, inOrder(size), offset))
        : Optional.empty();
  }

  private boolean read(boolean told) {
    int size = names.size();
    if (!told && size <= SMALL && !isNumeric(table, offset)) {
      return false;
    }
    int[] next = {0};
    table.forEachRow(
        row -> {
          if (isRow(table, row)) {
            fill(next[0]++, row);
          }
        });
    boolean symmetric = allPairs((i, j) -> isMirrored(values[i][j], values[j][i]));
    boolean halved =
        allPairs((i, j) -> i == j || Double.isNaN(values[i][j]) == i < j)
            || allPairs((i, j) -> i == j || Double.isNaN(values[i][j]) == i > j);
    if (!told && !isPlainlyMatrix(symmetric || halved)) {
      return false;
    }
    boolean directed = !symmetric && !halved;
    if (directed
        && reading.options.directed() == null
        && (allPairs((i, j) -> i >= j || !isLink(values[i][j]))
            || allPairs((i, j) -> i <= j || !isLink(values[i][j])))) {
      reading.source.note(
          table.line(),
          "one half of this matrix has no link, so its links go one way. Set network.directed to"
              + " false if they go both ways, or else to true");
    }
    if (missingLine > 0) {
      reading.source.note(missingLine, "a missing value in the matrix is read as no link");
    }
    addLinks(directed, symmetric && !Boolean.TRUE.equals(reading.options.directed()));
    return true;
  }

  private void addLinks(boolean directed, boolean mirrored) {
    reading.format = "an adjacency matrix";
    reading.doubtWeightKey();
    reading.leaveOut("line", table.titleLines());
    names.forEach(reading::node);
    for (int i = 0; i < names.size(); i++) {
      for (int j = mirrored ? i : 0; j < names.size(); j++) {
        if (isLink(values[i][j])) {
          reading.weights = values[i][j] == 1 ? reading.weights : "its cells";
          reading.link(names.get(i), names.get(j), values[i][j], directed, table.line());
        }
      }
    }
  }

  private void fill(int i, TableRow row) {
    for (int column = 0; column < order.length; column++) {
      String cell = row.cell(offset + column);
      int j = order[column];
      if (Cells.isMissing(cell) || (i == j && cell.matches("[-–—xX.]"))) {
        values[i][j] = Double.NaN;
        missingLine = missingLine == 0 && i != j && !cell.isEmpty() ? row.line() : missingLine;
      } else if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
        values[i][j] = cell.equalsIgnoreCase("true") ? 1 : 0;
      } else {
        try {
          values[i][j] = table.number(cell, row.line());
        } catch (BadInputException fault) {
          throw fault.at("the matrix's column " + Source.quote(names.get(j)));
        }
      }
    }
  }

  /** Any table may be square by chance, so without matching names its values must tell. */
  private boolean isPlainlyMatrix(boolean symmetric) {
    int size = names.size();
    boolean hollow = IntStream.range(0, size).noneMatch(i -> isLink(values[i][i]));
    boolean binary = allPairs((i, j) -> !isLink(values[i][j]) || values[i][j] == 1);
    if (offset == 1) {
      List<String> top = table.header().stream().skip(1).toList();
      boolean matching =
          top.stream().map(NodeCells::name).toList().containsAll(names)
              && rows(table).allMatch(row -> names.contains(NodeCells.name(row.cell(0))))
              && (size > SMALL || !counts(top));
      return hollow || matching || (size > 2 && (symmetric || binary));
    } else if (size > SMALL) {
      return hollow || symmetric || binary;
    }
    Set<Set<Double>> pairs = new HashSet<>();
    boolean goodEdgeList =
        Stream.of(values)
            .allMatch(
                row ->
                    row[0] % 1 == 0
                        && row[1] % 1 == 0
                        && row[0] != row[1]
                        && pairs.add(Set.of(row[0], row[1])));
    boolean likely = size == SMALL && (hollow || symmetric || binary);
    if (size == SMALL && hollow && goodEdgeList) {
      reading.source.note(
          table.line(),
          "this is read as three links. If it is a matrix, set network.columns = matrix");
    }
    return (likely || (hollow && !table.header().isEmpty())) && !goodEdgeList;
  }

  private interface PairTest {
    boolean holds(int i, int j);
  }

  private boolean allPairs(PairTest test) {
    int size = names.size();
    return IntStream.range(0, size)
        .allMatch(i -> IntStream.range(0, size).allMatch(j -> test.holds(i, j)));
  }

  private static boolean isMirrored(double one, double other) {
    // A computed matrix, such as one of correlations, is symmetric only up to rounding.
    return (!isLink(one) && !isLink(other)) || Math.abs(one - other) <= 1e-12 * Math.abs(one);
  }

  /** A fraction in the first row is a weight, even where the corner is empty. */
  static boolean hasFraction(List<String> names) {
    return names.stream()
        .anyMatch(name -> Cells.isNumber(name) && !Cells.isDigits(NodeCells.name(name)));
  }

  private static boolean isLink(double value) {
    return value != 0 && !Double.isNaN(value);
  }

  private static boolean isNumeric(InputTable table, int offset) {
    return rows(table)
        .flatMap(row -> row.cells().stream().skip(offset))
        .allMatch(cell -> !Cells.isText(cell) || cell.matches("(?i)true|false|[-–—x.]"));
  }

  /** Whether they are 0, 1, 2 or 1, 2, 3, perhaps after R's V or X. */
  private static boolean counts(List<String> names) {
    return IntStream.of(0, 1)
        .anyMatch(
            first ->
                IntStream.range(0, names.size())
                    .allMatch(
                        i ->
                            names
                                .get(i)
                                .replaceFirst("^[VX]", "")
                                .equals(Integer.toString(first + i))));
  }

  /** As R's make.names spells it. */
  private static String asColumnName(String name) {
    return name.replaceFirst("^(?=[0-9])", "X").replaceAll("[^\\p{L}0-9_]", ".");
  }

  private static int[] inOrder(int size) {
    return IntStream.range(0, size).toArray();
  }

  private static Stream<TableRow> rows(InputTable table) {
    return table.rows().filter(row -> isRow(table, row));
  }

  private static boolean isRow(InputTable table, TableRow row) {
    return !row.isMarked() || table.header().contains(row.cell(0));
  }
}
