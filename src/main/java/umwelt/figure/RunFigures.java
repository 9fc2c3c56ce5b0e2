package umwelt.figure;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.caption.Captions;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.SharedSteps;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;
import umwelt.results.statistics.Estimate;
import umwelt.results.statistics.Moments;
import umwelt.results.statistics.StepCurveRows;
import umwelt.results.statistics.StepMeans;
import umwelt.results.traits.SplitCurves;
import umwelt.results.traits.TraitGroups;

/** The figures of a run: its learning curves, the curves within an episode, and its sweep. */
public final class RunFigures {
  private static final List<String> KINDS = List.of("curves", "steps", "sweep", WorldFigures.KIND);

  /** More points than this cannot be told apart in print. */
  private static final int MOST_POINTS = 2000;

  private static final int MANY = 100;

  @FunctionalInterface
  private interface PointReader {
    List<Figure.DataPoint> of(ChosenSeries.Subgroup series) throws IOException;
  }

  private record Unthinned(String label, LineStyle style, List<Figure.DataPoint> points) {}

  private final RunFolder folder;
  private final RunPlan plan;
  private final FigureRequest request;
  private final ChosenSeries chosen;
  private final Consumer<String> notes;

  /**
   * The series that have a line, and which of their agents those are over where that is not all.
   */
  private final List<ChosenSeries.Subgroup> drawn = new ArrayList<>();

  private final Set<String> agents = new LinkedHashSet<>();

  private RunFigures(RunFolder folder, FigureRequest request, Consumer<String> notes)
      throws IOException {
    this.folder = folder;
    this.request = request;
    this.notes = notes;
    plan = folder.plan();
    chosen = new ChosenSeries(plan, request);
  }

  public static Figure of(RunFolder folder, FigureRequest request, Consumer<String> notes)
      throws IOException {
    if (folder.status().status().equals("running")
        || !Files.exists(folder.path(ResultTable.CURVES.file()))) {
      throw new BadInputException(
          folder.root()
              + ": this run has not ended. If it was killed, finish it with: umwelt run "
              + folder.root()
              + " --resume");
    }
    if (!folder.status().status().equals("finished")) {
      notes.accept("this run is not finished, so later points may rest on fewer replicates");
    }
    Figure figure = new RunFigures(folder, request, notes).figure();
    if (figure.lines().stream().allMatch(line -> line.points().isEmpty())) {
      throw new BadInputException(
          "these series have no value of that measure. Choose another --measure");
    }
    return figure;
  }

  private Figure figure() throws IOException {
    String kind =
        request.kind().isEmpty()
            ? usualKind()
            : KINDS.get(Names.require(request.kind(), KINDS, "a figure of a run"));
    if (request.episode() != 0 && !kind.equals("steps")) {
      notes.accept("--episode has no effect, because it belongs to --kind steps");
    }
    if ((!request.xKey().isEmpty() || request.overEpisodes()) && !kind.equals("sweep")) {
      notes.accept("--x and --over-episodes have no effect, because they belong to --kind sweep");
    }
    if (request.smooth() > 1 && kind.equals("sweep")) {
      notes.accept("--smooth has no effect, because it belongs to --kind curves and steps");
    }
    if (!request.split().isEmpty() && !kind.equals("curves")) {
      notes.accept("--split has no effect, because it belongs to --kind curves");
    }
    return switch (kind) {
      case "curves" -> curves();
      case "steps" -> steps();
      default -> new SweepFigure(chosen, request, notes).read(folder, measure());
    };
  }

  private String usualKind() {
    boolean crowded = chosen.all.size() > LineStyle.MOST && plan.conditions().size() > 1;
    if (request.episode() != 0) {
      return "steps";
    } else if (!request.split().isEmpty()) {
      return "curves";
    } else if (crowded || !request.xKey().isEmpty() || request.overEpisodes()) {
      return "sweep";
    } else if (chosen.all.stream().anyMatch(series -> condition(series).episodes() > 1)) {
      return "curves";
    }

    // A few traced agents must not stand for a run unasked.
    List<String> known = tracesFew() ? plan.sharedMeasures() : stepMeasures();
    boolean byStep =
        request.measure().isEmpty() ? !known.isEmpty() : Names.find(request.measure(), known) >= 0;
    return byStep && (plan.conditions().size() == 1 || request.smooth() > 1) ? "steps" : "sweep";
  }

  private String measure() {
    String measure = request.measureAmong(plan.measures(), plan.focus().measure(), "a measure");
    if (request.split().isEmpty()) {
      chosen.dropRepeats(measure);
    }
    return measure;
  }

  private Figure curves() throws IOException {
    String measure = measure();
    List<Double> changes =
        chosen.all.stream()
            .flatMap(series -> condition(series).changes().stream())
            .map(change -> change.episode() - 0.5)
            .distinct()
            .toList();
    try (CsvCursor rows = new CsvCursor(folder.path(ResultTable.CURVES.file()))) {
      return new Figure(
          "Episode",
          curveLabel(
              measure,
              request.split().isEmpty() || !plan.hasLives()
                  ? chosen.over(measure)
                  : " over all who lived"),
          List.of(),
          changes,
          request.split().isEmpty()
              ? lines(series -> curve(rows, series, measure))
              : splitLines(measure),
          selection());
    }
  }

