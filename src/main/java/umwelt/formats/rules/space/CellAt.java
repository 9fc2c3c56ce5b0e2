package umwelt.formats.rules.space;

import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.Remark;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.operations.Operator;

/**
 * The number of the cell at the coordinates that the operands give.
 *
 * @param nowhere what a wall or a place beyond the edge gives
 */
public record CellAt(Positions positions, double nowhere) implements Operation {
  /** As the goal of a move, it makes the move fail. */
  public static final double NOWHERE = -1;

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).finiteValues(frame, rows);
    double[] ys = expression.operand(1).finiteValues(frame, rows);
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row] + ys[row])) {
        values[row] = Double.NaN;
      } else {
        int cell = positions.space().cellAt(whole(values[row], frame), whole(ys[row], frame));
        values[row] = cell < 0 ? nowhere : cell + 1;
      }
    }
    return values;
  }

  private static long whole(double coordinate, Frame frame) {
    long rounded = Math.round(coordinate);
    if (Math.abs(coordinate - rounded) > Operator.TOLERANCE) {
      frame.remark(Remark.ROUNDED_COORDINATE);
    }
    return rounded;
  }
}
