package umwelt.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import umwelt.caption.Captions;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.ResultTable;
import umwelt.results.traits.TraitGroups;

/** Single agents: the paths of a few, and for more of them their last episode and own settings. */
final class Individuals {
  private static final int ALL_VALUES = 110_000;
  private static final int MOST_AGENTS = 500;
  private static final int MOST_ROWS_SAMPLED = 100_000;
  private static final int MOST_PATHS = 12;
  private static final int MOST_EPISODES = 64;

  private Individuals() {}

  static List<Object> read(RunFolder folder, ShownSeries selection, Curves curves)
      throws IOException {
    int rowsEach = ALL_VALUES / 2 / selection.series.size() / selection.plan.measures().size();
    int agents = Math.max(1, Math.min(MOST_AGENTS, rowsEach));
    int episodes = Math.max(2, Math.min(MOST_EPISODES, rowsEach / MOST_PATHS));
    List<Object> entries = new ArrayList<>();
    // The rows of agents.csv match those of an episode only while no agent comes or goes.
    boolean living = selection.plan.hasLives();
    List<String> keys = living ? List.of() : numbersOfAgents(folder);
    Function<CsvCursor, double[]> measures = row -> row.ownNumbers(ResultTable.EPISODES);
    try (CsvCursor rows = new CsvCursor(folder.path(Log.EPISODES))) {
      for (Series series : selection.series) {
        int last = curves.last(series);
        Set<Integer> kept = Thinning.episodes(series.condition(), last, episodes);
        List<Object> paths = new ArrayList<>();
        for (int episode : kept) {
          paths.add(
              living
                  ? founders(rows, series, episode)
                  : first(MOST_PATHS, rows, series, r -> series.rows(r, episode), measures));
        }
        Map<String, Object> entry = series.entry();
        entry.put("x", kept);
        entry.put("written", series.group().writtenAgents());
        entry.put("paths", paths);
        entry.put(
            "last",
            living
                ? sample(agents, rows, series, last)
                : first(agents, rows, series, r -> series.rows(r, last), measures));
        if (!keys.isEmpty()) {
          try (CsvCursor drawn = new CsvCursor(folder.path(ResultTable.AGENTS.file()))) {
            entry.put("keys", keys.stream().map(key -> Captions.ofKey(key, keys)).toList());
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

  /** The measures of the first few agents, by number. The dead have none. */
  private static List<double[]> founders(CsvCursor rows, Series series, int episode)
      throws IOException {
    double[][] agents = new double[Math.min(MOST_PATHS, series.group().writtenAgents())][0];
    ToIntFunction<CsvCursor> order = series.rows(0, episode);
    for (boolean more = rows.seek(order);
        more && rows.agent() < agents.length;
        more = rows.nextOf(order)) {
      agents[(int) rows.agent()] = rows.ownNumbers(ResultTable.EPISODES);
    }
    return List.of(agents);
  }

  /**
   * Evenly spaced rows of an episode, since its first are all founders'. There is none of very
   * many.
   */
  private static List<double[]> sample(int most, CsvCursor rows, Series series, int episode)
      throws IOException {
    List<double[]> kept = new ArrayList<>();
    int seen = 0;
    int stride = 1;
    for (int r = 0; r < series.condition().replicates() && seen < most; r++) {
      ToIntFunction<CsvCursor> order = series.rows(r, episode);
      for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
        if (seen == MOST_ROWS_SAMPLED) {
          return List.of();
        } else if (seen++ % stride == 0) {
          kept.add(rows.ownNumbers(ResultTable.EPISODES));
        }
        if (kept.size() > most) {
          kept =
              new ArrayList<>(
                  IntStream.range(0, kept.size())
                      .filter(i -> i % 2 == 0)
                      .mapToObj(kept::get)
                      .toList());
          stride *= 2;
        }
      }
    }
    return kept;
  }

  /** The columns of agents.csv that can be an axis, judged by its first rows. */
  private static List<String> numbersOfAgents(RunFolder folder) throws IOException {
    List<String> keys = new ArrayList<>(TraitGroups.columns(folder));
    if (!keys.isEmpty()) {
      try (CsvCursor rows = new CsvCursor(folder.path(ResultTable.AGENTS.file()))) {
        keys.remove(TraitGroups.ID);
        // The seed of random counts is no quantity.
        keys.removeIf(key -> key.matches("learning\\..*\\.seed"));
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