  private List<Figure.DataLine> splitLines(String measure) throws IOException {
    List<String> columns = TraitGroups.columns(folder);
    int column =
        Names.require(
            TraitGroups.asTrait(request.split(), columns),
            TraitGroups.traits(columns),
            "a trait or a drawn setting of this run");
    TraitGroups groups = new TraitGroups(folder, plan, columns.get(column));
    if (chosen.all.stream().allMatch(series -> series.group().writtenAgents() == 0)) {
      throw new BadInputException(
          "--split needs the rows of episodes.csv, and this run wrote none. Raise written-agents");
    } else if (chosen.all.stream().anyMatch(series -> series.group().written() != null)) {
      notes.accept("the split curves are of the agents in episodes.csv, which are not all");
      agents.add("only the agents in episodes.csv");
    }
    List<Integer> facets = chosen.varyingFacets();
    Map<String, List<Figure.DataPoint>> curves = new LinkedHashMap<>();
    for (ChosenSeries.Subgroup series : chosen.all) {
      String whose = facets.isEmpty() ? "" : chosen.label(series, facets) + ", ";
      Map<Integer, List<Figure.DataPoint>> byGroup = new TreeMap<>();
      new SplitCurves(folder, plan, groups)
          .read(
              series.condition(),
              series.group(),
              List.of(measure),
              (episode, group, m, point) -> {
                Estimate mean = point.estimate();
                byGroup
                    .computeIfAbsent(group, unseen -> new ArrayList<>())
                    .add(new Figure.DataPoint(episode, mean.mean(), mean.low(), mean.high()));
              });
      String trait = Captions.ofKey(groups.trait(), List.of());
      byGroup.forEach(
          (group, points) ->
              curves.put(whose + Captions.ofSetting(trait, groups.names().get(group)), points));
    }
    List<String> shown = ChosenSeries.fewEnough(List.copyOf(curves.keySet()), notes);
    drawn.addAll(chosen.all);
    agents.add(
        shown.size() < curves.size() ? shown.size() + " of " + curves.size() + " groups" : "");
    boolean ordered = groups.areOrdered() && facets.isEmpty() && shown.size() > 2;
    return thinned(
        IntStream.range(0, shown.size())
            .mapToObj(
                i ->
                    new Unthinned(
                        shown.get(i),
                        ordered ? LineStyle.ordered(i, shown.size()) : LineStyle.of(i),
                        Objects.requireNonNull(curves.get(shown.get(i)))))
            .toList());
  }

