package umwelt.formats.raster;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/** An ESRI ASCII grid: a header, then the values row by row, with line ends anywhere. */
final class EsriGrid implements CellMatrix {
  private static final String NODATA = "nodata_value";

  /** What the format takes for no data where the header does not say. */
  private static final String USUAL_NODATA = "-9999";

  private static final Pattern ENTRY =
      Pattern.compile(
          "(?i)\\s*+(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)"
              + "\\h++(\\S++)\\h*+(?:\\n|$)");

  private record HeaderEntry(int line, String value) {}

  private final Source source;
  private final Map<String, HeaderEntry> header = new HashMap<>();
  private final GridSize size;
  private final InputTable table;
  private final double nodata;

  EsriGrid(Source source, String text, @Nullable GridSize grid) {
    this.source = source;
    int end = 0;
    int lines = 0;
    for (Matcher entry = ENTRY.matcher(text);
        entry.region(end, text.length()).lookingAt();
        end = entry.end()) {
      lines += (int) entry.group().lines().count();
      String key = entry.group(1).toLowerCase(Locale.ROOT);
      if (header.put(key, new HeaderEntry(lines, entry.group(2))) != null) {
        throw source.fault(lines, "the header gives " + key + " twice. Keep one");
      }
    }
    size = GridSize.of(side("ncols"), side("nrows"));
    if (grid != null && !grid.equals(size)) {
      throw source.fault(1, grid.mismatch(size, ""));
    }
    String body = "\n".repeat(lines) + text.substring(end);
    table = InputTable.read(source, body, cells -> 0, false).unheaded(true);
    HeaderEntry none = header.getOrDefault(NODATA, new HeaderEntry(1, USUAL_NODATA));
    nodata =
        Cells.isMissing(none.value)
            ? Double.NaN
            : source.at(none.line, () -> table.number(none.value, none.line));
    requireEveryValue();
  }

  static boolean is(String text) {
    Matcher entry = ENTRY.matcher(text);
    return entry.lookingAt() && Cells.isNumber(entry.group(2));
  }

  @Override
  public GridSize size() {
    return size;
  }

  @Override
  public String summary() {
    return "an ESRI grid of %s, without its place and cell size, where %s is no data"
        .formatted(
            size.describe(), header.getOrDefault(NODATA, new HeaderEntry(1, USUAL_NODATA)).value);
  }

  @Override
  public CellValues values(Declared variable) {
    CellValues values = new CellValues(variable, size);
    int[] next = {0};
    table.forEachRow(
        row -> {
          for (String cell : row.trimmed()) {
            int at = next[0]++;
            if (!Cells.isNumber(cell) || !isNodata(table.number(cell, row.line()))) {
              int columns = size.columns();
              values.put(size.cellFromTop(at / columns, at % columns), cell, table, row.line());
            }
          }
        });
    return values;
  }

  /** The lowest float often stands for no data, with other digits in the header than below. */
  private boolean isNodata(double value) {
    return value == nodata || (Math.abs(nodata) > 1e38 && Math.abs(value / nodata - 1) < 1e-5);
  }

  private double side(String key) {
    HeaderEntry entry = header.get(key);
    if (entry == null) {
      throw new BadInputException("the header of an ESRI grid needs a line such as " + key + " 50");
    }
    double side = Numerals.parseOrNaN(entry.value);
    if (!(side >= 1 && side == Math.rint(side))) {
      throw source.fault(
          entry.line, key + " must be a whole number from 1, not " + Source.quote(entry.value));
    }
    return side;
  }

  private void requireEveryValue() {
    List<int[]> rows = table.rows().map(EsriGrid::lineAndWidth).toList();
    long count = rows.stream().mapToLong(row -> row[1]).sum();
    if (count != size.cells()) {
      throw source.fault(
          rows.stream()
              .filter(row -> row[1] != size.columns())
              .mapToInt(row -> row[0])
              .findFirst()
              .orElse(1),
          "the header says %s, but the file has %s"
              .formatted(size.describe(), Numbers.count(count, "value")));
    }
  }

  private static int[] lineAndWidth(TableRow row) {
    return new int[] {row.line(), row.width()};
  }
}
