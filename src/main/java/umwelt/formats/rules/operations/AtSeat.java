package umwelt.formats.rules.operations;

import java.util.List;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.Remark;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;

/** The second operand's value at the seat whose number the first gives. The numbers wrap round. */
public record AtSeat() implements Operation {
  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).finiteValues(frame, rows);
    SeatRows known = rows.where(values, Test.KNOWN);
    int[] seats = new int[known.size()];
    for (int row = 0; row < seats.length; row++) {
      seats[row] = seatOf(values[known.origin(row)], frame);
    }
    known.putBack(expression.operand(1).values(frame, known.at(seats)), values);
    return values;
  }

  /** The seat, from 0, that a number from 1 stands for. */
  public static int seatOf(double number, Frame frame) {
    if (Math.abs(number - Math.rint(number)) > Operator.TOLERANCE) {
      frame.remark(Remark.ROUNDED_SEAT);
    }
    return Math.floorMod(Math.round(number % frame.seats()) - 1, frame.seats());
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return operands
        .get(1)
        .needs()
        .without(Trait.SEAT)
        .and(operands.get(0).needs())
        .with(Trait.STATE, Trait.OTHER_SEAT);
  }
}
