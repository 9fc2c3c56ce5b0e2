package umwelt.cli;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import umwelt.cli.output.Terminal;
import umwelt.figure.Figure;
import umwelt.figure.FigureLabels;
import umwelt.figure.FigureRequest;
import umwelt.figure.FitFigures;
import umwelt.figure.RunFigures;
import umwelt.figure.WorldFigure;
import umwelt.figure.WorldFigures;
import umwelt.figure.drawing.FigureFile;
import umwelt.figure.drawing.FigureSize;
import umwelt.fitting.files.FitFolder;
import umwelt.model.BadInputException;
import umwelt.results.folder.RunFolder;
import umwelt.store.FolderCheck;
import umwelt.store.StoredRun;

@Command(
    name = "plot",
    sortOptions = false,
    description = "Draws a figure of a run or a fit, as SVG, PNG or PDF, or an animation as GIF.")
final class PlotCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "The folder of a run or a fit.")
  Path folder = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "A .svg, .png, .pdf or .gif file. Default: figure.svg in the folder.")
  @Nullable Path out;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description =
          "Of a run: curves, steps, sweep or world. Of a fit: choices, estimates, comparison,"
              + " predictions or group. Of a recovery: recovery or estimates. Default: the first that suits.")
  String kind = "";

  @Option(
      names = "--measure",
      paramLabel = "NAME",
      description =
          "The measure; for a world, what colours the agents; for a fit, the action or the free"
              + " setting. Default: the main one.")
  String measure = "";

  @Option(
      names = "--population",
      paramLabel = "NAME",
      description = "Draws only this population. It can be repeated.")
  List<String> populations = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "KEY=VALUE",
      description = "Draws only the conditions in which a swept key has this value.")
  Map<String, String> where = new LinkedHashMap<>();

  @Option(
      names = "--condition",
      paramLabel = "N",
      split = ",",
      description = "Draws only these conditions, by their numbers.")
  List<Integer> conditions = new ArrayList<>();

  @Option(
      names = "--split",
      paramLabel = "TRAIT",
      description =
          "For curves: a line for each value of a trait, or for each third of the agents.")
  String split = "";

  @Option(
      names = "--episode",
      paramLabel = "E",
      description =
          "For steps and a world: the episode. Default: the last, or all in an animation.")
  int episode;

  @Option(names = "--x", paramLabel = "KEY", description = "For a sweep: the key on the x axis.")
  String xKey = "";

  @Option(
      names = "--over-episodes",
      description = "For a sweep: the mean over all episodes, in place of the last.")
  boolean overEpisodes;

  @Option(
      names = "--smooth",
      paramLabel = "N",
      description = "For curves and steps: the running mean of N points, without intervals.")
  int smooth = 1;

  @Option(
      names = "--steps",
      paramLabel = "N",
      split = ",",
      description = "For a world: the steps to draw. Default: the first, the middle and the last.")
  List<Integer> steps = new ArrayList<>();

  @Option(
      names = "--cells",
      paramLabel = "NAME",
      description = "For a world: what colours its cells, or none.")
  String cells = "";

  @Option(
      names = "--world",
      paramLabel = "N",
      description = "For a world: its number. Default: the first.")
  @Nullable Integer world;

  @Option(
      names = "--replicate",
      paramLabel = "N",
      description = "For a world: its replicate. Default: 0.")
  @Nullable Integer replicate;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "For an animation: the steps in a second. Default: 10.")
  @Nullable Integer rate;

  @Option(names = "--title", paramLabel = "TEXT", description = "A title above the figure.")
  String title = "";

  @Option(names = "--x-label", paramLabel = "TEXT", description = "The label of the x axis.")
  String xLabel = "";

  @Option(names = "--y-label", paramLabel = "TEXT", description = "The label of the y axis.")
  String yLabel = "";

  @Option(names = "--x-limits", paramLabel = "LOW,HIGH", description = "The ends of the x axis.")
  String xLimits = "";

  @Option(names = "--y-limits", paramLabel = "LOW,HIGH", description = "The ends of the y axis.")
  String yLimits = "";

  @Option(
      names = "--size",
      paramLabel = "WxH",
      description = "In mm, cm or in. Default: 120x75mm; for a world, what suits it.")
  String size = "";

  @Option(
      names = "--dpi",
      paramLabel = "N",
      description = "For PNG and GIF: the pixels in an inch. Default: 300 and 150.")
  @Nullable Integer dpi;

  /** For the Python package, which draws the figure itself. */
  @Option(names = "--describe", hidden = true)
  boolean describe;

  private final Terminal terminal;

  PlotCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Path file = out == null ? folder.resolve("figure.svg") : out;
    boolean animated = FigureFile.format(file).equals("gif");
    if (!FigureFile.format(file).equals("png") && !animated && dpi != null) {
      terminal.note("--dpi has no effect, because only a PNG or GIF file has pixels");
    }
    if (smooth < 1) {
      throw new BadInputException("--smooth must be at least 1");
    } else if (rate != null && !animated) {
      terminal.note("--rate has no effect, because only a GIF file is an animation");
    }
    StoredRun.requireWithin("--rate", rate == null ? 1 : rate, 1, 50);
    StoredRun.requireWithin("--world", world == null ? 0 : world, 0, Integer.MAX_VALUE);
    FigureRequest request =
        new FigureRequest(
            kind,
            measure,
            populations,
            conditions,
            where,
            xKey,
            episode,
            overEpisodes,
            smooth,
            split,
            steps,
            cells,
            replicate == null ? 0 : replicate,
            world == null ? -1 : world);
    FigureLabels labels =
        new FigureLabels(
            title,
            xLabel,
            yLabel,
            FigureLabels.limits("--x-limits", xLimits),
            FigureLabels.limits("--y-limits", yLimits));
    boolean ofWorld = !steps.isEmpty() || !cells.isEmpty() || world != null || replicate != null;
    if (kind.equalsIgnoreCase(WorldFigures.KIND) || (kind.isEmpty() && (ofWorld || animated))) {
      drawWorld(request, labels, animated, file);
      return 0;
    } else if (animated) {
      throw new BadInputException("only a world can be an animation. Write .svg, .png or .pdf");
    } else if (ofWorld) {
      terminal.note(
          "--steps, --cells, --world and --replicate have no effect, because they belong to --kind world");
    }
    FigureSize page = FigureSize.parse(size.isEmpty() ? "120x75mm" : size, dpi == null ? 300 : dpi);
    Figure figure = figure(request).labelled(labels, terminal::note);
    if (describe) {
      print(figure);
    } else {
      FigureFile.write(figure, page, file, terminal::note);
      terminal.print("Wrote " + file);
    }
    return 0;
  }

  private void drawWorld(FigureRequest request, FigureLabels labels, boolean animated, Path file)
      throws IOException {
    int panels = animated ? 1 : steps.isEmpty() ? 3 : steps.size();
    String suiting =
        panels == 1
            ? "110x122mm"
            : panels == 2 ? "130x80mm" : "160x" + (18 + 57 * ((panels + 2) / 3)) + "mm";
    FigureSize page =
        FigureSize.parse(size.isEmpty() ? suiting : size, dpi != null ? dpi : animated ? 150 : 300);
    WorldFigure figure =
        WorldFigures.of(
            StoredRun.open(folder, List.of(), terminal::note),
            request,
            labels,
            animated,
            terminal::note);
    if (describe) {
      print(figure);
    } else {
      FigureFile.write(figure, page, rate == null ? 10 : rate, file, terminal::note);
      terminal.print("Wrote " + file);
    }
  }

  private void print(Object figure) throws IOException {
    terminal.print(
        RunFolder.json()
            .writer()
            .with(JsonWriteFeature.ESCAPE_NON_ASCII)
            .writeValueAsString(figure));
  }

  private Figure figure(FigureRequest request) throws IOException {
    if (new RunFolder(folder).holdsFit()) {
      return FitFigures.of(FitFolder.open(folder).folder(), request, terminal::note);
    }
    RunFolder run = StoredRun.folder(folder);
    FolderCheck.requireReportable(run, true);
    return RunFigures.of(run, request, terminal::note);
  }
}
