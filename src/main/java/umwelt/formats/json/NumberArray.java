package umwelt.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;

/**
 * Nested JSON arrays of numbers, the last axis changing fastest. Faults wait until {@link
 * #requireRegular} and {@link #requireNumbers}, because the labels may come later in the file.
 */
final class NumberArray implements JsonValue {
  private static final int CHUNK = 1 << 12;
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile(
          "(?<![0-9.])(?:0,(?:[0-9]{2,20}+|[2-9])(?![0-9.])|[0-9]{1,9}+,[0-9]{1,20}+(?=, |\\s*+;))"
              + "|(?<=, )[0-9]{1,9}+,[0-9]{1,20}+(?![0-9.])|\"0[0-9]{1,20}+\"");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?(?:nan|inf|infinity)");

  private record Flaw(int line, int index, String message) {}

  private final Source source;
  private final String text;
  private final int line;
  private final int from;
  private final int to;
  private final List<double[]> chunks = new ArrayList<>();
  private final int[] lengths = new int[JsonReader.DEEPEST];
  private final int[] path = new int[JsonReader.DEEPEST];
  private int rank;
  private int size;
  private @Nullable Flaw ragged;
  private @Nullable Flaw notANumber;

  /** Reads the array at whose opening bracket the parser stands. */
  NumberArray(Source source, String text, JsonParser parser) throws IOException {
    source.reserve(1000);
    this.source = source;
    this.text = text;
    line = parser.currentTokenLocation().getLineNr();
    from = (int) parser.currentTokenLocation().getCharOffset();
    read(parser, 0);
    to = (int) parser.currentTokenLocation().getCharOffset();
  }

  @Override
  public int line() {
    return line;
  }

  int[] shape() {
    return Arrays.copyOf(lengths, rank);
  }

  int size() {
    return size;
  }

  double get(int index) {
    return chunks.get(index / CHUNK)[index % CHUNK];
  }

  /** The line of one entry. It is counted only when needed, so that reading stores no lines. */
  int lineOf(int index) {
    int found = line;
    for (int i = from, entry = 0, last = '['; i < to; i++) {
      char c = text.charAt(i);
      if (c == '\n') {
        found++;
      } else if (c != ' ') {
        if ((last == '[' || last == ',') && c != '[' && c != ']' && entry++ == index) {
          break;
        }
        last = c;
      }
    }
    return found;
  }

  /** Advice to add to a fault, if the numbers look as if written with decimal commas. */
  String commaAdvice() {
    return DECIMAL_COMMA.matcher(text).region(from, to).find()
        ? ". If these are decimal commas, write points: 0.5, not 0,5"
        : "";
  }

  /** Refuses rows of unequal lengths or depths. */
  void requireRegular(String name) {
    if (ragged != null) {
      requireNumbers(index -> name);
      throw source.fault(ragged.line(), name + " " + ragged.message() + commaAdvice());
    }
  }

  /** Refuses the first entry that is not a finite number, under the name given to its index. */
  void requireNumbers(IntFunction<String> entryName) {
    if (notANumber != null) {
      throw source.fault(
          notANumber.line(),
          entryName.apply(notANumber.index()) + ": " + notANumber.message() + commaAdvice());
    }
  }

  private void read(JsonParser parser, int depth) throws IOException {
    int opened = parser.currentTokenLocation().getLineNr();
    int count = 0;
    for (; parser.nextToken() != JsonToken.END_ARRAY; count++) {
      path[depth] = count;
      boolean nested = parser.currentToken() == JsonToken.START_ARRAY;
      if (rank == 0 && !nested) {
        rank = depth + 1;
      }
      if (rank > 0 && nested != (depth + 1 < rank) && ragged == null) {
        String mixed = "mixes numbers and lists at " + where(depth + 1) + ". Check the brackets";
        ragged = new Flaw(parser.currentTokenLocation().getLineNr(), size, mixed);
      }
      if (nested) {
        read(parser, depth + 1);
      } else {
        append(number(parser));
      }
    }
    if (ragged == null && count == 0) {
      ragged =
          new Flaw(opened, size, "has an empty list" + (depth > 0 ? " at " : "") + where(depth));
    } else if (ragged == null && lengths[depth] != 0 && lengths[depth] != count) {
      String lengthsDiffer =
          "is ragged: the list at "
              + where(depth)
              + " has length "
              + count
              + ", and those before it have length "
              + lengths[depth];
      ragged = new Flaw(opened, size, lengthsDiffer);
    }
    lengths[depth] = count;
  }

  private double number(JsonParser parser) throws IOException {
    if (parser.currentToken().isNumeric()) {
      double value = parser.getDoubleValue();
      if (Double.isFinite(value)) {
        return value + 0.0;
      }
    }
    String typed = parser.getText();
    parser.skipChildren();
    if (notANumber != null) {
      return 0;
    }
    try {
      return Numerals.parse(typed);
    } catch (BadInputException fault) {
      String message =
          NOT_FINITE.matcher(typed).matches()
              ? typed + " is not a finite number. Was 0 divided by 0, or the logarithm of 0 taken?"
              : String.valueOf(fault.getMessage());
      notANumber = new Flaw(parser.currentTokenLocation().getLineNr(), size, message);
      return 0;
    }
  }

  private void append(double value) {
    if (size % CHUNK == 0) {
      // Most tables are tiny, so the first chunk starts small.
      chunks.add(new double[size == 0 ? 16 : CHUNK]);
    } else if (size == chunks.get(0).length) {
      chunks.set(0, Arrays.copyOf(chunks.get(0), 2 * size));
    }
    // An entry above 0 is stored again in its table, which grows by doubling.
    source.reserve(value == 0 ? 12 : 44);
    chunks.get(size / CHUNK)[size % CHUNK] = value;
    size++;
  }

  private String where(int depth) {
    return Arrays.stream(path, 0, depth).mapToObj(i -> "[" + i + "]").collect(Collectors.joining());
  }
}
