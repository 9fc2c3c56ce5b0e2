package umwelt.world.network;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/** Reads an edge list as NetworkX, Gephi or a spreadsheet saves it. */
final class EdgeListReader {
  private static final List<String> SOURCES =
      List.of(
          "source",
          "from",
          "src",
          "node1",
          "node_1",
          "node 1",
          "id1",
          "ego",
          "sender",
          "fromnodeid",
          "start");
  private static final List<String> TARGETS =
      List.of(
          "target",
          "to",
          "dst",
          "node2",
          "node_2",
          "node 2",
          "id2",
          "alter",
          "receiver",
          "tonodeid",
          "end");

  private static final int MOST_TITLE_LINES = 10;
  private static final Pattern SKIPPED = Pattern.compile("\\s*+[#%].*|[\\s,;\"]*+|(?i)\"?sep=.\"?");

  /** A word, a name in quotes, or a tuple such as NetworkX writes for a lattice's nodes. */
  private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"|(\\([^()]*+\\)|\\S++)");

  /** The attributes that NetworkX writes after a link. */
  private static final Pattern ATTRIBUTES = Pattern.compile("[\\s,;]\\{.*+$");

  private static final Pattern WEIGHT =
      Pattern.compile("['\"]weight['\"]+\\s*+:\\s*+(?:np\\.\\w++\\()?([^,})]++)");

  private final Source source;
  private final @Nullable Boolean directed;
  private final EdgeList list = new EdgeList();
  private char delimiter;
  private int[] columns = {};
  private boolean headed;
  private int selfLinks;

  private EdgeListReader(Source source, @Nullable Boolean directed) {
    this.source = source;
    this.directed = directed;
  }

  /**
   * Where {@code directed} is null, a column named Type decides, and without one links go both
   * ways.
   */
  static EdgeList read(Source source, String text, @Nullable Boolean directed) {
    return source.read(text, () -> new EdgeListReader(source, directed).read(text));
  }

  private EdgeList read(String text) {
    List<String> opening = text.lines().limit(MOST_TITLE_LINES).toList();
    int header =
        IntStream.range(0, opening.size())
            .filter(i -> isHeader(opening.get(i)))
            .findFirst()
            .orElse(0);
    int number = header;
    for (String typed : (Iterable<String>) text.lines().skip(header)::iterator) {
      String line = typed.replace('\u00A0', ' ');
      number++;
      if (!SKIPPED.matcher(line).matches()) {
        source.reserve(150);
        source.at(number, () -> readLine(line));
      }
    }
    list.doubts(headed).forEach(doubt -> source.note(1, doubt));
    if (list.links() == 0) {
      throw new BadInputException(
          "there is no link in this file. Each line needs two nodes, as in \"1 2\" or \"ann,bob\"");
    } else if (selfLinks > 0) {
      source.note(
          1,
          Numbers.count(selfLinks, "link")
              + " from a node to itself "
              + (selfLinks == 1 ? "is" : "are")
              + " left out");
    }
    return list;
  }

  private static boolean isHeader(String line) {
    List<String> names =
        Stream.of(line.toLowerCase(Locale.ROOT).split("[\\t;,]", -1))
            .map(name -> name.replace("\"", "").strip())
            .toList();
    return !SKIPPED.matcher(line).matches()
        && names.stream().anyMatch(SOURCES::contains)
        && names.stream().anyMatch(TARGETS::contains);
  }

  private boolean readLine(String line) {
    Matcher attributes = ATTRIBUTES.matcher(line);
    boolean described = attributes.find();
    String plain = described ? line.substring(0, attributes.start()) : line;
    if (columns.length == 0 && begin(plain)) {
      return false;
    }
    List<String> cells = cells(plain);
    String from = cell(cells, 0);
    String to = cell(cells, 1);
    if (from.isEmpty()) {
      throw new BadInputException("this line has no first node. Fill it in, or remove the line");
    } else if (to.isEmpty()) {
      list.node(node(from));
      return false;
    } else if (list.links() == Network.MOST_LINKS) {
      throw new BadInputException(
          "this link is past the limit of " + Numbers.count(Network.MOST_LINKS));
    }
    Matcher named = WEIGHT.matcher(described ? attributes.group() : "");
    String weight = named.find() ? named.group(1) : cell(cells, 2);
    requireEdgeList(cells, weight);
    selfLinks += node(from).equals(node(to)) ? 1 : 0;
    list.add(
        node(from),
        node(to),
        weight.isEmpty() ? 1 : Numerals.parse(delimiter == ',' ? weight : weight.replace(',', '.')),
        directed != null ? directed : cell(cells, 3).equalsIgnoreCase("directed"));
    return true;
  }

  /**
   * Finds the delimiter and the columns of the nodes, the weight and the type. True if the line is
   * a header.
   */
  private boolean begin(String line) {
    if (line.matches("(?i)\\s*+(?:<|graph\\b|digraph\\b|\\*vertices|\\{|nodedef>).*")) {
      throw new BadInputException(
          "this is a graph in another format. Save it as an edge list, with two nodes on each line");
    }
    String bare = line.replaceAll("\"[^\"]*+\"|\\([^()]*+\\)", "x").strip();
    delimiter =
        Stream.of('\t', ';', ',').filter(mark -> bare.indexOf(mark) >= 0).findFirst().orElse(' ');
    List<String> names = cells(line).stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    int from =
        IntStream.range(0, names.size())
            .filter(i -> SOURCES.contains(names.get(i)))
            .findFirst()
            .orElse(-1);
    int to =
        IntStream.range(0, names.size())
            .filter(i -> TARGETS.contains(names.get(i)))
            .findFirst()
            .orElse(-1);
    headed = (from >= 0 && to >= 0) || names.indexOf("weight") >= 2;
    if (!headed
        && names.size() > 1
        && names.get(0).matches("id|")
        && !Numerals.isNumber(names.get(1))) {
      throw new BadInputException(
          "this looks like a table of nodes or a matrix. Save the edges, with the columns Source and Target");
    }
    columns =
        headed
            ? new int[] {
              Math.max(0, from), to < 0 ? 1 : to, names.indexOf("weight"), names.indexOf("type")
            }
            : new int[] {0, 1, 2, -1};
    return headed;
  }

  /** Without a header, a longer line is most likely a row of a matrix or of an adjacency list. */
  private void requireEdgeList(List<String> cells, String weight) {

    boolean longer = cells.stream().skip(3).anyMatch(cell -> !cell.isEmpty());
    if (!headed && (longer || !(weight.isEmpty() || Numerals.isNumber(weight.replace(',', '.'))))) {
      throw new BadInputException(
          "a line has two nodes and perhaps a weight, and this has more. Put names with spaces in quotes, or add a header with the columns Source and Target");
    }
  }

  private List<String> cells(String line) {
    if (delimiter == ' ') {
      return WORD.matcher(line.replaceFirst("\\s#.*", ""))
          .results()
          .map(word -> word.group(word.group(1) == null ? 2 : 1))
          .toList();
    }
    try (CSVParser parser =
        CSVParser.parse(
            line,
            CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .setTrim(true)
                .get())) {
      return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException notCsv) {
      throw new BadInputException(
          "the quotes on this line do not pair up. Keep each name on one line");
    }
  }

  private String cell(List<String> cells, int which) {
    return columns[which] >= 0 && columns[which] < cells.size()
        ? cells.get(columns[which]).strip()
        : "";
  }

  /** A spreadsheet or pandas may write the node 3 as 3.0. */
  private static String node(String name) {
    return name.replaceFirst("^([0-9]++)[.,]0++$", "$1");
  }
}
