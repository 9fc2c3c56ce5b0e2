package umwelt.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/** The rows of summary.csv. A very large sweep keeps only its main measure. */
final class Summary {
  private static final int MOST_ROWS = 12_000;
  private static final Set<String> TEXTS =
      Set.of("population", "measure", "unit", "baseline_population");

  private Summary() {}

  static Map<String, Object> read(RunFolder folder, ShownSeries selection) throws IOException {
    long series = selection.plan.conditions().stream().mapToLong(c -> c.populations().size()).sum();
    boolean everyMeasure = series * selection.plan.measures().size() <= MOST_ROWS;
    List<Object> kept = new ArrayList<>();
    Map<Integer, List<String>> values = new LinkedHashMap<>();
    try (CsvCursor rows = new CsvCursor(folder.path(ResultTable.SUMMARY.file()))) {
      List<String> header = rows.header();

      while (kept.size() < MOST_ROWS && rows.next()) {
        if (everyMeasure || rows.text(Columns.MEASURE).equals(selection.plan.focus().measure())) {
          List<Object> cells = new ArrayList<>();
          for (int column = 0; column < header.size(); column++) {
            cells.add(TEXTS.contains(header.get(column)) ? rows.text(column) : rows.number(column));
          }
          kept.add(cells);
          values.computeIfAbsent(rows.whole(Columns.CONDITION), selection.facets::values);
        }
      }
      return PageJson.object(
          "header", header,
          "rows", kept,
          "values", values,
          "everyMeasure", everyMeasure,
          "cut", series > MOST_ROWS && kept.size() == MOST_ROWS);
    }
  }
}
