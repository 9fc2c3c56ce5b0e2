package umwelt.scenario.text;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.model.BadInputException;

/**
 * Walks over HOCON text for what its parser lets pass or cannot survive: keys given twice, deep
 * nesting, and commas that change the meaning. Syntax errors are left to the parser.
 */
final class HoconPrecheck {
  private static final int DEEPEST = 32;

  /** The parser joins the words of a value in quadratic time. */
  private static final int LONGEST_UNQUOTED = 4000;

  private static final int LONGEST_LOOK_BACK = 200;

  private static final Pattern INCLUDE =
      Pattern.compile("include\\s+((?:\\w++\\(\\s*+){0,2})(\"(?:[^\"\\\\\\n]|\\\\.)*+\")[ \\t)]*");
  private static final Pattern NEXT_KEY = Pattern.compile("[\\w.-]++\\h*+[=:{]");
  private static final Pattern DECIMAL_COMMAS =
      Pattern.compile("\\[\\s*(-?\\d+,\\d+(?:, +-?\\d+,\\d+|; *-?\\d+))");

  /** An opening bracket that is closed within the same value. */
  private static final Pattern CLOSED = Pattern.compile("\\([^\\n=:{}\\[\\]#]{0,1000}\\)");

  /** A row of a map, from a wall on, which HOCON would drop as a comment. */
  private static final Pattern WALLS =
      Pattern.compile("(?im)#[#.SFGH*1-9]*+['’]?\\h*+(?:[,\\]]|$)");

  /** Hears of each included name, the path at which it is included, and the file and line. */
  @FunctionalInterface
  interface Includer {
    void include(String name, List<String> path, String origin);
  }

  private final char[] text;
  private final String source;
  private final String file;
  private final Outline outline;
  private final List<String> root;
  private final Includer includes;
  private final BitSet signs = new BitSet();
  private int at;
  private int line = 1;
  private boolean inMap;

  /**
   * The first key that stands no further in than the line that opened its section, and that line.
   */
  private int outdented;

  private int outdentedFrom;

  HoconPrecheck(String source, String file, List<String> root, Outline outline, Includer includes) {
    this.source = source;
    this.text = source.toCharArray();
    this.file = file;
    this.root = root;
    this.outline = outline;
    this.includes = includes;
  }

  /**
   * Returns the text as HOCON allows it: without plus signs before numbers, and with the signs of
   * arithmetic in quotes.
   */
  String run() {
    if (skipBlanks(true) && text[at] == '[') {
      throw fault("a scenario is made of KEY = VALUE, and this is a list");
    }
    boolean braced = take('{');
    section(root, braced);
    if (skipBlanks(true)) {
      throw fault("there is more after the closing }. Is a } too early?");
    }
    StringBuilder allowed = new StringBuilder(text.length);
    for (int i = 0; i < text.length; i++) {
      allowed.append(signs.get(i) ? "\"" : "").append(text[i]).append(signs.get(i) ? "\"" : "");
    }
    return allowed.toString();
  }

  private void section(List<String> path, boolean braced) {
    Set<String> opened = new HashSet<>();
    int firstLine = line;
    int indent = indentAt(at - 1);
    while (skipBlanks(true) && text[at] != '}') {
      if (braced
          && outdented == 0
          && line > firstLine
          && path.size() > root.size()
          && beginsLineWithin(indent)) {
        outdented = line;
        outdentedFrom = firstLine;
      }
      Matcher include = INCLUDE.matcher(source).region(at, text.length);
      if (take('{')) {
        throw fault("this { has no key before it");
      } else if (include.lookingAt()) {
        if (include.group(1).contains("url")) {
          throw fault("a scenario cannot include a URL. Save the file in the scenario's folder");
        }
        includes.include(keysOf(include.group(2)).get(0), path, origin());
        advanceTo(include.end());
      } else if (text[at] == '[') {
        throw fault("this [ has no key before it");
      } else if (!take(',') && !take(']')) {
        field(path, opened);
      }
    }
    boolean closed = take('}');
    if (closed && !braced) {
      throw fault("this } closes nothing. Is a { missing before it?");
    }
    if (braced && !closed) {
      line = outdented > 0 ? outdentedFrom : firstLine;
      throw fault(
          "the { on this line is never closed. "
              + (outdented > 0 ? "Is a } missing before line " + outdented + "?" : "Add a }"));
    }
  }

