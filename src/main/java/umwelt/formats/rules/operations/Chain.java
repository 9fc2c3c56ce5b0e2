package umwelt.formats.rules.operations;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;

/** Operators between the operands, applied from left to right. A long sum is so one level deep. */
public record Chain(List<Operator> operators) implements Operation {
  /** So many operands may be held at once. */
  private static final int MOST_HELD = 8;

  /** Fewer rows gain nothing from a quicker loop. */
  private static final int FEWEST_ROWS = 32;

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    if (rows.size() >= FEWEST_ROWS && operators.size() < MOST_HELD && passOnFaults()) {
      return checkedOnce(expression, frame, rows);
    }
    double[] values = expression.operand(0).values(frame, rows);
    for (int i = 0; i < operators.size(); i++) {
      int mark = rows.mark();
      operators.get(i).apply(values, expression.operand(i + 1).values(frame, rows));
      rows.release(mark);
    }
    return values;
  }

  private boolean passOnFaults() {
    for (int i = 0; i < operators.size(); i++) {
      if (!operators.get(i).passesOnFaults()) {
        return false;
      }
    }
    return true;
  }

  /** Works out all rows without checks, and then again those whose results are not finite. */
  private double[] checkedOnce(Expression expression, Frame frame, SeatRows rows) {
    double[] values = rows.doubles(rows.size());
    int mark = rows.mark();
    double[][] operands = new double[operators.size() + 1][];
    for (int i = 0; i < operands.length; i++) {
      operands[i] = expression.operand(i).values(frame, rows);
    }
    System.arraycopy(operands[0], 0, values, 0, values.length);
    for (int i = 0; i < operators.size(); i++) {
      operators.get(i).applyUnchecked(values, operands[i + 1]);
    }
    for (int row = SeatRows.firstNotFinite(values); row < values.length; row++) {
      if (!Double.isFinite(values[row])) {
        values[row] = operands[0][row];
        for (int i = 0; i < operators.size(); i++) {
          values[row] = operators.get(i).checked(values[row], operands[i + 1][row]);
        }
      }
    }
    rows.release(mark);
    return values;
  }

  @Override
  public @Nullable BigDecimal unrounded(Expression expression, Frame frame, SeatRows row) {
    BigDecimal value = expression.operand(0).unrounded(frame, row);
    for (int i = 0; i < operators.size() && value != null; i++) {
      BigDecimal operand = expression.operand(i + 1).unrounded(frame, row);
      value = operand == null ? null : operators.get(i).unrounded(value, operand);
    }
    return value;
  }
}
