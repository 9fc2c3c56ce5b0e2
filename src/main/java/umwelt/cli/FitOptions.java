package umwelt.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import umwelt.cli.output.FitSummary;
import umwelt.cli.output.Progress;
import umwelt.cli.output.Terminal;
import umwelt.fitting.FitInputs;
import umwelt.fitting.FitRun;
import umwelt.fitting.files.FitFolder;
import umwelt.fitting.files.FitOverview;
import umwelt.fitting.summary.FitResults;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.ScenarioSource;
import umwelt.scenario.files.Bundle;

/** The options that fit and recover share, and the way in which both end. */
final class FitOptions {
  /** Does the work of a command. */
  @FunctionalInterface
  interface FitWork {
    Optional<FitOverview> of(FitRun run) throws IOException;
  }

  @Parameters(
      paramLabel = "SCENARIO",
      description = "A scenario file; with --resume, also the folder of a fit.")
  Path scenario = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results. Default: a new one under runs/.")
  @Nullable Path out;

  @Mixin ScenarioOptions options = new ScenarioOptions();

  @Mixin ThreadsOption parallel = new ThreadsOption();

  @Option(names = "--resume", description = "Goes on with the fit in the folder.")
  boolean resume;

  /** The stored fit that was named in place of a scenario. */
  Optional<FitFolder> stored() {
    return new RunFolder(scenario).holdsFit()
        ? Optional.of(FitFolder.open(scenario))
        : Optional.empty();
  }

  FitInputs.ScenarioLoader loader(Terminal terminal) {
    RunCommand.requireThreads(parallel.threads);
    Path file =
        stored()
            .map(FitFolder::scenario)
            .orElse(Files.isDirectory(scenario) ? scenario.resolve(Bundle.FILE) : scenario);
    return options.loader(ScenarioSource.of(file).fitted(), terminal);
  }

  int execute(String command, FitInputs inputs, FitWork work, Terminal terminal)
      throws IOException {
    Path folder =
        out != null
            ? out
            : resume && stored().isPresent()
                ? scenario
                : RunFolders.choose(scenario, "-" + command, resume);
    Optional<FitOverview> overview;
    Progress progress = new Progress(terminal, inputs.experiment());
    FitRun run = new FitRun(inputs, folder, parallel.threads, resume, progress);
    Interruption interruption = new Interruption(run::interrupt, terminal);
    try (interruption) {
      try (progress) {
        overview = work.of(run);
      }
      if (overview.isEmpty()) {
        terminal.say("To go on:\n  " + RunFolders.resumeCommand(command, folder));
        return Main.INTERRUPTED;
      }
      new FitSummary(overview.get(), terminal).print(folder);
      ClosingReport.write(new RunFolder(folder), terminal, report -> {});
    }
    List<FitResults.ParticipantFit> fits = overview.get().results().fits();
    if (fits.stream().noneMatch(fit -> Double.isFinite(fit.logLikelihood()))) {
      terminal.error("no fit succeeded: " + fits.get(0).problem());
      return Main.FAILED;
    }
    return 0;
  }
}
