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
    for (int row = 0; row < values.length; row++) {
      int seat = Double.isNaN(values[row]) ? -1 : seatOf(values[row], frame);
      values[row] = seat < 0 ? Double.NaN : seat;
    }
    SeatRows known = rows.where(values, Test.KNOWN);
    int[] seats = rows.ints(known.size());
    for (int row = 0; row < seats.length; row++) {
      seats[row] = (int) values[known.origin(row)];
    }
    known.putBack(expression.operand(1).values(frame, known.at(seats)), values);
    return values;
  }

  /** The row of the seat that a number from 1 stands for, or −1 if its agent has died. */
  public static int seatOf(double number, Frame frame) {
    if (Math.abs(number - Math.rint(number)) > Operator.TOLERANCE) {
      frame.remark(Remark.ROUNDED_SEAT);
    }
    return frame.rowOf(number);
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return operands
        .get(1)
        .needs()
        .atSeats()
        .and(operands.get(0).needs())
        .with(Trait.STATE, Trait.OTHER_SEAT);
  }
}
