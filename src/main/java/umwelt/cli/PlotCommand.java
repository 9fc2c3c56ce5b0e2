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
import umwelt.figure.FigureRequest;
import umwelt.figure.FitFigures;
import umwelt.figure.RunFigures;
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
    description = "Draws a figure of a run or a fit, as SVG, PNG or PDF.")
final class PlotCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "The folder of a run or a fit.")
  Path folder = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "A .svg, .png or .pdf file. Default: figure.svg in the folder.")
  @Nullable Path out;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description =
          "Of a run: curves, steps or sweep. Of a fit: choices, estimates or comparison. Of a"
              + " recovery: recovery or estimates. Default: the first that suits.")
  String kind = "";

  @Option(
      names = "--measure",
      paramLabel = "NAME",
      description =
          "The measure; for a fit, the action or the free setting. Default: the main one.")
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
      description = "For steps: the episode. Default: the last.")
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

  @Option(names = "--size", paramLabel = "WxH", description = "In mm, cm or in. Default: 120x75mm.")
  String size = "120x75mm";

  @Option(
      names = "--dpi",
      paramLabel = "N",
      description = "For PNG: the pixels in an inch. Default: 300.")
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
    if (!FigureFile.format(file).equals("png") && dpi != null) {
      terminal.note("--dpi has no effect, because only a PNG file has pixels");
    }
    if (smooth < 1) {
      throw new BadInputException("--smooth must be at least 1");
    }
    FigureSize page = FigureSize.parse(size, dpi == null ? 300 : dpi);
    Figure figure =
        figure(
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
                split));
    if (describe) {
      terminal.print(
          RunFolder.json()
              .writer()
              .with(JsonWriteFeature.ESCAPE_NON_ASCII)
              .writeValueAsString(figure));
    } else {
      FigureFile.write(figure, page, file, terminal::note);
      terminal.print("Wrote " + file);
    }
    return 0;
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
