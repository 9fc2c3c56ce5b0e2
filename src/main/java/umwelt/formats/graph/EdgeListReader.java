package umwelt.formats.graph;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;
import umwelt.model.BadInputException;

/** Reads a table that has a link in each row. */
final class EdgeListReader {
  private static final Set<String> ONE_WAY = Set.of("->", "-->", "→", "=>", ">");
  private static final Set<String> BOTH_WAYS = Set.of("--", "-", "–", "—", "<->", "<-->", "↔");

  private final GraphReading reading;
  private final InputTable table;
  private final Preamble preamble;
  private final LinkColumns columns;
  private final NodeCells nodes;
  private final ColumnUse use;
  private final EdgeListDoubts doubts;

  /** Where each column counts by itself, what is added to the second's numbers; otherwise 0. */
  private long secondSide;

  private boolean sized;

  EdgeListReader(GraphReading reading, InputTable table, Preamble preamble) {
    this.reading = reading;
    this.table = table;
    this.preamble = preamble;
    refuseNodeTable();
    columns = LinkColumns.of(reading, table, preamble);
    nodes = new NodeCells(table, columns.from(), columns.to());
    use = new ColumnUse(reading, table, columns);
    doubts = new EdgeListDoubts(reading, table, preamble.links);
  }

  /** Whether a row has an arrow between its nodes, or attributes after them. */
  static boolean isAnnotated(TableRow row) {
    return hasArrow(row) || hasAttributes(row);
  }

  void read() {
    if (preamble.twoSided) {
      secondSide =
          table
              .rows()
              .filter(row -> row.cell(columns.from()).matches("[0-9]{1,9}"))
              .mapToLong(row -> Long.parseLong(row.cell(columns.from())))
              .max()
              .orElse(0);
    }
    table.forEachRow(
        row -> {
          if (nodes.isComment(row)) {
            doubts.comment(row, row.cell(columns.to()));
          } else if (preamble.isMatrixMarket && !sized) {
            readSize(row);
          } else {
            readRow(row);
          }
        },
        this::mayBeLonger);
    reading.format =
        "an edge list"
            + (secondSide > 0 ? " with two sides, of which the first sits first" : "")
            + (columns.from() == 0
                    && columns.to() == 1
                    && (table.header().isEmpty() || use.label(0).matches("(?i)source|from.*"))
                ? ""
                : " with its nodes in columns "
                    + use.label(columns.from())
                    + " and "
                    + use.label(columns.to()));
    use.tell();
    reading.leaveOut("line", table.titleLines());
    doubts.tell(use.typeWasUsed());
  }

  /** A number beyond the header may be half of a decimal, or a weight, so that is refused. */
  private boolean mayBeLonger(TableRow row) {
    int names = table.header().size();
    if (reading.options.from() != null || (hasAttributes(row) && row.width() == names + 1)) {
      return true;
    } else if (row.cells().stream().skip(names).anyMatch(Cells::isNumber)) {
      return false;
    }
    doubts.count(
        row,
        "this row has more cells than the header, and the last are not used. If a name was split, put it in quotes");
    return true;
  }

  private void readSize(TableRow row) {
    if (row.width() != 3 || !row.cells().stream().allMatch(cell -> cell.matches("[0-9]{0,9}"))) {
      throw new BadInputException("this line must give the numbers of rows, columns and entries");
    }
    sized = true;
    long[] sizes = row.cells().stream().mapToLong(cell -> Long.parseLong("0" + cell)).toArray();
    secondSide = sizes[0] == sizes[1] ? 0 : sizes[0];
    for (long node = 1; node <= secondSide + sizes[1]; node++) {
      reading.node(Long.toString(node));
    }
    doubts.expect(sizes[2]);
  }

