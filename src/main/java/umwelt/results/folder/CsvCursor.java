package umwelt.results.folder;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/** Reads one of a run's sorted CSV files, row after row or by bisection, and its cells by name. */
public final class CsvCursor implements Closeable {
  /** Bisection stops when so few bytes are left. */
  private static final int SCANNED = 1 << 8;

  private static final int MOST_PROBES_KEPT = 1 << 13;

  private final FileChannel file;
  private final LineReader lines;
  private final List<String> header;
  private final Map<String, Integer> columns = new HashMap<>();

  /** The row after each position that was tried, since every bisection begins with the same few. */
  private final Map<Long, String[]> probes = new HashMap<>();

  private @Nullable Iterator<CSVRecord> records;
  private String[] cells = {};

  public CsvCursor(Path path) throws IOException {
    file = FileChannel.open(path);
    lines = new LineReader(file);
    header = Arrays.stream(readRecord()).map(CsvBuffer::original).toList();
    for (int column = 0; column < header.size(); column++) {
      columns.putIfAbsent(header.get(column), column);
    }
  }

  /**
   * The order of {@link #seek} for one population's rows of an episode, in episodes.csv or
   * steps.csv.
   */
  public static ToIntFunction<CsvCursor> inEpisode(
      int condition, int replicate, int episode, String population) {
    return row -> {
      int side = row.whole(Columns.CONDITION) - condition;
      side = side != 0 ? side : row.whole(Columns.REPLICATE) - replicate;
      side = side != 0 ? side : row.whole(Columns.EPISODE) - episode;
      return side != 0 ? side : row.text(Columns.POPULATION).compareTo(population);
    };
  }

  /** The same for one job's rows. */
  public static ToIntFunction<CsvCursor> inJob(int condition, int replicate) {
    return row -> {
      int side = row.whole(Columns.CONDITION) - condition;
      return side != 0 ? side : row.whole(Columns.REPLICATE) - replicate;
    };
  }

  public List<String> header() {
    return header;
  }

  /** The position of a column, or −1 if the file has none of that name. */
  public int column(String name) {
    return columns.getOrDefault(name, -1);
  }

  /** Moves to the next whole row. A killed run may end in half a row, which is passed over. */
  public boolean next() throws IOException {
    while (true) {
      long start = lines.position();
      String[] record = readRecord();
      if (record.length > 0 && record.length == header.size() && parseWhole(record[0]) >= 0) {
        cells = record;
        return true;
      }
      if (lines.position() == start) {
        return false;
      }
      // A jump may land inside a label that holds a line break, so the next line is tried.
      records = null;
      lines.skipLineAt(start);
    }
  }

  /**
   * Moves to the first row for which {@code order} is zero, if there is one. It must be negative
   * for the rows before, and positive for those after.
   */
  public boolean seek(ToIntFunction<CsvCursor> order) throws IOException {
    long low = 0;
    for (long high = file.size(); high - low > SCANNED; ) {
      long middle = (low + high) / 2;
      if (probe(middle) && order.applyAsInt(this) < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    lines.skipLineAt(low);
    while (next()) {
      int side = order.applyAsInt(this);
      if (side >= 0) {
        return side == 0;
      }
    }
    return false;
  }

  /** Moves to the next row, and says whether {@code order} is still zero there. */
  public boolean nextOf(ToIntFunction<CsvCursor> order) throws IOException {
    return next() && order.applyAsInt(this) == 0;
  }

  /** The cell as it was typed, without what keeps a spreadsheet from taking it for a formula. */
  public String text(String column) {
    return text(column(column));
  }

  public String text(int column) {
    return CsvBuffer.original(cells[column]);
  }

  /** A count or an index, or −1 if the cell holds anything else. */
  public int whole(String column) {
    return parseWhole(cells[column(column)]);
  }

  /** The column agent, in which a child's number is too large for an int. */
  public long agent() {
    return (long) number(Columns.AGENT);
  }

  public double number(String column) {
    return number(column(column));
  }

  /** To about 15 digits, and NaN if the cell is empty. The exact parser is slow in a cold JVM. */
  public double number(int column) {
    String cell = cells[column];
    if (cell.isEmpty()) {
      return Double.NaN;
    }
    boolean negative = cell.charAt(0) == '-';
    boolean fraction = false;
    double digits = 0;
    double scale = 1;
    for (int i = negative ? 1 : 0; i < cell.length(); i++) {
      char next = cell.charAt(i);
      if (next >= '0' && next <= '9') {
        digits = 10 * digits + (next - '0');
        scale *= fraction ? 10 : 1;
      } else if (next == '.') {
        fraction = true;
      } else {
        return Double.parseDouble(text(column));
      }
    }
    return (negative ? -digits : digits) / scale;
  }

  /** The names of the columns that follow a table's opening ones. */
  public List<String> ownColumns(ResultTable table) {
    return header.subList(table.opening().size(), header.size());
  }

  /** The numbers in {@link #ownColumns}. */
  public double[] ownNumbers(ResultTable table) {
    int first = table.opening().size();
    double[] numbers = new double[header.size() - first];
    Arrays.setAll(numbers, i -> number(first + i));
    return numbers;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  /** Takes the cells of the first whole row after a position, if there is one. */
  private boolean probe(long position) throws IOException {
    String[] known = probes.get(position);
    if (known != null) {
      cells = known;
      return true;
    }
    lines.skipLineAt(position);
    boolean found = next();
    if (found && probes.size() < MOST_PROBES_KEPT) {
      probes.put(position, cells);
    }
    return found;
  }

  /** No cells at the end of the file, or where the text is not CSV. */
  private String[] readRecord() throws IOException {
    Iterator<CSVRecord> open =
        records == null ? CSVFormat.RFC4180.parse(lines).iterator() : records;
    records = null;
    try {
      if (!open.hasNext()) {
        return new String[0];
      }
    } catch (UncheckedIOException fault) {
      if (fault.getCause() instanceof CSVException) {
        return new String[0];
      }
      throw fault.getCause();
    }
    records = open;
    return open.next().values();
  }

  private static int parseWhole(String cell) {
    int value = cell.isEmpty() ? -1 : 0;
    for (int i = 0; i < cell.length(); i++) {
      char digit = cell.charAt(i);
      if (digit < '0' || digit > '9') {
        return -1;
      }
      value = 10 * value + digit - '0';
    }
    return value;
  }
}
