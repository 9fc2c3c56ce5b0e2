package umwelt.formats.rules.operations;

import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;

/**
 * An operand that settles the result does so even where others have no value, and none after it is
 * evaluated.
 */
public enum Logic implements Operation {
  AND,
  OR;

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = rows.filled(this == AND ? 1 : 0);
    for (Expression operand : expression.operands()) {
      SeatRows open = rows.where(values, this == AND ? Test.NOT_FALSE : Test.NOT_TRUE);
      if (open.size() == 0) {
        break;
      }
      join(values, open, operand.values(frame, open));
    }
    return values;
  }

  /** Takes in one more operand, for the rows that are not settled. */
  void join(double[] values, SeatRows open, double[] operand) {
    for (int row = 0; row < operand.length; row++) {
      if (Double.isNaN(operand[row])) {
        values[open.origin(row)] = Double.NaN;
      } else if ((operand[row] == 0) == (this == AND)) {
        values[open.origin(row)] = this == AND ? 0 : 1;
      }
    }
  }
}
