package umwelt.formats.graph;

import java.util.List;
import umwelt.formats.graph.FileOptions.TableShape;
import umwelt.formats.source.Source;
import umwelt.formats.source.Text;
import umwelt.formats.table.InputTable;
import umwelt.formats.table.Workbook;
import umwelt.model.BadInputException;

/** Jazzer's targets for tables and networks. Anything but a refusal with its line is a finding. */
public final class TableFuzzers {
  private static final List<FileOptions> OPTIONS =
      List.of(
          FileOptions.USUAL,
          new FileOptions(TableShape.EDGE_LIST, "2", "to", "3", null, true, true),
          new FileOptions(TableShape.MATRIX, null, null, null, null, false, false),
          new FileOptions(TableShape.ADJACENCY_LIST, null, null, "none", true, null, true),
          new FileOptions(null, null, null, "calls", false, null, false));

  private TableFuzzers() {}

  public static final class Networks {
    private Networks() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      String text = text(bytes);
      for (FileOptions options : OPTIONS) {
        read(() -> NetworkFile.read(source(), text, options));
      }
    }
  }

  public static final class Tables {
    private Tables() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      read(
          () -> {
            InputTable table = InputTable.withHeader(source(), text(bytes), List.of("id", "x"));
            int column = table.column("x");
            table.forEachRow(row -> table.number(row.cell(column), row.line()));
          });
    }
  }

  private static Source source() {
    return new Source("input", note -> {});
  }

  private static String text(byte[] bytes) {
    try {
      return Workbook.is(bytes) ? Workbook.text(bytes, null, "sheet") : Text.decode(bytes);
    } catch (BadInputException noText) {
      return "";
    }
  }

  private static void read(Runnable reader) {
    try {
      reader.run();
    } catch (BadInputException refusal) {
      if (!String.valueOf(refusal.getMessage()).matches("(?s)input:[0-9]+: .*")) {
        throw new AssertionError("a refusal without its line", refusal);
      }
    }
  }
}
