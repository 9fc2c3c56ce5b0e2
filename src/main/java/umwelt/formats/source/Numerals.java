package umwelt.formats.source;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.model.BadInputException;

/** Reads numbers as people type them: 0.5, .5, 1/3, 1_000 and 1e3. */
public final class Numerals {
  private static final int LONGEST = 400;
  private static final String DIGITS = "[0-9]++(?:_[0-9]++)*+";
  private static final String DECIMAL =
      "[-+]?(?:" + DIGITS + "(?:\\.[0-9]*+)?|\\.[0-9]++)(?:[eE][-+]?[0-9]{1,4})?";
  private static final Pattern NUMBER =
      Pattern.compile("(" + DECIMAL + ")(?: */ *(" + DECIMAL + "))?");
  private static final Pattern WITH_COMMA = Pattern.compile("[-+]?[0-9]+,[0-9,.]+");
  private static final Pattern SEVERAL = Pattern.compile(DECIMAL + "\\s+[-+.0-9].*");

  private Numerals() {}

  public static boolean isNumber(String text) {
    return text.length() <= LONGEST && NUMBER.matcher(text.strip()).matches();
  }

  /** The number, or NaN for text that {@link #parse} refuses. */
  public static double parseOrNaN(String text) {
    try {
      return isNumber(text) ? parse(text) : Double.NaN;
    } catch (BadInputException notFinite) {
      return Double.NaN;
    }
  }

  /** A finite number, or a refusal that names the likely cause. */
  public static double parse(String text) {
    Matcher number = match(text);
    double value = Double.parseDouble(number.group(1).replace("_", ""));
    if (number.group(2) != null) {
      value /= Double.parseDouble(number.group(2).replace("_", ""));
    }
    if (!Double.isFinite(value)) {
      throw new BadInputException(text + " is not a finite number");
    }
    // Adding 0 turns −0 into 0.
    return value + 0.0;
  }

  /**
   * A whole number, read exactly. From 2^63 to 2^64 it wraps, so that every bit of a seed counts.
   */
  public static long parseWhole(String text) {
    Matcher number = match(text);
    BigDecimal value =
        number.group(2) == null
            ? new BigDecimal(number.group(1).replace("_", ""))
            : BigDecimal.valueOf(parse(text));
    if (value.signum() != 0 && value.stripTrailingZeros().scale() > 0) {
      throw new BadInputException(text + " is not a whole number");
    }
    if (value.toBigInteger().bitLength() > (value.signum() < 0 ? 63 : 64)) {
      throw new BadInputException(text + " does not fit in 64 bits");
    }
    return value.longValue();
  }

  private static Matcher match(String typed) {
    String text = typed.length() > LONGEST ? typed.substring(0, 20) + "…" : typed.strip();
    Matcher number = NUMBER.matcher(text);
    if (number.matches()) {
      return number;
    }
    String advice = "";
    if (WITH_COMMA.matcher(text).matches()) {
      advice = ". Write decimals with a point, and thousands without commas";
    } else if (SEVERAL.matcher(text).matches()) {
      advice = ". Is a comma missing between two numbers?";
    }
    throw new BadInputException("\"" + text + "\" is not a number" + advice);
  }
}
