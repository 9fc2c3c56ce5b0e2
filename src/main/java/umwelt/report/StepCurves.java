package umwelt.report;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/**
 * The means of the agents in steps.csv at each step of the last episode, in the shape of the
 * curves.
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
    own =
        Files.exists(folder.path(ResultTable.STEP_CURVES.file()))
            ? selection.plan.measuresByStep()
            : List.of();
    measures.addAll(own);
    Stream.of("reward", "surprise")
        .forEach(name -> measures.add(own.contains(name) ? "built-in " + name : name));
    this.selection = selection;
    this.rows = rows;

    actions =
        selection.plan.worlds().stream()
            .flatMap(world -> world.actions().stream())
            .distinct()
            .limit(MOST_ACTIONS)
            .toList();
    actions.forEach(action -> measures.add("share_" + action));
  }

  static Map<String, Object> read(RunFolder folder, ShownSeries selection) throws IOException {
    try (CsvCursor rows = new CsvCursor(folder.path(Log.STEPS))) {
      StepCurves reader = new StepCurves(folder, selection, rows);
      List<Object> curves = new ArrayList<>();
      for (Series series : selection.series) {
        curves.add(reader.curve(series));
      }
      return PageJson.object(
          "measures", reader.measures, "own", reader.own.size(), "curves", curves);
    }
  }

  private Map<String, Object> curve(Series series) throws IOException {
    int share = ALL_POINTS / selection.series.size() / measures.size();
    Set<Integer> wanted = Thinning.evenly(series.condition().steps(), Math.min(MOST_STEPS, share));
    int most = Math.max(1, ALL_ROWS / selection.series.size() / series.condition().steps());
    // For each step and measure, a sum and a count.
    Map<Integer, double[][]> tallies = new TreeMap<>();
    int agents = 0;
    for (int r = 0; r < series.condition().replicates() && agents < most; r++) {
      ToIntFunction<CsvCursor> order = series.rows(r, series.condition().episodes());
      for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
        int step = rows.whole(Columns.STEP);
        if (step == 1 && agents++ == most) {
          break;
        }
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
    if (!own.isEmpty()) {
      addOwn(series, points);
    }
    Map<String, Object> entry = series.entry();
    entry.put("agents", Math.min(agents, most));
    entry.put("x", tallies.keySet());
    entry.put("points", points.values());
    return entry;
  }

  private void addOwn(Series series, Map<Integer, List<double[]>> points) throws IOException {
    try (CsvCursor curves = new CsvCursor(folder.path(ResultTable.STEP_CURVES.file()))) {
      ToIntFunction<CsvCursor> order = series.rows();
      for (boolean more = curves.seek(order); more; more = curves.nextOf(order)) {
        List<double[]> point = points.get(curves.whole(Columns.STEP));
        if (point != null && curves.whole(Columns.EPISODE) == series.condition().episodes()) {
          point.set(
              own.indexOf(curves.text(Columns.MEASURE)),
              new double[] {
                curves.number("mean"), curves.number("ci_low"), curves.number("ci_high")
              });
        }
      }
    }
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
