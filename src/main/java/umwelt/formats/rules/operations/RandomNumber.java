package umwelt.formats.rules.operations;

import java.util.List;
import umwelt.formats.rules.evaluation.Draws;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.model.Numbers;

/** A new draw at each use. A range that holds no number gives no value. */
public enum RandomNumber implements Operation {
  UNIFORM,
  WHOLE,
  NORMAL;

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).finiteValues(frame, rows);
    double[] second = expression.operand(1).finiteValues(frame, rows);
    for (int row = 0; row < values.length; row++) {
      values[row] = draw(values[row], second[row], frame.draws(), rows.asker(row));
    }
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return Needs.ofAll(operands).with(Trait.CHANCE);
  }

  private double draw(double a, double b, Draws draws, int seat) {
    double u = draws.next(seat);
    if (this == NORMAL) {
      if (b < -Operator.TOLERANCE) {
        throw new EvaluationFault(
            "draws from normal(...) with a standard deviation of "
                + Numbers.brief(b)
                + ". Keep it at 0 or above, as abs(...) does");
      }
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
}
