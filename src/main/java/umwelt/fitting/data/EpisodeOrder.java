package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.model.BadInputException;

/** Orders a participant's episodes by their files, and by the numbers or dates in their columns. */
final class EpisodeOrder {
  /** Larger numbers are taken for times, which say nothing of how many trials came before. */
  static final long LARGEST_COUNT = 1_000_000;

  /** Likewise for a session, since a spreadsheet keeps a date as a number of about 45,000. */
  private static final long LARGEST_SESSION = 10_000;

  private static final Pattern WHOLE = Pattern.compile("-?[0-9]{1,18}");

  /** Such as day2 or ses-01. */
  private static final Pattern NUMBERED = Pattern.compile("(\\p{L}[\\p{L} ._-]*)([0-9]{1,9})");

  /** An episode's place: a number for its file, if that is a session, and one for each column. */
  static final class Position implements Comparable<Position> {
    static final Position NONE = new Position("");

    final String label;
    final long[] numbers;

    Position(String label, long... numbers) {
      this.label = label;
      this.numbers = numbers;
    }

    @Override
    public int compareTo(Position other) {
      return Arrays.compare(numbers, other.numbers);
    }
  }

  /** For each column, every way in which all of its cells can be read. */
  private final List<List<Map<String, Long>>> readings = new ArrayList<>();

  /** For each column, whether it holds times, which are counted for each participant anew. */
  private final List<Boolean> timed = new ArrayList<>();

  private final List<String> columns;

  /** {@code columns} are the names of those that number an episode. */
  EpisodeOrder(Collection<List<DataRow>> participants, List<String> columns) {
    this.columns = columns;
    for (int column = 0; column < columns.size(); column++) {
      Map<String, DataRow> cells = new LinkedHashMap<>();
      for (List<DataRow> rows : participants) {
        for (DataRow row : rows) {
          cells.putIfAbsent(cell(row, column), row);
        }
      }
      readings.add(readingsOf(cells, columns.get(column)));
      long largest = column == columns.size() - 1 ? LARGEST_COUNT : LARGEST_SESSION;
      timed.add(readings.get(column).get(0).values().stream().anyMatch(n -> n > largest));
    }
  }

  /** Whether the cell can give a row its place. */
  static boolean accepts(String cell) {
    return whole(cell).isPresent()
        || NUMBERED.matcher(cell).matches()
        || Stream.of(DateFormat.values()).anyMatch(format -> format.read(cell).isPresent());
  }

  static OptionalLong whole(String cell) {
    String number = WHOLE.matcher(cell).matches() ? cell : Codes.normal(cell);
    return WHOLE.matcher(number).matches()
        ? OptionalLong.of(Long.parseLong(number))
        : OptionalLong.empty();
  }

  /**
   * Whether two files of a participant have a choice at the same place, so that each is a session.
   */
  static boolean hasSessions(List<DataRow> rows) {
    return !rows.get(0).origin.file().equals(rows.get(rows.size() - 1).origin.file())
        && repeatsAcross(rows, row -> row.origin.file());
  }

  /** Whether two parts of a participant's rows have a choice at the same place. */
  static boolean repeatsAcross(List<DataRow> rows, Function<DataRow, String> part) {
    Map<List<Object>, String> parts = new HashMap<>();
    return rows.stream()
        .filter(DataRow::hasChoice)
        .anyMatch(
            row ->
                !parts
                    .computeIfAbsent(
                        List.of(row.episode.stream().map(Codes::normal).toList(), row.step),
                        place -> part.apply(row))
                    .equals(part.apply(row)));
  }

  /**
   * Gives each of a participant's rows its position.
   *
   * @param withSession whether a position begins with the number of its session
   */
  void place(List<DataRow> rows, boolean withSession) {
    IntStream.range(0, columns.size()).forEach(column -> requireOneOrder(rows, column));
    boolean sessions = withSession && hasSessions(rows);
    Map<String, Long> files = new HashMap<>();
    int first = withSession ? 1 : 0;
    for (DataRow row : rows) {
      long[] numbers = new long[Math.max(1, first + columns.size())];
      numbers[0] = sessions ? files.computeIfAbsent(row.origin.file(), f -> files.size() + 1L) : 1;
      List<String> labels = new ArrayList<>();
      if (withSession || columns.isEmpty()) {
        labels.add(Long.toString(numbers[0]));
      }
      for (int column = 0; column < columns.size(); column++) {
        String cell = cell(row, column);
        numbers[first + column] = Objects.requireNonNull(readings.get(column).get(0).get(cell));
        labels.add(whole(cell).isPresent() ? Long.toString(numbers[first + column]) : cell);
      }
      row.position = new Position(String.join("-", labels), numbers);
    }
    IntStream.range(0, columns.size())
        .filter(timed::get)
        .forEach(column -> count(rows, first + column));
  }

