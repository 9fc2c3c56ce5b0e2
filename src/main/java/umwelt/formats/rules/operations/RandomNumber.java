package umwelt.formats.rules.operations;

import java.util.List;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.RuleDraws;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** A new draw at each use. A range that holds no number gives no value. */
public enum RandomNumber implements Operation {
  UNIFORM,
  WHOLE,
  NORMAL,
  BINOMIAL,
  POISSON,
  EXPONENTIAL;

  /**
   * Up to this mean a count is found by summing probabilities from 0, and beyond it by bisection.
   */
  private static final double LARGEST_SUMMED = 200;

  private static final double LARGEST_COUNT = 1e9;

  public int arguments() {
    return this == POISSON || this == EXPONENTIAL ? 1 : 2;
  }

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).finiteValues(frame, rows);
    double[] second = arguments() == 1 ? values : expression.operand(1).finiteValues(frame, rows);
    for (int row = 0; row < values.length; row++) {
      values[row] = draw(values[row], second[row], frame.draws(), rows.asker(row));
    }
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return Needs.ofAll(operands).with(Trait.CHANCE);
  }

  private double draw(double a, double b, RuleDraws draws, int seat) {
    double u = draws.next(seat);
    if (this == EXPONENTIAL) {
      return -within(a, Double.MAX_VALUE, "a mean") * StrictMath.log(1 - u);
    } else if (this == POISSON || this == BINOMIAL) {
      return Double.isNaN(a + b)
          ? Double.NaN
          : this == POISSON
              ? poisson(within(a, LARGEST_COUNT, "a mean"), u)
              : binomial(
                  within(a, LARGEST_COUNT, "a number of trials"), within(b, 1, "a probability"), u);
    } else if (this == NORMAL) {
      within(b, Double.MAX_VALUE, "a standard deviation");
      return a
          + b
              * StrictMath.sqrt(-2 * StrictMath.log(1 - u))
              * StrictMath.cos(2 * Math.PI * draws.next(seat));
    }
    double low = this == WHOLE ? Unary.CEIL.of(a) + 0.0 : a;
    double high = this == WHOLE ? Unary.FLOOR.of(b) : b;
    if (Double.isInfinite(high - low)) {
      throw EvaluationFault.overflow();
    }
    return high < low
        ? Double.NaN
        : this == WHOLE ? low + Math.floor(u * (high - low + 1)) : low + u * (high - low);
  }

  private double within(double value, double most, String what) {
    if (value < -Operator.TOLERANCE || value > most + Operator.TOLERANCE) {
      throw new EvaluationFault(
          "draws from "
              + Names.keyword(this)
              + "(...) with "
              + what
              + " of "
              + Numbers.brief(value)
              + (most == Double.MAX_VALUE
                  ? ". Keep it at 0 or above, as abs(...) does"
                  : ". Keep it between 0 and " + Numbers.count(most) + ", with min and max"));
    }
    return Math.min(most, Math.max(0, value));
  }

  /** The count whose cumulative probability first exceeds u. */
  private static double poisson(double mean, double u) {
    if (mean > LARGEST_SUMMED) {
      return new PoissonDistribution(mean).inverseCumulativeProbability(u);
    }
    int count = 0;
    for (double term = StrictMath.exp(-mean), sum = term; sum <= u && term > 0; sum += term) {
      term *= mean / ++count;
    }
    return count;
  }

  private static double binomial(double trials, double probability, double u) {
    int n = (int) Math.rint(trials);
    if (Math.abs(trials - n) > Operator.TOLERANCE) {
      throw new EvaluationFault(
          "draws from binomial(...) with "
              + Numbers.brief(trials)
              + " trials. Make that a whole number, with round");
    } else if (probability > 0.5) {
      return n - binomial(n, 1 - probability, u);
    } else if (n * probability > LARGEST_SUMMED) {
      return new BinomialDistribution(n, probability).inverseCumulativeProbability(u);
    }
    int count = 0;
    for (double term = StrictMath.exp(n * StrictMath.log1p(-probability)), sum = term;
        sum <= u && count < n && term > 0;
        sum += term) {
      term *= (n - count) / (count + 1.0) * probability / (1 - probability);
      count++;
    }
    return count;
  }
}
