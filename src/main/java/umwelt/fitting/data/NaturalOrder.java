package umwelt.fitting.data;

import java.util.Locale;
import java.util.regex.Pattern;

/** The order in which people count names: p2 comes before p10, and P2 is p2. */
final class NaturalOrder {
  private static final Pattern DIGITS = Pattern.compile("[0-9]+");

  /** PsychoPy used to put dates such as 2021_Mar_01 into the names of its files. */
  private static final Pattern MONTH = Pattern.compile("(?<=[0-9]{4}[-_])[a-z]{3}(?=[-_][0-9])");

  private NaturalOrder() {}

  /** A text that sorts as the name should. */
  static String key(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    String numbered =
        MONTH
            .matcher(lower)
            .replaceAll(
                word ->
                    DateFormat.month(word.group()) > 0
                        ? Integer.toString(DateFormat.month(word.group()))
                        : word.group());
    return DIGITS
            .matcher(numbered)
            .replaceAll(
                digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group())
        + "\0"
        + lower;
  }
}
