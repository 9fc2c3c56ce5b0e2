package umwelt.formats.rules.operations;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.Remark;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;

/**
 * if(condition, a, b). A condition without a value takes the second branch.
 *
 * @param doubtful whether that may surprise the rule's author
 */
public record Conditional(boolean doubtful) implements Operation {
  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).values(frame, rows);
    if (doubtful && rows.where(values, Test.KNOWN).size() < values.length) {
      frame.remark(Remark.SECOND_BRANCH);
    }
    SeatRows first = rows.where(values, Test.TRUE);
    SeatRows second = rows.where(values, Test.NOT_TRUE);
    first.putBack(expression.operand(1).values(frame, first), values);
    second.putBack(expression.operand(2).values(frame, second), values);
    return values;
  }

  @Override
  public @Nullable BigDecimal unrounded(Expression expression, Frame frame, SeatRows row) {
    boolean holds = Expression.isTrue(expression.operand(0).values(frame, row)[0]);
    return expression.operand(holds ? 1 : 2).unrounded(frame, row);
  }
}
