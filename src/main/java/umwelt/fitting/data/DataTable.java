package umwelt.fitting.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import umwelt.model.BadInputException;
import umwelt.results.rows.CsvBuffer;

/** A file of delimited text, whose header may stand below a title. */
final class DataTable {
  private static final int MOST_TITLE_LINES = 100;
  private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|', ' ');

  final String name;
  final List<String> header;

  private final String body;
  private final char delimiter;
  private final int headerLine;

  private DataTable(String name, String body, char delimiter, int headerLine, List<String> header) {
    this.name = name;
    this.body = body;
    this.delimiter = delimiter;
    this.headerLine = headerLine;
    this.header = header;
  }

  /**
   * The header is the first line with the most of the {@code wanted} names, and then with the most
   * cells.
   */
  static DataTable of(String name, String text, Collection<String> wanted) {
    List<String> lines = text.lines().limit(MOST_TITLE_LINES).toList();
    List<String> header = List.of();
    char delimiter = ',';
    int headerLine = 0;
    long best = -1;
    for (int line = 0; line < lines.size(); line++) {
      for (char candidate : DELIMITERS) {
        List<String> cells = cellsOf(lines.get(line), candidate);
        long found =
            wanted.stream()
                .distinct()
                .filter(column -> cells.stream().anyMatch(column::equalsIgnoreCase))
                .count();
        // Any sentence splits at spaces, so those must give at least two names, and lose a tie.
        long score =
            candidate == ' '
                ? (found < 2 ? -1 : (found << 16) - (1 << 15))
                : (found << 16) + cells.stream().filter(cell -> !cell.isEmpty()).count();
        if (score > best) {
          best = score;
          header = cells;
          delimiter = candidate;
          headerLine = line + 1;
        }
      }
    }
    if (header.stream().allMatch(String::isEmpty)) {
      throw new BadInputException(name + ": this file is empty");
    }
    int start = 0;
    for (int line = 0; line < headerLine; line++) {
      int end = text.indexOf('\n', start);
      start = end < 0 ? text.length() : end + 1;
    }
    return new DataTable(name, text.substring(start), delimiter, headerLine, header);
  }

  /** The column's position, in any letter case, or −1. */
  int column(String wanted) {
    boolean exact = header.contains(wanted);
    int[] found =
        IntStream.range(0, header.size())
            .filter(
                i -> exact ? header.get(i).equals(wanted) : header.get(i).equalsIgnoreCase(wanted))
            .toArray();
    if (found.length > 1) {
      throw fault("two columns are named " + wanted + ". Rename one");
    }
    return found.length == 0 ? -1 : found[0];
  }

  /** A fault of the header. */
  BadInputException fault(String cause) {
    return new BadInputException(name + ":" + headerLine + ": " + cause);
  }

  /**
   * Gives each row, as long as the header, with its line. Empty rows, comments and repeated headers
   * are passed over.
   */
  void forEachRow(ObjIntConsumer<List<String>> reader) {
    int line = headerLine + 1;
    try (CSVParser parser = parser(body, delimiter)) {
      for (CSVRecord record : parser) {
        List<String> cells = cleaned(record);
        try {
          if (holdsData(cells)) {
            reader.accept(padded(cells), line);
          }
        } catch (BadInputException fault) {
          throw fault.at(name + ":" + line);
        }
        line = headerLine + (int) parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException notCsv) {
      throw new BadInputException(name + ":" + line + ": the quotes here do not pair up");
    }
  }

  private boolean holdsData(List<String> cells) {
    boolean comment =
        cells.stream().skip(1).allMatch(String::isEmpty)
            && (cells.isEmpty() || cells.get(0).isEmpty() || cells.get(0).startsWith("#"));
    return !comment && !cells.equals(header);
  }

  private List<String> padded(List<String> cells) {
    if (cells.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
      throw new BadInputException(
          "this row has "
              + cells.size()
              + " cells, and the header has "
              + header.size()
              + (delimiter == ','
                  ? ". Put a decimal comma in quotes, or save the file with semicolons"
                  : ". Give every column a name"));
    }
    List<String> row = new ArrayList<>(cells);
    row.addAll(Collections.nCopies(Math.max(0, header.size() - cells.size()), ""));
    return row;
  }

  private static List<String> cellsOf(String line, char delimiter) {
    try (CSVParser parser = parser(line, delimiter)) {
      return parser.stream().findFirst().map(DataTable::cleaned).orElse(List.of());
    } catch (IOException | UncheckedIOException notCsv) {
      return List.of();
    }
  }

  private static CSVParser parser(String text, char delimiter) throws IOException {
    return CSVParser.parse(
        delimiter == ' ' ? text.replaceAll("(?m)^ +| +$|(?<= ) +", "") : text,
        CSVFormat.RFC4180.builder().setDelimiter(delimiter).setIgnoreSurroundingSpaces(true).get());
  }

  private static List<String> cleaned(CSVRecord record) {
    return record.stream()
        .map(cell -> CsvBuffer.original(cell.replace('\u00A0', ' ').strip()))
        .toList();
  }
}
