package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.results.rows.CsvBuffer;

/** A population's table of traits, with its rows in the order of the agents. */
final class TraitTable {
  /**
   * One trait, by agent.
   *
   * @param words none for numbers; otherwise a value is a position among them
   */
  record TraitColumn(String name, List<String> words, double[] values) {}

  private static final int FEW_WORDS = 6;

  private final Source source;
  private final InputTable table;
  private final AgentIds ids;
  private final List<TableRow> rows;
  private final List<TraitColumn> columns = new ArrayList<>();

  /**
   * @param idName the column of ids, or empty to look for one
   * @param expected the names of the world's traits, whose spelling the columns take
   */
  TraitTable(Source source, String text, String idName, List<String> expected) {
    this.source = source;
    List<String> idNames = idName.isEmpty() ? AgentIds.NAMES : List.of(idName);
    table =
        InputTable.withHeader(
            source, text, Stream.concat(idNames.stream(), expected.stream()).toList());
    List<String> header = table.header();
    if (header.stream().anyMatch(Cells::isNumber)) {
      throw table.fault("the first row must name the columns, as in id,age,group");
    }
    List<TableRow> typed = new ArrayList<>();
    table.forEachRow(typed::add);
    ids = new AgentIds(source, table, typed, idName);
    rows = ids.rows();
    for (int c = 0; c < header.size(); c++) {
      int at = c;
      String name = CsvBuffer.original(header.get(c));
      boolean counter = c == 0 && AgentIds.isRowNames(name);
      if (name.isEmpty() && !counter && rows.stream().anyMatch(row -> !row.cell(at).isEmpty())) {
        throw table.fault("column " + (c + 1) + " has no name. Give it one");
      } else if (c != ids.column() && !counter && !name.isEmpty()) {
        int known = Names.find(name, expected);
        columns.add(read(known < 0 ? name : expected.get(known), table.column(header.get(c))));
      }
    }
    if (columns.isEmpty()) {
      throw table.fault("this table has no traits. Give each a column, as in id,age,group");
    }
  }

  AgentIds ids() {
    return ids;
  }

  List<TraitColumn> columns() {
    return columns;
  }

  List<String> names() {
    return columns.stream().map(TraitColumn::name).toList();
  }

  /** What was understood, in a line. */
  String reading() {
    return source.fileName()
        + ": "
        + Numbers.count(rows.size(), "agent")
        + " with "
        + Names.list(
            columns.stream()
                .map(
                    each ->
                        each.name
                            + (each.words.isEmpty()
                                ? ""
                                : each.words.size() > FEW_WORDS
                                    ? " (words)"
                                    : " (" + Names.list(each.words) + ")"))
                .toList())
        + "; "
        + ids.reading();
  }

  /** The file and the line of an agent's row. */
  String place(int agent) {
    return source.fileName() + ":" + rows.get(agent).line();
  }

  void requireRows(int size, String key) {
    if (rows.size() != size) {
      throw source.fault(
          rows.stream().mapToInt(TableRow::line).sorted().limit(size + 1L).max().orElse(1),
          "this table has %s, and %s is %s. Give each agent one row"
              .formatted(Numbers.count(rows.size(), "row"), key, Numbers.count(size)));
    }
  }

  /** Among numbers, a word is taken for a slip. */
  void requireOneKind(TraitColumn column, boolean needsNumbers) {
    int[] worded =
        IntStream.range(0, column.words.isEmpty() ? 0 : rows.size())
            .filter(agent -> !Cells.isNumber(column.words.get((int) column.values[agent])))
            .toArray();
    if (worded.length > 0 && (needsNumbers || 2 * worded.length <= rows.size())) {
      throw source.fault(
          rows.get(worded[0]).line(),
          column.name
              + " is a number"
              + (needsNumbers ? " in the world's rules" : " in other rows")
              + ", but here it is "
              + Source.quote(column.words.get((int) column.values[worded[0]])));
    }
  }

  /** The agents that have the least and the greatest value of a trait, and each first word. */
  IntStream extremes() {
    return columns.stream()
        .flatMap(
            column -> {
              TreeMap<Double, Integer> firsts = new TreeMap<>();
              IntStream.range(0, rows.size()).forEach(a -> firsts.putIfAbsent(column.values[a], a));
              return firsts.size() <= 20
                  ? firsts.values().stream()
                  : Stream.of(firsts.firstEntry().getValue(), firsts.lastEntry().getValue());
            })
        .distinct()
        .sorted(Comparator.comparingInt(agent -> rows.get(agent).line()))
        .mapToInt(agent -> agent);
  }

  private TraitColumn read(String name, int column) {
    for (TableRow row : rows) {
      String cell = row.cell(column);
      if (Cells.isMissing(cell)) {
        throw source.fault(
            row.line(),
            name
                + (cell.isEmpty() ? " is empty" : " is " + cell)
                + " here. Give every agent a value, or leave the column out");
      }
    }
    boolean numbers = rows.stream().allMatch(row -> Cells.isNumber(row.cell(column)));
    if (!numbers) {
      noteStrayWord(name, column);
    }
    Map<String, Integer> positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<String> words = new ArrayList<>();
    double[] values = new double[rows.size()];
    Arrays.setAll(
        values,
        agent -> {
          TableRow row = rows.get(agent);
          return numbers
              ? source.at(row.line(), () -> finite(table.number(row.cell(column), row.line())))
              : positions.computeIfAbsent(
                  CsvBuffer.original(row.cell(column)),
                  word -> {
                    words.add(word);
                    return words.size() - 1;
                  });
        });
    return new TraitColumn(name, words, values);
  }

  /** One such cell makes words of a column that was meant to hold numbers. */
  private void noteStrayWord(String name, int column) {
    List<TableRow> worded = rows.stream().filter(row -> Cells.isText(row.cell(column))).toList();
    String cell = worded.get(0).cell(column);
    if (2 * worded.size() <= rows.size() || cell.matches("\\P{L}*[0-9]\\P{L}*")) {
      source.note(
          worded.get(0).line(),
          Source.quote(cell) + " is not a number, so all of " + name + " is read as words");
    }
  }

  private static double finite(double number) {
    if (!Double.isFinite(number)) {
      throw new BadInputException("this number is too large");
    }
    return number;
  }
}
