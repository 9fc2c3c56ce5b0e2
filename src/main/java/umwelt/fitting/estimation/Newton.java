package umwelt.fitting.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.util.MathArrays;

/**
 * Derivatives by central differences, and the last steps to a smooth maximum.
 *
 * @param scales about how far each coordinate may range
 */
record Newton(Objective function, double[] scales) {
  private static final double CURVATURE_STEP = 0.002;
  private static final double SLOPE_STEP = 2e-5;
  private static final double TOLERANCE = 1e-7;
  private static final int MOST_STEPS = 12;

  /** There is none unless the matrix is positive definite. */
  static Optional<CholeskyDecomposition> root(double[][] matrix) {
    try {
      // An inverse is symmetric only to rounding.
      return Optional.of(
          new CholeskyDecomposition(MatrixUtils.createRealMatrix(matrix), Double.MAX_VALUE, 0));
    } catch (MathIllegalArgumentException notDefinite) {
      return Optional.empty();
    }
  }

  /** There is no result unless the steps soon shrink. {@code guess} is about H, or empty. */
  Optional<double[]> climb(double[] start, double[][] guess) {
    double[] x = start;
    double[][] curvature = guess.length > 0 ? guess : curvature(x);
    double before = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      CholeskyDecomposition root = root(curvature).orElse(null);
      if (root == null) {
        return Optional.empty();
      }
      double[] move = root.getSolver().solve(new ArrayRealVector(slope(x), false)).toArray();
      double length = MathArrays.safeNorm(MathArrays.ebeDivide(move, scales));
      if (!(length < before)) {
        return Optional.empty();
      }
      x = MathArrays.ebeAdd(x, move);
      // What is left after a step is about its length, times the ratio in which they shrink.
      if (length * (step == 0 ? 1 : length / before) < TOLERANCE) {
        return Optional.of(x);
      } else if (length > before / 10) {
        curvature = curvature(x);
      }
      before = length;
    }
    return Optional.empty();
  }

  /** H = −∇² of the function. */
  double[][] curvature(double[] x) {
    List<double[]> points = new ArrayList<>();
    points.add(x);
    for (int i = 0; i < x.length; i++) {
      double across = step(CURVATURE_STEP, i);
      List<double[]> sides = List.of(moved(x, i, across), moved(x, i, -across));
      points.addAll(sides);
      for (int j = 0; j < i; j++) {
        points.add(moved(sides.get(0), j, step(CURVATURE_STEP, j)));
        points.add(moved(sides.get(1), j, -step(CURVATURE_STEP, j)));
      }
    }
    double[] values = function.at(points.toArray(double[][]::new));
    double[][] curvature = new double[x.length][x.length];
    double[] falls = new double[x.length];
    for (int i = 0, at = 1; i < x.length; i++) {
      double across = step(CURVATURE_STEP, i);
      falls[i] = 2 * values[0] - values[at] - values[at + 1];
      at += 2;
      curvature[i][i] = falls[i] / (across * across);
      for (int j = 0; j < i; j++, at += 2) {
        curvature[i][j] =
            (2 * values[0] - values[at] - values[at + 1] - falls[i] - falls[j])
                / (2 * across * step(CURVATURE_STEP, j));
        curvature[j][i] = curvature[i][j];
      }
    }
    return curvature;
  }

  private double[] slope(double[] x) {
    double[][] points = new double[2 * x.length][];
    Arrays.setAll(points, p -> moved(x, p / 2, step(p % 2 == 0 ? SLOPE_STEP : -SLOPE_STEP, p / 2)));
    double[] values = function.at(points);
    double[] slope = new double[x.length];
    Arrays.setAll(slope, i -> (values[2 * i] - values[2 * i + 1]) / (2 * step(SLOPE_STEP, i)));
    return slope;
  }

  private static double[] moved(double[] x, int i, double along) {
    double[] moved = x.clone();
    moved[i] += along;
    return moved;
  }

  private double step(double size, int coordinate) {
    return size * Math.min(1, scales[coordinate]);
  }
}
