package umwelt.results.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.rows.Job;

/** Finds rows in episodes.csv or steps.csv by bisection, however large the file is. */
public final class EpisodeIndex implements Closeable {
  private static final int SCANNED = 1 << 12;

  /** The columns by which the rows are ordered. */
  public record Key(Job job, int episode, String population, int agent) {
    private static final Comparator<Key> ORDER =
        Comparator.<Key>comparingInt(key -> key.job.condition())
            .thenComparingInt(key -> key.job.replicate())
            .thenComparingInt(Key::episode)
            .thenComparing(Key::population)
            .thenComparingInt(Key::agent);
  }

  /** A row, with all its cells as the text they stand for. */
  public record Row(Key key, List<String> cells) {}

  private final FileChannel file;

  public EpisodeIndex(RunFolder folder, Log log) throws IOException {
    file = FileChannel.open(folder.path(log));
  }

  public List<String> header() throws IOException {
    return cells(String.valueOf(lines(0).readLine()));
  }

  /** Up to {@code most} rows, starting with the first at or after a key. */
  public List<Row> from(Key key, int most) throws IOException {
    long low = 0;
    for (long high = file.size(); high - low > SCANNED; ) {
      long middle = (low + high) / 2;
      List<Row> next = read(middle, new Key(Job.FIRST, 0, "", 0), 1);
      if (next.isEmpty() || Key.ORDER.compare(next.get(0).key, key) >= 0) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return read(low, key, most);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private List<Row> read(long position, Key least, int most) throws IOException {
    BufferedReader lines = lines(position);
    List<Row> rows = new ArrayList<>();
    // This is the header, or the rest of a row.
    String line = lines.readLine();
    while (line != null && rows.size() < most && (line = lines.readLine()) != null) {
      try {
        List<String> cells = cells(line);
        Job job = new Job(Integer.parseInt(cells.get(0)), Integer.parseInt(cells.get(1)));
        int episode = Integer.parseInt(cells.get(2));
        Key key = new Key(job, episode, cells.get(3), Integer.parseInt(cells.get(4)));
        if (Key.ORDER.compare(key, least) >= 0) {
          rows.add(new Row(key, cells));
        }
      } catch (NumberFormatException | IndexOutOfBoundsException | UncheckedIOException torn) {
        // A killed run may end in half a row, and a label may hold a line break.
      }
    }
    return rows;
  }

  private BufferedReader lines(long position) throws IOException {
    FileRange rest = new FileRange(file, position, file.size(), SCANNED);
    return new BufferedReader(new InputStreamReader(rest, UTF_8), SCANNED);
  }

  private static List<String> cells(String line) throws IOException {
    try (CSVParser parser = CSVParser.parse(line, CSVFormat.RFC4180)) {
      return parser.getRecords().get(0).stream().map(CsvBuffer::original).toList();
    }
  }
}
