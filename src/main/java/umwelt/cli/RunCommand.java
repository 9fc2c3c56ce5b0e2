package umwelt.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import umwelt.cli.output.Progress;
import umwelt.cli.output.RunSummary;
import umwelt.cli.output.Terminal;
import umwelt.engine.failure.HeapWatch;
import umwelt.engine.failure.RunEnd;
import umwelt.model.BadInputException;
import umwelt.playback.PlayedWorlds;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.scenario.files.Bundle;
import umwelt.simulation.Run;
import umwelt.store.StoredInputs;
import umwelt.store.StoredRun;

@Command(
    name = "run",
    sortOptions = false,
    description = "Runs a scenario. The word run may be left out.")
final class RunCommand implements Callable<Integer> {
  private static final int MOST_THREADS = 1024;

  @Parameters(
      paramLabel = "SCENARIO",
      description = "A scenario file; with --resume, also a run folder.")
  Path scenario = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run folder. Default: a new one under runs/.")
  @Nullable Path out;

  @Mixin ScenarioOptions options = new ScenarioOptions();

  @Mixin ThreadsOption parallel = new ThreadsOption();

  @Option(
      names = "--resume",
      description = "Goes on with the run in the folder, or extends it to more episodes.")
  boolean resume;

  @Option(
      names = "--checkpoint-seconds",
      paramLabel = "S",
      description =
          "The time between checkpoints. Default: 5, or more where they are slow to write.")
  @Nullable Double checkpointSeconds;

  @Mixin WatchOptions watch = new WatchOptions();

  @Mixin ClusterOptions cluster = new ClusterOptions();

  private final Terminal terminal;

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  static void requireThreads(int threads) {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new BadInputException("--threads must lie between 1 and " + MOST_THREADS);
    }
  }

  @Override
  public Integer call() throws IOException {
    try (ScenarioOptions open = options) {
      return run(open);
    }
  }

  private int run(ScenarioOptions options) throws IOException {
    requireThreads(parallel.threads);
    Warmup.directCompiler();
    Warmup.start();
    if (resume && Files.isDirectory(scenario)) {
      new StoredInputs(new RunFolder(scenario)).restoreMissing();
    }
    boolean stored = Files.isRegularFile(scenario.resolve(Bundle.FILE)) || StoredRun.isIn(scenario);
    Experiment experiment =
        options.load(stored ? scenario.resolve(Bundle.FILE) : scenario, terminal);
    experiment.warnings().forEach(terminal::note);
    experiment.networkReadings().forEach(terminal::say);
    experiment.traitReadings().forEach(terminal::say);

    Path folder = out != null ? out : RunFolders.choose(scenario, "", resume);
    Run run = new Run(experiment, folder, parallel.threads).resume(resume).leaveActors();
    PlayedWorlds played = new PlayedWorlds(experiment);
    run.observed(played);
    cluster.placement(experiment).ifPresent(run::placed);
    if (checkpointSeconds != null) {
      if (!(checkpointSeconds >= 0 && checkpointSeconds <= 1e9)) {
        throw new BadInputException("--checkpoint-seconds must lie between 0 and 1e9");
      }
      run.checkpointEvery(Duration.ofNanos((long) (checkpointSeconds * 1e9)));
    }
    Interruption interruption = new Interruption(run::interrupt, terminal);
    try (interruption;
        WatchOptions watching = watch) {
      watching.follow(run, played, terminal);
      RunEnd ending;
      try (Progress progress = new Progress(terminal, experiment)) {
        ending = run.listen(progress).execute();
      }
      return conclude(ending, new RunFolder(folder), experiment, played);
    }
  }

  private int conclude(RunEnd ending, RunFolder folder, Experiment experiment, PlayedWorlds played)
      throws IOException {
    if (ending instanceof RunEnd.Failed failed) {
      terminal.error(failed.cause());
    } else {
      new RunSummary(folder, terminal).print();
      terminal.flush();
    }
    if (!ending.equals(new RunEnd.Failed(HeapWatch.ADVICE))) {
      ClosingReport.writePlayback(played, folder, experiment, terminal);
    }
    if (ending instanceof RunEnd.Finished) {
      ClosingReport.write(folder, terminal, watch::finish);
      return 0;
    }
    // A full heap has been reported already.
    boolean full = ending.equals(new RunEnd.Failed(HeapWatch.ADVICE));
    ClosingReport.write(folder, terminal, watch::finish, full ? failure -> {} : terminal::error);
    if (experiment.isReplayable()) {
      terminal.say(
          "To go on from the last checkpoint:\n  "
              + RunFolders.resumeCommand("run", folder.root()));
    }
    return ending instanceof RunEnd.Failed ? Main.FAILED : Main.INTERRUPTED;
  }
}
