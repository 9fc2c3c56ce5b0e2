package umwelt.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Job;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;
import umwelt.results.statistics.Estimate;
import umwelt.results.statistics.Statistics;

/** The learning curves. A point is the mean, its interval's ends, and the five quantiles. */
final class Curves {
  private static final int ALL_POINTS = 32_000;
  private static final int MOST_EPISODES = 1_000;
  private static final int FEWEST_EPISODES = 4;
  private static final int QUANTILES_AT = 3;
  private static final int WIDTH = 8;

  /** {@code points} is by episode and then measure. */
  private record Curve(
      Series series, Set<Integer> wanted, NavigableMap<Integer, List<double[]>> points) {}

  private final ShownSeries selection;
  private final List<String> measures;
  private final long rowsSoFar;
  private final Map<List<Object>, Curve> curves = new LinkedHashMap<>();

  /** Empty, and ready for a run that has so many rows. */
  Curves(ShownSeries selection, long rows) {
    this.selection = selection;
    measures = selection.plan.measures();
    rowsSoFar = rows;
    int share = ALL_POINTS / selection.series.size() / measures.size();
    int most = Math.max(FEWEST_EPISODES, Math.min(MOST_EPISODES, share));
    for (Series series : selection.series) {
      int last = selection.reached(series, rows);
      Set<Integer> wanted = Thinning.episodes(series.condition(), last, most);
      curves.put(
          key(series.number(), series.group().name()), new Curve(series, wanted, new TreeMap<>()));
    }
  }

  /** Fills it from the files that a run writes at its end. */
  Curves readResults(RunFolder folder) throws IOException {
    try (CsvCursor means = new CsvCursor(folder.path(ResultTable.CURVES.file()));
        CsvCursor quantiles = new CsvCursor(folder.path(ResultTable.QUANTILES.file()))) {
      for (Curve curve : curves.values()) {
        read(means, curve, List.of("mean", "ci_low", "ci_high"), 0);
        read(quantiles, curve, List.of("q05", "q25", "q50", "q75", "q95"), QUANTILES_AT);
      }
    }
    return this;
  }

  /** Fills it from the first bytes of the log of a run that has not ended. */
  Curves readLog(RunFolder folder, long length) throws IOException {
    Statistics.read(folder, selection.plan, length, this::add);
    return this;
  }

  /** The last episode that a series has a point for, or 0. */
  int last(Series series) {
    Curve curve = curves.get(key(series.number(), series.group().name()));
    return curve == null || curve.points.isEmpty() ? 0 : curve.points.lastKey();
  }

  List<Object> entries() {
    List<Object> entries = new ArrayList<>();
    for (Curve curve : curves.values()) {
      Map<String, Object> entry = curve.series.entry();
      entry.put("x", curve.points.keySet());
      entry.put("points", curve.points.values());
      entry.put("replicates", selection.replicatesBegun(curve.series, rowsSoFar));
      entry.put(
          "unfinished",
          rowsSoFar < selection.plan.rowsBefore(new Job(curve.series.number() + 1, 0), 0));
      entries.add(entry);
    }
    return entries;
  }

  private void read(CsvCursor rows, Curve curve, List<String> names, int offset)
      throws IOException {
    int[] columns = names.stream().mapToInt(rows::column).toArray();
    ToIntFunction<CsvCursor> ofSeries = curve.series.rows();
    boolean more = true;
    int previous = -1;
    for (int episode : curve.wanted) {
      ToIntFunction<CsvCursor> ofEpisode =
          row ->
              ofSeries.applyAsInt(row) != 0
                  ? ofSeries.applyAsInt(row)
                  : row.whole(Columns.EPISODE) - episode;
      more =
          episode == previous + 1 ? more && ofEpisode.applyAsInt(rows) == 0 : rows.seek(ofEpisode);
      for (int m = 0; more && m < measures.size(); m++, more = rows.next()) {
        double[] point = point(curve, episode, m);
        for (int i = 0; i < columns.length; i++) {
          point[offset + i] = rows.number(columns[i]);
        }
      }
      previous = episode;
    }
  }

  private void add(Statistics.Point found) {
    String population =
        selection
            .plan
            .conditions()
            .get(found.condition())
            .populations()
            .get(found.population())
            .name();
    Curve curve = curves.get(key(found.condition(), population));
    if (curve != null && curve.wanted.contains(found.episode())) {
      double[] point = point(curve, found.episode(), found.measure());
      Estimate estimate = found.moments().estimate();
      point[0] = estimate.mean();
      point[1] = estimate.low();
      point[2] = estimate.high();
      System.arraycopy(found.spread().quantiles(), 0, point, QUANTILES_AT, WIDTH - QUANTILES_AT);
    }
  }

  private static List<Object> key(int condition, String population) {
    return List.of(condition, population);
  }

  private static double[] point(Curve curve, int episode, int measure) {
    List<double[]> points = curve.points.computeIfAbsent(episode, e -> new ArrayList<>());
    if (measure == points.size()) {
      points.add(new double[WIDTH]);
    }
    return points.get(measure);
  }
}
