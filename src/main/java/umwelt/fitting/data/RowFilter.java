package umwelt.fitting.data;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import umwelt.model.Names;

/** One entry of {@code data.rows}: the values of a column whose rows are read. */
final class RowFilter {
  private static final int MOST_KEPT = 20;

  final String column;

  private final List<String> typed;
  private final List<String> wanted;
  private final Set<String> matched = new HashSet<>();
  private final Set<String> others = new LinkedHashSet<>();

  RowFilter(String column, List<String> values) {
    this.column = column;
    typed = values;
    wanted = values.stream().map(RowFilter::normal).toList();
  }

  boolean picks(String cell) {
    String value = normal(cell);
    if (wanted.contains(value)) {
      matched.add(value);
      return true;
    } else if (others.size() < MOST_KEPT && !cell.isEmpty()) {
      others.add(cell);
    }
    return false;
  }

  /** Names the values that no row has had. */
  Optional<String> unmatched() {
    List<String> absent = typed.stream().filter(value -> !matched.contains(normal(value))).toList();
    return absent.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "data.rows: no row has "
                + column
                + " = "
                + Names.list(absent)
                + (others.isEmpty() ? "" : ". Its other values are " + Names.list(others)));
  }

  /** R and pandas write an empty cell as NA or NaN. */
  private static String normal(String cell) {
    return DataLayout.isUsuallyMissing(cell) ? "" : Codes.normal(cell);
  }
}
