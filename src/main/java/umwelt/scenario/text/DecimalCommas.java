package umwelt.scenario.text;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a comma in a list that parts two entries, but looks like a decimal point. */
final class DecimalCommas {
  private static final Pattern COMMENT = Pattern.compile("(?:#|//).*+");
  private static final Pattern SPACED = Pattern.compile(",\\h++\\S|[^,\\s]\\h*+\\n\\s*+\\S");
  private static final Pattern JOINED =
      Pattern.compile("(?<![\\w.+-])([-+]?[0-9]++),([0-9]++)(?![\\w./])");
  private static final int LONGEST_SHOWN = 60;

  private DecimalCommas() {}

  /** {@code entries} is the text between the brackets. */
  static Optional<String> warning(String entries) {
    String text = COMMENT.matcher(entries).replaceAll("").strip();
    boolean spacedElsewhere = SPACED.matcher(text).find();
    for (Matcher joined = JOINED.matcher(text); !text.contains("\"") && joined.find(); ) {
      if (spacedElsewhere || joined.group(1).equals("-0") || joined.group(2).matches("0[0-9]+")) {
        String[] read = text.split("\\s*+[,\\n][,\\s]*+", 0);
        String shown = String.join(", ", read);
        return Optional.of(
            "the comma in "
                + joined.group()
                + " parts two entries, so the list is read as "
                + read.length
                + " values: "
                + (shown.length() > LONGEST_SHOWN ? shown.substring(0, LONGEST_SHOWN) + "…" : shown)
                + ". If it is a decimal comma, write "
                + joined.group(1)
                + "."
                + joined.group(2)
                + "; if not, put a space after it");
      }
    }
    return Optional.empty();
  }
}
