package umwelt.formats.rules.space;

import java.util.List;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;

/** The second operand's value at the cell whose number the first gives. */
public record AtCell() implements Operation {
  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).finiteValues(frame, rows);
    for (int row = 0; row < values.length; row++) {
      int cell = frame.positions().cellOf(values[row]);
      values[row] = cell < 0 ? Double.NaN : cell;
    }
    SeatRows known = rows.where(values, SeatRows.Test.KNOWN);
    int[] cells = rows.ints(known.size());
    for (int row = 0; row < cells.length; row++) {
      cells[row] = (int) values[known.origin(row)];
    }
    known.putBack(expression.operand(1).values(frame, known.atCells(cells)), values);
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return operands
        .get(1)
        .needs()
        .atCells()
        .and(operands.get(0).needs())
        .with(Needs.Trait.STATE, Needs.Trait.OTHER_SEAT);
  }
}
