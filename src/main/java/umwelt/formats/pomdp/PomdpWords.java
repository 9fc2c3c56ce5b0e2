package umwelt.formats.pomdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;

/** The words and colons of a .pomdp file, in which line ends mean nothing. */
final class PomdpWords {
  private record PomdpWord(String text, int line) {}

  private final String text;
  private final PomdpWord[] ahead = new PomdpWord[3];
  private int at;
  private int scannedLine = 1;
  private int line = 1;

  PomdpWords(String typed) {
    text = Text.plainPunctuation(typed);
    Arrays.setAll(ahead, i -> scan());
  }

  /** The line of the word last taken. */
  int line() {
    return line;
  }

  /** The words that are left on the line of the next one, as far as the next statement. */
  List<String> restOfLine(Source source) {
    List<String> words = new ArrayList<>();
    for (int first = ahead[0].line();
        ahead[0].line() == first && !peek().isEmpty() && !statementEnded(); ) {
      source.reserve(60);
      words.add(word("a name"));
    }
    return words;
  }

  /** Whether a colon and a single number come next, and then another statement or the end. */
  boolean seesLastValue() {
    return peek().equals(":")
        && Numerals.isNumber(ahead[1].text())
        && ahead[1].line() == line
        && (ahead[2].text().isEmpty()
            || (ahead[2].line() > line && ahead[2].text().matches("[TOR]")));
  }

  /** Whether the next word stands on the line of the last. */
  boolean lineGoesOn() {
    return !peek().isEmpty() && ahead[0].line() == line;
  }

  /** The next word; empty at the end. */
  String peek() {
    return ahead[0].text();
  }

  /** Whether the statement is over: the file ends here, or the next statement begins. */
  boolean statementEnded() {
    return peek().isEmpty()
        || ahead[1].text().equals(":")
        || (peek().equalsIgnoreCase("start")
            && ahead[2].text().equals(":")
            && (ahead[1].text().equalsIgnoreCase("include")
                || ahead[1].text().equalsIgnoreCase("exclude")));
  }

  boolean takes(String keyword) {
    boolean seen = peek().equalsIgnoreCase(keyword);
    if (seen) {
      advance();
    }
    return seen;
  }

  String word(String expected) {
    String word = peek();
    if (word.isEmpty() || word.equals(":")) {
      throw new BadInputException(
          "expected "
              + expected
              + ", but found "
              + (word.isEmpty() ? "the end of the file" : "a colon"));
    }
    advance();
    return word;
  }

  /** The words up to the next statement. */
  List<String> rest(Source source) {
    List<String> words = new ArrayList<>();
    while (!statementEnded()) {
      source.reserve(60);
      words.add(word("a name or a number"));
    }
    return words;
  }

  double number() {
    String word = word("a number");
    // The grammar lets a sign stand apart from its number.
    word += word.equals("-") || word.equals("+") ? word("a number") : "";
    return isZero(word) ? 0 : Numerals.parse(word);
  }

  /** Nearly all of a large matrix is 0 or 0.000000, which this spares the full parser. */
  private static boolean isZero(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (word.charAt(i) != '0' && !(i == 1 && word.charAt(i) == '.')) {
        return false;
      }
    }
    return true;
  }

  private void advance() {
    line = ahead[0].line();
    ahead[0] = ahead[1];
    ahead[1] = ahead[2];
    ahead[2] = scan();
  }

  private PomdpWord scan() {
    for (boolean comment = false; at < text.length(); at++) {
      char c = text.charAt(at);
      scannedLine += c == '\n' ? 1 : 0;
      comment = c == '#' || (comment && c != '\n');
      if (!comment && !Character.isWhitespace(c)) {
        int start = at++;
        boolean star =
            c == '*' && at < text.length() && "+-.0123456789".indexOf(text.charAt(at)) >= 0;
        while (c != ':' && !star && at < text.length() && !endsWord(text.charAt(at))) {
          at++;
        }
        return new PomdpWord(text.substring(start, at), scannedLine);
      }
    }
    return new PomdpWord("", scannedLine);
  }

  private static boolean endsWord(char c) {
    return c == ':' || c == '#' || Character.isWhitespace(c);
  }
}
