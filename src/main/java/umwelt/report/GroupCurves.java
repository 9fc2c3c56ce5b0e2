package umwelt.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.Columns;
import umwelt.results.traits.SplitCurves;

/** The curves of split-curves.csv. A point is the mean and its interval's ends. */
final class GroupCurves {
  private static final int ALL_POINTS = 6_000;
  private static final int MOST_EPISODES = 500;
  private static final int MOST_GROUPS = 16;
  private static final int LONGEST_NAME = 60;

  private GroupCurves() {}

  static Map<String, Object> read(RunFolder folder, ShownSeries selection, Curves curves)
      throws IOException {
    int share = ALL_POINTS / selection.series.size() / selection.plan.measures().size();
    List<Object> entries = new ArrayList<>();
    String trait = "";
    boolean cut = false;
    try (CsvCursor rows = new CsvCursor(folder.path(SplitCurves.FILE))) {
      for (Series series : selection.series) {
        Set<Integer> wanted =
            Thinning.episodes(
                series.condition(),
                curves.last(series),
                Math.max(2, Math.min(MOST_EPISODES, share)));
        Map<String, Map<Integer, List<double[]>>> groups = new LinkedHashMap<>();
        ToIntFunction<CsvCursor> order = series.rows();
        for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
          trait = rows.text(SplitCurves.TRAIT);
          String group = rows.text(SplitCurves.GROUP);
          if (groups.size() == MOST_GROUPS && !groups.containsKey(group)) {
            cut = true;
          } else if (wanted.contains(rows.whole(Columns.EPISODE))) {
            groups
                .computeIfAbsent(group, unseen -> new TreeMap<>())
                .computeIfAbsent(rows.whole(Columns.EPISODE), unseen -> new ArrayList<>())
                .add(
                    new double[] {
                      rows.number("mean"), rows.number("ci_low"), rows.number("ci_high")
                    });
          }
        }
        groups.forEach(
            (group, points) -> {
              Map<String, Object> entry = series.entry();
              entry.put("group", PageJson.clip(group, LONGEST_NAME));
              entry.put("x", points.keySet());
              entry.put("points", points.values());
              entries.add(entry);
            });
      }
    }
    return PageJson.object(
        "trait", PageJson.clip(trait, LONGEST_NAME), "cut", cut, "curves", entries);
  }
}
