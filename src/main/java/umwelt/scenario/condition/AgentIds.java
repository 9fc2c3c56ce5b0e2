package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;
import umwelt.model.Names;
import umwelt.results.rows.CsvBuffer;

/** Which row of a table is which agent. The agents take the ids in rising order. */
final class AgentIds {
  /** Of a column of ids. The first that a table has counts. */
  static final List<String> NAMES =
      Stream.of("agent", "id", "participant", "subject", "person", "name")
          .flatMap(name -> Stream.of("", "_id", "-id", " id", ".id", "id").map(name::concat))
          .toList();

  private static final Pattern DIGITS = Pattern.compile("[0-9]+");

  private final int column;
  private final String name;
  private final List<TableRow> rows;
  private final Map<String, Integer> agents = new TreeMap<>();

  /** {@code given} names the column of ids, or is empty. */
  AgentIds(Source source, InputTable table, List<TableRow> typed, String given) {
    List<String> header = table.header();
    column =
        given.isEmpty()
            ? NAMES.stream()
                .mapToInt(table::column)
                .filter(found -> found >= 0)
                .findFirst()
                .orElse(isRowNames(header.get(0)) ? 0 : -1)
            : source.at(table.line(), () -> Names.require(given, header, "a column"));
    name = column < 0 ? "" : header.get(column);
    Map<String, TableRow> byId = new TreeMap<>();
    for (TableRow row : column < 0 ? List.<TableRow>of() : typed) {
      if (Cells.isMissing(row.cell(column))) {
        throw source.fault(row.line(), "this row has no id. Give it one, or leave it out");
      }
      TableRow earlier = byId.put(sortKey(id(row)), row);
      if (earlier != null) {
        throw source.fault(
            row.line(),
            "the id %s is on line %s too. Give each agent one row"
                .formatted(Source.quote(id(row)), earlier.line()));
      }
    }
    byId.keySet().forEach(key -> agents.put(key, agents.size()));
    rows = column < 0 ? typed : new ArrayList<>(byId.values());
    if (given.isEmpty() && name.matches("(?i)agent.*|id")) {
      requireNoGap(source);
    }
  }

  /** Whether a first column's name is what R or pandas gives to row names. */
  static boolean isRowNames(String name) {
    return name.isEmpty() || name.equals("Unnamed: 0");
  }

  /** −1 if the rows are matched by position. */
  int column() {
    return column;
  }

  /** By agent. */
  List<TableRow> rows() {
    return rows;
  }

  String of(int agent) {
    return id(rows.get(agent));
  }

  /** The agent that has an id, or −1. */
  int find(String id) {
    return agents.getOrDefault(sortKey(id), -1);
  }

  String reading() {
    int last = rows.size() - 1;
    return column < 0
        ? "no column holds ids, so the first row is agent 0, and so on. To match by id, name a"
            + " column id"
        : "matched by %s in rising order, so %s is agent 0 and %s is agent %s"
            .formatted(name.isEmpty() ? "the row names" : name, of(0), of(last), last);
  }

  private String id(TableRow row) {
    // A spreadsheet or pandas may have saved 7 as 7.0.
    return CsvBuffer.original(row.cell(column)).replaceFirst("^([0-9]+)[.,]0+$", "$1");
  }

  /** Numbers that begin among the agents' own are taken for those, so none may be left out. */
  private void requireNoGap(Source source) {
    if (rows.isEmpty() || !rows.stream().allMatch(row -> id(row).matches("-?[0-9]{1,9}"))) {
      return;
    }
    List<TableRow> rising =
        rows.stream().sorted(Comparator.comparingInt(row -> Integer.parseInt(id(row)))).toList();
    int least = Integer.parseInt(id(rising.get(0)));
    int first = least > 0 ? 1 : 0;
    for (int agent = 0; agent < rising.size() && least < Math.min(100, rows.size() + 1); agent++) {
      if (Integer.parseInt(id(rising.get(agent))) != first + agent) {
        throw source.fault(
            rising.get(agent).line(),
            "the id %s is missing, and this row has %s. Number the agents from 0 or 1 without gaps. If the ids are codes, set traits-id = %s"
                .formatted(first + agent, id(rising.get(agent)), name));
      }
    }
  }

  /** It sorts p2 before p10, and is the same for P02 and p2. */
  private static String sortKey(String id) {
    return DIGITS
        .matcher(id.toLowerCase(Locale.ROOT))
        .replaceAll(found -> "0".repeat(Math.max(0, 20 - found.group().length())) + found.group());
  }
}
