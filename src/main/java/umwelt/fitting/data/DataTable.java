package umwelt.fitting.data;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.model.BadInputException;
import umwelt.results.rows.CsvBuffer;

/** A table of choices. It may be a run's own, whose cells are guarded against spreadsheets. */
final class DataTable {
  final String name;
  final List<String> header;

  private final InputTable table;

  private DataTable(String name, InputTable table) {
    this.name = name;
    this.table = table;
    header = table.header();
  }

  /** The header is the first line with the most of the {@code wanted} names. */
  static DataTable of(
      String name, String text, Collection<String> wanted, Consumer<String> warnings) {
    return new DataTable(name, InputTable.withHeader(new Source(name, warnings), text, wanted));
  }

  /** The column's position, in any letter case, or −1. */
  int column(String wanted) {
    return table.column(wanted);
  }

  /** A fault of the header. */
  BadInputException fault(String cause) {
    return table.fault(cause);
  }

  /** A cell's number, with the file's decimal mark. */
  double number(String cell, int line) {
    return table.number(cell, line);
  }

  /** A cell in the one spelling that all its forms have, as 1 for 1.0 and 1,0. */
  String category(String cell, int line) {
    return Cells.isNumber(cell) ? Codes.spelt(Double.toString(number(cell, line))) : cell;
  }

  /** Gives each row, as long as the header, with its line. */
  void forEachRow(ObjIntConsumer<List<String>> reader) {
    table.forEachRow(
        row -> reader.accept(row.cells().stream().map(CsvBuffer::original).toList(), row.line()));
  }
}
