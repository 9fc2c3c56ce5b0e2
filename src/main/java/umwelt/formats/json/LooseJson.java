package umwelt.formats.json;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.formats.source.Text;

/**
 * Turns JSON as people type it into JSON that Jackson reads, with every line where it was. Comments
 * go, single quotes become double, and bare words such as 1/3 or NaN become strings. Python's
 * tuples become lists, and NumPy's array(…) is unwrapped.
 */
final class LooseJson {
  private static final String PUNCTUATION = "{}[],:";
  private static final Pattern STRICT =
      Pattern.compile("-?(?:0|[1-9][0-9]{0,99}+)(?:\\.[0-9]{1,300}+)?(?:[eE][-+]?[0-9]{1,4}+)?");

  private static final Pattern CALL =
      Pattern.compile("(?:\\w{1,9}+\\.){0,2}+(?:[aA]rray|tensor|(?:float|u?int)[0-9]{1,2}+)\\(");
  private static final Pattern ARGUMENT =
      Pattern.compile(",\\s*+(?:dtype|weak_type|shape)=(?:\\([0-9, ]*+\\)|[\\w.']*+)");

  /** What each open parenthesis is to be closed with. */
  private final Deque<Character> parentheses = new ArrayDeque<>();

  private final Matcher call;
  private final Matcher argument;
  private final String text;
  private final StringBuilder out;
  private final Matcher strict;
  private int at;

  private LooseJson(String text) {
    this.text = text;
    out = new StringBuilder(text.length() + 16);
    strict = STRICT.matcher(text);
    call = CALL.matcher(text);
    argument = ARGUMENT.matcher(text);
  }

  static String tighten(String text) {
    return new LooseJson(Text.plainPunctuation(text)).rewrite();
  }

  private String rewrite() {
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c == ',' && !parentheses.isEmpty() && argument.region(at, text.length()).lookingAt()) {
        skipTo(argument.end());
      } else if (c == '\n' || PUNCTUATION.indexOf(c) >= 0) {
        out.append(c);
        at++;
      } else if (c == '(') {
        parentheses.push(']');
        out.append('[');
        at++;
      } else if (c == ')' && !parentheses.isEmpty()) {
        out.append(parentheses.pop());
        at++;
      } else if (Character.isLetter(c) && call.region(at, text.length()).lookingAt()) {
        parentheses.push(' ');
        skipTo(call.end());
      } else if (Character.isWhitespace(c)) {
        out.append(' ');
        at++;
      } else if (c == '"') {
        string("\"");
      } else if (c == '\'' || c == '‘' || c == '’') {
        string("'’");
      } else if (commentStarts()) {
        comment();
      } else {
        word();
      }
    }
    return out.toString();
  }

  private boolean commentStarts() {
    char c = text.charAt(at);
    return c == '#' || (c == '/' && (text.startsWith("//", at) || text.startsWith("/*", at)));
  }

  private void comment() {
    boolean block = text.startsWith("/*", at);
    int found = block ? text.indexOf("*/", at + 2) : text.indexOf('\n', at);
    skipTo(found < 0 ? text.length() : found + (block ? 2 : 0));
  }

  private void skipTo(int end) {
    out.append(' ');
    for (; at < end; at++) {
      if (text.charAt(at) == '\n') {
        out.append('\n');
      }
    }
  }

  private void string(String closers) {
    out.append('"');
    for (at++; at < text.length() && text.charAt(at) != '\n'; ) {
      char c = text.charAt(at++);
      if (closers.indexOf(c) >= 0) {
        out.append('"');
        return;
      } else if (c == '\\' && at < text.length()) {
        char escaped = text.charAt(at++);
        out.append(escaped == '\'' ? "" : "\\").append(escaped);
      } else {
        out.append(c == '"' ? "\\" : "").append(c);
      }
    }
  }

  /** A word runs over spaces, so that "1 / 3" and "0.1 0.9" each reach Numerals whole. */
  private void word() {
    int start = at;
    int end = at;
    for (; at < text.length() && !commentStarts(); at++) {
      char c = text.charAt(at);
      if (c == '\n'
          || c == '"'
          || PUNCTUATION.indexOf(c) >= 0
          || (c == ')' && !parentheses.isEmpty())) {
        break;
      }
      end = Character.isWhitespace(c) ? end : at + 1;
    }
    boolean key = at < text.length() && text.charAt(at) == ':';
    if (!key && strict.region(start, end).matches()) {
      out.append(text, start, end).append(end < at ? " " : "");
      return;
    }
    String word = text.substring(start, end);
    if (!key && (word.equalsIgnoreCase("null") || word.equals("None"))) {
      out.append("null ");
    } else {
      out.append('"').append(JsonStringEncoder.getInstance().quoteAsString(word)).append('"');
    }
  }
}
