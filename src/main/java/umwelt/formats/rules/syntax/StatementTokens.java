package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;

/**
 * One statement of a rule file, as words to be taken from the front. A label may hold any sign, so
 * a word such as 1-noise is cut only where arithmetic is read, and only if it names nothing whole.
 */
public final class StatementTokens {
  private static final String MARKS = ",:=";
  private static final String SIGNS = "()+-*/^<>!%×·≤≥≠";
  private static final String[] CONTINUERS = {"and", "or", "with", "where", "+", "-", "*", "/"};
  private static final int LONGEST_NAME_IN_ARITHMETIC = 200;
  private static final int LONGEST_LOOK_AHEAD = 100;

  /** How many characters around a mistake are searched for its cause. */
  private static final int NEARBY = 24;

  static final Pattern DECIMAL_COMMA = Pattern.compile("(?<![\\w.])[0-9]+(,)[0-9]+(?![0-9.])");

  /** A declaration whose labels are written as a list is in a scenario or in Python. */
  private static final Pattern BRACKETED_LABELS =
      Pattern.compile(
          "(?im)^(\\h*+(?:(?:shared|lasting|unobserved|kept|fresh|cell)\\h++){0,2}(?:factor|modality|actions|prefer|trait|phases)\\b[^:=\\n"
              + "]*+[:=]\\h*+)[\\[{(]([^\\[\\]{}()#,]*+,[^\\[\\]{}()#]*+)[\\]})](?=\\h*+(?:#|$))");

  /** A word, a mark or a quoted label. {@code start} is its offset in the file. */
  private record Token(String text, boolean quoted, int line, int start) {}

  private final String file;
  private final List<Token> tokens;
  private int next;

  private StatementTokens(String file, List<Token> tokens) {
    this.file = file;
    this.tokens = tokens;
  }

  /**
   * The file's statements: one to a line, unless a line ends in a comma or a colon, or the next
   * begins with "and" or the like.
   */
  public static List<StatementTokens> split(Source source, String typed) {
    return split(source, typed, line -> line);
  }

