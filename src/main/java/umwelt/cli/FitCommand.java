package umwelt.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import umwelt.cli.output.Terminal;
import umwelt.fitting.FitInputs;
import umwelt.fitting.FitRun;
import umwelt.fitting.data.DataReader;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.data.StudyDesign;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;

@Command(
    name = "fit",
    sortOptions = false,
    description = "Fits each population to recorded choices, and compares them as models.")
final class FitCommand implements Callable<Integer> {
  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "A CSV or .xlsx file, a folder of such files, or a run folder.")
  @Nullable Path data;

  @Option(
      names = "--covariates",
      paramLabel = "FILE",
      description = "A table with a row for each participant, for data.covariates.")
  @Nullable Path covariates;

  @Mixin FitOptions fit = new FitOptions();

  private final Terminal terminal;

  FitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    ScenarioOptions open = fit.options;
    try (open) {
      FitInputs.ScenarioLoader loader = fit.loader(terminal);
      Experiment given = loader.load(List.of());
      List<String> warnings = new ArrayList<>();
      if (open.seed != null && new StudyDesign(given).predictions == 0) {
        warnings.add("--seed has no effect, because a fit draws nothing. Leave it out");
      }
      if (covariates != null && data == null) {
        warnings.add(
            "--covariates has no effect without --data, because the folder holds its own. Leave it out");
      }
      DataReader reader = new DataReader(given, warnings::add);
      Recordings recordings =
          data != null
              ? reader.read(data, covariates)
              : fit.stored()
                  .orElseThrow(
                      () -> new BadInputException("name the recorded choices, with --data FILE"))
                  .data();
      return fit.execute(
          FitRun.FIT,
          FitInputs.ofFit(given, loader, recordings, warnings, reader.summary()),
          run -> run.fit(recordings),
          terminal);
    }
  }
}
