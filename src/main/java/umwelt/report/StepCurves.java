package umwelt.report;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import umwelt.caption.Captions;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;
import umwelt.results.statistics.StepCurveRows;

/**
 * The means at each step of the last episode, in the shape of the curves. Shared measures are over
 * all worlds, and the rest over the agents in steps.csv.
 */
final class StepCurves {
  private static final int ALL_ROWS = 400_000;
  private static final int ALL_POINTS = 60_000;
  private static final int MOST_STEPS = 1_000;
  private static final int MOST_ACTIONS = 12;

  private final ShownSeries selection;
  private final CsvCursor rows;
  private final List<String> actions;
  private final RunFolder folder;

  /** The user's own, whose means and intervals are in step-curves.csv. They come first. */
  private final List<String> own;

  private final List<String> measures = new ArrayList<>();

  private StepCurves(RunFolder folder, ShownSeries selection, CsvCursor rows) {
    this.folder = folder;
    boolean traced = selection.series.stream().anyMatch(series -> series.group().traced() > 0);
    List<String> written =
        traced ? selection.plan.measuresByStep() : selection.plan.sharedMeasures();
    own = Files.exists(folder.path(ResultTable.STEP_CURVES.file())) ? written : List.of();
    measures.addAll(own);
    this.selection = selection;
    this.rows = rows;

    actions =
        selection.plan.worlds().stream()
            .flatMap(world -> world.actions().stream())
            .distinct()
            .limit(MOST_ACTIONS)
            .toList();
    if (traced || own.isEmpty()) {
      Stream.of("reward", "surprise")
          .forEach(name -> measures.add(own.contains(name) ? "built-in " + name : name));
      actions.forEach(action -> measures.add("share_" + action));
    }
  }

  static Map<String, Object> read(RunFolder folder, ShownSeries selection) throws IOException {
    try (CsvCursor rows = new CsvCursor(folder.path(Log.STEPS))) {
      StepCurves reader = new StepCurves(folder, selection, rows);
      List<Object> curves = new ArrayList<>();
      for (Series series : selection.series) {
        curves.add(reader.curve(series));
      }
      return PageJson.object(
          "measures",
          reader.measures,
          "titles",
          reader.measures.stream().map(Captions::ofMeasure).toList(),
          "own",
          reader.own.size(),
          "shared",
          selection.plan.sharedMeasures(),
          "curves",
          curves);
    }
  }

  private Map<String, Object> curve(Series series) throws IOException {
    int share = ALL_POINTS / selection.series.size() / measures.size();
    Set<Integer> wanted = Thinning.evenly(series.condition().steps(), Math.min(MOST_STEPS, share));
    int most = Math.max(1, ALL_ROWS / selection.series.size() / series.condition().steps());
    // For each step and measure, a sum and a count.
    Map<Integer, double[][]> tallies = new TreeMap<>();
    int agents = 0;
    boolean living = selection.plan.worlds().get(series.condition().world()).living();
    for (int r = 0; r < series.condition().replicates() && agents < most; r++) {
      ToIntFunction<CsvCursor> order = series.rows(r, series.condition().episodes());
      long agent = -1;
      for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
        int step = rows.whole(Columns.STEP);
        // Children come last, so stopping early would leave them out.
        if (rows.agent() != agent && agents++ == most && !living) {
          break;
        }
        agent = rows.agent();
        if (wanted.contains(step)) {
          tally(tallies.computeIfAbsent(step, s -> new double[measures.size()][2]));
        }
      }
    }
    Map<Integer, List<double[]>> points = new TreeMap<>();
    tallies.forEach(
        (step, sums) ->
            points.put(
                step,
                new ArrayList<>(
                    Arrays.stream(sums)
                        .map(tally -> new double[] {tally[0] / tally[1]})
                        .toList())));
    Map<String, Object> entry = series.entry();
    entry.put("worlds", own.isEmpty() ? 0 : addOwn(series, wanted, points));
    entry.put("agents", living ? agents : Math.min(agents, most));
    entry.put("x", points.keySet());
    entry.put("points", points.values());
    return entry;
  }

  /** Returns over how many worlds the shared measures go, or 0 if they go over all the agents. */
  private int addOwn(Series series, Set<Integer> wanted, Map<Integer, List<double[]>> points)
      throws IOException {
    Map<String, SortedMap<Integer, StepCurveRows.StepPoint>> curves =
        new StepCurveRows(folder, selection.plan)
            .read(series.number(), series.group().name(), series.condition().episodes());
    List<String> shared = selection.plan.sharedMeasures();
    int worlds = 0;
    for (String measure : own) {
      for (Map.Entry<Integer, StepCurveRows.StepPoint> step :
          curves.getOrDefault(measure, Collections.emptySortedMap()).entrySet()) {
        StepCurveRows.StepPoint point = step.getValue();
        if (wanted.contains(step.getKey())) {
          points
              .computeIfAbsent(
                  step.getKey(),
                  absent ->
                      new ArrayList<>(
                          Collections.nCopies(measures.size(), new double[] {Double.NaN})))
              .set(own.indexOf(measure), new double[] {point.mean(), point.low(), point.high()});
        }
        worlds = shared.contains(measure) ? Math.max(worlds, point.count()) : worlds;
      }
    }
    return series.group().traced() == series.group().size() && !selection.plan.hasLives()
        ? 0
        : worlds;
  }

  private void tally(double[][] tallies) {
    add(tallies[own.size()], rows.number(Columns.PAYOFF));
    add(tallies[own.size() + 1], rows.number(Columns.SURPRISE));
    String action = rows.text(Columns.ACTION);
    for (int a = 0; a < actions.size() && !action.isEmpty(); a++) {
      add(tallies[own.size() + 2 + a], actions.get(a).equals(action) ? 1 : 0);
    }
  }

  private static void add(double[] tally, double value) {
    if (!Double.isNaN(value)) {
      tally[0] += value;
      tally[1]++;
    }
  }
}
