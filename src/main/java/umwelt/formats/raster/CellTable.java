package umwelt.formats.raster;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.TableRow;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** A table with a row for each cell that it sets: x, y, and a column for each variable. */
public final class CellTable {
  private static final List<String> OURS = List.of("x", "y");
  private static final List<String> NETLOGO = List.of("pxcor", "pycor");

  /** The column of a coordinate, with the value that the first of the grid's cells has in it. */
  private record CoordinateColumn(String name, int column, double origin, int cells) {}

  private final Source source;
  private final InputTable table;
  private final GridSize size;
  private final CoordinateColumn x;
  private final CoordinateColumn y;

  private CellTable(Source source, String text, GridSize size) {
    this.source = source;
    this.size = size;
    table =
        InputTable.withHeader(
            source, text, Stream.concat(OURS.stream(), NETLOGO.stream()).toList());
    if (hasColumns(OURS)) {
      x = new CoordinateColumn("x", table.column("x"), 0, size.columns());
      y = new CoordinateColumn("y", table.column("y"), 0, size.rows());
    } else if (hasColumns(NETLOGO)) {
      x = spanning("pxcor", size.columns());
      y = spanning("pycor", size.rows());
    } else {
      throw table.fault(
          "a table of cells needs the columns x and y, which count east and north from 0. This one"
              + " has %s. For a matrix, write cells { VARIABLE = %s }"
                  .formatted(Names.list(table.header()), Source.quote(source.fileName())));
    }
  }

  public static CellTable read(Source source, String text, GridSize size) {
    return source.read(text, () -> new CellTable(source, text, size));
  }

  /** What was understood of its layout. */
  public String summary() {
    return "a table by %s and %s%s%s"
        .formatted(
            x.name,
            y.name,
            x.origin == 0 && y.origin == 0
                ? ""
                : ", whose (%d, %d) is the cell (0, 0)".formatted((long) x.origin, (long) y.origin),
            table.titleLines().isEmpty() ? "" : ", from line " + table.line());
  }

  /** Those of the variables that have a column. It warns of the other columns. */
  public List<CellValues> values(List<Declared> variables) {
    List<String> names = variables.stream().map(Declared::name).toList();
    Map<Integer, CellValues> byColumn = new LinkedHashMap<>();
    for (Declared variable : variables) {
      int column = table.column(variable.name());
      // A column that is spelt as one variable is not also another's in another letter case.
      if (column >= 0
          && Names.find(table.header().get(column), names) == names.indexOf(variable.name())) {
        byColumn.put(column, new CellValues(variable, size));
      }
    }
    reportUnused(byColumn, names);
    int[] lineOf = new int[size.cells()];
    table.forEachRow(
        row -> {
          if (row.isMarked() && !Cells.isNumber(row.cell(y.column))) {
            return;
          }
          int cell = coordinate(x, row) + size.columns() * coordinate(y, row);
          if (lineOf[cell] > 0) {
            throw new BadInputException(
                "the cell (%s, %s) is on line %d too. Keep one"
                    .formatted(row.cell(x.column), row.cell(y.column), lineOf[cell]));
          }
          lineOf[cell] = row.line();
          byColumn.forEach((column, values) -> put(values, cell, row, column));
        });
    if (IntStream.of(lineOf).allMatch(line -> line == 0)) {
      throw table.fault("this file has a header and no rows");
    }
    return List.copyOf(byColumn.values());
  }

  private void put(CellValues values, int cell, TableRow row, int column) {
    try {
      values.put(cell, row.cell(column), table, row.line());
    } catch (BadInputException fault) {
      throw fault.at("column " + values.name());
    }
  }

  private boolean hasColumns(List<String> names) {
    return names.stream().allMatch(name -> table.column(name) >= 0);
  }

  /** NetLogo's origin may be anywhere, so only patches at both edges show where it is. */
  private CoordinateColumn spanning(String name, int cells) {
    int column = table.column(name);
    DoubleSummaryStatistics range =
        table
            .rows()
            .filter(row -> Cells.isNumber(row.cell(column)))
            .mapToDouble(row -> table.number(row.cell(column), row.line()))
            .summaryStatistics();
    if (range.getMax() - range.getMin() + 1 != cells) {
      throw table.fault(
          "%s does not span just the grid's %s, so its origin is not known. Give the columns x and y, which count from 0"
              .formatted(name, Numbers.count(cells, "cell")));
    }
    return new CoordinateColumn(name, column, range.getMin(), cells);
  }

  private int coordinate(CoordinateColumn axis, TableRow row) {
    String cell = row.cell(axis.column);
    double value = Cells.isNumber(cell) ? table.number(cell, row.line()) - axis.origin : Double.NaN;
    if (value != Math.rint(value)) {
      throw new BadInputException(
          axis.name
              + (cell.isEmpty()
                  ? " is missing"
                  : " must be a whole number, not " + Source.quote(cell)));
    } else if (value < 0 || value >= axis.cells) {
      throw new BadInputException(
          "%s = %s is outside the grid, where it runs from 0 to %d"
              .formatted(axis.name, cell, axis.cells - 1));
    }
    return (int) value;
  }

  private void reportUnused(Map<Integer, CellValues> used, List<String> variables) {
    List<String> lacking = new ArrayList<>(variables);
    used.values().forEach(values -> lacking.remove(values.name()));
    List<String> unused = new ArrayList<>();
    String advice = "";
    for (int column = 0; column < table.header().size(); column++) {
      String name = table.header().get(column);
      if (column != x.column
          && column != y.column
          && !used.containsKey(column)
          && !isFiller(column)) {
        unused.add(name.isEmpty() ? "number " + (table.margin() + column + 1) : name);
        String close = Names.advice(name, lacking);
        advice = close.startsWith("Did") ? close : advice;
      }
    }
    if (used.isEmpty()) {
      throw table.fault(
          "no column is named as a variable of the cells. "
              + (advice.isEmpty() ? Names.advice("", variables) : advice));
    } else if (!unused.isEmpty()) {
      source.note(
          table.line(),
          "%s not used, since the cells have no such variable%s"
              .formatted(
                  unused.size() == 1
                      ? "the column " + unused.get(0) + " is"
                      : "the columns " + Names.list(unused) + " are",
                  advice.isEmpty() ? "" : ". " + advice));
    }
  }

  /** A column without a name that is empty, or is the index that pandas and R put first. */
  private boolean isFiller(int column) {
    return table.header().get(column).isEmpty()
        && (column == 0 || table.rows().allMatch(row -> row.cell(column).isEmpty()));
  }
}
