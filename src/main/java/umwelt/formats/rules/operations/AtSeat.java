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
      double number = values[known.origin(row)];
      long nearest = Math.round(number % frame.seats());
      if (Math.abs(number - Math.rint(number)) > Operator.TOLERANCE) {
        frame.remark(Remark.ROUNDED_SEAT);
      }
      seats[row] = Math.floorMod(nearest - 1, frame.seats());
    }
    known.putBack(expression.operand(1).values(frame, known.at(seats)), values);
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return operands
        .get(1)
        .needs()
        .without(Trait.SEAT)
        .and(operands.get(0).needs())
        .with(Trait.STATE);
  }
}