  private List<Figure.DataPoint> curve(CsvCursor rows, ChosenSeries.Subgroup series, String measure)
      throws IOException {
    ToIntFunction<CsvCursor> order =
        row ->
            row.whole(Columns.CONDITION) != series.condition()
                ? row.whole(Columns.CONDITION) - series.condition()
                : row.text(Columns.POPULATION).compareTo(series.group().name());
    List<Figure.DataPoint> points = new ArrayList<>();
    for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
      if (rows.text(Columns.MEASURE).equals(measure)) {
        points.add(
            new Figure.DataPoint(
                rows.whole(Columns.EPISODE),
                rows.number("mean"),
                rows.number("ci_low"),
                rows.number("ci_high")));
      }
    }
    return points;
  }

  private Figure steps() throws IOException {
    List<String> known = stepMeasures();
    if (known.isEmpty()
        || (!isRecorded()
            && !request.measure().isEmpty()
            && Names.find(request.measure(), known) < 0)) {
      throw new BadInputException(
          "this run wrote no steps"
              + (known.isEmpty() ? "" : " but those of " + Names.list(known))
              + ". Run it with --set record=all, or with a number of worlds");
    }
    String measure = request.measureAmong(known, usualByStep(known), "a measure at each step");
    int last =
        chosen.all.stream().mapToInt(series -> condition(series).episodes()).min().orElseThrow();
    if (request.episode() < 0 || request.episode() > last) {
      throw new BadInputException(
          "--episode " + request.episode() + ": here it goes from 1 to " + Numbers.count(last));
    }
    int episode = request.episode() == 0 ? last : request.episode();
    boolean overWorlds =
        plan.sharedMeasures().contains(measure) && SharedSteps.areKept(episode, last);
    if (overWorlds) {
      chosen.dropRepeats(measure);
    } else if (!isRecorded()) {
      throw new BadInputException(
          "--episode "
              + episode
              + ": without record, only the first and the last episode are kept step by step");
    }
    try (CsvCursor rows = new CsvCursor(folder.path(Log.STEPS))) {
      List<ToDoubleFunction<CsvCursor>> value = List.of(stepValue(rows, measure));
      List<Figure.DataLine> lines =
          lines(
              series -> {
                List<Figure.DataPoint> points = new ArrayList<>();
                if (overWorlds) {
                  new StepCurveRows(folder, plan)
                      .read(series.condition(), series.group().name(), episode)
                      .getOrDefault(measure, Collections.emptySortedMap())
                      .forEach(
                          (step, at) ->
                              points.add(
                                  new Figure.DataPoint(step, at.mean(), at.low(), at.high())));
                  return points;
                }
                agents.add(Captions.ofRecorded(plan, series.condition(), series.group()));
                for (Moments step :
                    StepMeans.of(rows, plan, series.condition(), series.group(), episode, value)) {
                  Estimate mean = step.estimate();
                  points.add(
                      new Figure.DataPoint(
                          points.size() + 1, mean.mean(), mean.low(), mean.high()));
                }
                return points;
              });
      return new Figure(
          last == 1 ? "Step" : "Step of episode " + episode,
          curveLabel(
              measure,
              !plan.hasLives() ? "" : overWorlds ? " over worlds" : " over recorded agents"),
          List.of(),
          List.of(),
          lines,
          selection());
    }
  }

  private String selection() {
    return Stream.concat(Stream.of(chosen.selection(drawn)), agents.stream())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("; "));
  }

  private String usualByStep(List<String> known) {
    List<String> fair =
        tracesFew() && !plan.sharedMeasures().isEmpty() ? plan.sharedMeasures() : known;
    return fair.contains(plan.focus().measure()) ? plan.focus().measure() : fair.get(0);
  }

  private boolean tracesFew() {
    return chosen.all.stream()
        .anyMatch(series -> series.group().traced() < Math.min(MANY, series.group().size()));
  }

  private boolean isRecorded() {
    return chosen.all.stream().anyMatch(series -> series.group().traced() > 0);
  }

  private List<String> stepMeasures() {
    if (!isRecorded()) {
      return plan.sharedMeasures();
    }
    Stream<String> shares =
        plan.worlds().stream()
            .flatMap(world -> world.actions().stream())
            .map(action -> "share_" + action);
    Stream<String> adapted =
        Stream.of(Columns.PRECISION)
            .filter(name -> plan.worlds().stream().anyMatch(RunPlan.WorldView::adaptsPrecision));
    return Stream.of(
            plan.measuresByStep().stream(), Stream.of("reward", "surprise"), adapted, shares)
        .flatMap(names -> names)
        .distinct()
        .toList();
  }

  private ToDoubleFunction<CsvCursor> stepValue(CsvCursor rows, String measure) {
    if (plan.measuresByStep().contains(measure)) {
      return StepMeans.column(rows, Columns.OF_MEASURE + measure);
    } else if (!measure.startsWith("share_")) {
      return StepMeans.column(rows, measure.equals("reward") ? Columns.PAYOFF : measure);
    }
    String action = measure.substring("share_".length());
    return row ->
        row.text(Columns.ACTION).isEmpty()
            ? Double.NaN
            : row.text(Columns.ACTION).equals(action) ? 1 : 0;
  }

  private List<Figure.DataLine> lines(PointReader reader) throws IOException {
    List<Integer> facets = chosen.varyingFacets();
    List<ChosenSeries.Subgroup> shown = ChosenSeries.fewEnough(chosen.all, notes);
    drawn.addAll(shown);
    List<Unthinned> lines = new ArrayList<>();
    for (ChosenSeries.Subgroup series : shown) {
      lines.add(
          new Unthinned(
              chosen.label(series, facets),
              chosen.style(lines.size(), shown.size(), facets),
              reader.of(series)));
    }
    return thinned(lines);
  }

  private List<Figure.DataLine> thinned(List<Unthinned> whole) {
    List<Figure.DataLine> lines = new ArrayList<>();
    boolean thinned = false;
    for (Unthinned line : whole) {
      List<Figure.DataPoint> points = smoothed(line.points);
      int stride = 1 + (points.size() - 1) / MOST_POINTS;
      thinned |= stride > 1;
      lines.add(
          new Figure.DataLine(
              line.label,
              points.size() > 1 ? Figure.Drawn.CURVE : Figure.Drawn.APART,
              line.style,
              IntStream.range(0, points.size())
                  .filter(i -> i % stride == 0 || i == points.size() - 1)
                  .mapToObj(points::get)
                  .toList()));
    }
    if (thinned) {
      notes.accept(
          "each curve is thinned to about "
              + Numbers.count(MOST_POINTS, "point")
              + ", without averaging");
    }
    return lines;
  }

  /** Running means. Neighbouring points are not independent, so these have no intervals. */
  private List<Figure.DataPoint> smoothed(List<Figure.DataPoint> points) {
    int span = Math.min(request.smooth(), points.size());
    if (span <= 1) {
      return points;
    }
    return IntStream.rangeClosed(span, points.size())
        .mapToObj(end -> points.subList(end - span, end))
        .map(
            window ->
                new Figure.DataPoint(
                    (window.get(0).x() + window.get(span - 1).x()) / 2,
                    window.stream()
                        .mapToDouble(Figure.DataPoint::y)
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN)))
        .toList();
  }

  private String curveLabel(String measure, String over) {
    return Captions.ofMean(measure, over)
        + (request.smooth() > 1 ? ", smoothed over " + request.smooth() : "");
  }

  private RunPlan.Condition condition(ChosenSeries.Subgroup series) {
    return plan.conditions().get(series.condition());
  }
}
