package umwelt.world.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/** Reads a map as people paste it, into rows with one character for each cell. */
public final class MapText {
  public static final int MOST_CELLS = 1 << 20;

  private static final int MOST_CHARACTERS = 8 * MOST_CELLS;
  private static final String QUOTES = "\"'“”‘’";
  static final String WRAPPING = " \t\u00A0[(),;" + QUOTES;

  /** What Python puts before a map: desc =, "4x4": or array(. */
  private static final Pattern OPENING =
      Pattern.compile("^\\s*+(?:[\"']?\\w{1,40}[\"']?\\h*+[=:]\\s*+)?(?:array\\()?(?=\\[)");

  private static final Pattern NUMPY = Pattern.compile("(?<=[\\[ ,])b(?='.')|dtype='.{1,4}'");
  private static final Pattern ROW_END = Pattern.compile("[\\r\\n/\\]]");
  private static final Pattern BETWEEN_CELLS =
      Pattern.compile("[" + QUOTES + "]?(?:\\h*+[,;]\\h*+|\\h++)[" + QUOTES + "]?");
  private static final Pattern CELL_END = Pattern.compile("[,;\\t]");
  private static final Pattern BETWEEN_ROWS = Pattern.compile("[,;]");

  private static final Pattern HEADER =
      Pattern.compile("(?i)012|ab|[xvc][0-9]|.{0,40}[a-ei-rt-z]{2}");

  /** The line by which a CSV file tells Excel its separator. */
  private static final Pattern SEPARATOR = Pattern.compile("(?i)^sep=.\\n");

  private MapText() {}

