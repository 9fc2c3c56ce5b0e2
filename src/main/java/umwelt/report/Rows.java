package umwelt.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import umwelt.results.rows.CsvBuffer;

/**
 * A cursor over one of a run's sorted CSV files. The report wants few cells of few rows, so unlike
 * a general parser it can jump to a row by bisection, and decodes a cell only when asked.
 */
final class Rows implements Closeable {
  private static final int SCANNED = 1 << 10;

  private final FileChannel file;
  private final List<String> header = new ArrayList<>();
  private final byte[] block = new byte[1 << 13];
  private long blockStart;
  private int at;
  private int filled;
  private byte[] row = new byte[256];
  private int[] ends = new int[32];
  private int cells;

  Rows(Path path) throws IOException {
    file = FileChannel.open(path);
    if (readRow()) {
      for (int column = 0; column < cells; column++) {
        header.add(text(column));
      }
    }
  }

  List<String> header() {
    return header;
  }

  /** Moves to the next whole row. A killed run may end in half a row, which is passed over. */
  boolean next() throws IOException {
    while (readRow()) {
      if (cells == header.size() && whole(0) >= 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * Moves to the first row for which {@code order} is zero, if there is one. It must be negative
   * for the rows before, and positive for those after.
   */
  boolean seek(ToIntFunction<Rows> order) throws IOException {
    long low = 0;
    for (long high = file.size(); high - low > SCANNED; ) {
      long middle = (low + high) / 2;
      skipLineAt(middle);
      if (next() && order.applyAsInt(this) < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    skipLineAt(low);
    while (next()) {
      int side = order.applyAsInt(this);
      if (side >= 0) {
        return side == 0;
      }
    }
    return false;
  }

  /** Moves to the next row, and says whether {@code order} is still zero there. */
  boolean nextOf(ToIntFunction<Rows> order) throws IOException {
    return next() && order.applyAsInt(this) == 0;
  }

  String text(int column) {
    return CsvBuffer.original(new String(row, start(column), ends[column] - start(column), UTF_8));
  }

  /** A count or an index, or −1 if the cell holds anything else. */
  int whole(int column) {
    int value = start(column) < ends[column] ? 0 : -1;
    for (int i = start(column); i < ends[column]; i++) {
      if (row[i] < '0' || row[i] > '9') {
        return -1;
      }
      value = 10 * value + row[i] - '0';
    }
    return value;
  }

  /** To about 15 digits, and NaN if the cell is empty. The exact parser is slow in a cold JVM. */
  double number(int column) {
    int from = start(column);
    if (from == ends[column]) {
      return Double.NaN;
    }
    boolean negative = row[from] == '-';
    boolean fraction = false;
    double digits = 0;
    double scale = 1;
    for (int i = negative ? from + 1 : from; i < ends[column]; i++) {
      if (row[i] >= '0' && row[i] <= '9') {
        digits = 10 * digits + (row[i] - '0');
        scale *= fraction ? 10 : 1;
      } else if (row[i] == '.') {
        fraction = true;
      } else {
        return Double.parseDouble(text(column));
      }
    }
    return (negative ? -digits : digits) / scale;
  }

  double[] numbers(int from, int to) {
    double[] numbers = new double[to - from];
    for (int column = from; column < to; column++) {
      numbers[column - from] = number(column);
    }
    return numbers;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private int start(int column) {
    return column == 0 ? 0 : ends[column - 1];
  }

  private void skipLineAt(long position) throws IOException {
    if (position < blockStart || position >= blockStart + filled) {
      blockStart = position;
      filled = 0;
    }
    at = (int) (position - blockStart);
    int next;
    do {
      next = read();
    } while (next >= 0 && next != '\n');
  }

  private boolean readRow() throws IOException {
    cells = 0;
    int size = 0;
    boolean quoted = false;
    for (int next, previous = ','; (next = read()) >= 0; previous = next) {
      if (next == '"' && (quoted || previous == ',')) {
        quoted = !quoted;
      } else if (!quoted && (next == ',' || next == '\n')) {
        ends = cells < ends.length ? ends : Arrays.copyOf(ends, 2 * cells);
        ends[cells++] = size;
        if (next == '\n') {
          return true;
        }
      } else {
        // The second of a doubled quote is text, and the cell goes on.
        quoted |= next == '"' && previous == '"';
        row = size < row.length ? row : Arrays.copyOf(row, 2 * size);
        row[size++] = (byte) next;
      }
    }
    return false;
  }

  private int read() throws IOException {
    if (at == filled) {
      blockStart += filled;
      at = 0;
      filled = Math.max(0, file.read(ByteBuffer.wrap(block), blockStart));
    }
    return at < filled ? block[at++] & 0xFF : -1;
  }
}
