package umwelt.playback;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.drawing.IndexedFRLayoutAlgorithm2D;
import org.jgrapht.alg.drawing.model.Box2D;
import org.jgrapht.alg.drawing.model.LayoutModel2D;
import org.jgrapht.alg.drawing.model.MapLayoutModel2D;
import org.jgrapht.alg.drawing.model.Point2D;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;

/** JGraphT's Fruchterman–Reingold layout, made fit for networks that fall into pieces. */
final class ForceLayout extends IndexedFRLayoutAlgorithm2D<Integer, DefaultEdge> {
  private static final int SIDE = 1024;

  /** How many moves of single seats it may make, to take a second or two at most. */
  private static final int WORK = 120_000;

  private static final double ACCURACY = 0.9;
  private static final double LINK_LENGTH = 0.35;

  /** Balances the repulsion of all seats just inside the frame, where loose ones would pile up. */
  private static final double GRAVITY = 5 * LINK_LENGTH * LINK_LENGTH;

  private ForceLayout(int seats) {
    super(Math.max(8, Math.min(300, WORK / seats)), ACCURACY, LINK_LENGTH, new Random(0));
  }

  static List<Point2D> of(int seats, List<int[]> links) {
    Graph<Integer, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);
    IntStream.range(0, seats).forEach(graph::addVertex);
    links.forEach(link -> graph.addEdge(link[0], link[1]));
    LayoutModel2D<Integer> model = new MapLayoutModel2D<>(Box2D.of(SIDE, SIDE));
    new ForceLayout(seats).layout(graph, model);
    return IntStream.range(0, seats).mapToObj(model::get).toList();
  }

  @Override
  protected Map<Integer, Point2D> calculateRepulsiveForces(
      Graph<Integer, DefaultEdge> graph, LayoutModel2D<Integer> model) {
    // JGraphT's index splits forever at two equal points, so each seat's x gets its own fraction.
    int seats = graph.vertexSet().size();
    for (int seat = 0; seat < seats; seat++) {
      Point2D point = model.get(seat);
      double x = Math.min(SIDE - 1, Math.floor(point.getX())) + (seat + 0.5) / seats;
      model.put(seat, Point2D.of(x, point.getY()));
    }
    Map<Integer, Point2D> forces = super.calculateRepulsiveForces(graph, model);
    forces.replaceAll(
        (seat, force) ->
            Point2D.of(
                force.getX() + GRAVITY * (SIDE / 2.0 - model.get(seat).getX()),
                force.getY() + GRAVITY * (SIDE / 2.0 - model.get(seat).getY())));
    return forces;
  }
}
