package umwelt.formats.graph;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.formats.source.Source;

/**
 * Reads GML: keys and values, of which lists stand in brackets. JGraphT's importer drops
 * "directed".
 */
final class GmlReader {
  private static final int DEEPEST = 200;
  private static final Pattern TOKEN =
      Pattern.compile("#[^\\n]*+|\"[^\"]*+\"|[\\[\\]\"]|[^\\s\\[\\]\"]++");

  private record OpenList(String key, int line, Map<String, String> values) {}

  private final Source source;
  private final AttributedGraph graph;
  private final String text;
  private final Matcher tokens;
  private final Deque<OpenList> open = new ArrayDeque<>();
  private int line = 1;
  private int counted;
  private int graphs;

  private GmlReader(GraphReading reading, String text) {
    source = reading.source;
    graph = new AttributedGraph(reading, "GML");
    this.text = text;
    tokens = TOKEN.matcher(text);
  }

  static void read(GraphReading reading, String text) {
    new GmlReader(reading, text).read();
  }

  private void read() {
    for (String key = next(); !key.isEmpty(); key = next()) {
      if (key.equals("]") && !open.isEmpty()) {
        close(open.pop());
        continue;
      } else if (!Character.isLetter(key.charAt(0)) && key.charAt(0) != '_') {
        throw source.fault(line, "GML has a key here, not " + Source.quote(key));
      }
      String value = next();
      if (value.isEmpty() || value.equals("]") || value.equals("\"")) {
        throw source.fault(line, Source.quote(key) + " has no value, or its quotes do not pair up");
      } else if (value.equals("[") && open.size() == DEEPEST) {
        throw source.fault(line, "the lists are nested too deeply");
      } else if (value.equals("[")) {
        open.push(new OpenList(key.toLowerCase(Locale.ROOT), line, new LinkedHashMap<>()));
      } else if (!open.isEmpty()) {
        open.getFirst().values.put(key, value.replace("\"", ""));
      }
    }
    if (!open.isEmpty()) {
      throw source.fault(
          open.getFirst().line, "this list is never closed. Was the file cut short?");
    }
    graph.finish("name", "label");
  }

  private void close(OpenList list) {
    Map<String, String> values = list.values;
    boolean inGraph = open.size() == 1 && open.getFirst().key.equals("graph");
    if (open.isEmpty() && list.key.equals("graph")) {
      if (++graphs > 1) {
        throw source.fault(list.line, "this is a second graph. Keep one in a file");
      }
      graph.directed = "1".equals(values.get("directed"));
    } else if (inGraph && list.key.equals("node")) {
      graph.node(list.line, values.get("id"), values);
    } else if (inGraph && list.key.equals("edge")) {
      String directed = values.remove("directed");
      graph.edge(
          list.line,
          values.remove("source"),
          values.remove("target"),
          directed == null ? null : directed.equals("1"),
          values);
    }
  }

  /** Empty at the end. */
  private String next() {
    while (tokens.find()) {
      for (; counted < tokens.start(); counted++) {
        line += text.charAt(counted) == '\n' ? 1 : 0;
      }
      if (text.charAt(tokens.start()) != '#') {
        return tokens.group();
      }
    }
    return "";
  }
}
