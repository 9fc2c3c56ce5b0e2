package umwelt.results.statistics;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import umwelt.results.folder.FileSink;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.RunPlan.Condition;
import umwelt.results.rows.RunPlan.WorldView;
import umwelt.results.schema.ResultTable;

/**
 * Writes the CSV files that follow from the plan and the logs, as a folder of that format has them.
 */
public record DerivedCsvFiles(RunFolder folder, RunPlan plan, int format, FileSink files) {

  public void writeConditions() throws IOException {
    files.replace(
        ResultTable.CONDITIONS.file(),
        out -> {
          CsvBuffer rows =
              new CsvBuffer(256).texts(ResultTable.CONDITIONS.opening()).texts(plan.sweptKeys());
          rows.endRow();
          for (int c = 0; c < plan.conditions().size(); c++) {
            rows.whole(c).texts(plan.conditions().get(c).values()).endRow();
          }
          rows.drainTo(out);
        });
  }

  /** For as much as the logs hold. */
  public void writeResults() throws IOException {
    files.replace(
        ResultTable.CURVES.file(),
        curves ->
            files.replace(
                ResultTable.QUANTILES.file(),
                quantiles ->
                    files.replace(
                        ResultTable.SUMMARY.file(), summary -> write(curves, quantiles, summary))));
    if (plan.worlds().stream().anyMatch(world -> !world.cells().isEmpty())) {
      files.replace(ResultTable.VISITS.file(), this::writeVisits);
    }
    WorldsCsv worlds = new WorldsCsv(folder, plan);
    if (worlds.isWanted()) {
      files.replace(ResultTable.WORLDS.file(), worlds::write);
    }
    LivesCsv lives = new LivesCsv(folder, plan);
    if (plan.hasLives()) {
      files.replace(ResultTable.LIVES.file(), lives::writeLives);
    }
    if (plan.worlds().stream().anyMatch(WorldView::changesLinks)) {
      files.replace(ResultTable.LINK_CHANGES.file(), lives::writeLinkChanges);
    }
    StepCurveRows byStep = new StepCurveRows(folder, plan);
    if (byStep.areWanted()) {
      files.replace(ResultTable.STEP_CURVES.file(), byStep::write);
    }
  }

  private void write(OutputStream curves, OutputStream quantiles, OutputStream summary)
      throws IOException {
    CsvBuffer row = new CsvBuffer(512);
    row.texts(ResultTable.CURVES.opening())
        .texts(List.of("n", "mean", "sd", "ci_low", "ci_high"))
        .texts(plan.hasLives() ? List.of("over") : List.of())
        .endRow();
    row.drainTo(curves);
    row.texts(ResultTable.QUANTILES.opening());
    Quantiles.PERCENTS.forEach(percent -> row.text((percent < 10 ? "q0" : "q") + percent));
    row.endRow();
    row.drainTo(quantiles);
    SummaryRows summaries = new SummaryRows(new FinishedJobs(folder, plan), format, summary);
    boolean living = plan.hasLives();
    Map<String, byte[]> cells = new HashMap<>();
    Statistics.read(
        folder,
        plan,
        Files.size(folder.path(Log.STATISTICS)),
        point -> {
          Estimate estimate = point.moments().estimate();
          keys(point, cells, row).whole(point.moments().count()).real(estimate.mean());
          row.real(point.moments().sd()).real(estimate.low()).real(estimate.high());
          if (living) {
            WorldView world = plan.worldOf(new Job(point.condition(), 0));
            row.text(
                world.averagesOverWorlds(plan.measures().get(point.measure()))
                    ? "worlds"
                    : "agents");
          }
          row.endRow();
          row.drainTo(curves);
          keys(point, cells, row);
          for (double quantile : point.spread().quantiles()) {
            row.real(quantile);
          }
          row.endRow();
          row.drainTo(quantiles);
          summaries.accept(point);
        });
  }

  private CsvBuffer keys(Statistics.Point point, Map<String, byte[]> cells, CsvBuffer row) {
    Condition condition = plan.conditions().get(point.condition());
    String population = condition.populations().get(point.population()).name();
    return row.whole(point.condition())
        .encoded(cells.computeIfAbsent(population, CsvBuffer::cell))
        .whole(point.episode())
        .encoded(cells.computeIfAbsent(plan.measures().get(point.measure()), CsvBuffer::cell));
  }

  private void writeVisits(OutputStream out) throws IOException {
    CsvBuffer row = new CsvBuffer(512);
    row.texts(ResultTable.VISITS.opening()).endRow();
    row.drainTo(out);
    FinishedJobs jobs = new FinishedJobs(folder, plan);
    for (int c = 0; c < plan.conditions().size() && jobs.has(new Job(c, 0)); c++) {
      Condition condition = plan.conditions().get(c);
      WorldView world = plan.worlds().get(condition.world());
      int places = world.cells().size();
      long[] visits = new long[condition.populations().size() * places];
      for (int r = 0; r < condition.replicates() && jobs.has(new Job(c, r)); r++) {
        double[] more = jobs.totals(new Job(c, r)).visits();
        Arrays.setAll(visits, i -> visits[i] + (long) more[i]);
      }
      for (int i = 0; i < visits.length; i++) {
        int cell = world.cells().get(i % places);
        int width = world.maps().get(0).get(0).length();
        row.whole(c).text(condition.populations().get(i / places).name());
        row.text(world.factors().get(0).labels().get(i % places));
        row.whole(cell / width).whole(cell % width).whole(visits[i]).endRow();
        row.drainTo(out);
      }
    }
  }
}