  private void readRow(TableRow typed) {
    boolean arrow = table.header().isEmpty() && reading.options.from() == null && hasArrow(typed);
    boolean described = hasAttributes(typed);
    TableRow row = described ? typed.without(typed.width() - 1) : typed;
    row = arrow ? row.without(1) : row;
    requireLink(row, described);
    boolean noFrom = nodes.isMissing(row, columns.from());
    boolean noTo = nodes.isMissing(row, columns.to());
    String from = NodeCells.name(row.cell(columns.from()));
    String to = onSecondSide(NodeCells.name(row.cell(columns.to())));
    if (from.isEmpty()) {
      throw new BadInputException("this line has no first node. Fill it in, or remove the line");
    } else if (noFrom || noTo) {
      if (!(noFrom && noTo)) {
        reading.node(noFrom ? to : from);
      }
      doubts.noLink(row, noFrom ? from : to, !Cells.isMissing(row.cell(columns.weight())));
      return;
    }
    use.count(row);
    double weight = described ? use.weightAmong(typed.cell(typed.width() - 1)) : Double.NaN;
    weight = Double.isNaN(weight) ? weight(row) : weight;
    boolean directed = arrow ? ONE_WAY.contains(typed.cell(1)) : isDirected(row);
    boolean emptyWeight =
        Double.isNaN(weight) && columns.weight() >= 0 && columns.weight() < row.cells().size();
    doubts.link(row, from, to, emptyWeight);
    reading.link(from, to, weight, directed, row.line());
  }

  private String onSecondSide(String node) {
    if (secondSide > 0 && !node.isEmpty() && !node.matches("[1-9][0-9]{0,8}")) {
      throw new BadInputException(
          "each side's nodes must count from 1, and this is " + Source.quote(node));
    }
    return secondSide == 0 || node.isEmpty()
        ? node
        : Long.toString(secondSide + Long.parseLong(node));
  }

  private double weight(TableRow row) {
    String cell = row.cell(columns.weight());
    if (cell.isEmpty()) {
      return Double.NaN;
    } else if (Cells.isMissing(cell)) {
      throw new BadInputException(
          "the weight is missing (" + cell + "). Fill it in, or remove the line");
    }
    if (reading.weights.isEmpty()) {
      reading.weights = "column " + use.label(columns.weight());
    }
    try {
      return table.number(cell, row.line());
    } catch (BadInputException fault) {
      throw fault.at("the weight");
    }
  }

  private boolean isDirected(TableRow row) {
    String type = row.cell(columns.type()).toLowerCase(Locale.ROOT);
    if (type.equals("directed") || type.equals("undirected") || type.equals("mutual")) {
      use.useType();
      return type.equals("directed");
    } else if (!type.isEmpty()) {
      doubts.otherType(row);
    }
    return preamble.directed && secondSide == 0;
  }

  private void requireLink(TableRow row, boolean described) {
    if (!columns.strict()) {
      return;
    } else if (described && row.width() > 2) {
      throw new BadInputException(
          "a line has two nodes before its attributes, and this has more. Put names with spaces in quotes, or save the file with delimiter=\",\"");
    }
    String third = row.cell(2);
    if (row.width() > 3 || (Cells.isText(third) && !Numerals.isNumber(third))) {
      throw new BadInputException(
          "a line has two nodes and perhaps a weight, and "
              + (row.width() > 3
                  ? "this has " + row.width() + " cells"
                  : Source.quote(third) + " is not a number")
              + (row.width() == 4 && row.line() == table.line() && table.countsRows()
                  ? ". Column 1 may be row numbers"
                  : "")
              + (table.isSpaced()
                  ? ". Put names with spaces in quotes"
                  : row.width() == 4 ? ". Put a decimal comma in quotes" : "")
              + ". Remove a title, or begin it with #. For another layout, set "
              + LinkColumns.ADVICE
              + ", or set it to matrix or adjacency-list");
    }
  }

  private void refuseNodeTable() {
    List<String> first =
        table.header().isEmpty()
            ? table.rows().findFirst().map(TableRow::cells).orElse(List.of())
            : table.header();
    if (reading.options.shape() == null
        && first.size() > 1
        && first.get(0).equalsIgnoreCase("id")
        && !Cells.isNumber(first.get(1))
        && ColumnNames.nodes(first).length == 0
        && (first.size() == 2 || ColumnNames.weight(first) < 3)) {
      throw table.fault(
          "this looks like a table of nodes. Save the edges, with the columns Source and Target, or set "
              + LinkColumns.ADVICE);
    }
  }

  private static boolean hasArrow(TableRow row) {
    return row.width() > 2 && (ONE_WAY.contains(row.cell(1)) || BOTH_WAYS.contains(row.cell(1)));
  }

  private static boolean hasAttributes(TableRow row) {
    String last = row.cell(row.width() - 1);
    return row.width() > 2 && last.startsWith("{") && (last.equals("{}") || last.contains(":"));
  }
}
