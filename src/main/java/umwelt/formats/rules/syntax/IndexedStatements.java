package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.source.Source;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;

/**
 * Writes out what is indexed, before anything else is read: the statements under "for k in 1 to
 * n:", the items of a list such as "q[k] for k in 1 to n", and the arithmetic in q[k + 1].
 */
final class IndexedStatements {
  private static final int DEEPEST = 10;

  /** A variable named "for" is followed by one of these words, so none can be an index. */
  private static final String INDEX =
      "(?!(?:is|shows|becomes|starts|stays|changes|and|or|of|with|over|where|by|mod|to)\\h)(\\p{L}[\\p{L}\\p{N}_]*+)";

  private static final Pattern HEADING =
      Pattern.compile("(?i)(\\h*+)for\\h++" + INDEX + "\\h++in\\h++([^:]++):(.*)");
  private static final Pattern IN_LIST =
      Pattern.compile("(?i)\\hfor\\h++" + INDEX + "\\h++in\\h++");
  private static final Pattern RANGE =
      Pattern.compile("(?i)(.+?)\\h+to\\h+(.+?)(?:\\h+by\\h+(.+))?");
  private static final Pattern SUBSCRIPT = Pattern.compile("\\[([^\\[\\]]++)]");

  /** A line without its comment, and its number in the file. */
  private record NumberedLine(String text, int number) {}

  private final Declarations declarations;
  private final Source source;
  private final List<NumberedLine> written = new ArrayList<>();

  private IndexedStatements(Declarations declarations) {
    this.declarations = declarations;
    source = declarations.source();
  }

  /** A file without "for" keeps its square brackets as parts of names. */
  static List<StatementTokens> split(Declarations declarations, String typed) {
    String text = Text.plainPunctuation(typed);
    if (!Pattern.compile("(?i)(?<!\\S)for\\h++" + INDEX + "\\h++in\\h").matcher(text).find()) {
      return StatementTokens.split(declarations.source(), text);
    }
    String[] texts = text.split("\n", -1);
    List<NumberedLine> lines =
        IntStream.range(0, texts.length)
            .mapToObj(i -> new NumberedLine(withoutComment(texts[i]), i + 1))
            .toList();
    if (lines.stream().noneMatch(line -> IN_LIST.matcher(" " + masked(line.text)).find())) {
      return StatementTokens.split(declarations.source(), text);
    }
    IndexedStatements all = new IndexedStatements(declarations);
    all.write(lines, 0);
    return StatementTokens.split(
        declarations.source(),
        all.written.stream().map(NumberedLine::text).collect(Collectors.joining("\n")),
        line -> all.written.get(line - 1).number);
  }

  private void write(List<NumberedLine> lines, int depth) {
    for (int i = 0; i < lines.size(); ) {
      NumberedLine line = lines.get(i++);
      source.at(line.number, () -> spend(line.text, depth));
      Matcher heading = HEADING.matcher(line.text);
      if (!heading.matches()) {
        written.add(
            new NumberedLine(
                source.at(line.number, () -> withSubscripts(withLists(line.text, depth))),
                line.number));
        continue;
      }
      int indent = heading.group(1).length();
      List<NumberedLine> body =
          new ArrayList<>(
              List.of(new NumberedLine(heading.group(1) + heading.group(4).strip(), line.number)));
      for (;
          i < lines.size() && (lines.get(i).text.isBlank() || indentOf(lines.get(i).text) > indent);
          i++) {
        body.add(lines.get(i));
      }
      if (body.stream().allMatch(each -> each.text.isBlank())) {
        throw source.fault(
            line.number,
            "nothing stands under this \"for\". Put a statement after the colon, or indent the"
                + " lines below it");
      }
      for (String value :
          source.at(line.number, () -> values(heading.group(2), heading.group(3)))) {
        write(
            body.stream()
                .map(
                    each ->
                        new NumberedLine(
                            substitute(each.text, heading.group(2), value), each.number))
                .toList(),
            depth + 1);
      }
    }
  }

  /**
   * An item reaches back to a comma, to its bracket or to the statement's colon. Its range goes on
   * to the end of the list.
   */
  private String withLists(String text, int depth) {
    String plain = masked(text);
    Matcher found = IN_LIST.matcher(plain);
    int at = -1;
    for (int least = Integer.MAX_VALUE; found.find(); ) {
      // The outermost list comes first, since an inner one may use its index.
      int open = bracketsOpen(plain, found.start());
      at = open <= least ? found.start() : at;
      least = Math.min(least, open);
    }
    if (at < 0 || !found.find(at)) {
      return text;
    }
    int open = bracketsOpen(plain, at);
    int start = edge(plain, at, -1, open == 0 ? ",:" : ",") + 1;
    int end = open == 0 ? text.length() : edge(plain, at, 1, "");
    List<String> values = values(found.group(1), text.substring(found.end(), end));
    if (start == 0 || values.isEmpty()) {
      throw new BadInputException(
          start == 0
              ? "\"for\" makes a list in brackets, as in max(q[k] for k in 1 to 4). To repeat a"
                  + " statement, begin it with \"for k in 1 to 4:\""
              : "this list has no item. Let its range have at least one");
    }
    List<String> items = new ArrayList<>();
    for (String value : values) {
      items.add(
          withLists(
              spend(substitute(text.substring(start, at), found.group(1), value), depth + 1),
              depth + 1));
    }
    boolean alone =
        plain.charAt(start - 1) == '('
            && items.size() == 1
            && !plain.substring(start, at).contains(":");
    return withLists(
        text.substring(0, start)
            + String.join(", ", items)
            + (alone ? "," : "")
            + text.substring(end),
        depth + 1);
  }

