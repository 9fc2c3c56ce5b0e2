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
  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).values(frame, rows);
    for (int i = 0; i < operators.size(); i++) {
      operators.get(i).apply(values, expression.operand(i + 1).values(frame, rows));
    }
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
