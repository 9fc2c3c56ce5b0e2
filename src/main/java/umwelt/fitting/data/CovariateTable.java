package umwelt.fitting.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.scenario.files.InputFiles;

/** A second table, with a row for each participant. */
final class CovariateTable {
  private static final List<String> USUAL_IDS =
      List.of("participant", "participant_id", "subject", "subj", "id");

  private final DataTable table;
  private final int[] ids;
  private final Map<String, List<String>> rows = new LinkedHashMap<>();
  private final Set<String> usedRows = new HashSet<>();
  private final Set<Integer> usedColumns = new HashSet<>();

  CovariateTable(Path file, DataLayout layout, List<String> covariates, Consumer<String> warnings) {
    List<String> asInData = layout.columns(DataLayout.PARTICIPANT);
    table =
        DataTable.of(
            file.toString(),
            InputFiles.table(file, null, "a workbook with only that sheet"),
            Stream.of(asInData, USUAL_IDS, covariates).flatMap(List::stream).toList(),
            warnings);
    ids =
        asInData.stream().allMatch(name -> table.column(name) >= 0)
            ? asInData.stream().mapToInt(table::column).toArray()
            : USUAL_IDS.stream()
                .mapToInt(table::column)
                .filter(column -> column >= 0)
                .limit(1)
                .toArray();
    if (ids.length == 0) {
      throw table.fault(
          "no column names the participants. Call it "
              + Names.list(asInData)
              + ", as in the data. The columns are "
              + Names.list(table.header));
    }
    int[] wanted =
        covariates.stream().mapToInt(table::column).filter(column -> column >= 0).toArray();
    table.forEachRow(
        (cells, line) -> {
          String name = RowReader.joined(IntStream.of(ids).mapToObj(cells::get).toList());
          List<String> spelt = new ArrayList<>(cells);
          IntStream.of(wanted)
              .forEach(
                  column ->
                      spelt.set(
                          column,
                          layout.isMissing(cells.get(column))
                              ? ""
                              : table.category(cells.get(column), line)));
          if (!DataLayout.isUsuallyMissing(name)
              && rows.put(NaturalOrder.key(name), spelt) != null) {
            throw new BadInputException(name + " has a row already. Give each participant one");
          }
        });
  }

  boolean has(String covariate) {
    return table.column(covariate) >= 0;
  }

  /** Empty where the table has no value. */
  String value(String participant, String covariate) {
    List<String> row = rows.get(NaturalOrder.key(participant));
    usedRows.add(NaturalOrder.key(participant));
    usedColumns.add(table.column(covariate));
    return row == null ? "" : row.get(table.column(covariate));
  }

  String name() {
    return DataFiles.nameOf(table.name);
  }

  /** What was understood, once the values have been asked for. */
  String reading() {
    List<String> idle =
        IntStream.range(0, table.header.size())
            .filter(
                column ->
                    !usedColumns.contains(column)
                        && IntStream.of(ids).noneMatch(id -> id == column))
            .mapToObj(table.header::get)
            .filter(name -> !name.isEmpty())
            .toList();
    List<String> spare =
        rows.entrySet().stream()
            .filter(row -> !usedRows.contains(row.getKey()))
            .map(row -> row.getValue().get(ids[0]))
            .toList();
    return "Read "
        + name()
        + ": "
        + Numbers.count(rows.size(), "row")
        + ", matched by "
        + Names.list(IntStream.of(ids).mapToObj(table.header::get).toList())
        + "."
        + (idle.isEmpty() ? "" : " Not used: " + Names.list(idle) + ".")
        + (spare.isEmpty() ? "" : " The data do not have " + Names.list(spare) + ".");
  }
}
