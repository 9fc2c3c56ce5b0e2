package umwelt.formats.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.Names;

/** The nodes and edges of a GraphML, GEXF or GML file, with their attributes by name. */
final class AttributedGraph {
  private static final int BYTES_PER_ITEM = 300;
  private static final int BYTES_PER_ATTRIBUTE = 120;

  private record DeclaredEdge(
      int line,
      String from,
      String to,
      @Nullable Boolean directed,
      Map<String, String> attributes) {}

  /** Of the edges that do not say. */
  boolean directed;

  /** The values of the edges that lack an attribute. */
  final Map<String, String> defaults = new LinkedHashMap<>();

  private final GraphReading reading;
  private final Source source;
  private final Map<String, Map<String, String>> nodes = new LinkedHashMap<>();
  private final List<DeclaredEdge> edges = new ArrayList<>();

  AttributedGraph(GraphReading reading, String format) {
    this.reading = reading;
    source = reading.source;
    reading.format = format;
    FileOptions options = reading.options;
    if (options.shape() != null || options.header() != null) {
      source.note(
          1,
          "this file is "
              + format
              + " and no table, so network.header and network.columns have no effect, but for columns.weight");
    }
  }

  void node(int line, @Nullable String id, Map<String, String> attributes) {
    source.reserve(BYTES_PER_ITEM + BYTES_PER_ATTRIBUTE * (long) attributes.size());
    if (id == null || nodes.put(id, attributes) != null) {
      throw source.fault(
          line, id == null ? "this node has no id" : "two nodes have the id " + Source.quote(id));
    }
  }

  void edge(
      int line,
      @Nullable String from,
      @Nullable String to,
      @Nullable Boolean oneWay,
      Map<String, String> attributes) {
    source.reserve(BYTES_PER_ITEM + BYTES_PER_ATTRIBUTE * (long) attributes.size());
    if (from == null || to == null) {
      throw source.fault(line, "this edge needs a source and a target");
    }
    edges.add(new DeclaredEdge(line, from, to, oneWay, attributes));
  }

  /**
   * Nodes are named by the first of these attributes that tells them all apart, or by their ids.
   */
  void finish(String... naming) {
    Map<String, String> names = names(naming);
    nodes.keySet().forEach(id -> reading.node(names.getOrDefault(id, id)));
    Map<String, Boolean> numeric = new LinkedHashMap<>();
    defaults.forEach((name, value) -> numeric.put(name, Numerals.isNumber(value)));
    for (DeclaredEdge edge : edges) {
      edge.attributes.forEach(
          (name, value) -> numeric.merge(name, Numerals.isNumber(value), Boolean::logicalAnd));
    }
    String weight = weightAmong(List.copyOf(numeric.keySet()));
    for (DeclaredEdge edge : edges) {
      for (String id : List.of(edge.from, edge.to)) {
        if (!nodes.isEmpty() && !nodes.containsKey(id)) {
          throw source.fault(edge.line, "no node has the id " + Source.quote(id));
        }
      }
      String value =
          weight == null ? null : edge.attributes.getOrDefault(weight, defaults.get(weight));
      reading.link(
          names.getOrDefault(edge.from, edge.from),
          names.getOrDefault(edge.to, edge.to),
          value == null ? Double.NaN : source.at(edge.line, () -> Numerals.parse(value)),
          edge.directed == null ? directed : edge.directed,
          edge.line);
    }
    numeric.remove(weight);
    reading.leaveOut("attribute", numeric.keySet());
    numeric.values().removeIf(number -> !number);
    reading.doubtWeights(1, "attribute", List.copyOf(numeric.keySet()));
  }

  private @Nullable String weightAmong(List<String> attributes) {
    String given = reading.options.weight();
    int found =
        reading.options.ignoresWeights()
            ? -1
            : given == null
                ? ColumnNames.weight(attributes)
                : Names.require(given, attributes, "an attribute of these edges");
    reading.weights = found < 0 ? "" : "the attribute " + attributes.get(found);
    return found < 0 ? null : attributes.get(found);
  }

  private Map<String, String> names(String... naming) {
    for (String attribute : naming) {
      Map<String, String> names = new HashMap<>();
      nodes.forEach(
          (id, attributes) -> {
            if (attributes.containsKey(attribute)) {
              names.put(id, NodeCells.name(attributes.get(attribute)));
            }
          });
      if (Set.copyOf(names.values()).size() == nodes.size()) {
        return names;
      }
    }
    return Map.of();
  }
}
