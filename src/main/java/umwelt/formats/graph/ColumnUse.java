package umwelt.formats.graph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.formats.source.Numerals;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;

/** Keeps count of the columns and attributes that hold something, to name those not used. */
final class ColumnUse {
  /** One of the attributes that NetworkX writes after a link. */
  private static final Pattern ATTRIBUTE =
      Pattern.compile("['\"]([^'\"]{1,100}+)['\"]++\\s*+:\\s*+(?:np\\.\\w++\\()?([^,})]*+)");

  private final GraphReading reading;
  private final InputTable table;
  private final LinkColumns columns;
  private final BitSet filled = new BitSet();
  private final BitSet withText = new BitSet();
  private final String weightName;

  /** Whether each holds only numbers. */
  private final Map<String, Boolean> attributes = new LinkedHashMap<>();

  private boolean typed;

  ColumnUse(GraphReading reading, InputTable table, LinkColumns columns) {
    this.reading = reading;
    this.table = table;
    this.columns = columns;
    weightName = Objects.requireNonNullElse(reading.options.weight(), "weight");
  }

  /** Its name, or else its number. */
  String label(int column) {
    return column < table.header().size() && !table.header().get(column).isEmpty()
        ? table.header().get(column)
        : Integer.toString(column + 1);
  }

  boolean typeWasUsed() {
    return typed;
  }

  void useType() {
    typed = true;
  }

  void count(TableRow row) {
    for (int column = 0; column < row.cells().size(); column++) {
      if (column != columns.from() && column != columns.to() && column != columns.weight()) {
        filled.set(column, filled.get(column) || !row.cell(column).isEmpty());
        withText.set(column, withText.get(column) || Cells.isText(row.cell(column)));
      }
    }
  }

  double weightAmong(String dictionary) {
    double weight = Double.NaN;
    for (Matcher found = ATTRIBUTE.matcher(dictionary); found.find(); ) {
      String value = found.group(2).strip().replaceAll("^['\"]|['\"]$", "");
      if (found.group(1).equalsIgnoreCase(weightName)) {
        weight = Numerals.parse(value);
        reading.weights = "the attribute " + found.group(1);
      } else if (attributes.size() < 100) {
        attributes.merge(found.group(1), Cells.isNumber(value), Boolean::logicalAnd);
      }
    }
    return weight;
  }

  void tell() {
    if (reading.options.weight() != null
        && !reading.options.ignoresWeights()
        && reading.weights.isEmpty()) {
      throw table.fault("no link has a weight under " + weightName);
    } else if (typed) {
      filled.clear(columns.type());
    }
    reading.leaveOut("column", filled.stream().mapToObj(this::label).toList());
    reading.leaveOut("attribute", attributes.keySet());
    List<String> numeric = new ArrayList<>(attributes.keySet());
    numeric.removeIf(name -> !attributes.getOrDefault(name, false));
    reading.doubtWeights(table.line(), "attribute", numeric);
    reading.doubtWeights(
        table.line(),
        "column",
        filled.stream()
            .filter(column -> !withText.get(column) && column < table.header().size())
            .mapToObj(table.header()::get)
            .toList());
  }
}
