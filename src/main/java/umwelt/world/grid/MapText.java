package umwelt.world.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/** Reads a map as people paste it, into rows of the letters S . # G H * and 1 to 9. */
final class MapText {
  private static final int MOST_CELLS = 1 << 20;
  private static final String LETTERS = "S.#GH*123456789";

  private MapText() {}

  /**
   * Rows are parted by line ends or slashes. Indentation, quotes and commas around them are
   * dropped.
   */
  static List<String> read(String text) {
    if (text.stripLeading().regionMatches(true, 0, "type ", 0, 5)) {
      return movingAi(text.strip().lines().map(String::strip).toList());
    }
    List<String> rows = new ArrayList<>();
    for (String line : text.split("[\\n/]|(?<=[\"'’]), *(?=[\"'‘])", -1)) {
      String row = trimmed(line);
      if (!row.isEmpty()) {
        rows.add(letters(row, rows.size()));
      }
    }
    return rectangular(rows);
  }

  private static String trimmed(String line) {
    String wrapping = " \t\u00A0[],\"'“”‘’";
    int from = 0;
    int to = line.length();
    while (from < to && wrapping.indexOf(line.charAt(from)) >= 0) {
      from++;
    }
    while (to > from && wrapping.indexOf(line.charAt(to - 1)) >= 0) {
      to--;
    }
    return line.substring(from, to);
  }

  private static String letters(String typed, int row) {
    boolean spaced = typed.length() % 2 == 1;
    for (int i = 1; i < typed.length(); i += 2) {
      spaced &= " \t,;".indexOf(typed.charAt(i)) >= 0;
    }
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < typed.length(); i += spaced ? 2 : 1) {
      char letter = Character.toUpperCase(typed.charAt(i));
      if (letter != 'F' && LETTERS.indexOf(letter) < 0) {
        throw unknown(
            typed,
            i,
            row,
            letters.length(),
            "S start, . or F floor, # wall, G goal, H hazard, * food, or a cue 1 to 9");
      }
      letters.append(letter == 'F' ? '.' : letter);
    }
    return letters.toString();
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
              new String(row), i, rows.size(), i, "MovingAI's . G S (open) or @ O T W (blocked)");
        }
        row[i] = ".GS".indexOf(row[i]) >= 0 ? '.' : '#';
      }
      if (row.length > 0) {
        rows.add(new String(row));
      }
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
    int width = rows.get(0).length();
    for (int row = 1; row < rows.size(); row++) {
      int length = rows.get(row).length();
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
      throw new BadInputException(
          "a map may have " + Numbers.count(MOST_CELLS, "cell") + " at most");
    }
    return rows;
  }

  private static BadInputException unknown(
      String typed, int at, int row, int column, String known) {
    String character = Character.toString(typed.codePointAt(at));
    return new BadInputException(
        place(row, column) + "\"" + character + "\" is not a cell. Use " + known);
  }

  private static String place(int row, int column) {
    return "row " + (row + 1) + ", column " + (column + 1) + " (counting from 1): ";
  }
}
