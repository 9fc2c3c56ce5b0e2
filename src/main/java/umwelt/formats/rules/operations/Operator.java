package umwelt.formats.rules.operations;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.SeatRows;

/**
 * A function of two numbers. Whatever is computed from something without a value has none either.
 */
public enum Operator {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  MOD,
  POWER,
  MIN,
  MAX,
  ATAN2,
  BELOW,
  AT_MOST,
  ABOVE,
  AT_LEAST,
  EQUAL;

  /** Numbers this close are equal, so that 0.1 * 3 is 0.3. */
  public static final double TOLERANCE = 1e-9;

  /** A number up to this is nothing beside one that has overflowed. */
  private static final double NEGLIGIBLE = 1e154;

  /** Enough to tell 1 from 1 less the smallest number. */
  private static final MathContext DIGITS = new MathContext(360);

  /** Puts each result in the place of its left operand. */
  void apply(double[] left, double[] right) {
    int finite =
        compares() ? Math.min(SeatRows.firstNotFinite(left), SeatRows.firstNotFinite(right)) : 0;
    if (finite > 0) {
      compare(left, right, finite);
    }
    for (int row = finite; row < left.length; row++) {
      left[row] = checked(left[row], right[row]);
    }
  }

  private boolean compares() {
    return this == BELOW || this == AT_MOST || this == ABOVE || this == AT_LEAST || this == EQUAL;
  }

  /**
   * For the first rows, which are finite. It reads signs, since a branch on the values would often
   * be mispredicted.
   */
  private void compare(double[] left, double[] right, int rows) {
    int ifBelow = (int) of(0, 1);
    int ifEqual = (int) of(0, 0);
    int ifAbove = (int) of(1, 0);
    for (int row = 0; row < rows; row++) {
      double difference = left[row] - right[row];
      int below = (int) (Double.doubleToRawLongBits(TOLERANCE + difference) >>> 63);
      int above = (int) (Double.doubleToRawLongBits(TOLERANCE - difference) >>> 63);
      left[row] = ifEqual + below * (ifBelow - ifEqual) + above * (ifAbove - ifEqual);
    }
  }

  /** Whether its result is finite only if both operands are. */
  boolean passesOnFaults() {
    return this == ADD || this == SUBTRACT || this == MULTIPLY;
  }

  /** For such an operator: without any check, in loops that the compiler can vectorise. */
  void applyUnchecked(double[] left, double[] right) {
    if (this == ADD) {
      for (int row = 0; row < left.length; row++) {
        left[row] += right[row];
      }
    } else if (this == SUBTRACT) {
      for (int row = 0; row < left.length; row++) {
        left[row] -= right[row];
      }
    } else {
      for (int row = 0; row < left.length; row++) {
        left[row] *= right[row];
      }
    }
  }

  double checked(double a, double b) {
    return Double.isFinite(a) && Double.isFinite(b) ? of(a, b) : ofUnusual(a, b);
  }

  @Nullable BigDecimal unrounded(BigDecimal a, BigDecimal b) {
    return switch (this) {
      case ADD -> a.add(b, DIGITS);
      case SUBTRACT -> a.subtract(b, DIGITS);
      case MULTIPLY -> a.multiply(b, DIGITS);
      case DIVIDE -> b.signum() == 0 ? null : a.divide(b, DIGITS);
      case MIN -> a.min(b);
      case MAX -> a.max(b);
      default -> Expression.decimal(of(a.doubleValue(), b.doubleValue()));
    };
  }

  private double of(double a, double b) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> b == 0 ? Double.NaN : a / b;
      case MOD -> remainder(a, b);
      case POWER -> a == 0 && b < 0 ? Double.NaN : StrictMath.pow(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case ATAN2 -> StrictMath.atan2(a + 0.0, b + 0.0);
      case BELOW -> b - a > TOLERANCE ? 1 : 0;
      case AT_MOST -> a - b > TOLERANCE ? 0 : 1;
      case ABOVE -> a - b > TOLERANCE ? 1 : 0;
      case AT_LEAST -> b - a > TOLERANCE ? 0 : 1;
      case EQUAL -> Math.abs(a - b) <= TOLERANCE ? 1 : 0;
    };
  }

  /**
   * It has the sign of the divisor. Only the exact form is right once a quotient loses its units.
   */
  private static double remainder(double a, double b) {
    if (Math.abs(a) < 0x1p52 * Math.min(1, Math.abs(b))) {
      return a - b * Math.floor(a / b);
    }
    double exact = a % b;
    return exact != 0 && (exact < 0) != (b < 0) ? exact + b : exact + 0.0;
  }

  /**
   * A number that has overflowed may be used where its size cannot matter, as in 1 / (1 +
   * exp(800)).
   */
  private double ofUnusual(double a, double b) {
    if (Double.isNaN(a) || Double.isNaN(b)) {
      return Double.NaN;
    }
    boolean harmless =
        switch (this) {
          case MIN, MAX -> true;
          case BELOW, AT_MOST, ABOVE, AT_LEAST, EQUAL -> a != b;
          case ADD, SUBTRACT -> Math.min(Math.abs(a), Math.abs(b)) < NEGLIGIBLE;
          case DIVIDE -> Math.abs(a) < NEGLIGIBLE;
          case MULTIPLY, MOD, POWER, ATAN2 -> false;
        };
    if (!harmless) {
      throw EvaluationFault.overflow();
    }
    return of(a, b);
  }
}
