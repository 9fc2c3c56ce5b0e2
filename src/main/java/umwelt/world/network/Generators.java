package umwelt.world.network;

import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import org.jgrapht.Graph;
import org.jgrapht.generate.BarabasiAlbertGraphGenerator;
import org.jgrapht.generate.CompleteGraphGenerator;
import org.jgrapht.generate.GnmRandomGraphGenerator;
import org.jgrapht.generate.GnpRandomGraphGenerator;
import org.jgrapht.generate.GraphGenerator;
import org.jgrapht.generate.GridGraphGenerator;
import org.jgrapht.generate.RingGraphGenerator;
import org.jgrapht.generate.StarGraphGenerator;
import org.jgrapht.generate.WattsStrogatzGraphGenerator;
import org.jgrapht.generate.WheelGraphGenerator;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleDirectedGraph;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.util.SupplierUtil;
import umwelt.formats.graph.EdgeList;
import umwelt.formats.graph.LinkSink;
import umwelt.model.Numbers;
import umwelt.world.Settings;

/**
 * The generated networks, from JGraphT. Where there are too few seats for a topology, all are
 * linked.
 */
final class Generators {
  /** Above this, trying every pair takes longer than the run. */
  private static final int MOST_SEATS_PAIR_BY_PAIR = 1000;

  /** Above this share of failed moves, a small world is plainly not NetworkX's. */
  private static final double MOST_FAILED_MOVES = 0.2;

  /** The keys of a generated network. A number that is not given is NaN, or 0 if it is whole. */
  record Dimensions(
      double degree,
      double probability,
      int attach,
      int columns,
      boolean wrap,
      boolean diagonal,
      boolean directed) {
    static final Dimensions USUAL =
        new Dimensions(Double.NaN, Double.NaN, 2, 0, false, false, false);

    static Dimensions read(Settings section, Network.Topology topology, Predicate<String> flag) {
      Predicate<String> given = key -> topology.keys.contains(key) && section.has(key);
      double degree =
          given.test("degree") ? section.number("degree", 0, EdgeList.MOST_LINKS) : Double.NaN;
      if (topology == Network.Topology.ERDOS_RENYI
          && given.test("degree") == given.test("probability")) {
        throw section.fault(
            "probability", "give either the probability of a link, or the mean degree");
      } else if (topology != Network.Topology.ERDOS_RENYI
          && given.test("degree")
          && (degree < 2 || degree % 2 != 0)) {
        throw section.fault(
            "degree", "counts the neighbours on both sides, so it must be 2, 4, 6 and so on");
      }
      return new Dimensions(
          degree,
          given.test("probability") ? section.probability("probability") : Double.NaN,
          given.test("attach") ? section.integer("attach", 1, EdgeList.MOST_LINKS) : USUAL.attach,
          given.test("columns") ? section.integer("columns", 1, Integer.MAX_VALUE) : 0,
          flag.test("wrap"),
          flag.test("diagonal"),
          flag.test("directed"));
    }

    int degreeOr(int usual) {
      return Double.isNaN(degree) ? usual : (int) degree;
    }

    int rowLength(int seats) {
      return Math.min(seats, columns > 0 ? columns : (int) Math.ceil(Math.sqrt(seats)));
    }

    double moveProbability() {
      return Double.isNaN(probability) ? 0.1 : probability;
    }

    double linkProbability(int seats) {
      return Double.isNaN(degree) ? probability : Math.min(1, degree / Math.max(1, seats - 1));
    }
  }

  private Generators() {}

  static double expectedLinks(Network.Topology topology, Dimensions options, int seats) {
    double perSeat =
        switch (topology) {
          case NONE, COMPLETE -> 0;
          case RING, WATTS_STROGATZ -> options.degreeOr(4) / 2.0;
          case ERDOS_RENYI -> options.linkProbability(seats) * seats / (options.directed ? 1 : 2);
          case BARABASI_ALBERT -> options.attach;
          default -> options.diagonal ? 4 : 2;
        };
    return seats * Math.min(perSeat, seats);
  }

  /** Where the links on so many seats are not what the type's name promises. */
  static Optional<String> doubt(Network.Topology topology, Dimensions options, int seats) {
    int columns = options.rowLength(seats);
    int degree = options.degreeOr(4);
    double failing = (degree + 1.0) / seats;
    if (topology == Network.Topology.LATTICE && options.wrap && seats % columns != 0) {
      return Optional.of(
          "%s in rows of %d leave a last row of %d, so the lattice does not wrap all round, and some seats have fewer neighbours. Set columns to a divisor of the number of seats"
              .formatted(Numbers.count(seats, "seat"), columns, seats % columns));
    } else if (topology == Network.Topology.WATTS_STROGATZ
        && degree < seats - 1
        && options.moveProbability() > 0
        && failing > MOST_FAILED_MOVES) {
      return Optional.of(
          "on %s, a link moves with a probability of about %s, not %s, since it stays if the seat drawn for it is its own or a neighbour. NetworkX draws again"
              .formatted(
                  Numbers.count(seats, "seat"),
                  Numbers.brief(options.moveProbability() * (1 - failing), 2),
                  Numbers.brief(options.moveProbability())));
    }
    return Optional.empty();
  }

