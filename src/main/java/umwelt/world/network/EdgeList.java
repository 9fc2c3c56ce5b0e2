package umwelt.world.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import umwelt.formats.source.Numerals;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.world.Settings;

/** Links between named nodes, and the seat that each node gets. */
final class EdgeList {
  private static final Pattern PAIR =
      Pattern.compile("\\(?\\s*([0-9]{1,9})\\s*(?:->|[-–,>])?\\s*\\b([0-9]{1,9})\\s*\\)?");

  private record Edge(int from, int to, double weight, boolean directed) {}

  private final Map<String, Integer> nodes = new LinkedHashMap<>();
  private final List<Edge> edges = new ArrayList<>();

  /** Whether its nodes are seats' numbers, whatever gaps they leave. */
  private boolean bySeat;

  /** Reads [[1, 2], [2, 3, 0.5]] or [1-2, 2-3]. Seats count from 1. */
  static EdgeList typed(Settings section, String key, boolean directed) {
    if (!section.isList(key)) {
      throw section.fault(key, "must be a list of pairs of seats, as in [[1, 2], [2, 3]]");
    }
    EdgeList list = new EdgeList();
    list.bySeat = true;
    Settings links = section.inside(key);
    for (String position : links.keys()) {
      int[] ends = new int[2];
      double weight = 1;
      Matcher pair =
          PAIR.matcher(
              links.isList(position) || links.isSection(position) ? "" : links.text(position));
      if (pair.matches()) {
        Arrays.setAll(ends, end -> Integer.parseInt(pair.group(end + 1)));
      } else if (links.isList(position) && links.inside(position).keys().size() / 2 == 1) {
        Settings link = links.inside(position);
        Arrays.setAll(ends, end -> link.integer(Integer.toString(end), 0, 999_999_999));
        weight = link.has("2") ? link.number("2", -1e12, 1e12) : 1;
      } else {
        throw links.fault(
            position, "must be two seats, and perhaps a weight, as in [1, 2] or [1, 2, 0.5]");
      }
      if (ends[0] == 0 || ends[1] == 0 || ends[0] == ends[1]) {
        throw links.fault(
            position,
            ends[0] == ends[1]
                ? "links a seat to itself. Leave it out"
                : "seats count from 1. Add 1 to each");
      }
      list.add(Integer.toString(ends[0]), Integer.toString(ends[1]), weight, directed);
    }
    return list;
  }

  void add(String from, String to, double weight, boolean directed) {
    edges.add(new Edge(node(from), node(to), weight, directed));
  }

  int node(String name) {
    return nodes.computeIfAbsent(name, unseen -> nodes.size());
  }

  int links() {
    return edges.size();
  }

  /** What suggests that some of its nodes were not meant as nodes. */
  List<String> doubts(boolean headed) {
    List<String> doubts = new ArrayList<>();
    List<String> names = List.copyOf(nodes.keySet());
    boolean apart =
        edges.size() > 2
            && edges.get(0).to == 1
            && edges.stream().skip(1).allMatch(edge -> edge.from > 1 && edge.to > 1);
    if (!headed && apart && !Numerals.isNumber(names.get(0))) {
      doubts.add(
          "\""
              + names.get(0)
              + "\" and \""
              + names.get(1)
              + "\" are read as nodes, and have no other link. If they are a header, rename them Source and Target");
    }
    Map<String, String> spellings = new HashMap<>();
    for (String name : names) {
      String other = spellings.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      if (other != null) {
        doubts.add(
            "\""
                + other
                + "\" and \""
                + name
                + "\" are read as two nodes. If they are one, spell them alike");
      }
    }
    return doubts;
  }

  /** The fewest seats that it fits. */
  int usualSeats() {
    return bySeat ? (int) Arrays.stream(numbers()).max().orElse(1) : Math.max(1, nodes.size());
  }

  void requireSeats(int seats) {
    if (seats < usualSeats()) {
      throw new BadInputException(
          "it has "
              + Numbers.count(usualSeats(), bySeat ? "seat" : "node")
              + ", but a world has only "
              + Numbers.count(seats, "agent")
              + ". Make world.agents that large, and the populations' sizes fill whole worlds");
    }
  }

  void addTo(LinkSink sink, int seats) {
    int[] seatOf = seatsOfNodes(seats);
    edges.forEach(edge -> sink.add(seatOf[edge.from], seatOf[edge.to], edge.weight, edge.directed));
  }

  /**
   * Whole numbers that fit are seats, counted from 0 if there is a 0. Others are sorted, and names
   * keep the file's order.
   */
  private int[] seatsOfNodes(int seats) {
    long[] numbers = numbers();
    if (numbers.length < nodes.size() || numbers.length == 0) {
      return IntStream.range(0, nodes.size()).toArray();
    }
    long[] sorted = Arrays.stream(numbers).sorted().toArray();
    long first = Math.min(1, sorted[0]);
    boolean fits = sorted[sorted.length - 1] - first < seats;
    return Arrays.stream(numbers)
        .mapToInt(number -> fits ? (int) (number - first) : Arrays.binarySearch(sorted, number))
        .toArray();
  }

  /** Of the nodes whose names are whole numbers. */
  private long[] numbers() {
    return nodes.keySet().stream()
        .filter(name -> name.matches("0|[1-9][0-9]{0,17}"))
        .mapToLong(Long::parseLong)
        .toArray();
  }
}
