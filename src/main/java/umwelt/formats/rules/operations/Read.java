package umwelt.formats.rules.operations;

import java.util.List;
import java.util.Optional;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.Use;

/** A variable's value. */
public record Read(Declared variable) implements Operation {
  /** The variable that an expression reads, if it does nothing else. */
  public static Optional<Use> plainly(Expression expression) {
    if (expression.operation() instanceof AtTime other) {
      return plainly(expression.operand(0)).map(use -> new Use(use.variable(), other.time()));
    }
    return expression.operation() instanceof Read read
        ? Optional.of(Use.now(read.variable))
        : Optional.empty();
  }

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] column = frame.column(variable);
    if (!variable.isOfCells() || rows.areCells()) {
      return rows.read(column);
    }
    int[] cells = frame.positions().cells(frame, rows);
    double[] values = rows.doubles(cells.length);
    for (int row = 0; row < values.length; row++) {
      values[row] = cells[row] < 0 ? Double.NaN : column[column.length == 1 ? 0 : cells[row]];
    }
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return Needs.of(variable);
  }
}
