package umwelt.results.rows;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** Builds CSV rows as bytes. Every number in every result is written here, the same on any JDK. */
public final class CsvBuffer {
  private static final Pattern FORMULA = Pattern.compile("(?s)'*\\s*[-=+@＝＋－＠].*|'*[\\t\\r].*");
  private static final Pattern NUMBER = Pattern.compile("-[0-9]+(\\.[0-9]+)?([eE][-+]?[0-9]+)?");
  private static final int LONGEST_NUMBER = 32;

  private static final int RECENT_BITS = 10;

  /** Agents with the same history report the same numbers, and finding the digits is slow. */
  private final double[] recentValues = new double[1 << RECENT_BITS];

  private final byte[][] recentDigits = new byte[1 << RECENT_BITS][];
  private byte[] bytes;
  private int size;

  public CsvBuffer(int capacity) {
    bytes = new byte[capacity];
  }

  /** A cell for some text. What a spreadsheet would run as a formula gets an apostrophe first. */
  public static byte[] cell(String text) {
    boolean risky = FORMULA.matcher(text).matches() && !NUMBER.matcher(text).matches();
    String safe = risky ? "'" + text : text;
    // A semicolon or tab would start a new cell, and perhaps a formula, in some locales.
    boolean splits = safe.contains(";") || safe.contains("\t");
    CSVFormat format =
        splits ? CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get() : CSVFormat.RFC4180;
    return safe.isEmpty() ? new byte[0] : format.format(safe).getBytes(UTF_8);
  }

  /** The text that a parsed cell stands for. */
  public static String original(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
  }

  public CsvBuffer text(String text) {
    return encoded(cell(text));
  }

  public CsvBuffer texts(List<String> texts) {
    texts.forEach(this::text);
    return this;
  }

  /** Adds what {@link #cell} gave. */
  public CsvBuffer encoded(byte[] cell) {
    reserve(cell.length + 1);
    System.arraycopy(cell, 0, bytes, size, cell.length);
    size += cell.length;
    return empty();
  }

  public CsvBuffer empty() {
    reserve(1);
    bytes[size++] = ',';
    return this;
  }

  public CsvBuffer whole(long value) {
    reserve(LONGEST_NUMBER);
    if (value >= 0 && value < 10) {
      bytes[size++] = (byte) ('0' + value);
    } else {
      size = NumberOutput.outputLong(value, bytes, size);
    }
    bytes[size++] = ',';
    return this;
  }

  /** The shortest decimal that reads back as the same double. NaN is an empty cell. */
  public CsvBuffer real(double value) {
    if (Double.isNaN(value)) {
      return empty();
    }
    int slot =
        (int) ((Double.doubleToRawLongBits(value) * 0x9E3779B97F4A7C15L) >>> (64 - RECENT_BITS));
    if (recentDigits[slot] == null || recentValues[slot] != value) {
      recentValues[slot] = value;
      recentDigits[slot] = NumberOutput.toString(value + 0.0, true).getBytes(ISO_8859_1);
    }
    return encoded(recentDigits[slot]);
  }

  /** As {@link #real}, but a whole number has no decimal point. */
  public CsvBuffer number(double value) {
    return value == (int) value ? whole((int) value) : real(value);
  }

  public void endRow() {
    bytes[size - 1] = '\n';
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  /** Writes out what it holds, and is empty again. */
  public void drainTo(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
    size = 0;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}
