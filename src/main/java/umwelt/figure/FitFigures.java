package umwelt.figure;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.caption.Captions;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.results.folder.RunFolder;

/** The figures of a fit or a recovery. They are drawn from the same overview as its report. */
public final class FitFigures {
  private static final List<String> OF_FIT =
      List.of("choices", "estimates", "comparison", "predictions", "group");
  private static final List<String> OF_RECOVERY = List.of("recovery", "estimates");

  private final JsonNode overview;
  private final FigureRequest request;
  private final List<String> allModels;
  private final List<String> models;

  private FitFigures(JsonNode overview, FigureRequest request, Consumer<String> notes) {
    this.overview = overview;
    this.request = request;
    allModels =
        overview.path("models").valueStream().map(model -> model.path("name").asText()).toList();
    models = ChosenSeries.fewEnough(request.populationsAmong(allModels), notes);
  }

  public static Figure of(RunFolder folder, FigureRequest request, Consumer<String> notes)
      throws IOException {
    if (!Files.exists(folder.path(RunFolder.FIT_OVERVIEW))) {
      throw new BadInputException(
          folder.root() + ": this fit has not finished. Finish it with --resume");
    }
    if (!request.conditions().isEmpty()
        || !request.where().isEmpty()
        || !request.xKey().isEmpty()
        || request.episode() != 0
        || request.overEpisodes()
        || request.smooth() > 1
        || !request.split().isEmpty()) {
      notes.accept(
          "--condition, --where, --x, --episode, --split, --over-episodes and --smooth have no"
              + " effect, because this is a fit");
    }
    JsonNode overview = RunFolder.json().readTree(folder.path(RunFolder.FIT_OVERVIEW).toFile());
    List<String> kinds = overview.path("recovery").asBoolean() ? OF_RECOVERY : OF_FIT;
    FitFigures figures = new FitFigures(overview, request, notes);
    return switch (kinds.get(
        request.kind().isEmpty()
            ? 0
            : Names.require(request.kind(), kinds, "a figure of this folder"))) {
      case "choices" -> figures.choices();
      case "comparison" -> figures.comparison();
      case "estimates" -> figures.estimates();
      case "predictions" -> figures.predictions();
      case "group" -> figures.group();
      default -> figures.recovery();
    };
  }

  private Figure choices() {
    JsonNode choices = overview.path("choices");
    List<String> actions = choices.path("actions").valueStream().map(JsonNode::asText).toList();
    if (overview
        .at("/results/fits")
        .valueStream()
        .allMatch(fit -> fit.path("choices").asInt() == 0)) {
      throw new BadInputException(
          "these data have no choices to draw. trials.csv has the regressors");
    }
    String action = request.measureAmong(actions, actions.get(0), "an action");
    int width = choices.path("binWidth").asInt();
    IntFunction<List<Figure.DataPoint>> points =
        source -> {
          JsonNode shares = choices.path("group").path(source).path(actions.indexOf(action));
          return IntStream.range(0, shares.size())
              .mapToObj(
                  bin ->
                      new Figure.DataPoint(
                          bin * width + (width + 1) / 2.0, number(shares.path(bin))))
              .toList();
        };
    List<Figure.DataLine> lines =
        new ArrayList<>(
            byModel(Figure.Drawn.CURVE, model -> points.apply(allModels.indexOf(model))));
    lines.add(
        new Figure.DataLine(
            "recorded", Figure.Drawn.APART, LineStyle.OF_DATA, points.apply(allModels.size())));
    return new Figure(
        Captions.capitalised(choices.path("unit").asText()),
        Captions.ofMean("share_" + action),
        List.of(),
        List.of(),
        lines,
        selection());
  }

