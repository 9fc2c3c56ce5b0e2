package umwelt.figure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import umwelt.caption.Captions;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/** One measure against a swept key, or against the populations where nothing is swept. */
record SweepFigure(ChosenSeries chosen, FigureRequest request, Consumer<String> notes) {
  /** Values that span this factor, in about equal ratios, get a log scale. */
  private static final double LOG_FROM = 8;

  /** The share of a category's width over which its series are set side by side. */
  private static final double SPREAD = 0.3;

  Figure read(RunFolder folder, String measure) throws IOException {
    List<Integer> facets = new ArrayList<>(chosen.varyingFacets());
    int x = request.xKey().isEmpty() ? usualX(facets) : chosen.key(request.xKey());
    facets.remove(Integer.valueOf(x));
    Map<String, List<ChosenSeries.Subgroup>> byLabel = new LinkedHashMap<>();
    chosen.all.forEach(
        series ->
            byLabel
                .computeIfAbsent(chosen.label(series, facets), label -> new ArrayList<>())
                .add(series));
    List<String> labels = ChosenSeries.fewEnough(List.copyOf(byLabel.keySet()), notes);
    List<String> levels = chosen.levels(x);
    boolean numeric = chosen.isNumeric(x) && levels.size() > 1;
    boolean log =
        numeric
            && isGeometric(levels.stream().mapToDouble(ChosenSeries::number).sorted().toArray());
    ToDoubleFunction<String> place =
        level -> numeric ? ChosenSeries.number(level) : levels.indexOf(level);

    Map<List<Object>, double[]> summary = summary(folder, measure);
    List<Figure.DataLine> lines = new ArrayList<>();
    for (String label : labels) {
      double shift =
          numeric || labels.size() == 1 ? 0 : SPREAD * (lines.size() / (labels.size() - 1.0) - 0.5);
      List<Figure.DataPoint> points = new ArrayList<>();
      for (ChosenSeries.Subgroup series : Objects.requireNonNull(byLabel.get(label))) {
        double[] value = summary.get(List.of(series.condition(), series.group().name()));
        if (value != null) {
          points.add(
              new Figure.DataPoint(
                  place.applyAsDouble(chosen.value(series, x)) + shift,
                  value[0],
                  value[1],
                  value[2]));
        }
      }
      points.sort(Comparator.comparingDouble(Figure.DataPoint::x));
      lines.add(
          new Figure.DataLine(
              label,
              numeric ? Figure.Drawn.JOINED : Figure.Drawn.APART,
              chosen.style(lines.size(), labels.size(), facets),
              points));
    }
    List<Figure.AxisTick> ticks =
        numeric && !log
            ? List.of()
            : levels.stream()
                .map(
                    level ->
                        new Figure.AxisTick(place.applyAsDouble(level), Captions.ofValue(level)))
                .sorted(Comparator.comparingDouble(Figure.AxisTick::x))
                .toList();
    boolean once =
        chosen.plan.conditions().stream().allMatch(condition -> condition.episodes() == 1);
    return new Figure(
            Captions.capitalised(chosen.title(x)) + (log ? " (log scale)" : ""),
            Captions.ofMean(measure, chosen.over(measure))
                + (once ? "" : request.overEpisodes() ? ", all episodes" : ", last episode"),
            ticks,
            List.of(),
            lines,
            chosen.selection(
                labels.stream()
                    .flatMap(label -> Objects.requireNonNull(byLabel.get(label)).stream())
                    .toList()))
        .onLogScales(log, false);
  }

  /** A number before a word, and then the key with the most values. */
  private int usualX(List<Integer> facets) {
    return facets.stream()
        .filter(facet -> facet != ChosenSeries.POPULATION)
        .max(
            Comparator.comparing(chosen::isNumeric)
                .thenComparingInt(facet -> chosen.levels(facet).size()))
        .orElse(ChosenSeries.POPULATION);
  }

  private static boolean isGeometric(double[] sorted) {
    double first = sorted[0];
    double last = sorted[sorted.length - 1];
    double median = (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    return first > 0
        && last >= LOG_FROM * first
        && Math.abs(median - Math.sqrt(first * last)) < Math.abs(median - (first + last) / 2);
  }

  /** By condition and population: the mean, and the ends of its interval. */
  private Map<List<Object>, double[]> summary(RunFolder folder, String measure) throws IOException {
    String column = request.overEpisodes() ? "area" : "final";
    Map<List<Object>, double[]> values = new HashMap<>();
    try (CsvCursor row = new CsvCursor(folder.path(ResultTable.SUMMARY.file()))) {
      while (row.next()) {
        if (row.text(Columns.MEASURE).equals(measure)) {
          values.put(
              List.of(row.whole(Columns.CONDITION), row.text(Columns.POPULATION)),
              new double[] {
                row.number(column), row.number(column + "_low"), row.number(column + "_high")
              });
        }
      }
    }
    return values;
  }
}
