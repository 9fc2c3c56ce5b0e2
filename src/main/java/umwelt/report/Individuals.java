package umwelt.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.ResultTable;
import umwelt.results.traits.TraitGroups;

/** Single agents: the paths of a few, and for more of them their last episode and own settings. */
final class Individuals {
  private static final int ALL_VALUES = 110_000;
  private static final int MOST_AGENTS = 500;
  private static final int MOST_PATHS = 12;
  private static final int MOST_EPISODES = 64;

  private Individuals() {}

  static List<Object> read(RunFolder folder, ShownSeries selection, Curves curves)
      throws IOException {
    int rowsEach = ALL_VALUES / 2 / selection.series.size() / selection.plan.measures().size();
    int agents = Math.max(1, Math.min(MOST_AGENTS, rowsEach));
    int episodes = Math.max(2, Math.min(MOST_EPISODES, rowsEach / MOST_PATHS));
    List<Object> entries = new ArrayList<>();
    List<String> keys = numbersOfAgents(folder);
    Function<CsvCursor, double[]> measures = row -> row.ownNumbers(ResultTable.EPISODES);
    try (CsvCursor rows = new CsvCursor(folder.path(Log.EPISODES))) {
      for (Series series : selection.series) {
        int last = curves.last(series);
        Set<Integer> kept = Thinning.episodes(series.condition(), last, episodes);
        List<Object> paths = new ArrayList<>();
        for (int episode : kept) {
          paths.add(first(MOST_PATHS, rows, series, r -> series.rows(r, episode), measures));
        }
        Map<String, Object> entry = series.entry();
        entry.put("x", kept);
        entry.put("written", series.group().writtenAgents());
        entry.put("paths", paths);
        entry.put("last", first(agents, rows, series, r -> series.rows(r, last), measures));
        if (!keys.isEmpty()) {
          try (CsvCursor drawn = new CsvCursor(folder.path(ResultTable.AGENTS.file()))) {
            entry.put("keys", keys);
            entry.put(
                "settings",
                first(
                    agents,
                    drawn,
                    series,
                    series::rows,
                    row ->
                        keys.stream()
                            .mapToDouble(
                                key ->
                                    TraitGroups.isNumber(row.text(key))
                                        ? row.number(key)
                                        : Double.NaN)
                            .toArray()));
          }
        }
        entries.add(entry);
      }
    }
    return entries;
  }

  /** The columns of agents.csv that can be an axis, judged by its first rows. */
  private static List<String> numbersOfAgents(RunFolder folder) throws IOException {
    List<String> keys = new ArrayList<>(TraitGroups.columns(folder));
    if (!keys.isEmpty()) {
      try (CsvCursor rows = new CsvCursor(folder.path(ResultTable.AGENTS.file()))) {
        keys.remove(TraitGroups.ID);
        // A drawn parameter that the world holds is listed twice.
        List.copyOf(keys).forEach(key -> keys.remove(TraitGroups.OF_PARAMETER + key));
        for (int row = 0; row < MOST_AGENTS && rows.next(); row++) {
          keys.removeIf(key -> !rows.text(key).isEmpty() && !TraitGroups.isNumber(rows.text(key)));
        }
      }
    }
    return keys;
  }

  /** The numbers of a series' first agents, going on into later replicates for more. */
  private static List<double[]> first(
      int most,
      CsvCursor rows,
      Series series,
      IntFunction<ToIntFunction<CsvCursor>> place,
      Function<CsvCursor, double[]> numbers)
      throws IOException {
    List<double[]> agents = new ArrayList<>();
    for (int r = 0; r < series.condition().replicates() && agents.size() < most; r++) {
      ToIntFunction<CsvCursor> order = place.apply(r);
      if (!rows.seek(order)) {
        break;
      }
      // agents.csv has more agents than a sample in episodes.csv, and the two must stay in step.
      int end = (int) Math.min(most, (long) agents.size() + series.group().writtenAgents());
      while (agents.size() < end) {
        agents.add(numbers.apply(rows));
        if (!rows.nextOf(order)) {
          break;
        }
      }
    }
    return agents;
  }
}
