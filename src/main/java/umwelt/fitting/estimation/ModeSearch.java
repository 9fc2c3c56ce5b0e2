package umwelt.fitting.estimation;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.hipparchus.util.MathArrays;

/** Finds the highest point of a function that may be −∞, by BOBYQA from several starts. */
final class ModeSearch {
  /** All in standard deviations of the priors, whose means are the origin. */
  private static final double START = 1.5;

  private static final double FIRST_RADIUS = 0.5;
  private static final double ROUGH = 3e-3;
  private static final double FINE = 1e-7;

  private static final int EVALUATIONS_PER_SETTING = 500;

  private final ToDoubleFunction<double[]> function;
  private final int dimensions;
  private double[] best;
  private double highest = Double.NEGATIVE_INFINITY;
  private boolean metLimit;

  private ModeSearch(ToDoubleFunction<double[]> function, int dimensions) {
    this.function = function;
    this.dimensions = dimensions;
    best = new double[dimensions];
  }

  /** There is none if the function is −∞ at every start. */
  static Optional<double[]> find(ToDoubleFunction<double[]> function, int dimensions) {
    ModeSearch search = new ModeSearch(function, dimensions);
    for (int start = 0; start <= 2 * dimensions; start++) {
      double[] point = new double[dimensions];
      if (start > 0) {
        point[(start - 1) / 2] = start % 2 == 0 ? START : -START;
      }
      search.climb(point, FIRST_RADIUS, ROUGH);
    }
    if (search.highest == Double.NEGATIVE_INFINITY) {
      return Optional.empty();
    }
    if (search.metLimit) {
      search.climbBySimplex();
    }
    search.climb(search.best, 10 * ROUGH, FINE);
    return Optional.of(search.best);
  }

  private void climb(double[] start, double radius, double lastRadius) {
    double first = evaluate(start);
    if (first == Double.NEGATIVE_INFINITY) {
      return;
    }
    // BOBYQA needs finite values and two dimensions. So −∞ becomes a slope back, and a lone setting
    // gets an idle one.
    int padded = Math.max(2, dimensions);
    ObjectiveFunction finite =
        new ObjectiveFunction(
            point -> {
              double[] own = Arrays.copyOf(point, dimensions);
              double value = evaluate(own);
              double idle = padded > dimensions ? point[1] * point[1] : 0;
              return (value == Double.NEGATIVE_INFINITY
                      ? first - 1 - 10 * MathArrays.distance(own, start)
                      : value)
                  - idle;
            });
    try {
      new BOBYQAOptimizer(2 * padded + 1, radius, lastRadius)
          .optimize(
              new MaxEval(EVALUATIONS_PER_SETTING * padded),
              finite,
              GoalType.MAXIMIZE,
              SimpleBounds.unbounded(padded),
              new InitialGuess(Arrays.copyOf(start, padded)));
    } catch (MathRuntimeException stalled) {
      // Rounding or the count of evaluations has stopped it. The best point so far stands.
    }
  }

  /** A quadratic model fits badly beside −∞, and a simplex only ranks its points. */
  private void climbBySimplex() {
    try {
      new SimplexOptimizer(new SimpleValueChecker(0, 1e-9))
          .optimize(
              new MaxEval(EVALUATIONS_PER_SETTING * dimensions),
              new ObjectiveFunction(this::evaluate),
              GoalType.MAXIMIZE,
              new InitialGuess(best),
              new NelderMeadSimplex(dimensions, FIRST_RADIUS / 2));
    } catch (MathRuntimeException stalled) {
      // The best point so far stands.
    }
  }

  private double evaluate(double[] point) {
    double value = function.applyAsDouble(point);
    if (value > highest) {
      highest = value;
      best = point.clone();
    }
    metLimit |= !Double.isFinite(value);
    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
  }
}
