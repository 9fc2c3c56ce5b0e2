package umwelt.store.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import umwelt.results.folder.FileRange;
import umwelt.results.rows.CsvBuffer;

/** Checks the form of a result whose checksum is not known. */
public final class RowOrder {
  private RowOrder() {}

  /**
   * Whether the file has a header of ours, and from a position on has rows of that width, ordered
   * by these columns. The last row may be torn.
   */
  public static boolean holds(Path path, long from, List<String> columns) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      String opening =
          new String(new FileRange(file, 0, file.size(), 1 << 16).readNBytes(1 << 16), UTF_8);
      if (opening.isEmpty()) {
        return true;
      }
      if (!opening.startsWith("condition,") || opening.split("\n", 2)[0].endsWith("\r")) {
        return false;
      }
      List<String> header = rows(file, 0).next().toList();
      Iterator<CSVRecord> rows = rows(file, from);
      if (from == 0) {
        rows.next();
      }
      return header.containsAll(columns) && isOrdered(rows, header, columns);
    } catch (UncheckedIOException tornInsideQuotes) {
      return true;
    }
  }

  private static boolean isOrdered(
      Iterator<CSVRecord> rows, List<String> header, List<String> columns) {
    Comparator<CSVRecord> order = Comparator.comparingInt(CSVRecord::size);
    for (String column : columns) {
      Function<CSVRecord, String> cell = row -> CsvBuffer.original(row.get(header.indexOf(column)));
      // Of two whole numbers, the one with fewer digits is the smaller.
      order =
          column.equals("population")
              ? order
              : order.thenComparing(row -> cell.apply(row).length());
      order = order.thenComparing(cell);
    }
    for (CSVRecord previous = null; rows.hasNext(); ) {
      CSVRecord row = rows.next();
      if (row.size() != header.size()) {
        return !rows.hasNext();
      }
      if (previous != null && order.compare(previous, row) > 0) {
        return false;
      }
      previous = row;
    }
    return true;
  }

  private static Iterator<CSVRecord> rows(FileChannel file, long from) throws IOException {
    return CSVParser.parse(
            new FileRange(file, from, file.size(), 1 << 16), UTF_8, CSVFormat.RFC4180)
        .iterator();
  }
}
