package umwelt.fitting;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import umwelt.engine.failure.FailureText;
import umwelt.engine.failure.RunEnd;
import umwelt.fitting.data.DataReader;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Diagnosis;
import umwelt.fitting.estimation.Identifiability;
import umwelt.fitting.estimation.Laplace;
import umwelt.fitting.estimation.Likelihood;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.files.ChoiceCurves;
import umwelt.fitting.files.FitCsvFiles;
import umwelt.fitting.files.FitFolder;
import umwelt.fitting.files.FitOverview;
import umwelt.fitting.files.FitStatus;
import umwelt.fitting.files.FittedScenario;
import umwelt.fitting.files.TrialReplay;
import umwelt.fitting.files.TrialRows;
import umwelt.fitting.summary.FitResults;
import umwelt.fitting.summary.FitTables;
import umwelt.fitting.summary.FitWarnings;
import umwelt.fitting.summary.FittedGroup;
import umwelt.model.BadInputException;
import umwelt.results.folder.LogFiles;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.simulation.Run;
import umwelt.simulation.Version;
import umwelt.store.FolderLock;
import umwelt.store.files.ResultFiles;

/**
 * One go at a fit or a recovery: it prepares the folder, spreads the fits over threads, and writes
 * the results.
 */
public final class FitRun {
  public static final String FIT = "fit";
  public static final String RECOVER = "recover";

  /** Within a recovery's folder, the run of the agents that are fitted. */
  private static final String SIMULATED = "simulated";

  /** Gives the data, once the folder is ready. */
  private interface DataSource {
    Recordings read() throws IOException;
  }

  private final Experiment experiment;
  private final FitFolder stored;
  private final int threads;
  private final boolean resume;
  private final FitListener listener;
  private final Set<String> notes = new LinkedHashSet<>();
  private final Set<String> told = new HashSet<>();
  private final List<CandidateModel> models;
  private List<String> reading;
  private volatile boolean interrupted;
  private volatile @Nullable Run simulation;

  /** It refuses a scenario that cannot be fitted. */
  public FitRun(FitInputs inputs, Path folder, int threads, boolean resume, FitListener listener) {
    experiment = inputs.experiment();
    stored = new FitFolder(new RunFolder(folder));
    this.threads = threads;
    this.resume = resume;
    this.listener = listener;
    reading = inputs.reading();
    reading.forEach(listener::tell);
    inputs.warnings().forEach(this::warn);
    models = CandidateModel.of(experiment, this::warn);
    models.forEach(CandidateModel::requireExact);
  }

  /** Asks it to stop soon. Any thread may call this. */
  public void interrupt() {
    interrupted = true;
    Run running = simulation;
    if (running != null) {
      running.interrupt();
    }
  }

  /** There are no results if it was interrupted. */
  public Optional<FitResults> fit(Recordings data) throws IOException {
    // A participant without a row of traits is refused before anything is written.
    models.forEach(model -> data.participants().forEach(each -> model.agentOf(each.name())));
    return execute(FIT, () -> data);
  }

  public Optional<FitResults> recover() throws IOException {
    return execute(RECOVER, this::simulate);
  }

  private Optional<FitResults> execute(String command, DataSource source) throws IOException {
    stored.requireUsable(resume);
    FolderLock lock = new FolderLock(stored.folder().root());
    try (lock) {
      // Another process may have come and gone since the first look.
      stored.requireUsable(resume);
      FitStatus before = stored.status().orElse(null);
      if (before != null && !before.command().equals(command)) {
        throw new BadInputException(
            stored.folder().root()
                + ": this folder was begun by umwelt "
                + before.command()
                + ". Go on with that command, or choose another --out");
      } else if (before == null) {
        stored.write(status(command, "running", 0, Map.of()));
      }
      stored.keep(experiment, listener::note);
      Recordings data = stored.keep(source.read());
      if (before != null) {
        reading = before.reading();
        // The scenario's warnings would otherwise stand twice, with the places of both its copies.
        notes.removeIf(
            note ->
                before.notes().stream()
                    .anyMatch(old -> withoutPlace(old).equals(withoutPlace(note))));
        before.notes().forEach(this::warn);
      }
      return Optional.of(
          fitAndWrite(
              command,
              data,
              new ResultFiles(
                  stored.folder(), before == null ? Map.of() : before.files(), listener)));
    } catch (CancellationException stopped) {
      return Optional.empty();
    }
  }

  private Recordings simulate() throws IOException {
    Path folder = stored.folder().path(SIMULATED);
    Run run = new Run(experiment, folder, threads).resume(true).listen(listener);
    simulation = run;
    RunEnd ending = interrupted ? new RunEnd.Interrupted() : run.execute();
    if (ending instanceof RunEnd.Failed failed) {
      throw new IOException(failed.cause());
    } else if (ending instanceof RunEnd.Interrupted) {
      throw new CancellationException();
    }
    return new DataReader(experiment, this::warn).read(folder);
  }