  /** How far the line that holds a position is indented. Only its last characters are searched. */
  private int indentAt(int position) {
    int start = Math.max(0, position);
    while (start > 0 && text[start - 1] != '\n' && position - start < LONGEST_LOOK_BACK) {
      start--;
    }
    int end = start;
    while (end < position && Character.isWhitespace(text[end])) {
      end++;
    }
    return end - start;
  }

  private boolean beginsLineWithin(int indent) {
    int start = at;
    while (start > 0
        && at - start <= indent
        && (text[start - 1] == ' ' || text[start - 1] == '\t')) {
      start--;
    }
    return start > 0 && at - start <= indent && text[start - 1] == '\n';
  }

  private void field(List<String> parent, Set<String> opened) {
    int start = at;
    while (at < text.length && "=:{}[],\n#".indexOf(text[at]) < 0 && !source.startsWith("+=", at)) {
      skipToken();
    }
    String key = source.substring(start, at).strip();
    int keyLine = line;
    skipBlanks(true);
    boolean appends = take('+');
    if (!take('=') && !take(':') && (at == text.length || text[at] != '{')) {
      line = keyLine;
      boolean split = key.matches("\\d[\\d_.]*") && start > 1 && text[start - 1] == ',';
      throw fault(
          split
              ? "a comma splits this number. Write decimals with a point, and thousands without commas"
              : "expected KEY = VALUE, but found \"" + abridged(key) + "\"");
    }
    boolean ended = !skipBlanks(true) || text[at] == '}' || text[at] == ',';
    if (ended || (line > keyLine && NEXT_KEY.matcher(source).region(at, text.length).lookingAt())) {
      line = keyLine;
      throw fault(abridged(key) + " has no value. Give it one, or take the key out");
    }
    List<String> path = deeper(parent, keysOf(key));
    if (!opened.add(path.get(parent.size()))) {
      outline.reopen(origin());
    }
    value(path, appends ? List.of(path) : List.of());
  }

  /** Reads up to the end of a value, which may be several values joined together. */
  private void value(List<String> path, List<List<String>> implied) {
    Outline.Field field = new Outline.Field(path, origin());
    field.references.addAll(implied);
    char previous = 0;
    boolean onlySections = true;
    int pieces = 0;
    int brackets = 0;
    while (skipBlanks(false) && (brackets > 0 ? "}]\n" : ",}]\n").indexOf(text[at]) < 0) {
      int start = at;
      char first = text[at];
      if (++pieces > LONGEST_UNQUOTED) {
        throw fault("a value this long must be in quotes");
      }
      if (first == previous && (first == '[' || (first == '{' && isItem(path)))) {
        throw fault("a comma is missing between two entries of a list, which would join them");
      }
      if (take('{')) {
        section(path, true);
      } else if (first == '[') {
        list(path);
      } else if (source.startsWith("${", at)) {
        reference(field);
      } else {
        boolean signed = first == '+' && at + 1 < text.length && Character.isDigit(text[at + 1]);
        text[at] = signed && previous == 0 ? ' ' : first;
        brackets +=
            first == '(' && CLOSED.matcher(source).region(at, text.length).lookingAt()
                ? 1
                : first == ')' && brackets > 0 ? -1 : 0;
        signs.set(at, "+*^,".indexOf(text[at]) >= 0 && !inMap);
        skipToken();
        field.addCharacters(at - start);
      }
      onlySections &= first == '{';
      previous = first;
    }
    outline.add(field, !onlySections && field.references.isEmpty());
  }

