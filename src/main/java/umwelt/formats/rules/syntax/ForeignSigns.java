package umwelt.formats.rules.syntax;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.formats.source.Source;

/** What to write in place of the signs of other languages. */
final class ForeignSigns {
  private static final List<Map.Entry<Pattern, String>> ADVICE =
      List.of(
          Map.entry(Pattern.compile("= ?<.?$"), "Write <= for \"at most\""),
          Map.entry(Pattern.compile("= ?>.?$"), "Write >= for \"at least\""),
          Map.entry(Pattern.compile("(<>|~=?).?$"), "Write \"is not\""),
          Map.entry(Pattern.compile("&.?$"), "Write \"and\""),
          Map.entry(Pattern.compile("\\|.?$"), "Write \"or\""),
          Map.entry(Pattern.compile("![^=]?$|! ?\\w.?$"), "Write \"not\""),
          Map.entry(Pattern.compile("[^0-9]% ?[%\\w(].?$"), "Write \"mod\" for a remainder"));

  private ForeignSigns() {}

  /**
   * A further sentence for a mistake, or nothing. The text ends with the first letters of the
   * unexpected word.
   */
  static String advice(String text) {
    for (Map.Entry<Pattern, String> entry : ADVICE) {
      if (entry.getKey().matcher(text).find()) {
        return ". " + entry.getValue();
      }
    }
    Matcher comma = StatementTokens.DECIMAL_COMMA.matcher(text);
    return comma.find() && text.substring(Math.max(0, text.length() - 2)).startsWith(",")
        ? ". It looks like a decimal comma after "
            + Source.quote(text.substring(comma.start(), comma.start(1)))
            + ". Write a point"
        : "";
  }
}
