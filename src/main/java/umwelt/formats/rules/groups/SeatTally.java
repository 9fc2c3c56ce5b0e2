package umwelt.formats.rules.groups;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.operations.Operator;
import umwelt.model.Numbers;

/**
 * Picks a member's seat by the members' values, through a binary tree over them. A pick or a change
 * takes log n steps.
 */
final class SeatTally extends Tally {
  private int[] seats = new int[4];
  private double[] added = new double[4];
  private int members;

  /**
   * For each node: the best value below it, and the sum of the weights below it. Of the best, each
   * weighs 1.
   */
  private double[] best = {};

  private double[] weights = {};
  private boolean built;

  SeatTally(Statistic statistic) {
    super(statistic);
  }

  @Override
  void clear() {
    super.clear();
    members = 0;
    built = false;
    // The tree of a small group must not be as large as that of the largest before it.
    seats = seats.length > 8 ? new int[4] : seats;
  }

  @Override
  void add(int seat, double value) {
    super.add(seat, value);
    if (members == seats.length) {
      seats = Arrays.copyOf(seats, 2 * members);
      added = Arrays.copyOf(added, 2 * members);
    }
    seats[members] = seat;
    added[members++] = value;
  }

  @Override
  boolean replace(int seat, double before, double after) {
    set(seat, after);
    return super.replace(seat, before, after);
  }

  @Override
  boolean isDominatedBy(double own) {
    return false;
  }

  @Override
  double read(int seat, double own, IntToDoubleFunction uniform) {
    if (Double.isNaN(own)) {
      return pick(uniform);
    }
    set(seat, Double.NaN);
    try {
      return pick(uniform);
    } finally {
      set(seat, own);
    }
  }

  private double pick(IntToDoubleFunction uniform) {
    build();
    if (weights[1] == 0) {
      return Double.NaN;
    } else if (Double.isInfinite(weights[1])) {
      throw EvaluationFault.overflow();
    }
    double left =
        statistic == Statistic.WEIGHTED || weights[1] > 1
            ? uniform.applyAsDouble(0) * weights[1]
            : 0;
    int node = 1;
    while (node < seats.length) {
      double first = share(2 * node, node);
      boolean second = left >= first && share(2 * node + 1, node) > 0;
      left -= second ? first : 0;
      node = 2 * node + (second ? 1 : 0);
    }
    return seats[node - seats.length] + 1;
  }

  /** What a child adds to its parent's weight. */
  private double share(int child, int parent) {
    return best[child] == best[parent] ? weights[child] : 0;
  }

  private void build() {
    if (!built) {
      best = best.length == 2 * seats.length ? best : new double[2 * seats.length];
      weights = weights.length == best.length ? weights : new double[best.length];
      for (int member = 0; member < seats.length; member++) {
        setLeaf(member, member < members ? added[member] : Double.NaN);
      }
      for (int node = seats.length - 1; node > 0; node--) {
        join(node);
      }
      built = true;
    }
  }

  private void set(int seat, double value) {
    build();
    int member = Arrays.binarySearch(seats, 0, members, seat);
    setLeaf(member, value);
    for (int node = (seats.length + member) / 2; node > 0; node /= 2) {
      join(node);
    }
  }

  private void setLeaf(int member, double value) {
    if (statistic == Statistic.WEIGHTED && value < -Operator.TOLERANCE) {
      throw new EvaluationFault(
          "draws with a weight of "
              + Numbers.brief(value)
              + ". Keep weights at 0 or above, as exp(...) does");
    }
    int node = seats.length + member;
    best[node] =
        Double.isNaN(value)
            ? Double.NEGATIVE_INFINITY
            : statistic == Statistic.MOST ? value : statistic == Statistic.LEAST ? -value : 0;
    weights[node] =
        Double.isNaN(value) ? 0 : statistic == Statistic.WEIGHTED ? Math.max(0, value) : 1;
  }

  private void join(int node) {
    best[node] = Math.max(best[2 * node], best[2 * node + 1]);
    weights[node] = share(2 * node, node) + share(2 * node + 1, node);
  }
}
