package umwelt.fitting.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalStateException;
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

/**
 * Finds the highest point of a function that may be −∞, from several starts. Slopes lead the way,
 * and BOBYQA takes over where they fail.
 */
final class ModeSearch {
  /** All in standard deviations of the priors, whose means are the origin. */
  private static final double START = 1.5;

  private static final double FIRST_RADIUS = 0.5;
  private static final double ROUGH = 3e-3;
  private static final double FINE = 1e-7;

  /** A climb that comes this near to a higher point is taken to end there. */
  private static final double SAME_PEAK = 0.3;

  private static final int EVALUATIONS_PER_SETTING = 500;

  private final Objective function;
  private final int dimensions;
  private double[] best;
  private double highest = Double.NEGATIVE_INFINITY;
  private boolean metLimit;

  private ModeSearch(Objective function, int dimensions) {
    this.function = function;
    this.dimensions = dimensions;
    best = new double[dimensions];
  }

  /** Roughly. There is none if the function is −∞ at every start. */
  static Optional<double[]> find(Objective function, int dimensions) {
    ModeSearch search = new ModeSearch(function, dimensions);
    List<Ascent> climbs = new ArrayList<>();
    for (int start = 0; start <= 2 * dimensions; start++) {
      double[] point = new double[dimensions];
      if (start > 0) {
        point[(start - 1) / 2] = start % 2 == 0 ? START : -START;
      }
      climbs.add(new Ascent(point, ROUGH));
    }
    search.climbTogether(climbs);
    for (Ascent climb : climbs) {
      if (climb.course() == Ascent.Course.STUCK) {
        search.climb(climb.point(), FIRST_RADIUS, ROUGH);
      }
    }
    if (search.highest == Double.NEGATIVE_INFINITY) {
      return Optional.empty();
    }
    if (search.metLimit) {
      search.climbBySimplex();
    }
    return Optional.of(search.best);
  }

  /** The highest point near a start, as finely as rounding allows. */
  static double[] refine(Objective function, double[] start) {
    ModeSearch search = new ModeSearch(function, start.length);
    search.best = start;
    search.climb(start, 10 * ROUGH, FINE);
    return search.best;
  }

  private void climbTogether(List<Ascent> climbs) {
    List<Ascent> going = new ArrayList<>(climbs);
    while (!going.isEmpty()) {
      List<double[]> points = new ArrayList<>();
      going.forEach(climb -> points.addAll(climb.wanted()));
      double[] values = function.at(points.toArray(double[][]::new));
      for (int c = 0; c < going.size(); c++) {
        int first = c * (dimensions + 1);
        going.get(c).take(values, first);
        note(points.get(first), values[first]);
      }
      going.removeIf(
          climb ->
              climb.course() != Ascent.Course.CLIMBING
                  || climbs.stream()
                      .anyMatch(
                          other ->
                              other.value() > climb.value()
                                  && MathArrays.distance(other.point(), climb.point())
                                      < SAME_PEAK));
    }
  }

  private void climb(double[] start, double radius, double lastRadius) {
    double[] peak = best;
    double height = highest;
    double first = evaluate(start);
    if (first == Double.NEGATIVE_INFINITY) {
      return;
    }
    // BOBYQA needs finite values and two dimensions. So −∞ becomes a slope back, and a lone setting
    // gets an idle one.
    int padded = Math.max(2, dimensions);
    double[] reached = {first};
    ObjectiveFunction finite =
        new ObjectiveFunction(
            point -> {
              double[] own = Arrays.copyOf(point, dimensions);
              double value = evaluate(own);
              if (value > reached[0]
                  && value < height
                  && MathArrays.distance(own, peak) < SAME_PEAK) {
                throw new MathIllegalStateException(
                    LocalizedCoreFormats.SIMPLE_MESSAGE, "climbed before");
              }
              reached[0] = Math.max(reached[0], value);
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
      // A known peak, rounding or the count of evaluations has stopped it. The best point so far
      // stands.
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
    return note(point, function.at(point));
  }

  private double note(double[] point, double value) {
    if (value > highest) {
      highest = value;
      best = point.clone();
    }
    metLimit |= !Double.isFinite(value);
    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
  }
}
