package umwelt.results.rows;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The runs of rows that a round's blocks send, which are read back merged. Beyond a few megabytes
 * they wait in a temporary file, so that memory does not grow with the number who have died.
 */
public final class SortedRows implements Closeable {
  private static final int MOST_IN_MEMORY = 1 << 20;

  /** A run. If it is in the file, {@code values} is empty. */
  private record Held(
      Object sender, RowRun.RowKind kind, int width, double[] values, long position, int length) {}

  private final Path directory;
  private final List<Held> runs = new ArrayList<>();
  private @Nullable FileChannel file;
  private long inMemory;
  private long written;

  /** The file goes in this directory, if one is needed. */
  public SortedRows(Path directory) {
    this.directory = directory;
  }

  public void add(Object sender, RowRun run) throws IOException {
    double[] values = run.values();
    if (inMemory + values.length <= MOST_IN_MEMORY) {
      inMemory += values.length;
      runs.add(new Held(sender, run.kind(), run.width(), values, 0, values.length));
      return;
    }
    if (file == null) {
      file =
          FileChannel.open(
              directory.resolve(".rows-" + UUID.randomUUID()),
              CREATE_NEW,
              READ,
              WRITE,
              DELETE_ON_CLOSE);
    }
    runs.add(new Held(sender, run.kind(), run.width(), new double[0], written, values.length));
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    bytes.asDoubleBuffer().put(values);
    while (bytes.hasRemaining()) {
      written += file.write(bytes, written);
    }
  }

  /** Forgets what a block sent before it was started again. */
  public void discard(Object sender) {
    runs.removeIf(run -> run.sender.equals(sender));
  }

  long bytes() {
    return Double.BYTES * inMemory + 64L * runs.size();
  }

  /** Stands at the first row of a table. */
  public Merged read(RowRun.RowKind kind) throws IOException {
    return new Merged(kind);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  /** The rows of one table, in order. */
  public final class Merged {
    private final PriorityQueue<Head> heads;
    private @Nullable Head least;

    private Merged(RowRun.RowKind kind) throws IOException {
      heads =
          new PriorityQueue<>(
              (one, other) -> kind.compare(one.buffer, one.at, other.buffer, other.at));
      for (Held run : runs) {
        Head head = run.kind == kind ? new Head(run) : null;
        if (head != null && head.fill()) {
          heads.add(head);
        }
      }
      least = heads.poll();
    }

    public boolean isSpent() {
      return least == null;
    }

    /** A number of the present row. */
    public double get(int column) {
      Head head = Objects.requireNonNull(least);
      return head.buffer[head.at + column];
    }

    /** Copies the present row, and goes on to the next. */
    public void take(double[] into, int at) throws IOException {
      Head head = Objects.requireNonNull(least);
      System.arraycopy(head.buffer, head.at, into, at, head.run.width);
      head.at += head.run.width;
      if (head.at == head.buffer.length && !head.fill()) {
        least = heads.poll();
      } else if (!heads.isEmpty() && heads.comparator().compare(head, heads.peek()) > 0) {
        least = heads.poll();
        heads.add(head);
      }
    }
  }

  /** The rows of a run that are to come next. */
  private final class Head {
    final Held run;
    double[] buffer = {};
    int at;
    private int read;

    Head(Held run) {
      this.run = run;
    }

    /** False at the run's end. */
    boolean fill() throws IOException {
      at = 0;
      if (read == run.length || run.values.length > 0) {
        buffer = run.values;
        boolean more = read < run.length;
        read = run.length;
        return more;
      }
      int rows = Math.max(1, MOST_IN_MEMORY / runs.size() / run.width);
      buffer = new double[Math.min(run.length - read, rows * run.width)];
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * buffer.length);
      while (bytes.hasRemaining()) {
        if (Objects.requireNonNull(file)
                .read(bytes, run.position + (long) Double.BYTES * read + bytes.position())
            < 0) {
          throw new EOFException("the temporary file of rows is cut short");
        }
      }
      bytes.flip().asDoubleBuffer().get(buffer);
      read += buffer.length;
      return true;
    }
  }
}