  private void list(List<String> path) {
    Matcher commas = DECIMAL_COMMAS.matcher(source).region(at, text.length);
    if (commas.lookingAt()) {
      throw fault(
          "\"" + commas.group(1) + "\" looks like decimal commas. Write decimals with a point");
    }
    at++;
    boolean wasInMap = inMap;
    inMap =
        path.stream().anyMatch(key -> key.equalsIgnoreCase("map") || key.equalsIgnoreCase("maps"));
    int items = 0;
    int firstLine = line;
    int start = at;
    boolean flat = true;
    while (skipBlanks(true) && text[at] != ']') {
      if (text[at] == '}' || NEXT_KEY.matcher(source).region(at, text.length).lookingAt()) {
        break;
      }
      flat &= text[at] != '[' && text[at] != '{';
      if (!take(',')) {
        value(deeper(path, List.of(Outline.item(items++, at))), List.of());
      }
    }
    if (!take(']')) {
      boolean key = at < text.length && text[at] != '}';
      String place = at < text.length ? " before line " + line : "";
      line = firstLine;
      throw fault(
          "the [ on this line is not closed"
              + place
              + ". Add a ]"
              + (key ? ", or put the keys of a list's entry inside { }" : ""));
    }
    if (flat && !inMap) {
      DecimalCommas.warning(source.substring(start, at - 1))
          .ifPresent(warning -> outline.warn(file + ":" + firstLine + ": " + warning));
    }
    inMap = wasInMap;
  }

  private void reference(Outline.Field field) {
    int start = at + (source.startsWith("${?", at) ? 3 : 2);
    while (at < text.length && text[at] != '}' && text[at] != '\n') {
      skipToken();
    }
    List<String> path = keysOf(source.substring(Math.min(start, at), at));
    take('}');
    field.references.add(path);
    if (!root.isEmpty()) {
      field.references.add(deeper(root, path));
    }
  }

  /** Passes one character, or one quoted string. */
  private void skipToken() {
    if (source.startsWith("\"\"\"", at)) {
      int end = source.indexOf("\"\"\"", at + 3);
      if (end < 0) {
        throw fault("the text that opens with \"\"\" here is never closed");
      }
      advanceTo(end + 3);
      while (at < text.length && text[at] == '"') {
        at++;
      }
    } else if (text[at++] == '"') {
      while (at < text.length && text[at] != '"' && text[at] != '\n') {
        at += text[at] == '\\' && at + 1 < text.length && text[at + 1] != '\n' ? 2 : 1;
      }
      if (!take('"')) {
        throw fault("a quotation mark is not closed on this line");
      }
    }
  }

  /** Passes spaces and comments. False at the end of the text. */
  private boolean skipBlanks(boolean lineEnds) {
    while (at < text.length) {
      if (text[at] == '#' || source.startsWith("//", at)) {
        if (inMap && WALLS.matcher(source).region(at, text.length).lookingAt()) {
          throw fault("# starts a comment here. Put each row of the map in double quotes");
        }
        int end = source.indexOf('\n', at);
        at = end < 0 ? text.length : end;
      } else if (text[at] == '\n' ? lineEnds : Character.isWhitespace(text[at])) {
        advanceTo(at + 1);
      } else {
        return true;
      }
    }
    return false;
  }

  private boolean take(char wanted) {
    boolean found = at < text.length && text[at] == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private void advanceTo(int end) {
    for (; at < end; at++) {
      line += text[at] == '\n' ? 1 : 0;
    }
  }

  private List<String> deeper(List<String> path, List<String> keys) {
    if (path.size() + keys.size() > DEEPEST) {
      throw tooDeep();
    }
    List<String> joined = new ArrayList<>(path);
    joined.addAll(keys);
    return joined;
  }

  private List<String> keysOf(String expression) {
    if (expression.chars().filter(c -> c == '.').count() > DEEPEST) {
      throw tooDeep();
    }
    try {
      return ConfigUtil.splitPath(expression);
    } catch (ConfigException unfit) {
      throw fault(
          expression.contains("\\")
              ? "write paths with / in place of \\"
              : "\"" + abridged(expression) + "\" cannot be a key as it stands. Put it in quotes");
    }
  }

  private static boolean isItem(List<String> path) {
    return path.get(path.size() - 1).startsWith("[");
  }

  private static String abridged(String words) {
    return words.length() > 40 ? words.substring(0, 40) + "…" : words;
  }

  private BadInputException tooDeep() {
    return fault("keys and lists are nested more than " + DEEPEST + " deep");
  }

  private BadInputException fault(String message) {
    return new BadInputException(origin() + ": " + message);
  }

  private String origin() {
    return file + ":" + line;
  }
}
