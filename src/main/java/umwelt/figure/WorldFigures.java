package umwelt.figure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.caption.Captions;
import umwelt.caption.Facets;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.playback.Allowance;
import umwelt.playback.Arena;
import umwelt.playback.Feature;
import umwelt.playback.FrameChoice;
import umwelt.playback.Playback;
import umwelt.playback.Still;
import umwelt.playback.WorldRecorder;
import umwelt.results.rows.Job;
import umwelt.scenario.condition.Scenario;
import umwelt.store.Replay;
import umwelt.store.StoredRun;

/** Runs one world again from the seed, and makes a figure of some of its steps. */
public final class WorldFigures {
  public static final String KIND = "world";
  private static final String NO_CELLS = "none";
  private static final int MOST_PANELS = 24;
  private static final int MOST_FRAMES = 300;
  private static final String NO_VALUE = "#c4c9cf";

  private final StoredRun run;
  private final FigureRequest request;
  private final FigureLabels labels;
  private final Consumer<String> notes;
  private final List<String> palette = new ArrayList<>(List.of(NO_VALUE));

  private WorldFigures(
      StoredRun run, FigureRequest request, FigureLabels labels, Consumer<String> notes) {
    this.run = run;
    this.request = request;
    this.labels = labels;
    this.notes = notes;
  }

  /** An animation has every step, or as many as there is room for. */
  public static WorldFigure of(
      StoredRun run,
      FigureRequest request,
      FigureLabels labels,
      boolean animated,
      Consumer<String> notes)
      throws IOException {
    if (!request.xKey().isEmpty()
        || request.overEpisodes()
        || request.smooth() > 1
        || !request.split().isEmpty()) {
      notes.accept(
          "--x, --over-episodes, --smooth and --split have no effect, because this draws a world");
    }
    WorldFigures figures = new WorldFigures(run, request, labels, notes);
    return figures.draw(figures.record(animated), animated);
  }

  private Playback record(boolean animated) throws IOException {
    List<ChosenSeries.Subgroup> chosen = new ChosenSeries(run.plan(), request).all;
    ChosenSeries.Subgroup series = chosen.get(0);
    Scenario scenario = run.experiment().condition(series.condition());
    int world = request.world() < 0 ? series.group().firstWorld() : request.world();
    int episode =
        request.episode() != 0 || (animated && request.steps().isEmpty())
            ? request.episode()
            : scenario.episodes();
    StoredRun.requireWithin("--replicate", request.replicate(), 0, scenario.replicates() - 1);
    StoredRun.requireWithin("--world", world, 0, scenario.assignment().worlds() - 1);
    StoredRun.requireWithin(
        "--episode", request.episode() == 0 ? 1 : episode, 1, scenario.episodes());
    request.steps().forEach(step -> StoredRun.requireWithin("--steps", step, 1, scenario.steps()));
    if (!run.experiment().isReplayable()) {
      throw new BadInputException(
          "a world is drawn by running it again from the seed, and this one cannot be. Its report plays it");
    } else if (request.steps().size() > MOST_PANELS && !animated) {
      throw new BadInputException(
          "--steps: a figure has room for "
              + MOST_PANELS
              + ". For more, write an animation to a .gif file");
    } else if (chosen.stream().anyMatch(other -> other.condition() != series.condition())) {
      notes.accept(
          "this is condition "
              + series.condition()
              + ". Choose another with --where or --condition");
    }
    Set<Integer> steps =
        animated || !request.steps().isEmpty()
            ? Set.copyOf(request.steps())
            : Set.copyOf(List.of(1, (scenario.steps() + 1) / 2, scenario.steps()));
    Job job = new Job(series.condition(), request.replicate());
    WorldRecorder recorder =
        new WorldRecorder(
            scenario,
            job,
            world,
            FrameChoice.of(scenario, episode, steps),
            new Allowance(Runtime.getRuntime().maxMemory() / 8, MOST_FRAMES + 1, 0));
    Replay.observe(
        run,
        List.of(recorder.need()),
        (any, number) -> number == world ? recorder : null,
        recorder.done());
    Playback playback =
        recorder
            .playback()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--steps: that episode has ended before the first of them"));
    if (playback.frames().size() < steps.size()) {
      notes.accept(
          "that episode ends early, so only "
              + Numbers.count(playback.frames().size(), "step")
              + " can be drawn");
    }
    playback.notes().forEach(notes);
    return playback;
  }

