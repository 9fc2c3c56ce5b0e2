package umwelt.formats.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What a single cell looks like. */
public final class Cells {
  private static final int LONGEST_NUMBER = 400;
  private static final Set<String> MISSING = Set.of("", "na", "nan", "n/a", "#n/a", "<na>", "null");
  private static final Pattern NUMBER =
      Pattern.compile(
          "[-+−–]?(?:[0-9]{1,3}(?:[.,][0-9]{3})++(?:[.,][0-9]++)?|[0-9]++(?:[.,][0-9]*+)?|[.,][0-9]++)"
              + "(?:[eE][-+−]?[0-9]{1,4})?");

  private Cells() {}

  /** With either decimal mark. */
  public static boolean isNumber(String cell) {
    return isDigits(cell)
        || (!cell.isEmpty()
            && cell.length() <= LONGEST_NUMBER
            && !Character.isLetter(cell.charAt(0))
            && NUMBER.matcher(cell).matches());
  }

  public static boolean isDigits(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  /** Whether it is empty, or what R, pandas or a spreadsheet writes for a missing value. */
  public static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Neither a number nor missing. */
  public static boolean isText(String cell) {
    return !isNumber(cell) && !isMissing(cell);
  }
}
