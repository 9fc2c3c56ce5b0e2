package umwelt.world.network;

import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.formats.graph.FileOptions;
import umwelt.formats.graph.FileOptions.TableShape;
import umwelt.world.Settings;

/** Reads the keys that say how a network's file is laid out. */
final class FileKeys {
  private static final String COLUMNS = "columns";

  private FileKeys() {}

  static FileOptions read(Settings section, boolean sums) {
    Boolean header = section.has("header") ? section.flag("header") : null;
    Boolean directed = section.has("directed") ? section.flag("directed") : null;
    if (!section.has(COLUMNS)) {
      return new FileOptions(null, null, null, null, header, directed, sums);
    } else if (section.isList(COLUMNS)
        || (!section.isSection(COLUMNS) && section.text(COLUMNS).matches("[0-9]+"))) {
      throw section.fault(
          COLUMNS,
          "for a file, it says which column is which, as in { from = 2, to = 3, weight = calls }");
    } else if (!section.isSection(COLUMNS)) {
      TableShape shape = section.keyword(COLUMNS, TableShape.class);
      return new FileOptions(shape, null, null, null, header, directed, sums);
    }
    Settings columns = section.inside(COLUMNS);
    columns.allowOnly(List.of("from", "to", "weight"));
    if (columns.has("from") != columns.has("to")) {
      throw section.fault(COLUMNS, "needs both from and to, or neither");
    }
    return new FileOptions(
        columns.has("from") ? TableShape.EDGE_LIST : null,
        text(columns, "from"),
        text(columns, "to"),
        text(columns, "weight"),
        header,
        directed,
        sums);
  }

  private static @Nullable String text(Settings columns, String key) {
    return columns.has(key) ? columns.text(key) : null;
  }
}