  /** Replaces times by 1, 2, 3 and so on, within each session or block that they belong to. */
  private static void count(List<DataRow> rows, int index) {
    Map<long[], Long> counted = new TreeMap<>(Arrays::compare);
    rows.forEach(row -> counted.put(Arrays.copyOf(row.position.numbers, index + 1), 0L));
    long[] before = {};
    long count = 0;
    for (Map.Entry<long[], Long> entry : counted.entrySet()) {
      count = Arrays.mismatch(before, entry.getKey()) == index ? count + 1 : 1;
      entry.setValue(count);
      before = entry.getKey();
    }
    for (DataRow row : rows) {
      long[] numbers = row.position.numbers;
      numbers[index] = Objects.requireNonNull(counted.get(Arrays.copyOf(numbers, index + 1)));
    }
  }

  private void requireOneOrder(List<DataRow> rows, int column) {
    List<Map<String, Long>> ways = readings.get(column);
    if (ways.size() == 1) {
      return;
    }
    List<String> cells = rows.stream().map(row -> cell(row, column)).distinct().toList();
    List<List<String>> orders =
        ways.stream()
            .map(
                way ->
                    cells.stream()
                        .sorted(Comparator.comparing(cell -> Objects.requireNonNull(way.get(cell))))
                        .toList())
            .distinct()
            .toList();
    if (orders.size() > 1) {
      int at = Arrays.mismatch(orders.get(0).toArray(), orders.get(1).toArray());
      throw new BadInputException(
          rows.get(0).origin.file()
              + ": "
              + columns.get(column)
              + ": whether "
              + orders.get(0).get(at)
              + " comes before "
              + orders.get(1).get(at)
              + " depends on which number is the day. Write the dates as 2024-03-01");
    }
  }

  private static List<Map<String, Long>> readingsOf(Map<String, DataRow> cells, String column) {
    String first = cells.keySet().iterator().next();
    List<Function<String, OptionalLong>> ways = new ArrayList<>();
    ways.add(EpisodeOrder::whole);
    ways.add(
        cell ->
            NUMBERED.matcher(cell).matches() && word(cell).equals(word(first))
                ? whole(NUMBERED.matcher(cell).replaceFirst("$2"))
                : OptionalLong.empty());
    Stream.of(DateFormat.values()).forEach(format -> ways.add(format::read));
    List<Map<String, Long>> readings = new ArrayList<>();
    Map<String, Long> longest = Map.of();
    for (Function<String, OptionalLong> way : ways) {
      Map<String, Long> read = new HashMap<>();
      for (String cell : cells.keySet()) {
        OptionalLong number = way.apply(cell);
        if (number.isEmpty()) {
          break;
        }
        read.put(cell, number.getAsLong());
      }
      if (read.size() == cells.size()) {
        readings.add(read);
      }
      longest = read.size() > longest.size() ? read : longest;
    }
    if (readings.isEmpty()) {
      Map.Entry<String, DataRow> odd = List.copyOf(cells.entrySet()).get(longest.size());
      throw new BadInputException(
          odd.getValue().place()
              + ": "
              + column
              + ": \""
              + odd.getKey()
              + "\" is not written like \""
              + first
              + "\" and the cells between, so this row has no place in the order. If it is no trial of the task, pick the trials with data.rows { COLUMN = VALUE }");
    }
    return readings;
  }

  private static String word(String cell) {
    return cell.toLowerCase(Locale.ROOT).replaceAll("\\P{L}", "");
  }

  /** A file of one episode need not have the column. */
  private static String cell(DataRow row, int column) {
    return row.episode.isEmpty() ? "1" : row.episode.get(column);
  }
}
