package umwelt.fitting;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.engine.failure.RunEnd;
import umwelt.fitting.data.DataReader;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.data.StudyDesign;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Covariates;
import umwelt.fitting.estimation.Diagnosis;
import umwelt.fitting.estimation.Identifiability;
import umwelt.fitting.estimation.Likelihood;
import umwelt.fitting.files.ChoiceCurves;
import umwelt.fitting.files.FitCsvFiles;
import umwelt.fitting.files.FitFindings;
import umwelt.fitting.files.FitFolder;
import umwelt.fitting.files.FitOverview;
import umwelt.fitting.files.FitStatus;
import umwelt.fitting.files.FittedScenario;
import umwelt.fitting.files.TrialReplay;
import umwelt.fitting.files.TrialRows;
import umwelt.fitting.study.SimulatedStudy;
import umwelt.fitting.study.SimulationKeys;
import umwelt.fitting.summary.FitResults;
import umwelt.fitting.summary.FitTables;
import umwelt.fitting.summary.FitWarnings;
import umwelt.fitting.summary.FittedGroup;
import umwelt.fitting.summary.Recovery;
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
  private final StudyDesign design;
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
    design = new StudyDesign(experiment);
    design.warnings().forEach(this::warn);
    models = CandidateModel.of(experiment, inputs.conditions(), this::warn);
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
  public Optional<FitOverview> fit(Recordings data) throws IOException {
    // Missing traits and unfit covariates are refused before anything is written.
    for (Estimation.Cohort cohort :
        reading.isEmpty() ? List.<Estimation.Cohort>of() : cohorts(data, null)) {
      tell(
          cohort.covariates().reading().stream()
              .map(line -> "The covariate " + line + ".")
              .toList());
    }
    models.forEach(model -> data.participants().forEach(each -> model.agentOf(each.name())));
    return execute(null, () -> data);
  }

  public Optional<FitOverview> recover() throws IOException {
    SimulatedStudy study = new SimulatedStudy(experiment, new SimulationKeys(design), models);
    tell(study.reading());
    return execute(study, () -> simulate(study));
  }

  private Optional<FitOverview> execute(@Nullable SimulatedStudy study, DataSource source)
      throws IOException {
    String command = study == null ? FIT : RECOVER;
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
              study,
              data,
              new ResultFiles(
                  stored.folder(), before == null ? Map.of() : before.files(), listener)));
    } catch (CancellationException stopped) {
      return Optional.empty();
    }
  }

  private Recordings simulate(SimulatedStudy study) throws IOException {
    List<Recordings> sessions = new ArrayList<>();
    for (int session = 0; session < study.sessions(); session++) {
      Path folder = stored.folder().path(SIMULATED + (session == 0 ? "" : "-" + (session + 1)));
      Run run = new Run(study.session(session), folder, threads).resume(true).listen(listener);
      simulation = run;
      RunEnd ending = interrupted ? new RunEnd.Interrupted() : run.execute();
      if (ending instanceof RunEnd.Failed failed) {
        throw new IOException(failed.cause());
      } else if (ending instanceof RunEnd.Interrupted) {
        throw new CancellationException();
      }
      sessions.add(DataReader.ofSimulated(experiment, folder, this::warn));
    }
    return study.joined(sessions);
  }

  /** Everyone in a fit. In a recovery, the agents of each population in each study. */
  private List<Estimation.Cohort> cohorts(Recordings data, @Nullable SimulatedStudy study) {
    Map<List<Integer>, List<Integer>> members = new LinkedHashMap<>();
    for (int n = 0; n < data.participants().size() && design.asGroup && data.hasChoices(); n++) {
      SimulatedStudy.SimulatedParticipant drawn =
          study == null ? null : study.of(data.participants().get(n).name());
      members
          .computeIfAbsent(
              drawn == null ? List.of() : List.of(drawn.model(), drawn.study()),
              first -> new ArrayList<>())
          .add(n);
    }
    return members.values().stream()
        .map(
            own ->
                new Estimation.Cohort(
                    own.stream().mapToInt(n -> n).toArray(),
                    Covariates.of(
                        design,
                        own.stream().map(n -> data.participants().get(n).covariates()).toList())))
        .toList();
  }

  private FitOverview fitAndWrite(
      String command, @Nullable SimulatedStudy study, Recordings data, ResultFiles files)
      throws IOException {
    int planned = data.participants().size() * models.size();
    FittedGroup group;
    Recovery recovery;
    FitFindings findings;
    try (FitThreads pool = new FitThreads(threads, () -> interrupted)) {
      List<FitThreads.Piece<List<String>>> doubts =
          models.stream()
              .<FitThreads.Piece<List<String>>>map(
                  model -> cancelled -> Identifiability.warnings(model, data.participants()))
              .toList();
      pool.all(data.hasChoices() ? doubts : List.of(), found -> {})
          .forEach(found -> found.forEach(this::warn));
      stored.write(status(command, "running", planned, files.marks()));
      Estimation estimation =
          new Estimation(
              experiment, models, data, cohorts(data, study), stored.fits(), pool, listener);
      group = estimation.of(0, Likelihood::new, this::warn);
      recovery = study == null ? null : new Recovery(group, study);
      FitChecks checks = new FitChecks(group, design, listener, this::warn);
      findings =
          study == null
              ? FitFindings.of(group, null, checks.heldOut(estimation), checks.predictions(pool))
              : FitFindings.of(group, recovery, List.of(), List.of());
    } catch (CancellationException stopped) {
      stored.write(status(command, "interrupted", planned, files.marks()));
      throw stopped;
    }
    List<List<Diagnosis>> diagnoses = group.diagnose();
    FitWarnings.of(group, diagnoses).forEach(this::warn);
    FitResults results = FitTables.of(group, diagnoses, recovery, List.copyOf(notes));
    FitCsvFiles.write(group, results, findings, study != null, files);
    FitOverview overview =
        FitOverview.of(
            group,
            Version.get(),
            results,
            findings,
            reading,
            study != null ? null : writeTrials(group, files));
    if (study == null) {
      files.replace(
          FittedScenario.FILE,
          out -> out.write(FittedScenario.of(group).getBytes(StandardCharsets.UTF_8)));
    }
    stored
        .folder()
        .replace(RunFolder.FIT_OVERVIEW, out -> RunFolder.json().writeValue(out, overview));
    stored.write(status(command, "finished", planned, files.marks()));
    return overview;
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
        stored.fits().alone(0).size(),
        planned,
        List.copyOf(notes),
        reading,
        files);
  }

  private void tell(List<String> lines) {
    lines.forEach(listener::tell);
    reading = Stream.concat(reading.stream(), lines.stream()).toList();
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
