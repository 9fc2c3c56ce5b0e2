package umwelt.results.statistics;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.RunPlan.Group;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/**
 * Writes and reads step-curves.csv: the mean of each of the user's measures at each step of the
 * first and the last episode. Shared measures are over all the worlds, and the others over the
 * agents in steps.csv.
 */
public record StepCurveRows(RunFolder folder, RunPlan plan) {
  /** It follows a shared measure's name where the name alone stands for the recorded agents. */
  private static final String ALL_WORLDS = " (all worlds)";

  /** {@code count} is of the worlds or agents that have a value. */
  public record StepPoint(int count, double mean, double low, double high) {}

  private record CurveKey(int population, int episode) {}

  /** By measure and step. Of a shared measure's two curves, it gives the one over all worlds. */
  public Map<String, SortedMap<Integer, StepPoint>> read(
      int condition, String population, int episode) throws IOException {
    Map<String, SortedMap<Integer, StepPoint>> curves = new HashMap<>();
    ToIntFunction<CsvCursor> order =
        row -> {
          int side = row.whole(Columns.CONDITION) - condition;
          side = side != 0 ? side : row.text(Columns.POPULATION).compareTo(population);
          return side != 0 ? side : row.whole(Columns.EPISODE) - episode;
        };
    try (CsvCursor rows = new CsvCursor(folder.path(ResultTable.STEP_CURVES.file()))) {
      for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
        curves
            .computeIfAbsent(
                rows.text(Columns.MEASURE).replace(ALL_WORLDS, ""), name -> new TreeMap<>())
            .put(
                rows.whole(Columns.STEP),
                new StepPoint(
                    rows.whole("n"),
                    rows.number("mean"),
                    rows.number("ci_low"),
                    rows.number("ci_high")));
      }
    }
    return curves;
  }

  /** Whether there is anything to write. */
  boolean areWanted() {
    return !plan.sharedMeasures().isEmpty()
        || (!plan.measuresByStep().isEmpty()
            && plan.conditions().stream()
                .flatMap(condition -> condition.populations().stream())
                .anyMatch(group -> group.traced() > 0));
  }

  void write(OutputStream out) throws IOException {
    CsvBuffer row = new CsvBuffer(512);
    row.texts(ResultTable.STEP_CURVES.opening())
        .texts(List.of("n", "mean", "sd", "ci_low", "ci_high"))
        .endRow();
    row.drainTo(out);
    try (CsvCursor steps = new CsvCursor(folder.path(Log.STEPS));
        WorldLog worlds = plan.sharedMeasures().isEmpty() ? null : new WorldLog(folder, 0)) {
      List<ToDoubleFunction<CsvCursor>> columns =
          plan.measuresByStep().stream()
              .map(measure -> StepMeans.column(steps, Columns.OF_MEASURE + measure))
              .toList();
      for (int c = 0; c < plan.conditions().size(); c++) {
        RunPlan.Condition condition = plan.conditions().get(c);
        Map<CurveKey, List<Moments>> shared = worlds == null ? Map.of() : overWorlds(worlds, c);
        for (int p = 0; p < condition.populations().size(); p++) {
          Group group = condition.populations().get(p);
          for (int episode : IntStream.of(1, condition.episodes()).distinct().toArray()) {
            writeCurves(
                c,
                group,
                episode,
                StepMeans.of(steps, plan, c, group, episode, columns),
                shared.getOrDefault(new CurveKey(p, episode), List.of()),
                row,
                out);
          }
        }
      }
    }
  }

  /** Both lists go by step and then measure. */
  private void writeCurves(
      int condition,
      Group group,
      int episode,
      List<Moments> ofAgents,
      List<Moments> ofWorlds,
      CsvBuffer row,
      OutputStream out)
      throws IOException {
    List<String> measures = plan.measuresByStep();
    List<String> shared = plan.worldOf(new Job(condition, 0)).sharedMeasures();
    boolean allRecorded = group.recorded() && group.traced() == group.size();
    int agentSteps = ofAgents.size() / measures.size();
    int worldSteps = shared.isEmpty() || allRecorded ? 0 : ofWorlds.size() / shared.size();
    Map<String, byte[]> cells = new HashMap<>();
    for (int step = 0; step < Math.max(agentSteps, worldSteps); step++) {
      Map<String, Moments> points = new LinkedHashMap<>();
      for (int m = 0; m < measures.size() && step < agentSteps; m++) {
        points.put(measures.get(m), ofAgents.get(step * measures.size() + m));
      }
      for (int m = 0; m < shared.size() && step < worldSteps; m++) {
        points.put(
            shared.get(m) + (group.recorded() ? ALL_WORLDS : ""),
            ofWorlds.get(step * shared.size() + m));
      }
      for (Map.Entry<String, Moments> point : points.entrySet()) {
        Moments moments = point.getValue();
        Estimate estimate = moments.estimate();
        row.whole(condition).encoded(cells.computeIfAbsent(group.name(), CsvBuffer::cell));
        row.whole(episode).whole(step + 1);
        row.encoded(cells.computeIfAbsent(point.getKey(), CsvBuffer::cell));
        row.whole(moments.count()).real(estimate.mean()).real(moments.sd());
        row.real(estimate.low()).real(estimate.high()).endRow();
      }
      row.drainTo(out);
    }
  }

  /** Reads the log to the end of a condition, and pools its replicates. */
  private Map<CurveKey, List<Moments>> overWorlds(WorldLog log, int condition) throws IOException {
    Map<CurveKey, List<Moments>> curves = new HashMap<>();
    for (WorldLog.LogEntry at = log.entry();
        at != null && at.job().condition() == condition;
        at = log.entry()) {
      if (at.population() < 0) {
        log.skip();
        continue;
      }
      boolean independent =
          !plan.conditionOf(at.job()).populations().get(at.population()).unit().equals("replicate");
      List<Moments> points =
          curves.computeIfAbsent(
              new CurveKey(at.population(), at.episode()), key -> new ArrayList<>());
      double[] moments = log.take();
      for (int i = 0; i < moments.length; i += 3) {
        StepMeans.at(i / 3, points)
            .add(Moments.of((long) moments[i], moments[i + 1], moments[i + 2], independent));
      }
    }
    return curves;
  }
}