  /** Agents from each model's posteriors, with the band that holds 95% of their studies. */
  private Figure predictions() {
    List<JsonNode> rows = findings("predictions", "data.predictions = 100");
    List<String> actions =
        rows.stream().map(row -> row.path("action").asText()).distinct().toList();
    String action = request.measureAmong(actions, actions.get(0), "an action");
    Function<String, Stream<JsonNode>> own =
        model ->
            rows.stream()
                .filter(
                    row ->
                        row.path("action").asText().equals(action)
                            && row.path("population").asText().equals(model));
    List<Figure.DataLine> lines =
        new ArrayList<>(
            byModel(
                Figure.Drawn.CURVE,
                model ->
                    own.apply(model)
                        .map(
                            row ->
                                new Figure.DataPoint(
                                    number(row.path("position")),
                                    number(row.at("/share/predicted")),
                                    number(row.at("/share/low")),
                                    number(row.at("/share/high"))))
                        .toList()));
    lines.add(
        new Figure.DataLine(
            "recorded",
            Figure.Drawn.APART,
            LineStyle.OF_DATA,
            own.apply(rows.get(0).path("population").asText())
                .map(
                    row ->
                        new Figure.DataPoint(
                            number(row.path("position")), number(row.at("/share/recorded"))))
                .toList()));
    return new Figure(
        Captions.capitalised(overview.at("/choices/unit").asText()),
        Captions.ofMean("share_" + action),
        List.of(),
        List.of(),
        lines,
        selection());
  }

  /** The covariates' effects and the differences between conditions, or else the means. */
  private Figure group() {
    List<JsonNode> all = findings("group", "data.group = true");
    List<JsonNode> effects =
        all.stream()
            .filter(
                row ->
                    !row.path("term").asText().equals("sd")
                        && (!row.path("term").asText().equals("mean")
                            || row.path("setting").asText().contains(": ")))
            .toList();
    List<JsonNode> rows =
        effects.isEmpty()
            ? all.stream().filter(row -> row.path("term").asText().equals("mean")).toList()
            : effects;
    Function<JsonNode, String> name =
        row ->
            Captions.ofKey(row.path("setting").asText(), List.of())
                + ", "
                + row.path("term").asText();
    List<String> names = rows.stream().map(name).distinct().toList();
    List<Figure.DataLine> lines =
        new ArrayList<>(
            byModel(
                Figure.Drawn.APART,
                model ->
                    rows.stream()
                        .filter(row -> row.path("population").asText().equals(model))
                        .map(
                            row ->
                                new Figure.DataPoint(
                                    names.indexOf(name.apply(row)) + shift(model, models),
                                    number(row.path("transformed")),
                                    number(row.path("low")),
                                    number(row.path("high"))))
                        .toList()));
    lines.add(
        new Figure.DataLine(
            "",
            Figure.Drawn.CURVE,
            LineStyle.OF_GUIDE,
            List.of(new Figure.DataPoint(-0.5, 0), new Figure.DataPoint(names.size() - 0.5, 0))));
    return new Figure(
        "Setting and term",
        "On the scale of the prior",
        ticks(names),
        List.of(),
        lines,
        selection());
  }

  private List<JsonNode> findings(String table, String remedy) {
    List<JsonNode> rows =
        overview
            .path("findings")
            .path(table)
            .valueStream()
            .filter(row -> models.contains(row.path("population").asText()))
            .toList();
    if (rows.isEmpty()) {
      throw new BadInputException(
          "this fit has no " + table + ".csv for these models. Fit it with " + remedy);
    }
    return rows;
  }

  /** Sets models side by side at a tick. */
  private static double shift(String model, List<String> among) {
    return 0.4 * ((among.indexOf(model) + 0.5) / among.size() - 0.5);
  }

  private String selection() {
    return models.size() < allModels.size()
        ? models.size() + " of " + allModels.size() + " models"
        : "";
  }

  /** Whether a setting's prior is on a log scale. */
  private boolean isLog(String setting) {
    return overview
        .path("models")
        .valueStream()
        .flatMap(model -> model.path("settings").valueStream())
        .filter(each -> each.path("key").asText().equals(setting))
        .allMatch(each -> each.path("shape").asText().startsWith("log-"));
  }

