package umwelt.simulation;

import akka.actor.typed.ActorSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import umwelt.agent.SimulatedAgent;
import umwelt.engine.actors.ActorSystems;
import umwelt.engine.actors.Probes;
import umwelt.engine.failure.FailureText;
import umwelt.engine.failure.HeapWatch;
import umwelt.engine.failure.RunEnd;
import umwelt.engine.rounds.CheckpointTimer;
import umwelt.engine.rounds.LocalPlacement;
import umwelt.engine.rounds.Placement;
import umwelt.engine.rounds.Recorder;
import umwelt.engine.rounds.Supervisor;
import umwelt.episode.WorldObserver;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles;
import umwelt.results.folder.RunFolder;
import umwelt.results.folder.RunStatus;
import umwelt.results.rows.Batch;
import umwelt.results.rows.LifeSlice;
import umwelt.results.rows.RunPlan;
import umwelt.results.statistics.DerivedCsvFiles;
import umwelt.results.traits.SplitCurves;
import umwelt.scenario.Experiment;
import umwelt.scenario.MemoryEstimate;
import umwelt.store.DrawnSettings;
import umwelt.store.FolderLock;
import umwelt.store.LearnedTables;
import umwelt.store.LinkRows;
import umwelt.store.Resumption;
import umwelt.store.RunPlanBuilder;
import umwelt.store.StoredInputs;
import umwelt.store.StoredRun;
import umwelt.store.files.ResultFiles;
import umwelt.store.files.RunListener;

/**
 * One go at an experiment: it prepares the folder, runs the actors, and sums up what they wrote.
 */
public final class Run {
  private final Experiment experiment;
  private final RunFolder folder;
  private final int threads;
  private final CompletableFuture<Void> interruption = new CompletableFuture<>();
  private final List<String> notes = new CopyOnWriteArrayList<>();
  private final List<RunListener> listeners = new CopyOnWriteArrayList<>();
  private final Instant started = Instant.now();
  private Placement placement;
  private Optional<Duration> checkpointInterval = Optional.empty();
  private boolean resume;
  private boolean leaveActors;

  public Run(Experiment experiment, Path folder, int threads) {
    this.experiment = experiment;
    this.folder = new RunFolder(folder);
    this.threads = threads;
    placement = new LocalPlacement(threads, Probes.NONE);
    notes.addAll(experiment.notes());
    notes.addAll(experiment.warnings());
  }

  /** Lets it go on with a run that the folder holds already. */
  public Run resume(boolean allowed) {
    resume = allowed;
    return this;
  }

  public Run checkpointEvery(Duration interval) {
    checkpointInterval = Optional.of(interval);
    return this;
  }

  public Run placed(Placement where) {
    placement = where;
    return this;
  }

  public Run listen(RunListener listener) {
    listeners.add(listener);
    return this;
  }

  /** For a process that is about to exit: stopping a million actors would take seconds. */
  public Run leaveActors() {
    leaveActors = true;
    return this;
  }

  Run fitted(UnaryOperator<SimulatedAgent> agentWrapper) {
    return placed(
        new LocalPlacement(threads, new Probes(agentWrapper, WorldObserver.Assigned.NONE)));
  }

  /** Runs it on this machine, with some worlds followed step by step. */
  public Run observed(WorldObserver.Assigned observers) {
    return placed(new LocalPlacement(threads, Probes.of(observers)));
  }

  /** Asks it to stop soon. Any thread may call this, at any time. */
  public void interrupt() {
    interruption.complete(null);
  }

  /**
   * Runs until it ends.
   *
   * @throws BadInputException if it cannot start
   */
  public RunEnd execute() throws IOException {
    if (placement.isLocal()) {
      MemoryEstimate.of(experiment, threads).check(new Everyone()::note);
    }
    Resumption.requireUsable(folder.root(), resume);
    RunPlan fresh = RunPlanBuilder.of(experiment);
    RunPlan plan = new StoredInputs(folder).plan().map(fresh::labelledAs).orElse(fresh);
    FolderLock lock = new FolderLock(folder.root());
    try (lock) {
      // Another process may have come and gone since the first look.
      Resumption.requireUsable(folder.root(), resume);
      return execute(plan, new Resumption(folder, experiment, plan, new Everyone()));
    }
  }