  static void generate(
      Network.Topology topology, Dimensions options, int seats, Random random, LinkSink sink) {
    if (seats < 2 || topology == Network.Topology.NONE) {
      return;
    } else if (topology == Network.Topology.LATTICE) {
      lattice(options, seats, sink);
      return;
    } else if (topology == Network.Topology.RING && options.directed) {
      directedRing(Math.min(options.degreeOr(2) / 2, seats - 1), seats, sink);
      return;
    }
    Graph<Integer, DefaultEdge> graph = graph(options.directed);
    generator(topology, options, seats, random).generateGraph(graph);
    // JGraphT makes a wheel's hub last, and points a star's links inwards.
    int shift = topology == Network.Topology.WHEEL ? 1 : 0;
    boolean reversed = topology == Network.Topology.STAR;
    for (DefaultEdge edge : graph.edgeSet()) {
      int from = (graph.getEdgeSource(edge) + shift) % seats;
      int to = (graph.getEdgeTarget(edge) + shift) % seats;
      sink.add(reversed ? to : from, reversed ? from : to, 1, options.directed);
    }
  }

  private static GraphGenerator<Integer, DefaultEdge, Integer> generator(
      Network.Topology topology, Dimensions options, int seats, Random random) {
    int degree = options.degreeOr(topology == Network.Topology.RING ? 2 : 4);
    GraphGenerator<Integer, DefaultEdge, Integer> complete = new CompleteGraphGenerator<>(seats);
    return switch (topology) {
      case RING ->
          degree == 2 && seats > 2
              ? new RingGraphGenerator<>(seats)
              : degree >= seats
                  ? complete
                  : new WattsStrogatzGraphGenerator<>(seats, degree, 0, false, random);
      case STAR -> new StarGraphGenerator<>(seats);
      case WHEEL -> seats < 4 ? complete : new WheelGraphGenerator<>(seats);
      case WATTS_STROGATZ ->
          degree >= seats - 1
              ? complete
              : new WattsStrogatzGraphGenerator<>(
                  seats, degree, options.moveProbability(), false, random);
      case BARABASI_ALBERT ->
          options.attach >= seats
              ? complete
              : new BarabasiAlbertGraphGenerator<>(
                  options.attach + 1, options.attach, seats, random);
      default ->
          seats <= MOST_SEATS_PAIR_BY_PAIR || options.linkProbability(seats) > 0.1
              ? new GnpRandomGraphGenerator<>(seats, options.linkProbability(seats), random, false)
              : new GnmRandomGraphGenerator<>(
                  seats, linkCount(options, seats, random), random, false, false);
    };
  }

  /** Draws how many pairs are linked, by jumping from each linked pair to the next. */
  private static int linkCount(Dimensions options, int seats, Random random) {
    double pairs = (double) seats * (seats - 1) / (options.directed ? 1 : 2);
    double lnMiss = StrictMath.log1p(-options.linkProbability(seats));
    int count = -1;
    for (double pair = 0; pair <= pairs; count++) {
      pair +=
          lnMiss == 0
              ? pairs + 1
              : 1 + Math.floor(StrictMath.log(1 - random.nextDouble()) / lnMiss);
    }
    return count;
  }

  /** JGraphT's ring stops half way round, where one-way links can still go further. */
  private static void directedRing(int reach, int seats, LinkSink sink) {
    for (int from = 0; from < seats; from++) {
      for (int ahead = 1; ahead <= reach; ahead++) {
        sink.add(from, (from + ahead) % seats, 1, true);
      }
    }
  }

  /** Seats fill it row by row, and the last row may be short. */
  private static void lattice(Dimensions options, int seats, LinkSink sink) {
    int columns = options.rowLength(seats);
    int rows = (seats + columns - 1) / columns;
    LinkSink within =
        (from, to, weight, directed) -> {
          if (from < seats && to < seats) {
            sink.add(from, to, weight, directed);
          }
        };
    if (rows > 1 && columns > 1) {
      Graph<Integer, DefaultEdge> graph = graph(false);
      new GridGraphGenerator<Integer, DefaultEdge>(rows, columns).generateGraph(graph);
      graph
          .edgeSet()
          .forEach(
              edge -> within.add(graph.getEdgeSource(edge), graph.getEdgeTarget(edge), 1, false));
    }
    // JGraphT's grid has no single row, no wrapped edges and no diagonals.
    int[][] moves =
        options.diagonal
            ? new int[][] {{0, 1}, {1, 0}, {1, 1}, {1, -1}}
            : new int[][] {{0, 1}, {1, 0}};
    for (int seat = 0; seat < seats; seat++) {
      for (int[] move : moves) {
        int row = seat / columns + move[0];
        int column = seat % columns + move[1];
        boolean inside = row < rows && column >= 0 && column < columns;
        if (inside ? rows == 1 || columns == 1 || move[0] * move[1] != 0 : options.wrap) {
          within.add(seat, row % rows * columns + Math.floorMod(column, columns), 1, false);
        }
      }
    }
  }

  private static Graph<Integer, DefaultEdge> graph(boolean directed) {
    return directed
        ? new SimpleDirectedGraph<>(
            SupplierUtil.createIntegerSupplier(), SupplierUtil.DEFAULT_EDGE_SUPPLIER, false)
        : new SimpleGraph<>(
            SupplierUtil.createIntegerSupplier(), SupplierUtil.DEFAULT_EDGE_SUPPLIER, false);
  }
}
