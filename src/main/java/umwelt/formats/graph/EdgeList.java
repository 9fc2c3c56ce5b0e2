package umwelt.formats.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/** Links between named nodes, and the seat that each node gets. */
public final class EdgeList {
  public static final int MOST_LINKS = 10_000_000;

  private record Edge(int from, int to, double weight, boolean directed, int line) {
    LongStream arcs() {
      long forth = (long) from << 32 | to;
      return directed ? LongStream.of(forth) : LongStream.of(forth, (long) to << 32 | from);
    }
  }

  private final Map<String, Integer> nodes = new LinkedHashMap<>();
  private final BitSet bothWays = new BitSet();
  private List<Edge> edges = new ArrayList<>();

  /** Each direction of each link, once they are merged. */
  private long[] arcs = {};

  private double[] weights = {};
  private int repeats;
  private int selfLinks;

  /** Whether its nodes are seats' numbers, whatever gaps they leave. */
  private boolean bySeat;

  EdgeList() {}

  public static EdgeList ofSeats() {
    EdgeList list = new EdgeList();
    list.bySeat = true;
    return list;
  }

  /** The weight is NaN if none is given. A link from a node to itself is only counted. */
  public void add(String from, String to, double weight, boolean directed, int line) {
    Edge edge = new Edge(node(from), node(to), weight, directed, line);
    if (edge.from == edge.to) {
      selfLinks++;
    } else if (edges.size() == MOST_LINKS) {
      throw new BadInputException("this link is past the limit of " + Numbers.count(MOST_LINKS));
    } else {
      edges.add(edge);
    }
  }

  int node(String name) {
    return nodes.computeIfAbsent(name, unseen -> nodes.size());
  }

  boolean has(String name) {
    return nodes.containsKey(name);
  }

  List<String> names() {
    return List.copyOf(nodes.keySet());
  }

  /** Ends the list. A link that is given again keeps its last weight, or gets their sum. */
  public void merge(boolean sums, ObjIntConsumer<String> warnings) {
    long[] sorted = edges.stream().flatMapToLong(Edge::arcs).sorted().toArray();
    arcs =
        IntStream.range(0, sorted.length)
            .filter(k -> k == 0 || sorted[k] != sorted[k - 1])
            .mapToLong(k -> sorted[k])
            .toArray();
    weights = new double[arcs.length];
    Arrays.fill(weights, Double.NaN);
    BitSet seen = new BitSet();
    boolean warned = sums;
    for (Edge edge : edges) {
      boolean repeated = false;
      for (long arc : edge.arcs().toArray()) {
        int k = Arrays.binarySearch(arcs, arc);
        double before = Double.isNaN(weights[k]) ? 1 : weights[k];
        double given = Double.isNaN(edge.weight) ? 1 : edge.weight;
        if (sums) {
          weights[k] = seen.get(k) ? before + given : given;
        } else if (!Double.isNaN(edge.weight)) {
          weights[k] = given;
        }
        if (Double.isInfinite(weights[k])) {
          throw new BadInputException("the weights of " + named(edge) + " add up to infinity");
        } else if (!warned && seen.get(k) && !Double.isNaN(edge.weight) && before != given) {
          warned = true;
          warnings.accept(twoWeights(edge, before), edge.line);
        }
        repeated |= seen.get(k);
        seen.set(k);
        bothWays.set(k, bothWays.get(k) || !edge.directed);
      }
      repeats += repeated ? 1 : 0;
    }
    edges = List.of();
  }

  private String twoWeights(Edge edge, double before) {
    return "%s is given with the weights %s and %s. A repeated link keeps its last weight. To add them up, set network.repeated = sum%s"
        .formatted(
            named(edge),
            Numbers.brief(before),
            Numbers.brief(edge.weight),
            edge.directed ? "" : ". If each direction has its own, set network.directed = true");
  }

  private String named(Edge edge) {
    List<String> names = names();
    return "the link from " + names.get(edge.from) + " to " + names.get(edge.to);
  }

  /** One that goes both ways counts once. */
  int links() {
    return arcs.length - bothWays.cardinality() / 2;
  }

  public int directedLinks() {
    return arcs.length - bothWays.cardinality();
  }

  /** How many of those that were added repeat an earlier one. */
  int repeats() {
    return repeats;
  }

  int selfLinks() {
    return selfLinks;
  }

  /** The fewest seats that it fits. */
  public int usualSeats() {
    return bySeat ? (int) Arrays.stream(numbers()).max().orElse(1) : Math.max(1, nodes.size());
  }

  public void requireSeats(int seats) {
    if (seats < usualSeats()) {
      throw new BadInputException(
          "it has "
              + Numbers.count(usualSeats(), bySeat ? "seat" : "node")
              + ", but a world has only "
              + Numbers.count(seats, "agent")
              + ". Make world.agents that large, and the populations' sizes fill whole worlds");
    }
  }

  public void addTo(LinkSink sink, int seats) {
    int[] seatOf = seatsOfNodes(seats);
    for (int k = 0; k < arcs.length; k++) {
      double weight = Double.isNaN(weights[k]) ? 1 : weights[k];
      sink.add(seatOf[(int) (arcs[k] >> 32)], seatOf[(int) arcs[k]], weight, true);
    }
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
