package umwelt.formats.graph;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.model.Names;

/**
 * Which columns of an edge list hold what. One that it does not have is −1.
 *
 * @param strict whether a cell beyond these shows that the table is something else
 */
record LinkColumns(int from, int to, int weight, int type, boolean strict) {
  static final String ADVICE = "network.columns { from = COLUMN, to = COLUMN, weight = COLUMN }";

  static LinkColumns of(GraphReading reading, InputTable table, Preamble preamble) {
    FileOptions options = reading.options;
    List<String> header = table.header();
    int type = Names.find("type", header);
    int weight = ColumnNames.weight(header);
    LinkColumns found;
    if (options.from() != null) {
      found =
          new LinkColumns(
              given(table, options.from()), given(table, options.to()), weight, type, false);
    } else if (header.isEmpty()) {
      found =
          preamble.isKonect
              ? new LinkColumns(0, 1, 2, -1, false)
              : new UnnamedColumns(reading, table).judge();
    } else {
      found = named(reading, table, weight, type);
    }
    if (options.weight() == null) {
      weight = found.weight == found.from || found.weight == found.to ? -1 : found.weight;
    } else {
      // A weight may also be one of NetworkX's attributes, which are no columns.
      boolean attribute = header.isEmpty() && !Cells.isDigits(options.weight());
      weight = options.ignoresWeights() || attribute ? -1 : given(table, options.weight());
    }
    if (found.from == found.to || weight == found.from || weight == found.to) {
      throw table.fault("network.columns gives one column two uses");
    }
    return new LinkColumns(
        found.from, found.to, weight, found.type, found.strict && options.weight() == null);
  }

  private static LinkColumns named(GraphReading reading, InputTable table, int weight, int type) {
    List<String> header = table.header();
    int[] nodes = ColumnNames.nodes(header);
    if (nodes.length == 0) {
      boolean numbered = header.size() > 2 && ColumnNames.isNoWeight(header.get(0));
      int first = numbered && (header.get(0).isEmpty() || table.countsRows()) ? 1 : 0;
      nodes =
          IntStream.range(first, header.size())
              .filter(i -> i != weight && i != type && !header.get(i).isEmpty())
              .toArray();
      if (nodes.length < 2) {
        throw table.fault(
            "the header has " + Names.list(header) + ", and a link needs two columns of nodes");
      }
      String doubt =
          "the header does not say which of %s hold the nodes. Name them Source and Target, or set %s"
              .formatted(Names.list(IntStream.of(nodes).mapToObj(header::get).toList()), ADVICE);
      boolean third =
          nodes.length == 3 && (table.hasHeaderInComment() || isNumbered(header, nodes[2]));
      if (nodes.length > 2 && !third && weight < 0 && reading.options.weight() == null) {
        throw table.fault(doubt);
      } else if (nodes.length > 2 && !third) {
        reading.source.note(table.line(), doubt + ". The first two are taken");
      }
    }
    // Names that only number the columns, or that stand in a comment, leave the usual order.
    int next = nodes[1] + 1;
    boolean usual =
        weight < 0
            && next == header.size() - 1
            && (isNumbered(header, next)
                || (table.hasHeaderInComment() && !ColumnNames.isNoWeight(header.get(next))))
            && table.rows().noneMatch(row -> !row.isMarked() && Cells.isText(row.cell(next)));
    return new LinkColumns(nodes[0], nodes[1], usual ? next : weight, type, false);
  }

  /** As pandas and R name a third column that had no name. */
  private static boolean isNumbered(List<String> header, int column) {
    return header.get(column).matches("2|[VX]3");
  }

  private static int given(InputTable table, @Nullable String typed) {
    String name = String.valueOf(typed);
    List<String> header = table.header();
    if (!name.matches("[0-9]{1,6}")) {
      int column = table.column(name);
      if (column < 0) {
        throw table.fault("there is no column " + name + ". " + Names.advice(name, header));
      }
      return column;
    }
    int column = Integer.parseInt(name) - 1;
    if (column < 0
        || (column >= header.size() && table.rows().allMatch(row -> row.width() <= column))) {
      throw table.fault("there is no column " + name + ". Columns count from 1");
    }
    return column;
  }
}