  private RunEnd execute(RunPlan plan, Resumption resumption) throws IOException {
    Resumption.Opened opened = resumption.open();
    RunListener listener = new Everyone();
    Recorder recorder = new Recorder(folder, plan, opened.logs(), opened.resumePoint(), listener);
    CheckpointTimer checkpointTimer = new CheckpointTimer(checkpointInterval);
    ResultFiles results = opened.results();
    DerivedCsvFiles derived = new DerivedCsvFiles(folder, plan, RunFolder.FORMAT, results);
    RunEnd ending;
    try (LogFiles logs = opened.logs()) {
      results.replace(RunFolder.PLAN, out -> RunFolder.json().writeValue(out, plan));
      derived.writeConditions();
      DrawnSettings.write(experiment, results);
      LinkRows.write(experiment, results);
      folder.write(status(plan, "running", "", recorder, results, 0));
      listener.started(folder, plan, recorder.rows(), logs.length(Log.STATISTICS));
      ending =
          opened.resumePoint().firstJob().isEmpty()
              ? new RunEnd.Finished()
              : simulate(
                  new Supervisor.Setup(
                      experiment,
                      plan,
                      opened.resumePoint(),
                      recorder,
                      placement,
                      checkpointTimer,
                      listener,
                      threads));
      ending = ending instanceof RunEnd.Finished ? confirmed(logs) : ending;
      results.closed(logs);
    }
    double simulating = checkpointTimer.secondsRun();
    if (ending instanceof RunEnd.Failed) {
      // Summing up may fail for the same reason.
      close(plan, ending, recorder, results, simulating);
    }
    try {
      derived.writeResults();
      if (!experiment.split().isEmpty()) {
        SplitCurves.write(folder, plan, experiment.split(), results);
      }
      LearnedTables.write(new StoredRun(folder, experiment, plan), results);
      resumption.close(ending instanceof RunEnd.Finished);
    } catch (IOException | OutOfMemoryError fault) {
      ending =
          ending instanceof RunEnd.Failed
              ? ending
              : RunEnd.Failed.whileWriting(FailureText.describe(fault));
    }
    return close(plan, ending, recorder, results, simulating);
  }

  private static RunEnd confirmed(LogFiles logs) {
    try {
      logs.requireIntact();
      return new RunEnd.Finished();
    } catch (IOException changed) {
      return RunEnd.Failed.whileWriting(FailureText.describe(changed));
    }
  }

  private RunEnd simulate(Supervisor.Setup setup) {
    CompletableFuture<RunEnd> result = new CompletableFuture<>();
    HeapWatch heap = new HeapWatch();
    ActorSystem<Supervisor.Command> system =
        ActorSystems.start(Supervisor.create(setup, result), threads, placement.settings());
    var unused = interruption.thenRun(() -> system.tell(Supervisor.Interrupt.NOW));
    RunEnd ending;
    try {
      ending = ActorSystems.await(result, system, heap);
    } catch (IOException stopped) {
      ending = new RunEnd.Failed(FailureText.describe(stopped));
    }
    placement.finish();
    if (heap.wasFull() && !leaveActors) {
      ActorSystems.stop(system);
    } else if (!heap.wasFull() && !(leaveActors && ending instanceof RunEnd.Finished)) {
      system.terminate();
    }
    return ending;
  }

  private RunEnd close(
      RunPlan plan, RunEnd ending, Recorder recorder, ResultFiles results, double simulating)
      throws IOException {
    if (ending instanceof RunEnd.Failed failed) {
      try {
        folder.write(status(plan, "failed", failed.cause(), recorder, results, simulating));
      } catch (IOException alsoThis) {
        // The first cause, often a full disk, is the one to report.
      }
    } else {
      String word = ending instanceof RunEnd.Finished ? "finished" : "interrupted";
      folder.write(status(plan, word, "", recorder, results, simulating));
    }
    return ending;
  }

  private RunStatus status(
      RunPlan plan,
      String word,
      String error,
      Recorder recorder,
      ResultFiles results,
      double simulating) {
    RunStatus.Timings timings =
        new RunStatus.Timings(
            started.truncatedTo(ChronoUnit.SECONDS).toString(),
            Duration.between(started, Instant.now()).toMillis() / 1e3,
            simulating,
            recorder.checkpointSeconds(),
            recorder.newRows());
    long seed = plan.conditions().get(0).seed();
    return new RunStatus(
        RunFolder.FORMAT,
        Version.get(),
        seed,
        word,
        error,
        recorder.rows(),
        plan.rows(),
        threads,
        timings,
        notes,
        results.marks());
  }

  private final class Everyone implements RunListener {
    @Override
    public void started(RunFolder where, RunPlan plan, long rows, long statistics) {
      listeners.forEach(listener -> listener.started(where, plan, rows, statistics));
    }

    @Override
    public void written(Batch batch, long rows, long statistics) {
      listeners.forEach(listener -> listener.written(batch, rows, statistics));
    }

    @Override
    public void written(LifeSlice slice) {
      listeners.forEach(listener -> listener.written(slice));
    }

    @Override
    public void tell(String text) {
      listeners.forEach(listener -> listener.tell(text));
    }

    @Override
    public void note(String text) {
      notes.add(text);
      listeners.forEach(listener -> listener.note(text));
    }
  }
}
