package umwelt.formats.graph;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;

/** Knows what the field calls the columns of an edge list, and so finds its header. */
final class ColumnNames {
  private static final int MOST_TITLE_LINES = 20;

  /** In each list, the surest come first. */
  private static final List<Pattern> SOURCES =
      ofNodes("source", "from", "src|sender|ego|origin", "node1|id1", "start", "i|u");

  private static final List<Pattern> TARGETS =
      ofNodes(
          "target",
          "to",
          "dst|tgt|receiver|recipient|alter|destination|dest",
          "node2|id2",
          "end",
          "j|v");

  private static final List<Pattern> WEIGHTS =
      Stream.of("weight", "(?:edge|link)?(?:weights?|strength)|wt|w", "values?")
          .map(Pattern::compile)
          .toList();

  private static final Pattern NO_WEIGHT =
      Pattern.compile("|x|t|key|index|unnamed0|.*id|.*time.*|date|year|label|name|type");

  /** As in person1 and person2, or Node A and Node B. */
  private static final Pattern FIRST_OF_TWO = Pattern.compile("(\\D+?)(1|[ _.][aA]|(?<=\\p{Ll})A)");

  private ColumnNames() {}

  /** The text as a table, with a header if its first row is no link. */
  static InputTable table(Source source, String text, FileOptions options) {
    List<String> given =
        Stream.of(options.from(), options.to(), options.ignoresWeights() ? null : options.weight())
            .filter(Objects::nonNull)
            .filter(name -> !Cells.isDigits(name))
            .toList();
    InputTable table = InputTable.read(source, text, names -> score(names, given), true);
    if (options.header() != null) {
      return options.header() ? table.headed() : table.unheaded(true);
    } else if (table.header().isEmpty()) {
      Optional<TableRow> first = table.rows().filter(row -> !row.isMarked()).findFirst();
      return first.isPresent() && isHeader(table, first.get(), options) ? table.headed() : table;
    }
    Supplier<InputTable> unnamed = () -> InputTable.read(source, text, names -> 0, true);
    return given.isEmpty() && isLink(table, unnamed) ? unnamed.get().unheaded(true) : table;
  }

  /** The columns of the source and the target, or none. */
  static int[] nodes(List<String> names) {
    int from = find(names, SOURCES);
    int to = find(names, TARGETS);
    if (from >= 0 && to >= 0) {
      return new int[] {from, to};
    }
    for (from = 0; from < names.size(); from++) {
      Matcher first = FIRST_OF_TWO.matcher(names.get(from));
      if (from < 10 && names.get(from).length() < 40 && first.matches()) {
        String second = first.group(2).replace('1', '2').replace('a', 'b').replace('A', 'B');
        to = names.indexOf(first.group(1) + second);
        if (to >= 0) {
          return new int[] {from, to};
        }
      }
    }
    return new int[0];
  }

  static boolean hasSourceAndTarget(List<String> names) {
    return find(names, SOURCES) >= 0 && find(names, TARGETS) >= 0;
  }

  /** Its position, or −1. */
  static int weight(List<String> names) {
    return find(names, WEIGHTS);
  }

  /** Whether numbers under this name are surely no weights. */
  static boolean isNoWeight(String name) {
    return NO_WEIGHT.matcher(plain(name)).matches();
  }

  private static int score(List<String> names, List<String> given) {
    long asked =
        given.stream().filter(name -> names.stream().anyMatch(name::equalsIgnoreCase)).count();
    // Single letters are too often nodes to be looked for below the first row.
    boolean nodes = hasSourceAndTarget(names.stream().filter(name -> name.length() > 1).toList());
    boolean weight = find(names, WEIGHTS.subList(0, 1)) >= 2;
    return (int) (2 * asked) + (nodes ? (weight ? 3 : 2) : weight ? 2 : 0);
  }

  private static boolean isHeader(InputTable table, TableRow first, FileOptions options) {
    int[] nodes = nodes(first.cells());
    boolean corner =
        first.cell(0).isEmpty() && first.width() > 2 && !MatrixReader.hasFraction(first.cells());
    // pandas numbers the columns that have no names.
    boolean numbered =
        String.join(",", first.cells()).matches("0,1(,2)?")
            && table
                .rows()
                .filter(row -> row.line() > first.line())
                .allMatch(row -> Cells.isText(row.cell(0)) && Cells.isText(row.cell(1)))
            && table.rows().skip(1).findAny().isPresent();
    return corner
        || numbered
        || (options.from() != null && !Cells.isDigits(options.from()))
        || (nodes.length > 0
            && !recurs(table, first.line(), first.cell(nodes[0]), first.cell(nodes[1])));
  }

  /** Nodes can have the names of columns, as in "node1 node2" or in a network of words. */
  private static boolean isLink(InputTable table, Supplier<InputTable> unnamed) {
    List<String> names = table.header();
    int[] nodes = nodes(names);
    if (nodes.length == 0
        || table.hasHeaderInComment()
        || names.stream().skip(2).anyMatch(Cells::isText)) {
      return false;
    }
    int titles = table.titleLines().size();
    boolean sure = find(names, SOURCES.subList(0, 2)) >= 0;
    return titles > MOST_TITLE_LINES
        || (!(sure && titles == 0)
            && recurs(
                sure ? table : unnamed.get(),
                table.line(),
                names.get(nodes[0]),
                names.get(nodes[1])));
  }

  /** Whether another row has one of these names, or one that differs only in its number. */
  private static boolean recurs(InputTable table, int line, String one, String other) {
    String stem = one.replaceFirst("1$", "");
    return table
        .rows()
        .filter(row -> row.line() != line && !row.cells().containsAll(List.of(one, other)))
        .flatMap(row -> row.cells().stream())
        .anyMatch(
            cell ->
                cell.equals(one)
                    || cell.equals(other)
                    || (stem.length() < one.length()
                        && cell.startsWith(stem)
                        && Cells.isDigits(cell.substring(stem.length()))));
  }

  private static int find(List<String> names, List<Pattern> patterns) {
    List<String> plain = names.stream().map(ColumnNames::plain).toList();
    return patterns.stream()
        .flatMapToInt(
            pattern ->
                IntStream.range(0, plain.size())
                    .filter(i -> pattern.matcher(plain.get(i)).matches()))
        .findFirst()
        .orElse(-1);
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[ _.:-]", "");
  }

  /** Each name also as in FromNodeId, source_name or node_from. */
  private static List<Pattern> ofNodes(String... names) {
    return Stream.of("(?:%s)", "(?:node|id)?(?:%s)(?:node|vertex)?(?:id|name)?")
        .flatMap(form -> Stream.of(names).map(name -> Pattern.compile(form.formatted(name))))
        .toList();
  }
}
