package umwelt.results.statistics;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.RunPlan.Group;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/**
 * Writes step-curves.csv: the mean of each of the user's measures at each step of the first and the
 * last episode.
 */
record StepCurveRows(RunFolder folder, RunPlan plan) {
  /** Whether there is anything to write. */
  boolean areWanted() {
    return !plan.measuresByStep().isEmpty()
        && plan.conditions().stream()
            .flatMap(condition -> condition.populations().stream())
            .anyMatch(group -> group.traced() > 0);
  }

  void write(OutputStream out) throws IOException {
    CsvBuffer row = new CsvBuffer(512);
    row.texts(ResultTable.STEP_CURVES.opening())
        .texts(List.of("n", "mean", "sd", "ci_low", "ci_high"))
        .endRow();
    row.drainTo(out);
    List<byte[]> measures = plan.measuresByStep().stream().map(CsvBuffer::cell).toList();
    try (CsvCursor steps = new CsvCursor(folder.path(Log.STEPS))) {
      for (int c = 0; c < plan.conditions().size(); c++) {
        for (Group group : plan.conditions().get(c).populations()) {
          byte[] name = CsvBuffer.cell(group.name());
          for (int episode :
              IntStream.of(1, plan.conditions().get(c).episodes()).distinct().toArray()) {
            List<Moments> points = points(steps, c, group, episode);
            for (int at = 0; at < points.size(); at++) {
              Estimate estimate = points.get(at).estimate();
              row.whole(c)
                  .encoded(name)
                  .whole(episode)
                  .whole(at / measures.size() + 1)
                  .encoded(measures.get(at % measures.size()));
              row.whole(points.get(at).count())
                  .real(estimate.mean())
                  .real(points.get(at).sd())
                  .real(estimate.low())
                  .real(estimate.high())
                  .endRow();
              row.drainTo(out);
            }
          }
        }
      }
    }
  }

  /** By step and then measure, over all replicates. */
  private List<Moments> points(CsvCursor steps, int condition, Group group, int episode)
      throws IOException {
    int[] columns =
        plan.measuresByStep().stream()
            .mapToInt(measure -> steps.column(Columns.OF_MEASURE + measure))
            .toArray();
    List<Moments> all = new ArrayList<>();
    List<Moments> unit = new ArrayList<>();
    for (int replicate = 0;
        replicate < plan.conditions().get(condition).replicates() && group.traced() > 0;
        replicate++) {
      ToIntFunction<CsvCursor> order =
          CsvCursor.inEpisode(condition, replicate, episode, group.name());
      for (boolean more = steps.seek(order); more; more = steps.nextOf(order)) {
        int step = steps.whole(Columns.STEP);
        if (step == 1 && steps.whole(Columns.AGENT) % group.unitSize() == 0) {
          pool(unit, all);
        }
        for (int m = 0; m < columns.length; m++) {
          String cell = steps.text(columns[m]);
          at((step - 1) * columns.length + m, unit)
              .addToUnit(cell.isEmpty() ? Double.NaN : Double.parseDouble(cell));
        }
      }
    }
    pool(unit, all);
    return all;
  }

  private static void pool(List<Moments> unit, List<Moments> all) {
    for (int position = 0; position < unit.size(); position++) {
      at(position, all).add(unit.get(position));
    }
    unit.clear();
  }

  private static Moments at(int position, List<Moments> points) {
    while (points.size() <= position) {
      points.add(new Moments());
    }
    return points.get(position);
  }
}