  private String withSubscripts(String text) {
    String plain = masked(text);
    return SUBSCRIPT
        .matcher(text)
        .replaceAll(
            found -> {
              String inside = found.group(1).strip();
              boolean ofName =
                  found.start() > 0
                      && plain.charAt(found.start()) == '['
                      && !Character.isWhitespace(plain.charAt(found.start() - 1))
                      && ":=".indexOf(plain.charAt(found.start() - 1)) < 0;
              boolean word =
                  inside.matches("\\p{L}[\\p{L}\\p{N}_-]*")
                      && Stream.of(inside, inside.split("-", 2)[0])
                          .noneMatch(declarations::isParameter);
              return Matcher.quoteReplacement(
                  !ofName
                      ? found.group()
                      : "[" + (word ? inside : DeclarationParser.label(number(inside))) + "]");
            });
  }

  /** "A to B", "A to B by C", or labels with commas between them. */
  private List<String> values(String index, String typed) {
    Matcher range = RANGE.matcher(typed.strip());
    if (!range.matches()) {
      List<String> labels = Stream.of(typed.split(",", -1)).map(String::strip).toList();
      if (!labels.stream().allMatch(label -> label.matches("\"[^\"]+\"|[^\\s\"]+"))) {
        throw new BadInputException(
            "expected a range such as 1 to 4, or labels with commas between them, but found "
                + Source.quote(typed.strip()));
      }
      return labels;
    }
    double first = number(range.group(1));
    double last = number(range.group(2));
    double step = range.group(3) == null ? 1 : number(range.group(3));
    if (step <= 0) {
      throw new BadInputException("a range runs upwards, so its step must be above 0");
    }
    long count = (long) Math.max(0, Math.min(1e15, Math.floor((last - first) / step + 1e-9) + 1));
    Source.requireFewValues(index, count);
    return IntStream.range(0, (int) count)
        .mapToObj(i -> DeclarationParser.label(first + i * step))
        .toList();
  }

  private double number(String text) {
    List<StatementTokens> statements =
        StatementTokens.split(new Source(source.fileName(), note -> {}), text);
    if (statements.isEmpty()) {
      throw new BadInputException("an index is missing between the square brackets");
    }
    double value =
        new ExpressionParser(declarations, statements.get(0))
            .sum("an index")
            .constantValue("an index or its range");
    statements.get(0).requireEnd("the end of the index");
    return value;
  }

  private String spend(String text, int depth) {
    if (depth > DEEPEST) {
      throw new BadInputException(
          "there are more than " + DEEPEST + " uses of \"for\" around or in this line");
    }
    source.spend(100 + 5L * text.length());
    source.reserve(50 + 2L * text.length());
    return text;
  }

  /** The index stands for its value wherever it is a word by itself, outside quotes. */
  private static String substitute(String text, String index, String value) {
    String plain = masked(text);
    return Pattern.compile("(?<![\\p{L}\\p{N}_.])" + index + "(?![\\p{L}\\p{N}_])")
        .matcher(text)
        .replaceAll(
            found -> {
              boolean beforePower =
                  value.startsWith("-")
                      && text.substring(found.end()).stripLeading().startsWith("^");
              return Matcher.quoteReplacement(
                  plain.charAt(found.start()) == '"'
                      ? index
                      : beforePower ? "(" + value + ")" : value);
            });
  }

  private static int bracketsOpen(String text, int before) {
    return text.substring(0, before).chars().map(c -> c == '(' ? 1 : c == ')' ? -1 : 0).sum();
  }

  /**
   * Where the bracket that holds a position opens or closes, or one of the marks stands within it.
   */
  private static int edge(String text, int from, int direction, String marks) {
    int at = from;
    for (int depth = 0; at >= 0 && at < text.length(); at += direction) {
      depth += direction * (text.charAt(at) == '(' ? 1 : text.charAt(at) == ')' ? -1 : 0);
      if (depth < 0 || (depth == 0 && marks.indexOf(text.charAt(at)) >= 0)) {
        break;
      }
    }
    return at;
  }

  /** With quotation marks in place of all that is quoted. */
  private static String masked(String text) {
    char[] letters = text.toCharArray();
    boolean quoted = false;
    for (int i = 0; i < letters.length; i++) {
      quoted ^= letters[i] == '"';
      letters[i] = quoted ? '"' : letters[i];
    }
    return new String(letters);
  }

  private static String withoutComment(String text) {
    int comment = masked(text).indexOf('#');
    return comment < 0 ? text : text.substring(0, comment);
  }

  private static int indentOf(String text) {
    return text.length() - text.stripLeading().length();
  }
}
