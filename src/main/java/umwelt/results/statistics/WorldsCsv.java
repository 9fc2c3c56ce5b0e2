package umwelt.results.statistics;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/** Writes worlds.csv. Its columns cover the measures and populations of all conditions. */
record WorldsCsv(RunFolder folder, RunPlan plan) {
  /** A folder of format 1 has no log of its worlds until it is resumed. */
  boolean isWanted() {
    return plan.worlds().stream().anyMatch(RunPlan.WorldView::seated)
        && Files.exists(folder.path(Log.WORLDS));
  }

  void write(OutputStream out) throws IOException {
    List<String> measures = plan.sharedMeasures();
    List<String> populations =
        plan.conditions().stream()
            .flatMap(condition -> names(condition).stream())
            .distinct()
            .toList();
    List<String> header = new ArrayList<>(ResultTable.WORLDS.opening());
    header.addAll(measures);
    Columns.addNamed(header, populations, "size_");
    CsvBuffer row = new CsvBuffer(512).texts(header);
    row.endRow();
    row.drainTo(out);
    WorldLog.read(
        folder,
        WorldLog.ROWS,
        (at, values) -> {
          List<String> measured = plan.worldOf(at.job()).sharedMeasures();
          List<String> present = names(plan.conditionOf(at.job()));
          int[] measureAt = measures.stream().mapToInt(measured::indexOf).toArray();
          int[] sizeAt = populations.stream().mapToInt(present::indexOf).toArray();
          int width = measured.size() + present.size();

          for (int from = 0; from < values.length; from += width) {
            row.whole(at.job().condition())
                .whole(at.job().replicate())
                .whole(from / width)
                .whole(at.episode());
            for (int m : measureAt) {
              row.number(m < 0 ? Double.NaN : values[from + m]);
            }
            for (int p : sizeAt) {
              row.number(p < 0 ? 0 : values[from + measured.size() + p]);
            }
            row.endRow();
            row.drainTo(out);
          }
        });
  }

  private static List<String> names(RunPlan.Condition condition) {
    return condition.populations().stream().map(RunPlan.Group::name).toList();
  }
}
