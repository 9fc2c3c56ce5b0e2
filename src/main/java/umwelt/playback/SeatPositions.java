package umwelt.playback;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jgrapht.alg.drawing.model.Point2D;

/**
 * Places a network's seats in the unit square. A regular network gets its own shape, and any other
 * a force layout.
 */
final class SeatPositions {
  private static final int MOST_ON_A_CIRCLE = 250;
  private static final int NEAR = 8;
  private static final double REGULAR_SHARE = 0.7;

  private final int seats;
  private final List<int[]> links;
  private final double[] positions;

  private SeatPositions(int seats, List<int[]> links) {
    this.seats = seats;
    this.links = links;
    positions = new double[2 * seats];
  }

  /** Each seat's x and then its y. Seats count from 0. */
  static double[] of(int seats, List<int[]> links) {
    SeatPositions layout = new SeatPositions(seats, links);
    layout.place();
    return layout.positions;
  }

  private void place() {
    int columns = commonGap();
    boolean hub =
        seats > 3
            && links.size() < 4 * seats
            && links.stream().filter(link -> link[0] == 0 || link[1] == 0).count() >= seats - 1;
    if (columns > 2
        && share(gap -> gap == 1 || Math.abs(gap - columns) <= 1) > REGULAR_SHARE
        && share(gap -> gap == 2) < 0.05
        && share(gap -> gap == 1) > 0.2
        && !hub) {
      inRows(columns, false);
    } else if (!hub
        && seats > NEAR
        && links.size() < seats * (seats - 1L) / 2
        && share(gap -> Math.min(gap, seats - gap) <= Math.min(NEAR, seats / 3)) < REGULAR_SHARE) {
      byForces();
    } else if (seats > MOST_ON_A_CIRCLE) {
      inRows((int) Math.ceil(Math.sqrt(seats)), true);
    } else {
      onCircle(hub ? 1 : 0);
    }
  }

  /**
   * The commonest difference above 1 between linked seats, which in a lattice is the length of a
   * row; or 0.
   */
  private int commonGap() {
    int[] counts = new int[seats];
    links.forEach(link -> counts[Math.abs(link[0] - link[1])]++);
    int gap =
        IntStream.range(2, seats)
            .reduce((best, next) -> counts[next] > counts[best] ? next : best)
            .orElse(0);
    return gap > 0 && counts[gap] > 0.2 * links.size() && 2 * gap <= seats ? gap : 0;
  }

  private double share(IntPredicate ofGap) {
    return links.isEmpty()
        ? 1
        : (double) links.stream().filter(link -> ofGap.test(Math.abs(link[0] - link[1]))).count()
            / links.size();
  }

  /**
   * With {@code winding}, every second row runs backwards, so that neighbours on a ring stay close.
   */
  private void inRows(int columns, boolean winding) {
    int rows = (seats + columns - 1) / columns;
    double pitch = 1.0 / Math.max(1, Math.max(rows, columns) - 1);
    for (int seat = 0; seat < seats; seat++) {
      int row = seat / columns;
      int column = winding && row % 2 == 1 ? columns - 1 - seat % columns : seat % columns;
      positions[2 * seat] = 0.5 + pitch * (column - (columns - 1) / 2.0);
      positions[2 * seat + 1] = 0.5 + pitch * (row - (rows - 1) / 2.0);
    }
  }

  /** The seats before the first lie in the middle. */
  private void onCircle(int first) {
    Arrays.fill(positions, 0.5);
    for (int seat = first; seat < seats; seat++) {
      double angle = 2 * Math.PI * (seat - first) / (seats - first);
      positions[2 * seat] += StrictMath.sin(angle) / 2;
      positions[2 * seat + 1] -= StrictMath.cos(angle) / 2;
    }
  }

  private void byForces() {
    List<Point2D> points = ForceLayout.of(seats, links);
    for (int axis = 0; axis < 2; axis++) {
      boolean across = axis == 0;
      double[] values =
          points.stream().mapToDouble(point -> across ? point.getX() : point.getY()).toArray();
      DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
      for (int seat = 0; seat < seats; seat++) {
        positions[2 * seat + axis] =
            (values[seat] - range.getMin()) / Math.max(1e-9, range.getMax() - range.getMin());
      }
    }
    if (seats > MOST_ON_A_CIRCLE) {
      spreadOverDisc();
    }
  }

  /**
   * A large layout is crowded in the middle. Each seat keeps its direction from there, and its rank
   * in distance.
   */
  private void spreadOverDisc() {
    double x =
        IntStream.range(0, seats).mapToDouble(seat -> positions[2 * seat]).average().orElseThrow();
    double y =
        IntStream.range(0, seats)
            .mapToDouble(seat -> positions[2 * seat + 1])
            .average()
            .orElseThrow();
    double[] distances =
        IntStream.range(0, seats)
            .mapToDouble(
                seat ->
                    Math.max(
                        1e-12,
                        StrictMath.hypot(positions[2 * seat] - x, positions[2 * seat + 1] - y)))
            .toArray();
    List<Integer> outwards =
        IntStream.range(0, seats)
            .boxed()
            .sorted(Comparator.comparingDouble(seat -> distances[seat]))
            .toList();
    for (int rank = 0; rank < seats; rank++) {
      int seat = outwards.get(rank);
      double scale = Math.sqrt((rank + 0.5) / seats) / 2 / distances[seat];
      positions[2 * seat] = 0.5 + scale * (positions[2 * seat] - x);
      positions[2 * seat + 1] = 0.5 + scale * (positions[2 * seat + 1] - y);
    }
  }
}
