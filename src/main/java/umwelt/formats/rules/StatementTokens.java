package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;

/** One statement of a .model file, as words to be taken from the front. */
final class StatementTokens {
  private static final String MARKS = ",:=";

  /** A declaration whose labels are written as a list is in a scenario or in Python. */
  private static final Pattern BRACKETED_LABELS =
      Pattern.compile(
          "(?im)^(\\h*+(?:factor|modality|actions|prefer)\\b[^:=\\n]*+[:=]\\h*+)[\\[{(]([^\\[\\]{}()#,]*+,[^\\[\\]{}()#]*+)[\\]})](?=\\h*+(?:#|$))");

  /** A word, a mark or a quoted label. {@code start} is its offset in the file. */
  private record Token(String text, boolean quoted, int line, int start) {}

  private final List<Token> tokens;
  private int next;

  private StatementTokens(List<Token> tokens) {
    this.tokens = tokens;
  }

  /** The file's statements: one to a line, unless the line ends in a comma or a colon. */
  static List<StatementTokens> split(Source source, String typed) {
    String text =
        BRACKETED_LABELS.matcher(Text.plainPunctuation(typed)).replaceAll("$1 $2 ") + "\n";
    List<StatementTokens> sentences = new ArrayList<>();
    List<Token> tokens = new ArrayList<>();
    boolean continues = false;
    for (int at = 0, line = 1; at < text.length(); ) {
      char c = text.charAt(at);
      if (c == '#') {
        at = text.indexOf('\n', at);
      } else if (Character.isWhitespace(c)) {
        at++;
        line += c == '\n' ? 1 : 0;
        if (c == '\n' && !tokens.isEmpty() && (!continues || at == text.length())) {
          sentences.add(new StatementTokens(tokens));
          tokens = new ArrayList<>();
        }
      } else {
        source.reserve(160);
        int end = endOfToken(text, at);
        if (end < 0) {
          throw source.fault(line, "a closing quote is missing");
        }
        int quote = isQuote(c) ? 1 : 0;
        tokens.add(new Token(text.substring(at + quote, end - quote), quote == 1, line, at));
        continues = c == ',' || c == ':';
        at = end;
      }
    }
    return sentences;
  }

  /** The line of the word last taken. */
  int line() {
    return tokens.get(Math.max(0, next - 1)).line();
  }

  boolean ended() {
    return next == tokens.size();
  }

  /** The text of the next word; empty at the end. */
  String peek() {
    return ended() ? "" : tokens.get(next).text();
  }

  /** Whether the word this far ahead is one of the keywords. A quoted word never is. */
  boolean sees(int ahead, String... keywords) {
    if (next + ahead >= tokens.size() || tokens.get(next + ahead).quoted()) {
      return false;
    }
    for (String keyword : keywords) {
      if (keyword.equalsIgnoreCase(tokens.get(next + ahead).text())) {
        return true;
      }
    }
    return false;
  }

  /** Takes the next word if it is one of the keywords. */
  boolean takes(String... keywords) {
    boolean seen = sees(0, keywords);
    next += seen ? 1 : 0;
    return seen;
  }

  /** As {@link #takes}, where a label could stand too: a label of that spelling wins. */
  boolean takesUnlessIn(NameIndex labels, String... keywords) {
    return labels.find(peek()) < 0 && takes(keywords);
  }

  void require(String keyword, String expected) {
    if (!takes(keyword)) {
      throw unexpected(expected);
    }
  }

  void requireEnd(String expected) {
    if (!ended()) {
      throw unexpected(expected);
    }
  }

  /** Takes a name or a label. */
  String word(String expected) {
    if (ended() || sees(0, ",", ":", "=")) {
      throw unexpected(expected);
    }
    return tokens.get(next++).text();
  }

  /** Takes a number, which may be a fraction or a percentage. */
  double number(String expected) {
    String text = word(expected);
    if (sees(0, ",") && next + 1 < tokens.size()) {
      Token after = tokens.get(next + 1);
      if (after.start() == tokens.get(next - 1).start() + text.length() + 1
          && Numerals.isNumber(after.text())) {
        throw new BadInputException(
            Source.quote(text + "," + after.text())
                + " looks like a decimal comma. Write a point, or a space after the comma");
      }
    }
    if (takes("/")) {
      text += "/" + word("a denominator");
    }
    if (text.endsWith("%")) {
      return Numerals.parse(text.substring(0, text.length() - 1)) / 100;
    }
    return Numerals.parse(text) / (takes("%") ? 100 : 1);
  }

  BadInputException unexpected(String expected) {
    String found = ended() ? "the end of the line" : Source.quote(peek());
    return new BadInputException("expected " + expected + ", but found " + found);
  }

  private static boolean isQuote(char c) {
    return c == '"' || c == '\'' || c == '‘';
  }

  private static int endOfToken(String text, int start) {
    char first = text.charAt(start);
    int end = start + 1;
    if (isQuote(first)) {
      for (char closer = first == '‘' ? '’' : first; text.charAt(end) != closer; end++) {
        if (text.charAt(end) == '\n') {
          return -1;
        }
      }
      return end + 1;
    }
    while (MARKS.indexOf(first) < 0 && !endsWord(text.charAt(end))) {
      end++;
    }
    return end;
  }

  private static boolean endsWord(char c) {
    return Character.isWhitespace(c) || c == '#' || MARKS.indexOf(c) >= 0;
  }
}
