package umwelt.fitting.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.util.MathArrays;

/**
 * One climb by BFGS, which says what points it needs, so that several can be worked out together.
 */
final class Ascent {
  /** All in standard deviations of the priors. */
  private static final double SLOPE_STEP = 1e-6;

  private static final double FIRST_MOVE = 0.5;
  private static final double LONGEST_MOVE = 1.5;
  private static final int MOST_ROUNDS = 60;

  /** Whether it goes on, has found a peak, or has met a limit, a kink or a plateau. */
  enum Course {
    CLIMBING,
    ARRIVED,
    STUCK
  }

  private final double tolerance;
  private double[] point;
  private double value = Double.NEGATIVE_INFINITY;
  private double[] slope;
  private double[] move;

  /** Of the curvature. Empty until a move has shown some. */
  private double[][] inverse = {};

  private int rounds;
  private Course course = Course.CLIMBING;

  Ascent(double[] start, double tolerance) {
    this.tolerance = tolerance;
    point = start;
    slope = new double[start.length];
    move = new double[start.length];
  }

  double[] point() {
    return point;
  }

  double value() {
    return value;
  }

  Course course() {
    return course;
  }

  /** The next point to try, and a neighbour along each axis. */
  List<double[]> wanted() {
    List<double[]> points = new ArrayList<>();
    points.add(MathArrays.ebeAdd(point, move));
    for (int i = 0; i < point.length; i++) {
      points.add(points.get(0).clone());
      points.get(i + 1)[i] += SLOPE_STEP;
    }
    return points;
  }

  /** The values of those points begin at {@code from}. */
  void take(double[] values, int from) {
    double[] newSlope = new double[point.length];
    Arrays.setAll(newSlope, i -> (values[from + 1 + i] - values[from]) / SLOPE_STEP);
    double gain = values[from] - value;
    double promised = dot(slope, move);
    if (!Double.isFinite(dot(newSlope, newSlope)) || ++rounds > MOST_ROUNDS) {
      course = Course.STUCK;
    } else if (gain > 1e-4 * promised) {
      if (rounds > 1) {
        update(MathArrays.ebeSubtract(slope, newSlope));
      }
      point = MathArrays.ebeAdd(point, move);
      value = values[from];
      slope = newSlope;
      move = inverse.length == 0 ? slope : times(inverse, slope);
      double length = Math.sqrt(dot(move, move));
      // The priors curve by 1, so the peak is hardly further away than the slope is steep.
      course =
          length < tolerance && dot(slope, slope) < 100 * tolerance * tolerance
              ? Course.ARRIVED
              : Course.CLIMBING;
      move =
          MathArrays.scale(
              Math.min(1, (inverse.length == 0 ? FIRST_MOVE : LONGEST_MOVE) / length), move);
    } else {
      move = MathArrays.scale(Math.max(0.1, promised / (2 * (promised - gain))), move);
      course = dot(move, move) < 1e-4 * tolerance * tolerance ? Course.STUCK : Course.CLIMBING;
    }
  }

  /** {@code fall} is by how much the slope fell over the move. */
  private void update(double[] fall) {
    double along = dot(fall, move);
    if (!(along > 0)) {
      return;
    } else if (inverse.length == 0) {
      inverse = new double[move.length][move.length];
      for (int i = 0; i < move.length; i++) {
        inverse[i][i] = along / dot(fall, fall);
      }
    }
    double[] mapped = times(inverse, fall);
    double weight = (1 + dot(fall, mapped) / along) / along;
    for (int i = 0; i < move.length; i++) {
      for (int j = 0; j < move.length; j++) {
        inverse[i][j] +=
            weight * move[i] * move[j] - (mapped[i] * move[j] + move[i] * mapped[j]) / along;
      }
    }
  }

  private static double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[vector.length];
    Arrays.setAll(product, i -> dot(matrix[i], vector));
    return product;
  }

  private static double dot(double[] a, double[] b) {
    return MathArrays.linearCombination(a, b);
  }
}
