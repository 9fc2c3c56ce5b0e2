package umwelt.results.statistics;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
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
            List<Moments> points =
                StepMeans.of(
                    steps,
                    plan,
                    c,
                    group,
                    episode,
                    plan.measuresByStep().stream()
                        .map(measure -> StepMeans.column(steps, Columns.OF_MEASURE + measure))
                        .toList());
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
}
