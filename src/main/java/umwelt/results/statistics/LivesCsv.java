package umwelt.results.statistics;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.rows.LifeRow;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/** Writes lives.csv and link-changes.csv. */
record LivesCsv(RunFolder folder, RunPlan plan) {
  private static final List<String> DATES =
      List.of("born_episode", "born_step", "died_episode", "died_step");

  /**
   * A row for each agent, in the order in which their lives end. Its traits cover all conditions.
   */
  void writeLives(OutputStream out) throws IOException {
    List<String> traits = plan.traitsOfLives();
    List<String> header = new ArrayList<>(ResultTable.LIVES.opening());
    header.addAll(DATES);
    Columns.addNamed(header, traits, "trait_");
    CsvBuffer row = new CsvBuffer(1 << 16).texts(header);
    row.endRow();
    Map<String, byte[]> cells = new HashMap<>();
    WorldLog.read(
        folder,
        WorldLog.LIVES,
        (entry, values) -> {
          RunPlan.Condition condition = plan.conditionOf(entry.job());
          List<RunPlan.Labelled> own = plan.worldOf(entry.job()).traits();
          int[] traitAt =
              traits.stream()
                  .mapToInt(own.stream().map(RunPlan.Labelled::name).toList()::indexOf)
                  .toArray();
          boolean last = entry.episode() == condition.episodes();
          for (int at = 0; at < values.length; at += LifeRow.TRAITS + own.size()) {
            double fate = values[at + LifeRow.FATE];
            // A run that has been lengthened has listed these once already.
            if (fate == LifeRow.Fate.LIVES_ON.code && !last) {
              continue;
            }
            row.whole(entry.job().condition())
                .whole(entry.job().replicate())
                .whole((long) values[at + LifeRow.WORLD]);
            row.encoded(
                cells.computeIfAbsent(
                    condition.populations().get((int) values[at + LifeRow.POPULATION]).name(),
                    CsvBuffer::cell));
            for (int column :
                new int[] {
                  LifeRow.AGENT,
                  LifeRow.PARENT,
                  LifeRow.SEAT,
                  LifeRow.BORN_IN_EPISODE,
                  LifeRow.BORN_AT_STEP
                }) {
              whole(values[at + column], row);
            }
            boolean died = fate == LifeRow.Fate.DIED.code || !last;
            whole(died ? entry.episode() : Double.NaN, row);
            whole(died ? values[at + LifeRow.LAST_STEP] : Double.NaN, row);
            for (int t : traitAt) {
              double value = t < 0 ? Double.NaN : values[at + LifeRow.TRAITS + t];
              if (Double.isNaN(value) || own.get(t).labels().isEmpty()) {
                row.number(value);
              } else {
                row.encoded(
                    cells.computeIfAbsent(own.get(t).labels().get((int) value), CsvBuffer::cell));
              }
            }
            row.endRow();
          }
          row.drainTo(out);
        });
    row.drainTo(out);
  }

  void writeLinkChanges(OutputStream out) throws IOException {
    CsvBuffer row = new CsvBuffer(1 << 16).texts(ResultTable.LINK_CHANGES.opening());
    row.endRow();
    WorldLog.read(
        folder,
        WorldLog.LINKS,
        (entry, values) -> {
          for (int at = 0; at < values.length; at += RowRun.LINK_WIDTH) {
            row.whole(entry.job().condition())
                .whole(entry.job().replicate())
                .whole((long) values[at + 1])
                .whole((long) values[at]);
            whole(values[at + 2], row);
            row.whole((long) values[at + 3])
                .whole((long) values[at + 4])
                .number(values[at + 5])
                .endRow();
          }
          row.drainTo(out);
        });
    row.drainTo(out);
  }

  private static void whole(double value, CsvBuffer row) {
    if (Double.isFinite(value)) {
      row.whole((long) value);
    } else {
      row.empty();
    }
  }
}