  private Figure comparison() {
    List<String> columns = List.of("expectedFrequency", "protectedExceedance");
    List<String> labels = List.of("expected frequency", "protected exceedance");
    List<Figure.DataLine> lines = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      double shift = 0.16 * i - 0.08;
      String column = columns.get(i);
      lines.add(
          new Figure.DataLine(
              labels.get(i),
              Figure.Drawn.APART,
              LineStyle.of(i),
              rows("comparison")
                  .map(
                      row ->
                          new Figure.DataPoint(
                              models.indexOf(row.path("population").asText()) + shift,
                              number(row.path(column))))
                  .toList()));
    }
    return new Figure("Model", "Probability", ticks(models), List.of(), lines, selection())
        .withYLimits(-0.03, 1.03);
  }

  private Figure estimates() {
    String setting = setting();
    List<String> having =
        models.stream().filter(model -> estimatesOf(setting, model).findAny().isPresent()).toList();
    List<String> participants =
        estimatesOf(setting).map(row -> row.path("participant").asText()).distinct().toList();
    List<Figure.DataLine> lines =
        byModel(
            Figure.Drawn.APART,
            model ->
                estimatesOf(setting, model)
                    .map(
                        row ->
                            new Figure.DataPoint(
                                participants.indexOf(row.path("participant").asText())
                                    + shift(model, having),
                                number(row.path("estimate")),
                                number(row.path("low")),
                                number(row.path("high"))))
                    .toList());
    return new Figure(
            "Participant",
            "Estimated " + Captions.ofKey(setting, List.of()),
            ticks(participants),
            List.of(),
            lines,
            selection())
        .onLogScales(false, isLog(setting));
  }

  private Figure recovery() {
    String setting = setting();
    List<Figure.DataLine> lines =
        new ArrayList<>(
            byModel(
                Figure.Drawn.APART,
                model ->
                    estimatesOf(setting, model)
                        .map(
                            row ->
                                new Figure.DataPoint(
                                    number(row.path("truth")), number(row.path("estimate"))))
                        .toList()));
    DoubleSummaryStatistics truths =
        lines.stream()
            .flatMap(line -> line.points().stream())
            .mapToDouble(Figure.DataPoint::x)
            .summaryStatistics();
    lines.add(
        new Figure.DataLine(
            "",
            Figure.Drawn.CURVE,
            LineStyle.OF_GUIDE,
            List.of(
                new Figure.DataPoint(truths.getMin(), truths.getMin()),
                new Figure.DataPoint(truths.getMax(), truths.getMax()))));
    String name = Captions.ofKey(setting, List.of());
    return new Figure("True " + name, "Estimated " + name, List.of(), List.of(), lines, selection())
        .onLogScales(isLog(setting), isLog(setting));
  }

  /** A free setting, by its whole key or its last words. */
  private String setting() {
    List<String> settings =
        rows("estimates").map(row -> row.path("setting").asText()).distinct().toList();
    if (settings.isEmpty()) {
      throw new BadInputException(
          "these models have no estimate to draw. Choose another --population or --kind");
    }
    List<String> ending =
        settings.stream().filter(key -> key.endsWith("." + request.measure())).toList();
    return ending.size() == 1
        ? ending.get(0)
        : request.measureAmong(settings, settings.get(0), "a free setting");
  }

  private Stream<JsonNode> estimatesOf(String setting) {
    return rows("estimates").filter(row -> row.path("setting").asText().equals(setting));
  }

  private Stream<JsonNode> estimatesOf(String setting, String model) {
    return estimatesOf(setting).filter(row -> row.path("population").asText().equals(model));
  }

  private Stream<JsonNode> rows(String table) {
    return overview
        .path("results")
        .path(table)
        .valueStream()
        .filter(row -> models.contains(row.path("population").asText()));
  }

  private List<Figure.DataLine> byModel(
      Figure.Drawn drawn, Function<String, List<Figure.DataPoint>> points) {
    return models.stream()
        .map(
            model ->
                new Figure.DataLine(
                    Captions.ofValue(model),
                    drawn,
                    LineStyle.of(models.indexOf(model)),
                    points.apply(model)))
        .filter(line -> !line.points().isEmpty())
        .toList();
  }

  private static List<Figure.AxisTick> ticks(List<String> names) {
    return IntStream.range(0, names.size())
        .mapToObj(i -> new Figure.AxisTick(i, Captions.ofValue(names.get(i))))
        .toList();
  }

  private static double number(JsonNode value) {
    return value.isNumber() ? value.asDouble() : Double.NaN;
  }
}
