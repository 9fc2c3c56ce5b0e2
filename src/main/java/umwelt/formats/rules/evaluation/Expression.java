package umwelt.formats.rules.evaluation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;

/**
 * An operation with its operands, which is evaluated for many rows at once.
 *
 * <p>A label is its position, true is 1 and false is 0. NaN stands for no value, such as the action
 * of an agent that waited. Infinity stands for a number too large to hold, and is never stored.
 */
public final class Expression {
  /** Evaluation takes a few frames of the stack for each level. */
  private static final int DEEPEST = 500;

  private static final MathContext AS_TYPED = new MathContext(15);

  private final Operation operation;
  private final List<Expression> operands;
  private final Needs needs;
  private final int depth;
  private final int hash;
  private final boolean sameForAll;
  private boolean folded;
  private double constant;

  /** Where a frame keeps what is known of it, or −1. Equal expressions have the same place. */
  private int memo = -1;

  private boolean keepsValues;

  private Expression(Operation operation, List<Expression> operands) {
    this.operation = operation;
    this.operands = List.copyOf(operands);
    needs = operation.needs(this.operands);
    int below = 0;
    for (Expression operand : operands) {
      below = Math.max(below, operand.depth);
    }
    depth = below + 1;
    if (depth > DEEPEST) {
      throw new BadInputException(
          "this is nested more than "
              + DEEPEST
              + " deep, with every let written out. Keep a part of it in a number");
    }
    hash = 31 * operation.hashCode() + this.operands.hashCode();
    sameForAll =
        !needs.isPerSeat()
            && !needs.has(Needs.Trait.CHANCE)
            && !needs.has(Needs.Trait.WEIGHT)
            && !operands.isEmpty();
  }

  public static Expression of(Operation operation, Expression... operands) {
    return of(operation, List.of(operands));
  }

  /** One that reads nothing is worked out at once. */
  public static Expression of(Operation operation, List<Expression> operands) {
    Expression expression = new Expression(operation, operands);
    if (expression.needs.isConstant() && !expression.needs.has(Needs.Trait.DRAWN_PARAMETER)) {
      try {
        expression.constant = expression.value(Frame.empty());
        expression.folded = true;
      } catch (EvaluationFault deferred) {
        // It is a fault only if a rule comes to need it.
      }
    }
    return expression;
  }

  public static boolean isTrue(double value) {
    return value != 0 && !Double.isNaN(value);
  }

  public Operation operation() {
    return operation;
  }

  public List<Expression> operands() {
    return operands;
  }

  public Expression operand(int position) {
    return operands.get(position);
  }

  public Needs needs() {
    return needs;
  }

  /** Whether it always has this value. */
  public boolean is(double value) {
    return folded && constant == value;
  }

  /** Whether it is the same in every state, and has a value as far as can be told. */
  boolean isAlwaysKnown() {
    return needs.isConstant() && !(folded && Double.isNaN(constant));
  }

  /** Its value if that is always the same finite number, or else NaN. */
  public double constantOrNaN() {
    return folded && Double.isFinite(constant) ? constant : Double.NaN;
  }

  /** A value for each row, in an array that is the caller's to change. */
  public double[] values(Frame frame, SeatRows rows) {
    if (folded || rows.size() == 0) {
      return rows.filled(constant);
    } else if (sameForAll && rows.size() > 1 && !frame.bindsBySeat(needs)) {
      return rows.filled(values(frame, rows.row(0))[0]);
    }
    return keepsValues && !frame.changesInPlace() && !rows.areCells()
        ? memo(frame).values(this, frame, rows)
        : operation.values(this, frame, rows);
  }

  /** The same where a number that is too large is a fault. */
  public double[] finiteValues(Frame frame, SeatRows rows) {
    double[] values = values(frame, rows);
    for (int row = SeatRows.firstNotFinite(values); row < values.length; row++) {
      if (Double.isInfinite(values[row])) {
        throw EvaluationFault.overflow();
      }
    }
    return values;
  }

  /** At the first seat. */
  public double value(Frame frame) {
    return values(frame, SeatRows.FIRST)[0];
  }

  /**
   * One row's value, with sums, products and quotients left unrounded. Null if it is not finite.
   */
  public @Nullable BigDecimal unrounded(Frame frame, SeatRows row) {
    BigDecimal exact = operation.unrounded(this, frame, row);
    return exact != null ? exact : decimal(values(frame, row)[0]);
  }

  /** A number as it would have been typed, so that 0.1 is a tenth. Null if it is not finite. */
  public static @Nullable BigDecimal decimal(double value) {
    if (!Double.isFinite(value)) {
      return null;
    }
    BigDecimal binary = new BigDecimal(value);
    BigDecimal typed = binary.round(AS_TYPED);
    return typed.doubleValue() == value ? typed : binary;
  }

  /** Gives it a place in every frame. Call it before any frame is made. */
  public void keepAt(int place, boolean valuesToo) {
    memo = place;
    keepsValues = valuesToo;
  }

  /** What has been worked out for it since anything that it reads last changed. */
  public Memo memo(Frame frame) {
    return memo < 0 ? new Memo() : frame.memo(memo, needs);
  }

  @Override
  public boolean equals(Object other) {
    return this == other
        || (other instanceof Expression expression
            && hash == expression.hash
            && operation.equals(expression.operation)
            && operands.equals(expression.operands));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
