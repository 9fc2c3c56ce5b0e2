package umwelt.formats.graph;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import umwelt.formats.graph.FileOptions.TableShape;
import umwelt.formats.source.Source;
import umwelt.formats.table.InputTable;

/**
 * A network's file, whose format is told by its content.
 *
 * @param summary what was understood and what was not used, in one line
 */
public record NetworkFile(EdgeList edges, String summary) {
  private static final int OPENING = 4000;
  private static final Pattern XML =
      Pattern.compile("\\s*+<(?:[?!]|(?:\\w++:)?(?:graphml|gexf)\\b)");
  private static final Pattern GML = Pattern.compile("(?im)^\\h*+graph\\s*+\\[");

  /** By how their first line that is no comment begins. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "\\*(?:vertices|network)\\b", "Pajek's",
          "(?:strict\\s++)?(?:di)?graph\\b[^\\n{]*+\\s*+\\{(?!['}])|/\\*", "Graphviz's",
          "[\\[{]\\s*+[\\[{\"]", "JSON or a printed array",
          "nodedef>", "GDF",
          "dl\\s++n\\s*+=", "UCINET's",
          "leda\\.graph", "LEDA's",
          "\\(tlp\\b", "Tulip's",
          "(?:c\\h[^\\n]*+\\n){0,50}p (?:edge|sp|max) [0-9]", "DIMACS");

  public static NetworkFile read(Source source, String text, FileOptions options) {
    return source.read(
        text,
        () -> {
          GraphReading reading = new GraphReading(source, options);
          String opening = text.substring(0, Math.min(text.length(), OPENING));
          if (XML.matcher(opening).lookingAt()) {
            XmlGraphReader.read(reading, text);
          } else if (GML.matcher(opening).find()) {
            GmlReader.read(reading, text);
          } else {
            refuseOtherFormats(source, opening);
            readTable(reading, text, new Preamble(opening));
          }
          return reading.finish();
        });
  }

  private static void readTable(GraphReading reading, String text, Preamble preamble) {
    FileOptions options = reading.options;
    if (!preamble.unreadable.isEmpty() && options.shape() == null) {
      throw otherFormat(reading.source, preamble.unreadable);
    }
    InputTable table = ColumnNames.table(reading.source, text, options);
    TableShape shape = options.shape();
    if (shape == TableShape.ADJACENCY_LIST || (shape == null && preamble.isAdjacencyList)) {
      readAdjacencyList(reading, table.unheaded(options.header() == null));
    } else if (shape == TableShape.EDGE_LIST
        || (shape == null && preamble.declaresLinks())
        || !MatrixReader.read(reading, table)) {
      new EdgeListReader(reading, table, preamble).read();
    }
  }

  /** Each row has a node, and then all that it links to. */
  private static void readAdjacencyList(GraphReading reading, InputTable table) {
    reading.format = "an adjacency list";
    reading.doubtWeightKey();
    reading.leaveOut("line", table.titleLines());
    table.forEachRow(
        row -> {
          List<String> nodes =
              row.cells().stream().filter(cell -> !cell.isEmpty()).map(NodeCells::name).toList();
          if (!row.isMarked() && !nodes.isEmpty()) {
            reading.node(nodes.get(0));
            nodes.stream()
                .skip(1)
                .forEach(other -> reading.link(nodes.get(0), other, Double.NaN, false, row.line()));
          }
        });
  }

  private static void refuseOtherFormats(Source source, String opening) {
    String first = opening.replaceFirst("\\A(?:\\s*+[#%].*+){0,50}\\s*+", "");
    String format =
        OTHER_FORMATS.entrySet().stream()
            .filter(other -> Pattern.compile("(?i)" + other.getKey()).matcher(first).lookingAt())
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(source.fileName().toLowerCase(Locale.ROOT).endsWith(".lgl") ? "LGL" : "");
    if (!format.isEmpty()) {
      throw otherFormat(source, format);
    }
  }

  static RuntimeException otherFormat(Source source, String format) {
    return source.fault(
        1,
        "this is a graph in another format, "
            + format
            + ". Save it as an edge list, a matrix, GraphML, GEXF or GML");
  }
}
