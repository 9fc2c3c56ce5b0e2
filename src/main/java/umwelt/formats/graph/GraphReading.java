package umwelt.formats.graph;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Gathers a file's links, and what its reader understood and passed over. */
final class GraphReading {
  private static final int BYTES_PER_LINK = 120;
  private static final int BYTES_PER_NODE = 120;

  final Source source;
  final FileOptions options;
  final EdgeList list = new EdgeList();

  /** As in "an edge list". */
  String format = "";

  /** As in "the column Weight". Empty if there are no weights. */
  String weights = "";

  private final List<String> unused = new ArrayList<>();

  GraphReading(Source source, FileOptions options) {
    this.source = source;
    this.options = options;
  }

  void node(String name) {
    source.reserve(list.has(name) ? 0 : BYTES_PER_NODE);
    list.node(name);
  }

  /** The scenario's key overrules the direction that the file gives. */
  void link(String from, String to, double weight, boolean directed, int line) {
    source.reserve(BYTES_PER_LINK);
    node(from);
    node(to);
    Boolean given = options.directed();
    list.add(
        from,
        to,
        options.ignoresWeights() ? Double.NaN : weight,
        given == null ? directed : given,
        line);
  }

  /** Names things of one kind, such as "column", that were not used. */
  void leaveOut(String noun, Collection<?> which) {
    if (!which.isEmpty()) {
      unused.add(
          noun
              + (which.size() == 1 ? " " : "s ")
              + Names.list(which.stream().map(Object::toString).toList()));
    }
  }

  /** Warns of columns or attributes with numbers, where the links have no weights. */
  void doubtWeights(int line, String noun, List<String> numeric) {
    List<String> likely = numeric.stream().filter(name -> !ColumnNames.isNoWeight(name)).toList();
    if (weights.isEmpty() && options.weight() == null && !likely.isEmpty()) {
      source.note(
          line,
          "every link weighs 1, and the numbers in the %s %s are not used. Set network.columns.weight to the one with the weights, or to none"
              .formatted(likely.size() == 1 ? noun : noun + "s", Names.list(likely)));
    }
  }

  /** For a format whose weights have no name. */
  void doubtWeightKey() {
    if (options.weight() != null && !options.ignoresWeights()) {
      source.note(1, "network.columns.weight has no effect on " + format + ". Leave it out");
    }
  }

  NetworkFile finish() {
    list.merge(options.sums(), (warning, line) -> source.note(line, warning));
    if (list.links() + list.selfLinks() == 0) {
      throw new BadInputException(
          "there is no link in this file"
              + (format.startsWith("an edge list")
                  ? ". Each line needs two nodes, as in \"1 2\" or \"ann,bob\""
                  : ", which is read as " + format));
    } else if (list.selfLinks() > 0) {
      source.note(
          1,
          Numbers.count(list.selfLinks(), "link")
              + " from a node to itself "
              + (list.selfLinks() == 1 ? "is" : "are")
              + " left out");
    }
    doubtNames();
    return new NetworkFile(list, summary());
  }

  private String summary() {
    int directed = list.directedLinks();
    boolean weighted = !weights.isEmpty() && !options.ignoresWeights();
    return source.fileName()
        + " is read as "
        + format
        + ": "
        + Numbers.count(list.names().size(), "node")
        + ", "
        + Numbers.count(list.links(), "link")
        + (directed == 0
            ? ", undirected"
            : directed == list.links()
                ? ", directed"
                : ", " + Numbers.count(directed) + " directed")
        + (weighted ? ", weights from " + weights : options.sums() ? "" : ", no weights")
        + (list.repeats() == 0
            ? ""
            : ", "
                + Numbers.count(list.repeats(), "repeat")
                + (options.sums() ? " summed" : " merged"))
        + (unused.isEmpty() ? "" : ". Not used: " + String.join("; ", unused));
  }

  /** What suggests that some nodes were not meant as nodes. */
  private void doubtNames() {
    List<String> names = list.names();
    List<String> odd = names.stream().filter(name -> !name.matches("-?[0-9]+")).toList();
    if (!odd.isEmpty()
        && (2 * odd.size() < names.size()
            || (odd.size() < names.size() && odd.stream().allMatch(Cells::isNumber)))) {
      source.note(
          1,
          "the nodes are whole numbers, but for "
              + Names.list(odd.stream().map(Source::quote).toList())
              + ", so all get their seats in the order in which they appear. Remove what is no node, or set network.columns");
    }
    names.stream()
        .filter(name -> name.endsWith(":") || name.contains(": "))
        .filter(
            name ->
                list.has(name.replaceFirst(":.*", "")) || list.has(name.replaceFirst(".*: ", "")))
        .findFirst()
        .ifPresent(
            name ->
                source.note(
                    1,
                    Source.quote(name)
                        + " is read as a node. If each line lists a node's neighbours, remove the colons, and set network.columns = adjacency-list"));
    Map<String, String> spellings = new HashMap<>();
    for (String name : names) {
      String key = name.toLowerCase(Locale.ROOT);
      String other =
          spellings.putIfAbsent(Cells.isDigits(key) ? key.replaceFirst("^0+", "") : key, name);
      if (other != null) {
        source.note(
            1,
            "%s and %s are read as two nodes. If they are one, spell them alike"
                .formatted(Source.quote(other), Source.quote(name)));
      }
    }
  }
}
