package umwelt.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.Columns;

/** For a run of one episode: the traced agents' means at each step, in the shape of the curves. */
final class StepCurves {
  private static final int ALL_ROWS = 400_000;
  private static final int ALL_POINTS = 60_000;
  private static final int MOST_STEPS = 1_000;
  private static final int MOST_ACTIONS = 12;

  private final ShownSeries selection;
  private final CsvCursor rows;
  private final List<String> actions;
  private final List<String> measures = new ArrayList<>(List.of("reward", "surprise"));

  private StepCurves(ShownSeries selection, CsvCursor rows) {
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
      StepCurves reader = new StepCurves(selection, rows);
      List<Object> curves = new ArrayList<>();
      for (Series series : selection.series) {
        curves.add(reader.curve(series));
      }
      return PageJson.object("measures", reader.measures, "curves", curves);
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
      ToIntFunction<CsvCursor> order = series.rows(r, 1);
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
    List<Object> points = new ArrayList<>();
    for (double[][] step : tallies.values()) {
      List<double[]> means = new ArrayList<>();
      for (double[] tally : step) {
        means.add(new double[] {tally[0] / tally[1]});
      }
      points.add(means);
    }
    Map<String, Object> entry = series.entry();
    entry.put("agents", Math.min(agents, most));
    entry.put("x", tallies.keySet());
    entry.put("points", points);
    return entry;
  }

  private void tally(double[][] tallies) {
    add(tallies[0], rows.number(Columns.PAYOFF));
    add(tallies[1], rows.number(Columns.SURPRISE));
    String action = rows.text(Columns.ACTION);
    for (int a = 0; a < actions.size() && !action.isEmpty(); a++) {
      add(tallies[2 + a], actions.get(a).equals(action) ? 1 : 0);
    }
  }

  private static void add(double[] tally, double value) {
    if (!Double.isNaN(value)) {
      tally[0] += value;
      tally[1]++;
    }
  }
}
