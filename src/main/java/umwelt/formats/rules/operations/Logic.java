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
    double[] values = expression.operand(0).values(frame, rows);
    for (int row = 0; row < values.length; row++) {
      // The sign keeps a missing value, and needs no branch.
      values[row] = Math.abs(Math.signum(values[row]));
    }
    for (int i = 1; i < expression.operands().size(); i++) {
      SeatRows open = rows.where(values, this == AND ? Test.NOT_FALSE : Test.NOT_TRUE);
      if (open.size() == 0) {
        break;
      }
      join(values, open, expression.operand(i).values(frame, open));
    }
    return values;
  }

  /** Takes in one more operand, for the rows that are not settled. */
  void join(double[] values, SeatRows open, double[] operand) {
    for (int row = 0; row < operand.length; row++) {
      int at = open.origin(row);
      double truth = Math.abs(Math.signum(operand[row]));
      // A row that is open and has a value takes the operand's.
      if (!Double.isNaN(values[at]) || truth == (this == AND ? 0 : 1)) {
        values[at] = truth;
      }
    }
  }
}