  private WorldFigure draw(Playback playback, boolean animated) {
    Arena arena = playback.arena();
    int ofAgents =
        request.measure().isEmpty()
            ? playback.usualOfAgents()
            : Names.require(
                request.measure(), names(playback.ofAgents()), "something that agents have");
    List<String> cellNames =
        Stream.concat(names(playback.ofCells()).stream(), Stream.of(NO_CELLS)).toList();
    int ofCells =
        request.cells().isEmpty()
            ? playback.usualOfCells()
            : Names.require(request.cells(), cellNames, "something that cells have");
    int map = playback.mapLayer();
    Colouring agents =
        new Colouring(
            playback.ofAgents().get(ofAgents),
            false,
            false,
            playback.frames().stream().map(frame -> frame.ofAgents().get(ofAgents)).toList(),
            palette);
    Colouring cells =
        ofCells < 0 || ofCells == playback.ofCells().size() ? null : ofCells(playback, ofCells);
    Colouring ground = map < 0 || map == ofCells ? null : ofCells(playback, map);
    List<WorldFigure.WorldPanel> panels = new ArrayList<>();
    boolean manyEpisodes = playback.choice().episodes() > 1;
    for (Still frame : playback.frames()) {
      short[] floor =
          new short[cells == null && ground == null ? 0 : arena.width() * arena.height()];
      for (int cell = 0; cell < floor.length; cell++) {
        floor[cell] =
            ground != null && frame.ofCells().get(map).at(cell) == 1
                ? ground.of(1)
                : cells == null ? -1 : cells.of(frame.ofCells().get(ofCells).at(cell));
      }
      short[] colours = new short[frame.agents().length];
      for (int row = 0; row < colours.length; row++) {
        colours[row] = (short) Math.max(0, agents.of(frame.ofAgents().get(ofAgents).at(row)));
      }
      panels.add(
          new WorldFigure.WorldPanel(
              (manyEpisodes ? "Episode " + Numbers.count(frame.episode()) + ", step " : "Step ")
                  + Numbers.count(frame.step()),
              floor,
              positions(playback, frame, 0),
              positions(playback, frame, 1),
              colours,
              frame.pairs()));
    }
    List<WorldFigure.ColourKey> keys = new ArrayList<>(List.of(agents.key));
    if (panels.stream()
        .anyMatch(
            panel ->
                IntStream.range(0, panel.colours().length)
                    .anyMatch(row -> panel.colours()[row] == 0))) {
      keys.add(new WorldFigure.ColourKey("", false, false, List.of("no value"), List.of(0)));
    }
    if (cells != null) {
      keys.add(cells.key);
    }
    int most = playback.frames().stream().mapToInt(frame -> frame.agents().length).max().orElse(1);
    double radius = arena.radius(most) * arena.unit();
    return new WorldFigure(
        labels.title(),
        selection(playback, animated),
        labels.x(),
        labels.y(),
        view(arena, radius),
        arena.shape() == Arena.Geometry.GRID ? arena.width() : 0,
        radius,
        arena.shape() != Arena.Geometry.NETWORK,
        palette,
        keys,
        panels);
  }

  private Colouring ofCells(Playback playback, int layer) {
    return new Colouring(
        playback.ofCells().get(layer),
        true,
        layer == playback.mapLayer(),
        playback.frames().stream().map(frame -> frame.ofCells().get(layer)).toList(),
        palette);
  }

  private String selection(Playback playback, boolean animated) {
    Scenario scenario = run.experiment().condition(playback.job().condition());
    String thinning =
        animated ? playback.choice().thinning().toLowerCase(Locale.ROOT).replace(".", "") : "";
    return Stream.of(
            new Facets(run.plan()).ofCondition(playback.job().condition()),
            Captions.ofWorld(
                playback.world(),
                scenario.assignment().worlds(),
                playback.job().replicate(),
                scenario.replicates()),
            thinning)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("; "));
  }

  private List<Double> view(Arena arena, double radius) {
    boolean grid = arena.shape() == Arena.Geometry.GRID;
    double before = grid ? 0.5 : arena.shape() == Arena.Geometry.NETWORK ? 1.5 * radius : 0;
    double beyond = grid ? -0.5 : before;
    return Stream.concat(
            (labels.xLimits().isEmpty()
                    ? List.of(-before, arena.width() * arena.unit() + beyond)
                    : labels.xLimits())
                .stream(),
            (labels.yLimits().isEmpty()
                    ? List.of(-before, arena.height() * arena.unit() + beyond)
                    : labels.yLimits())
                .stream())
        .toList();
  }

  /** Agents in one cell stand apart, so that none is hidden. */
  private static float[] positions(Playback playback, Still frame, int axis) {
    float[] positions = new float[frame.agents().length];
    Map<Long, Integer> crowds = new HashMap<>();
    for (int row = 0; row < positions.length; row++) {
      int before =
          playback.arena().shape() != Arena.Geometry.GRID
              ? 0
              : crowds.merge((long) frame.xs()[row] << 32 | frame.ys()[row], 1, Integer::sum) - 1;
      positions[row] =
          (float)
              (playback.position(frame, row, axis) * playback.arena().unit()
                  + (before == 0 ? 0 : 0.22 * Math.sin(2.4 * before + axis * Math.PI / 2)));
    }
    return positions;
  }

  private static List<String> names(List<Feature> layers) {
    return layers.stream().map(Feature::name).toList();
  }
}
