package umwelt.formats.rules.operations;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;

/** A function of one number. */
public enum Unary implements Operation {
  ABS,
  CEIL,
  COS,
  EXP,
  FLOOR,
  LN,
  ROUND,
  SIGMOID,
  SIGN,
  SIN,
  SQRT,
  KNOWN,
  NEGATIVE,
  PERCENT,
  NOT;

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    boolean needsFinite =
        this == LN || this == SIN || this == COS || this == SQRT || this == PERCENT;
    double[] values =
        needsFinite
            ? expression.operand(0).finiteValues(frame, rows)
            : expression.operand(0).values(frame, rows);
    for (int row = 0; row < values.length; row++) {
      values[row] = of(values[row]);
    }
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return operands.get(0).needs().and(Needs.NOTHING);
  }

  @Override
  public @Nullable BigDecimal unrounded(Expression expression, Frame frame, SeatRows row) {
    if (this == SIGMOID) {
      BigDecimal odds =
          Expression.decimal(StrictMath.exp(-expression.operand(0).values(frame, row)[0]));
      return odds == null
          ? null
          : Operator.DIVIDE.unrounded(BigDecimal.ONE, BigDecimal.ONE.add(odds));
    }
    BigDecimal operand =
        this == NEGATIVE || this == PERCENT ? expression.operand(0).unrounded(frame, row) : null;
    return operand == null ? null : this == NEGATIVE ? operand.negate() : operand.movePointLeft(2);
  }

  double of(double x) {
    return switch (this) {
      case ABS -> Math.abs(x);
      case CEIL -> Math.ceil(x - Operator.TOLERANCE);
      case COS -> StrictMath.cos(x);
      case SIN -> StrictMath.sin(x);
      case EXP -> StrictMath.exp(x);
      case FLOOR -> Math.floor(x + Operator.TOLERANCE);
      case LN -> x > 0 ? StrictMath.log(x) : Double.NaN;
      case ROUND -> Math.floor(x + 0.5);
      case SIGMOID -> 1 / (1 + StrictMath.exp(-x));
      case SIGN -> Math.signum(x);
      case SQRT -> Math.sqrt(x);
      case KNOWN -> Double.isNaN(x) ? 0 : 1;
      case NEGATIVE -> -x;
      case PERCENT -> x / 100;
      case NOT -> Double.isNaN(x) ? x : x == 0 ? 1 : 0;
    };
  }
}
