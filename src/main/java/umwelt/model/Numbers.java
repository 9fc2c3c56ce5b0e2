package umwelt.model;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers for people to read, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /** Six significant digits at most. */
  public static String brief(double value) {
    return brief(value, 6);
  }

  public static String brief(double value, int digits) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    return size < 1e-6 || size >= 1e15 ? rounded.toString() : rounded.toPlainString();
  }

  /** A count with its thousands set apart; a huge one as a power of ten. */
  public static String count(double value) {
    if (value >= 1e15) {
      return Double.isFinite(value) ? brief(value, 2).replace("E+", "e") : "over 1e308";
    }
    StringBuilder digits = new StringBuilder(Long.toString(Math.round(value)));
    for (int i = digits.length() - 3; i > 0; i -= 3) {
      digits.insert(i, ',');
    }
    return digits.toString();
  }

  public static String count(long value) {
    return count((double) value);
  }

  public static String count(long value, String noun) {
    return count((double) value, noun);
  }

  /** "1 agent", "2,000 agents". */
  public static String count(double value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }
}
