package umwelt.formats.rules.evaluation;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an expression does with its operands. Operations that do the same are equal. */
public interface Operation {
  /** A value for each row, in an array that is the caller's to change. */
  double[] values(Expression expression, Frame frame, SeatRows rows);

  default Needs needs(List<Expression> operands) {
    return Needs.ofAll(operands);
  }

  /** One row's value without rounding, or null if no more is known than {@link #values} gives. */
  default @Nullable BigDecimal unrounded(Expression expression, Frame frame, SeatRows row) {
    return null;
  }
}