  /**
   * The same for text that was made from a file. {@code lineInFile} tells where each of its lines
   * is from.
   */
  static List<StatementTokens> split(Source source, String typed, IntUnaryOperator lineInFile) {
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
          append(new StatementTokens(text, tokens), sentences);
          tokens = new ArrayList<>();
        }
      } else {
        source.reserve(160);
        int end = endOfToken(text, at);
        if (end < 0) {
          throw source.fault(lineInFile.applyAsInt(line), "a closing quote is missing");
        }
        int quote = isQuote(c) ? 1 : 0;
        tokens.add(
            new Token(
                text.substring(at + quote, end - quote),
                quote == 1,
                lineInFile.applyAsInt(line),
                at));
        continues = c == ',' || (c == ':' && !isRoleHeading(tokens));
        at = end;
      }
    }
    return sentences;
  }

  private static void append(StatementTokens sentence, List<StatementTokens> sentences) {
    if (!sentences.isEmpty() && sentence.sees(0, CONTINUERS) && !sentence.seesVerb(1)) {
      sentences.get(sentences.size() - 1).tokens.addAll(sentence.tokens);
    } else {
      sentences.add(sentence);
    }
  }

  private static boolean isRoleHeading(List<Token> tokens) {
    return tokens.size() == 3
        && (tokens.get(0).text.equalsIgnoreCase("role")
            || tokens.get(0).text.equalsIgnoreCase("every"));
  }

  /** The line of the word last taken. */
  public int line() {
    return tokens.get(Math.max(0, next - 1)).line();
  }

  public boolean ended() {
    return next == tokens.size();
  }

  /** The text of the next word; empty at the end. */
  public String peek() {
    return ended() ? "" : tokens.get(next).text();
  }

  public boolean seesVerb(int ahead) {
    return sees(ahead, "is", "shows", "becomes", "stays", "starts");
  }

  /** Whether the word this far ahead is one of the keywords. A quoted word never is. */
  public boolean sees(int ahead, String... keywords) {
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
  public boolean takes(String... keywords) {
    boolean seen = sees(0, keywords);
    next += seen ? 1 : 0;
    return seen;
  }

  /** As {@link #takes}, where a label could stand too: a label of that spelling wins. */
  public boolean takesUnlessIn(NameIndex labels, String... keywords) {
    return labels.find(peek()) < 0 && takes(keywords);
  }

  public void require(String keyword, String expected) {
    if (!takes(keyword)) {
      throw unexpected(expected);
    }
  }

  public void requireEnd(String expected) {
    if (!ended()) {
      throw unexpected(expected);
    }
  }

  /** Takes a name or a label. */
  public String word(String expected) {
    if (ended() || sees(0, ",", ":", "=")) {
      throw unexpected(expected);
    }
    return tokens.get(next++).text();
  }

  /**
   * Takes the name of a file in the same folder, which can be stored beside this one with a run.
   */
  public String fileBeside() {
    String name = word("a file's name");
    if (name.contains("/") || name.contains("\\") || name.isBlank()) {
      throw new BadInputException(
          "a file that is named here must stand in the same folder. Move it here, and give its name"
              + " alone");
    }
    return name;
  }

  /** Takes the rest, to be parsed later. */
  StatementTokens rest() {
    return first(remaining());
  }

  /** The same for so many words. */
  StatementTokens first(int words) {
    next += words;
    return new StatementTokens(file, new ArrayList<>(tokens.subList(next - words, next)));
  }

  /** The text of the word this far ahead; empty past the end. */
  public String peek(int ahead) {
    return next + ahead < tokens.size() ? tokens.get(next + ahead).text() : "";
  }

  /** Where the next word begins in the file, or where the last one ends. */
  int position() {
    Token last = tokens.get(tokens.size() - 1);
    return ended() ? last.start + last.text.length() : tokens.get(next).start;
  }

  /** What has been taken since a position, in lower case and without spaces. */
  String lettersSince(int position) {
    return file.substring(position, position()).replaceAll("\\s", "").toLowerCase(Locale.ROOT);
  }

  /** How many words are left. */
  public int remaining() {
    return tokens.size() - next;
  }

  boolean isQuoted(int ahead) {
    return next + ahead < tokens.size() && tokens.get(next + ahead).quoted();
  }

  /**
   * The longest beginning of the next word that is known and ends before a sign; empty if there is
   * none.
   */
  String name(Predicate<String> known) {
    String word = peek();
    if (known.test(word)) {
      return word;
    }
    for (int end = Math.min(word.length() - 1, LONGEST_NAME_IN_ARITHMETIC);
        end > 0 && !isQuoted(0);
        end--) {
      if (SIGNS.indexOf(word.charAt(end)) >= 0 && known.test(word.substring(0, end))) {
        return word.substring(0, end);
      }
    }
    return "";
  }

  /** The next word up to a sign that no name is likely to hold. */
  String plainWord() {
    String word = peek();
    for (int end = 1; end < word.length() && !isQuoted(0); end++) {
      if (word.charAt(end) != '-' && SIGNS.indexOf(word.charAt(end)) >= 0) {
        return word.substring(0, end);
      }
    }
    return word;
  }

  /** Takes this beginning of the next word, and returns it. */
  String cut(String beginning) {
    Token token = tokens.get(next);
    if (beginning.length() == token.text.length()) {
      next++;
    } else {
      tokens.set(
          next,
          new Token(
              token.text.substring(beginning.length()),
              false,
              token.line,
              token.start + beginning.length()));
    }
    return beginning;
  }

  boolean seesSign(String sign) {
    return !isQuoted(0) && peek().startsWith(sign);
  }

  boolean takesSign(String... signs) {
    for (String sign : signs) {
      if (seesSign(sign)) {
        cut(sign);
        return true;
      }
    }
    return false;
  }

  /** As {@link #takes}, also where a bracket or a sign follows without a space. */
  boolean takesWord(String... keywords) {
    String word = plainWord();
    boolean seen = !isQuoted(0) && Arrays.stream(keywords).anyMatch(word::equalsIgnoreCase);
    if (seen) {
      cut(word);
    }
    return seen;
  }

  /** If a comma between digits comes next, the number that it would be part of. Otherwise empty. */
  String decimalComma() {
    Matcher number =
        DECIMAL_COMMA
            .matcher(file)
            .region(Math.max(0, position() - NEARBY), Math.min(file.length(), position() + NEARBY));
    while (number.find()) {
      if (number.start(1) == position()) {
        return number.group();
      }
    }
    return "";
  }

  boolean isSpaceAfterMark() {
    return Character.isWhitespace(file.charAt(position() + 1));
  }

  /** Refuses a number that goes on after a comma, as 0,9 does. */
  void requireNoDecimalComma() {
    if (sees(1, ",")
        && remaining() > 2
        && Numerals.isNumber(peek())
        && Numerals.isNumber(peek(2))
        && tokens.get(next + 2).start() == tokens.get(next).start() + peek().length() + 1) {
      throw new BadInputException(
          Source.quote(peek() + "," + peek(2))
              + " looks like a decimal comma. Write a point, or a space after the comma");
    }
  }

  /**
   * Whether, from some way ahead, one of the keywords comes before any of the ends, outside
   * brackets. A comparison's sign counts as the keyword "=".
   */
  boolean comesBefore(int from, String[] keywords, String... ends) {
    boolean signs = Arrays.asList(keywords).contains("=");
    for (int ahead = from, depth = 0;
        ahead < remaining() && !(depth == 0 && sees(ahead, ends));
        ahead++) {
      if (depth == 0 && ahead > from && sees(ahead, keywords)) {
        return true;
      }
      if (ahead - from > LONGEST_LOOK_AHEAD) {
        return false;
      }
      for (char c : isQuoted(ahead) ? new char[0] : peek(ahead).toCharArray()) {
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        if (depth < 0 || (depth == 0 && signs && "<>≤≥≠".indexOf(c) >= 0)) {
          return depth == 0;
        }
      }
    }
    return false;
  }

  public BadInputException unexpected(String expected) {
    String found = ended() ? "the end of the line" : Source.quote(peek());
    String read =
        file.substring(
            Math.max(tokens.get(0).start, position() - NEARBY),
            ended() ? position() : Math.min(file.length(), position() + 2));
    return new BadInputException(
        "expected " + expected + ", but found " + found + ForeignSigns.advice(read));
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
