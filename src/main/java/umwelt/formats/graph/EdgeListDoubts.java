package umwelt.formats.graph;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;
import umwelt.model.Numbers;

/** Watches the rows of an edge list, and warns of those that may mean something else. */
final class EdgeListDoubts {
  private static final int MOST_KEPT = 1000;

  private final GraphReading reading;
  private final InputTable table;

  /** For each comment with the shape of a link, what would be its target. */
  private final Map<Integer, String> comments = new TreeMap<>();

  /** By their message, the first line of a kind and how many there are. */
  private final Map<String, int[]> odd = new TreeMap<>();

  private final Set<String> thirds = new HashSet<>();
  private @Nullable TableRow first;
  private boolean firstRecurs;
  private long expected;
  private int links;
  private int lone;
  private int unweighted;
  private int firstUnweighted;
  private int otherTypes;
  private int firstOtherType;

  EdgeListDoubts(GraphReading reading, InputTable table, long expected) {
    this.reading = reading;
    this.table = table;
    this.expected = expected;
  }

  void expect(long count) {
    expected = count;
  }

  void comment(TableRow row, String target) {
    if (comments.size() < MOST_KEPT && (row.width() <= 3 || !table.header().isEmpty())) {
      comments.put(row.line(), NodeCells.name(target));
    }
  }

  /** {@code absent} is the cell that names no node. */
  void noLink(TableRow row, String absent, boolean weighted) {
    first = first == null ? row : first;
    lone++;
    if (!absent.isEmpty()) {
      count(
          row,
          absent
              + " is read as a missing node, so this line adds no link. If it is a name, put it in quotes");
    } else if (weighted) {
      count(row, "this line has a weight but no second node, so it adds no link");
    } else if (row.cell(0).matches(".*\\S(?:[,;\\t]|--|->).*\\S|[0-9]+\\s*-\\s*[0-9]+")) {
      count(
          row,
          "this line is read as one node without links. If it is a link, part its cells as the others are");
    }
  }

  void link(TableRow row, String from, String to, boolean emptyWeight) {
    links++;
    if (thirds.size() < MOST_KEPT && row.width() == 3) {
      thirds.add(row.cell(2));
    }
    if (emptyWeight && unweighted++ == 0) {
      firstUnweighted = row.line();
    }
    if (first == null) {
      first = row;
    } else if (!firstRecurs) {
      firstRecurs =
          first.cells().stream()
              .limit(2)
              .map(NodeCells::name)
              .anyMatch(name -> name.equals(from) || name.equals(to));
    }
  }

  void otherType(TableRow row) {
    firstOtherType = otherTypes++ == 0 ? row.line() : firstOtherType;
  }

  /** {@code typed} if the column Type gave some link's direction. */
  void tell(boolean typed) {
    if (typed && otherTypes > 0 && reading.options.directed() == null) {
      note(
          firstOtherType,
          "the Type is neither Directed nor Undirected, and is not used",
          otherTypes);
    }
    odd.forEach((message, lines) -> note(lines[0], message, lines[1]));
    List<Integer> linkLike = new ArrayList<>(comments.keySet());
    linkLike.removeIf(line -> !reading.list.has(comments.getOrDefault(line, "")));
    if (!linkLike.isEmpty()) {
      note(
          linkLike.get(0),
          "this line looks like a link, but is taken for a comment. If it is a link, put its first name in quotes",
          linkLike.size());
    }
    if (unweighted > 0 && !reading.weights.isEmpty()) {
      note(firstUnweighted, "the weight is empty, and is taken as 1", unweighted);
    }
    if (links + lone < expected) {
      note(
          1,
          "the file announces %s, but has %s. Was it cut short?"
              .formatted(Numbers.count(expected, "link"), Numbers.count(links)),
          1);
    }
    if (first != null && table.header().isEmpty() && reading.options.header() == null) {
      doubtFirstRow(first);
      if (lone > 0
          && reading.options.shape() == null
          && links + lone == reading.list.names().size()
          && !thirds.isEmpty()
          && thirds.stream().allMatch(reading.list::has)) {
        note(
            first.line(),
            "column 3 is read as weights, but each node has one line, as in an adjacency list. Set network.columns to adjacency-list or to edge-list",
            1);
      }
    }
  }

  private void doubtFirstRow(TableRow row) {
    String one = Source.quote(row.cell(0));
    boolean apart = !firstRecurs && links > 2;
    if (row.width() == 1 && lone == 1 && !firstRecurs && Cells.isText(row.cell(0))) {
      note(
          row.line(),
          one + " is read as a node without links. If it is a title, begin it with #",
          1);
    } else if (row.width() > 1
        && apart
        && Cells.isText(row.cell(0))
        && reading.list.names().size() < 2 * links) {
      note(
          row.line(),
          "%s and %s are read as nodes, and have no other link. If they are a header, rename them Source and Target, or set network.header = true"
              .formatted(one, Source.quote(row.cell(1))),
          1);
    } else if (row.width() == 2
        && links > 4
        && row.cell(1).equals(Integer.toString(links - 1))
        && List.of(0L, 1L, 2L).contains(reading.list.names().size() - parsed(row.cell(0)))) {
      note(
          row.line(),
          "this line is read as a link, but looks like the numbers of nodes and links. If it is, set network.header = true",
          1);
    }
  }

  private static long parsed(String cell) {
    return cell.matches("[0-9]{1,9}") ? Long.parseLong(cell) : -1;
  }

  void count(TableRow row, String message) {
    odd.computeIfAbsent(message, unseen -> new int[] {row.line(), 0})[1]++;
  }

  private void note(int line, String message, int lines) {
    reading.source.note(
        line, message + (lines > 1 ? " (" + Numbers.count(lines, "such line") + ")" : ""));
  }
}
