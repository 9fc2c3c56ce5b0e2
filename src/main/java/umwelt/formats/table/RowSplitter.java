package umwelt.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Source;

/**
 * Splits a text into rows, in place. Quotes are those of RFC 4180. A CSV library will not do here:
 * it cannot try one line in several ways, nor go on after a quote that is only a character.
 */
final class RowSplitter {
  static final String DITTO = "\"";

  /** What may follow "#name" on a line, if that is a cell and no comment. */
  private static final Pattern TAG =
      Pattern.compile("#\\S++(?:\\h++(?:[-+.,0-9eE]++|\\{.*))?\\h*+");

  private static final Pattern DICTIONARY = Pattern.compile("\\{\\h*+(?:u?['\"]|[0-9]++:|})");

  private final String text;
  private final Separator separator;
  private final boolean python;
  private int at;
  private int line;

  /**
   * @param python whether a cell may be a tuple or a dictionary, and a comment may end a line
   */
  RowSplitter(String text, int offset, int line, Separator separator, boolean python) {
    this.text = text;
    this.at = offset;
    this.line = line;
    this.separator = separator;
    this.python = python;
  }

  /** One line by itself. A quote without a partner on it is an ordinary character. */
  static TableRow split(String line, int number, Separator separator, boolean python) {
    return new RowSplitter(line, 0, number, separator, python).next(null);
  }

  boolean hasNext() {
    return at < text.length();
  }

  /** With a source to blame, a quoted cell may span lines, and a stray quote is a fault. */
  TableRow next(@Nullable Source source) {
    int start = at;
    int first = line;
    List<String> cells = new ArrayList<>();
    long quotes = 0;
    int end = lineEnd(at);
    skipPadding(end);
    boolean marked = at < end && (text.charAt(at) == '#' || text.charAt(at) == '%');
    while (!(separator == Separator.BLANKS && at == end)
        && !(python && !marked && beginsComment(cells.size(), end))) {
      int close = at < end && text.charAt(at) == '"' ? closingQuote(end) : 0;
      if (close < 0 && source != null && !marked) {
        close = closingQuoteBelow(source, start, end, cells.size());
      }
      if (close > 0) {
        String cell = text.substring(at + 1, close);
        quotes |= cells.size() < Long.SIZE ? 1L << cells.size() : 0;
        cells.add(clean(cell.replace("\"\"", "\"")));
        if (close > end) {
          line += (int) cell.chars().filter(c -> c == '\n').count();
          end = lineEnd(close);
        }
        at = close + 1;
      } else {
        cells.add(unquoted(end));
      }
      skipPadding(end);
      if (separator != Separator.BLANKS) {
        if (at == end) {
          break;
        }
        at++;
        skipPadding(end);
      }
    }
    at = end + 1;
    line++;
    return new TableRow(first, cells, quotes);
  }

  private String unquoted(int end) {
    int from = at;
    at = python ? afterBrackets(end) : at;
    while (at < end && !separator.endsCell(text.charAt(at))) {
      at++;
    }
    String cell = clean(text.substring(from, at));
    int comment = python ? cell.indexOf(" #") : -1;
    if (comment > 0 && Cells.isNumber(cell.substring(0, comment).strip())) {
      at = end;
      return cell.substring(0, comment).strip();
    }
    return cell;
  }

  private int afterBrackets(int end) {
    char opening = at < end ? text.charAt(at) : ' ';
    if (opening == '{') {
      int last = end;
      while (last > at && text.charAt(last - 1) != '}') {
        last--;
      }
      // Only a dictionary, which is a line's last cell, and no name such as {a}.
      return last > at && DICTIONARY.matcher(text).region(at, last).lookingAt() ? last : at;
    }
    for (int i = at + 1; opening == '(' && i < end && text.charAt(i) != '('; i++) {
      if (text.charAt(i) == ')') {
        return i + 1;
      }
    }
    return at;
  }

  /** The second cell may be a name such as #rust. */
  private boolean beginsComment(int column, int end) {
    return separator == Separator.BLANKS
        && text.charAt(at) == '#'
        && (column > 1 || !TAG.matcher(text).region(at, end).matches());
  }

  /** The position of the quote that ends this cell before the limit, or −1. */
  private int closingQuote(int limit) {
    for (int i = at + 1; i < limit; i++) {
      if (text.charAt(i) != '"') {
        continue;
      }
      // R's write.table escapes a quote with a backslash.
      boolean escaped = text.charAt(i - 1) == '\\';
      if (i + 1 < limit && text.charAt(i + 1) == '"') {
        if (escaped && separator == Separator.BLANKS && endsCellAt(i + 2)) {
          return i + 1;
        }
        i++;
      } else if (endsCellAt(i + 1) && !(escaped && separator == Separator.BLANKS)) {
        return i;
      } else if (!escaped) {
        return -1;
      }
    }
    return -1;
  }

  /** As {@link #closingQuote}, on a later line; −1 for a ditto mark. */
  private int closingQuoteBelow(Source source, int start, int end, int column) {
    int close = closingQuote(text.length());
    boolean alone = endsCellAt(at + 1);
    boolean swallows = close > 0 && nextLineIsRow(start, end, column, alone);
    if (alone && (close < 0 || swallows)) {
      return -1;
    } else if (close < 0 || swallows) {
      throw source.fault(
          line,
          swallows
              ? "the quotes here do not pair up, so one cell would swallow the rows below. Close the quote, or remove it"
              : "the quotes here do not pair up");
    }
    return close;
  }

  /** Whether the next line has this line's cells, with numbers in the same places. */
  private boolean nextLineIsRow(int start, int end, int column, boolean alone) {
    int next = end;
    while (text.charAt(next) == '\n') {
      next++;
    }
    TableRow own = split(text.substring(start, end), 0, separator, false);
    TableRow below = split(text.substring(next, lineEnd(next)), 0, separator, false);
    int[] others = IntStream.range(0, own.cells().size()).filter(i -> i != column).toArray();
    return below.cells().size() >= Math.max(2, own.cells().size() - 1)
        && IntStream.of(others)
            .noneMatch(i -> Cells.isNumber(own.cell(i)) && Cells.isText(below.cell(i)))
        && (IntStream.of(others)
                .anyMatch(i -> Cells.isNumber(own.cell(i)) && Cells.isNumber(below.cell(i)))
            || (separator != Separator.BLANKS
                && below.cells().size() == own.cells().size()
                && (alone || python)));
  }

  private boolean endsCellAt(int position) {
    int i = position;
    while (i < text.length() && separator != Separator.BLANKS && separator.pads(text.charAt(i))) {
      i++;
    }
    return i == text.length() || text.charAt(i) == '\n' || separator.endsCell(text.charAt(i));
  }

  private void skipPadding(int end) {
    while (at < end && separator.pads(text.charAt(at))) {
      at++;
    }
  }

  private int lineEnd(int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }

  private static String clean(String cell) {
    return cell.replace('\u00A0', ' ').strip();
  }
}