  private FitResults fitAndWrite(String command, Recordings data, ResultFiles files)
      throws IOException {
    models.forEach(
        model -> Identifiability.warnings(model, data.participants()).forEach(this::warn));
    int planned = data.participants().size() * models.size();
    stored.write(status(command, "running", planned, files.marks()));
    FittedGroup group;
    try {
      group = new FittedGroup(experiment, models, data, fitAll(data));
    } catch (CancellationException stopped) {
      stored.write(status(command, "interrupted", planned, files.marks()));
      throw stopped;
    }
    List<List<Diagnosis>> diagnoses = group.diagnose();
    FitWarnings.of(group, diagnoses).forEach(this::warn);
    boolean recovering = command.equals(RECOVER);
    FitResults results = FitTables.of(group, diagnoses, recovering, List.copyOf(notes));
    FitCsvFiles.write(group, results, recovering, files);
    FitOverview overview =
        FitOverview.of(
            group, Version.get(), results, reading, recovering ? null : writeTrials(group, files));
    if (!recovering) {
      files.replace(
          FittedScenario.FILE,
          out -> out.write(FittedScenario.of(group).getBytes(StandardCharsets.UTF_8)));
    }
    stored
        .folder()
        .replace(RunFolder.FIT_OVERVIEW, out -> RunFolder.json().writeValue(out, overview));
    stored.write(status(command, "finished", planned, files.marks()));
    return results;
  }

  /** A fit depends on nothing but its participant and its model, so their order cannot matter. */
  private List<List<Posterior>> fitAll(Recordings data) throws IOException {
    Map<List<String>, Posterior> finished = stored.posteriors();
    List<Likelihood> open =
        data.participants().stream()
            .flatMap(
                each ->
                    models.stream()
                        .filter(model -> !finished.containsKey(List.of(each.name(), model.name())))
                        .map(model -> new Likelihood(model, each)))
            .toList();
    listener.fitting(
        stored.folder().root(), data.participants().size(), models.size(), finished.size());
    ExecutorService pool =
        Executors.newFixedThreadPool(
            threads,
            task -> {
              Thread thread = new Thread(task, "umwelt-fit");
              thread.setDaemon(true);
              return thread;
            });
    try {
      CompletionService<Posterior> fits = new ExecutorCompletionService<>(pool);
      for (Likelihood likelihood : open) {
        var unused =
            fits.submit(() -> Laplace.fit(likelihood, () -> interrupted || pool.isShutdown()));
      }
      for (int left = open.size(); left > 0; left--) {
        Posterior posterior = next(fits);
        stored.append(posterior);
        finished.put(List.of(posterior.participant(), posterior.population()), posterior);
        listener.fitted(finished.size());
      }
    } finally {
      pool.shutdownNow();
    }
    return data.participants().stream()
        .map(
            each ->
                models.stream()
                    .map(
                        model ->
                            Objects.requireNonNull(
                                finished.get(List.of(each.name(), model.name()))))
                    .toList())
        .toList();
  }

  private static Posterior next(CompletionService<Posterior> fits) throws IOException {
    try {
      return fits.take().get();
    } catch (InterruptedException stop) {
      throw new CancellationException();
    } catch (ExecutionException wrapped) {
      if (wrapped.getCause() instanceof CancellationException stop) {
        throw stop;
      }
      throw new IOException(
          FailureText.describe(Objects.requireNonNull(wrapped.getCause())), wrapped);
    }
  }

  private static ChoiceCurves writeTrials(FittedGroup group, ResultFiles files) throws IOException {
    ChoiceCurves curves = new ChoiceCurves(group);
    TrialRows rows = new TrialRows(group);
    files.replace(
        TrialRows.FILE,
        out -> {
          rows.writeHeader(out);
          try {
            for (int n = 0; n < group.participants().size(); n++) {
              int participant = n;
              curves.add(
                  n,
                  (curve, k) ->
                      TrialReplay.forEach(
                          group, participant, k, rows.writer(participant, k, out).andThen(curve)));
            }
          } catch (UncheckedIOException fault) {
            throw Objects.requireNonNull(fault.getCause());
          }
        });
    return curves;
  }

  private FitStatus status(
      String command, String word, int planned, Map<String, LogFiles.Mark> files)
      throws IOException {
    return new FitStatus(
        RunFolder.FORMAT,
        Version.get(),
        command,
        word,
        stored.posteriors().size(),
        planned,
        List.copyOf(notes),
        reading,
        files);
  }

  private void warn(String text) {
    notes.add(text);
    if (told.add(withoutPlace(text))) {
      listener.note(text);
    }
  }

  private static String withoutPlace(String note) {
    return note.replaceFirst("^(--set|.*?:[0-9]+): (?=populations|parameters)", "");
  }
}