  /**
   * Rows are parted by line ends, slashes or commas, and their cells may be spaced out.
   * Indentation, quotes and brackets are dropped.
   */
  static List<String> read(String typed, MapLegend legend) {
    String text = SEPARATOR.matcher(typed).replaceFirst("");
    if (text.length() > MOST_CHARACTERS) {
      throw tooLarge();
    }
    if (text.stripLeading().regionMatches(true, 0, "type ", 0, 5)) {
      return movingAi(
          text.strip()
              .lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty())
              .limit(2L * MOST_CELLS)
              .toList());
    }
    requireNoEmptyCell(text);
    if (legend == MapLegend.MARKS) {
      requireNoLongNumber(text);
    }
    String bare = NUMPY.matcher(OPENING.matcher(text).replaceFirst("")).replaceAll("");
    List<String> rows = new ArrayList<>();
    ROW_END
        .splitAsStream(bare)
        .map(MapText::trimmed)
        .filter(line -> !line.isEmpty())
        .forEach(line -> addRows(line, legend, rows));
    return rectangular(rows);
  }

  /**
   * A spreadsheet's empty rows and columns around the map are dropped, but a gap in it is a
   * mistake.
   */
  private static void requireNoEmptyCell(String text) {
    List<String[]> table =
        text.lines()
            .map(line -> CELL_END.split(line.replaceAll("[ \"]", ""), -1))
            .filter(row -> !String.join("", row).isEmpty())
            .toList();
    if (table.isEmpty()
        || table.stream()
            .anyMatch(
                row ->
                    row.length != table.get(0).length
                        || Arrays.stream(row).anyMatch(cell -> length(cell) > 1))) {
      return;
    }
    int[] used =
        IntStream.range(0, table.get(0).length)
            .filter(column -> table.stream().anyMatch(row -> !row[column].isEmpty()))
            .toArray();
    for (int row = 0; row < table.size(); row++) {
      for (int column = used[0]; column <= used[used.length - 1]; column++) {
        if (table.get(row)[column].isEmpty()) {
          throw new BadInputException(
              place(row, column) + "this cell is empty. Write . for floor, or # for a wall");
        }
      }
    }
  }

  /** Commas may part rows too, so a table of numbers from 10 up would pass for rows of marks. */
  private static void requireNoLongNumber(String text) {
    List<String[]> table =
        text.lines().map(line -> CELL_END.split(line, 0)).filter(row -> row.length > 1).toList();
    for (int row = 0; table.size() > 1 && row < table.size(); row++) {
      for (int column = 0; column < table.get(row).length; column++) {
        String cell = table.get(row)[column].strip();
        if (cell.length() > 1 && Cells.isNumber(cell)) {
          throw new BadInputException(
              place(row, column)
                  + Source.quote(cell)
                  + " is more than one character. Give a matrix of numbers under cells");
        }
      }
    }
  }

  private static void addRows(String line, MapLegend legend, List<String> rows) {
    if (BETWEEN_CELLS.splitAsStream(line).allMatch(cell -> length(cell) <= 1)) {
      // A cell left empty becomes a space, which is refused in its place.
      addRow(
          BETWEEN_CELLS
              .splitAsStream(line)
              .map(cell -> cell.isEmpty() ? " " : cell)
              .collect(Collectors.joining()),
          legend,
          rows);
    } else {
      BETWEEN_ROWS.splitAsStream(line).forEach(row -> addRow(trimmed(row), legend, rows));
    }
  }

  private static void addRow(String typed, MapLegend legend, List<String> rows) {
    if (rows.size() == MOST_CELLS) {
      throw tooLarge();
    }
    int[] letters = typed.codePoints().toArray();
    for (int i = 0; i < letters.length; i++) {
      int cell = legend.cellOf(letters[i]);
      if (cell < 0) {
        throw unknown(
            typed,
            i,
            rows.size(),
            legend.choices
                + (rows.isEmpty() && HEADER.matcher(typed).lookingAt()
                    ? ". If this row is a header or a title, delete it"
                    : letters[i] == '0'
                        ? ". In a map of 0 and 1, write . and # in their place"
                        : ""));
      }
      letters[i] = cell;
    }
    rows.add(new String(letters, 0, letters.length));
  }

  private static int length(String cells) {
    return cells.codePointCount(0, cells.length());
  }

  private static String trimmed(String line) {
    int from = 0;
    int to = line.length();
    while (from < to && WRAPPING.indexOf(line.charAt(from)) >= 0) {
      from++;
    }
    while (to > from && WRAPPING.indexOf(line.charAt(to - 1)) >= 0) {
      to--;
    }
    return line.substring(from, to);
  }

  /** The benchmark format of movingai.com: a header, then terrain that can or cannot be crossed. */
  private static List<String> movingAi(List<String> lines) {
    int body =
        1 + lines.stream().map(line -> line.toLowerCase(Locale.ROOT)).toList().indexOf("map");
    if (body == 0) {
      throw new BadInputException("a MovingAI map needs the line \"map\" after its header");
    }
    List<String> rows = new ArrayList<>();
    for (String line : lines.subList(body, lines.size())) {
      char[] row = line.toUpperCase(Locale.ROOT).toCharArray();
      for (int i = 0; i < row.length; i++) {
        if (".GS@OTW".indexOf(row[i]) < 0) {
          throw unknown(
              new String(row), i, rows.size(), "MovingAI's . G S (open) or @ O T W (blocked)");
        }
        row[i] = ".GS".indexOf(row[i]) >= 0 ? '.' : '#';
      }
      rows.add(new String(row));
    }
    rectangular(rows);
    for (String line : lines.subList(0, body)) {
      String[] words = line.toLowerCase(Locale.ROOT).split("\\s+", -1);
      int actual = words[0].equals("height") ? rows.size() : rows.get(0).length();
      if (words[0].matches("height|width")
          && !words[words.length - 1].equals(Integer.toString(actual))) {
        throw new BadInputException("the header says \"" + line + "\", but the map's is " + actual);
      }
    }
    return rows;
  }

  private static List<String> rectangular(List<String> rows) {
    if (rows.isEmpty()) {
      throw new BadInputException("the map has no rows");
    }
    int width = length(rows.get(0));
    for (int row = 1; row < rows.size(); row++) {
      int length = length(rows.get(row));
      if (length != width) {
        throw new BadInputException(
            place(row, Math.min(length, width))
                + "this row has "
                + Numbers.count(length, "cell")
                + ", but the first has "
                + Numbers.count(width));
      }
    }
    if ((long) width * rows.size() > MOST_CELLS) {
      throw tooLarge();
    }
    return rows;
  }

  private static BadInputException tooLarge() {
    return new BadInputException(
        "a map may have " + Numbers.count(MOST_CELLS, "cell") + " at most");
  }

  private static BadInputException unknown(String typed, int column, int row, String known) {
    String character = Character.toString(typed.codePointAt(typed.offsetByCodePoints(0, column)));
    return new BadInputException(
        place(row, column) + "\"" + character + "\" is not a cell. Use " + known);
  }

  private static String place(int row, int column) {
    return "row " + (row + 1) + ", column " + (column + 1) + " (counting from 1): ";
  }
}
