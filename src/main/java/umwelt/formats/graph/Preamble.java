package umwelt.formats.graph;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the comments at the top of a file declare, as SNAP, KONECT and others write them. */
final class Preamble {
  private static final Pattern SNAP_DIRECTED =
      Pattern.compile("(?im)^[#%]\\h*+directed(?: \\S++){0,4}? (?:graph|network|edge|link)");
  private static final Pattern SNAP_SIZE =
      Pattern.compile("(?im)^#\\h*+nodes:\\h*+[0-9]++\\h++edges:\\h*+([0-9]{1,9})\\h*+$");
  private static final Pattern KONECT =
      Pattern.compile(
          "(?m)\\A%\\h*+(sym|asym|bip)\\b\\h*+(\\w*+).*+(?:\\n%\\h*+([0-9]{1,9})(?:\\h++[0-9]++){2}\\h*+$)?");
  private static final Pattern MATRIX_MARKET =
      Pattern.compile("(?i)\\A%%?MatrixMarket\\h++matrix\\h++(\\w++)\\h++\\w++\\h++(\\S++)");

  /** NetworkX begins an adjacency list, but no edge list, with the command and the time. */
  private static final Pattern NETWORKX = Pattern.compile("\\A#.*+\\n# GMT ");

  final boolean isKonect;
  final boolean isAdjacencyList;

  /** Whether the first row gives the numbers of rows, columns and entries. */
  final boolean isMatrixMarket;

  final boolean directed;

  /** Whether each column of nodes counts by itself. */
  final boolean twoSided;

  /** How many links it announces, or 0. */
  final int links;

  /** The name of a format that cannot be read, or empty. */
  final String unreadable;

  Preamble(String opening) {
    List<String> comments =
        opening.lines().takeWhile(line -> line.isBlank() || line.matches("[#%].*")).toList();
    String text = String.join("\n", comments);
    Matcher konect = KONECT.matcher(text);
    Matcher market = MATRIX_MARKET.matcher(text);
    Matcher size = SNAP_SIZE.matcher(text);
    isKonect = konect.find();
    isMatrixMarket = market.find();
    isAdjacencyList = NETWORKX.matcher(text).find();
    twoSided = isKonect && konect.group(1).equals("bip");
    directed =
        isKonect
            ? konect.group(1).equals("asym")
            : isMatrixMarket
                ? market.group(2).equalsIgnoreCase("general")
                : SNAP_DIRECTED.matcher(text).find();
    String count = isKonect ? konect.group(3) : size.find() ? size.group(1) : null;
    links = count == null ? 0 : Integer.parseInt(count);
    unreadable =
        isMatrixMarket && !market.group(1).equalsIgnoreCase("coordinate")
            ? "Matrix Market's array"
            : isKonect && konect.group(2).equals("dynamic")
                ? "KONECT's list of links that come and go"
                : isAdjacencyList && opening.contains(" {") ? "a multiline adjacency list" : "";
  }

  boolean declaresLinks() {
    return isKonect || isMatrixMarket || links > 0;
  }
}
