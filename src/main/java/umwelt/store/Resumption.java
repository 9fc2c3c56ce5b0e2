package umwelt.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles;
import umwelt.results.folder.RunFolder;
import umwelt.results.folder.RunStatus;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.statistics.FinishedJobs;
import umwelt.scenario.Experiment;
import umwelt.scenario.files.Bundle;
import umwelt.scenario.files.InputFiles;
import umwelt.store.files.ResultFiles;
import umwelt.store.files.RunListener;
import umwelt.store.files.UnconfirmedRows;

/**
 * Brings a run folder to the point that its run goes on from. Whatever a crash leaves unusable is
 * computed again, which gives the same bytes.
 */
public final class Resumption {
  /** Where a finished run's logs wait while a longer one is built from them. */
  private static final String EARLIER = "checkpoints/earlier";

  /** Open logs, where the jobs begin, and what writes the other results. */
  public record Opened(LogFiles logs, ResumePoint resumePoint, ResultFiles results) {}

  private final RunFolder folder;
  private final Experiment experiment;
  private final RunPlan plan;
  private final RunListener listener;
  private final StoredInputs inputs;
  private final UnconfirmedRows unconfirmed;

  /** The logs that were found changed, and have been copied. */
  private final Set<Log> kept = EnumSet.noneOf(Log.class);

  public Resumption(RunFolder folder, Experiment experiment, RunPlan plan, RunListener listener) {
    this.folder = folder;
    this.experiment = experiment;
    this.plan = plan;
    this.listener = listener;
    inputs = new StoredInputs(folder);
    unconfirmed = new UnconfirmedRows(folder, listener);
  }

  /** Refuses a folder that holds anything but what {@code resume} allows. It changes nothing. */
  public static void requireUsable(Path root, boolean resume) throws IOException {
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new BadInputException(root + ": this is a file; a run needs a folder");
    }
    if (!Files.exists(root)) {
      return;
    }
    StoredRun.refuseFit(root);
    boolean begun = Files.exists(root.resolve(FolderLock.FILE));
    boolean holdsRun = holdsRun(root);
    if (holdsRun && !resume) {
      throw new BadInputException(
          root
              + ": this folder holds a run already. Add --resume to go on with it, or choose"
              + " another --out");
    }
    try (Stream<Path> entries = Files.list(root)) {
      if (!holdsRun && !begun && entries.findAny().isPresent()) {
        throw new BadInputException(root + ": this folder is not empty. Choose another --out");
      }
    }
  }

  /** Whether a run was begun in a folder, even if some of its files have been deleted since. */
  static boolean holdsRun(Path root) {
    Predicate<String> has = name -> Files.exists(root.resolve(name));
    return has.test(Log.INDEX.path())
        || has.test(RunFolder.ORIGINALS + "/" + Bundle.FILE)
        || (has.test(Bundle.FILE)
            && (has.test(FolderLock.FILE)
                || has.test(RunFolder.STATUS)
                || has.test(RunFolder.PLAN)));
  }

  public Opened open() throws IOException {
    Bundle bundle = experiment.bundle();
    Map<String, LogFiles.Mark> known = Map.of();
    if (Files.exists(inputs.scenario())) {
      Experiment stored = requireSameExperiment(bundle);
      int before =
          inputs.hasOriginals()
              ? stored.condition(0).episodes()
              : inputs.plan().orElse(RunPlanBuilder.of(stored)).conditions().get(0).episodes();
      int now = experiment.condition(0).episodes();
      if (now < before) {
        throw refusal("episodes was " + before + ", and is now " + now + ". A run can only grow");
      }
      known = knownResults();
      Optional<String> fault = upgrade(stored, known);
      if (fault.isPresent()) {
        startAgain(fault.get());
        // With no marks, every result that comes out otherwise is kept.
        known = Map.of();
      }
      if (!inputs.hasOriginals()) {
        adopt(stored, before);
      }
      inputs.restoreMissing();
      if (now > before) {
        setFinishedRunAside();
        inputs.lengthen(bundle, listener);
      }
    } else if (!Checkpoint.marks(folder).isEmpty()) {
      throw refusal(
          Bundle.FILE + " is missing, so nothing tells which scenario it ran. Put it back");
    } else {
      inputs.writeAll(bundle, plan);
    }
    LogFiles logs = new LogFiles(folder);
    try {
      Checkpoint checkpoint = rewind(logs);
      if (checkpoint == null) {
        setRowsAside(log -> 0);
        logs.restart(plan);
      }
      FinishedJobs earlier = new FinishedJobs(new RunFolder(folder.path(EARLIER)), plan);
      return new Opened(
          logs,
          new ResumePoint(plan, checkpoint, earlier.has(lastJob()) ? earlier : null),
          new ResultFiles(folder, known, listener));
    } catch (IOException | RuntimeException fault) {
      logs.release();
      throw fault;
    }
  }

  /** Clears away what the run has made needless. */
  public void close(boolean finished) throws IOException {
    unconfirmed.settle(finished);
    if (finished) {
      discardEarlier();
    }
  }

  private void discardEarlier() throws IOException {
    for (Log log : Log.values()) {
      Files.deleteIfExists(folder.path(EARLIER).resolve(log.path()));
    }
    Files.deleteIfExists(folder.path(EARLIER).resolve("checkpoints"));
    Files.deleteIfExists(folder.path(EARLIER));
  }

  /** Refuses any change of scenario but more episodes. */
  private Experiment requireSameExperiment(Bundle bundle) throws IOException {
    StoredRun.requireKnownFormat(folder);
    if (!experiment.isReplayable()) {
      throw refusal("its world lives outside Umwelt, and cannot be brought back to where it was");
    }
    Experiment stored = experiment.stored(inputs.scenario());
    for (String name : inputs.edited()) {
      Optional<String> edit =
          name.equals(Bundle.FILE)
              ? experiment.stored(folder.path(name)).bundle().changeFrom(stored.bundle())
              : Optional.of("");
      if (edit.isPresent()) {
        throw refusal(
            folder.path(name)
                + " has been edited"
                + (edit.get().isEmpty() ? "" : ": " + edit.get())
                + ". To go on with the run, put back the original, "
                + inputs.original(name)
                + ". To run what is there now, leave out --resume");
      }
    }
    Optional<String> change = bundle.changeFrom(stored.bundle());
    if (change.isPresent()) {
      throw refusal(change.get() + ". Only episodes may change");
    }
    return stored;
  }

  /** How the earlier runs left the results. Where run.json does not say, the logs do. */
  private Map<String, LogFiles.Mark> knownResults() throws IOException {
    int format = RunFolder.FORMAT;
    try {
      RunStatus status = folder.status();
      format = status.format();
      Map<String, LogFiles.Mark> files = status.files();
      if (files != null) {
        return files;
      }
    } catch (IOException missingOrDamaged) {
      // The logs say the same.
    }
    try {
      return ResultFiles.recomputed(folder, format);
    } catch (IOException | IndexOutOfBoundsException torn) {
      return Map.of();
    }
  }

  /** Readies the folder of an earlier release, or else says why its run cannot go on. */
  private Optional<String> upgrade(Experiment stored, Map<String, LogFiles.Mark> known)
      throws IOException {
    // Nothing tells whether the scenario in a folder of the first release has been edited.
    boolean first = !inputs.hasOriginals();
    String remedy = "Undo the edit, or leave out --resume to run it anew";
    if (first
        && inputs.plan().filter(earlier -> !FirstReleaseUpgrade.agree(earlier, plan)).isPresent()) {
      throw refusal(
          Bundle.FILE + " no longer fits " + RunFolder.PLAN + ", so it has been edited. " + remedy);
    }
    RunFolder shorter = new RunFolder(folder.path(EARLIER));
    if (first && FirstReleaseUpgrade.plannedWithForbiddenActions(stored)) {
      return Optional.of("planned with actions of habit 0");
    } else if (LinkRows.haveChanged(stored, known)) {
      return Optional.of("read its network otherwise");
    } else if (Files.exists(shorter.path(Log.INDEX)) && !Files.exists(shorter.path(Log.WORLDS))) {
      return Optional.of("was stopped while it made it longer");
    }
    Optional<Upgrade> upgrade = Upgrade.of(new StoredRun(folder, stored, plan), listener);
    if (upgrade.isEmpty()) {
      return Optional.empty();
    } else if (upgrade.get().isImpractical()) {
      return Optional.of("kept too little of its worlds for worlds.csv");
    }
    boolean sameRows = upgrade.get().carryOut();
    if (first && !sameRows) {
      List<String> names = new ArrayList<>(List.of(Bundle.FILE));
      names.addAll(stored.bundle().files().keySet());
      throw refusal(
          "its scenario no longer gives the rows in episodes.csv. Has "
              + String.join(" or ", names)
              + " been edited? "
              + remedy);
    } else if (first && FirstReleaseUpgrade.tracedOtherProbabilities(stored)) {
      listener.note(
          "the rows of steps.csv so far are an earlier release's, whose p_ columns leave out"
              + " planning.action and action-precision. Run it anew to correct them");
    }
    return sameRows ? Optional.empty() : Optional.of("gave results that this one corrects");
  }

  private void startAgain(String fault) throws IOException {
    listener.note(
        "an earlier release began this run, and "
            + fault
            + ". It starts again, and the old rows are kept as *.changed where they differ");
    forgetCheckpoints();
    for (Log log : Log.TABLES) {
      Path rows = folder.path(EARLIER).resolve(log.path());
      if (Files.exists(rows)) {
        Files.move(rows, folder.keptCopy(log.path()));
      }
    }
    discardEarlier();
  }

  /** Gives a folder of the first release its originals. */
  private void adopt(Experiment stored, int episodes) throws IOException {
    // Its text has fewer keys than this release writes, and must not look edited for that.
    Bundle original = stored.withEpisodes(episodes);
    boolean asRun = stored.condition(0).episodes() == episodes;
    inputs.writeOriginals(
        asRun ? new Bundle(InputFiles.text(folder.path(Bundle.FILE)), original.files()) : original,
        plan);
  }

  private void setFinishedRunAside() throws IOException {
    LogFiles logs = new LogFiles(folder);
    Checkpoint checkpoint;
    try {
      checkpoint = rewind(logs);
    } finally {
      logs.release();
    }
    if (checkpoint == null || (checkpoint.job().equals(Job.FIRST) && checkpoint.totals() != null)) {
      // No job has ended, so all that is written is also the start of the longer run.
      return;
    }
    if (checkpoint.totals() != null || !checkpoint.job().equals(lastJob())) {
      throw refusal("episodes has changed, but the run is not finished. Resume it as it was first");
    }
    close(true);
    forgetCheckpoints();
    Files.createDirectories(folder.path(EARLIER).resolve("checkpoints"));
    // The index moves last, so a half-done move is never taken for a whole one.
    for (Log log : Log.values()) {
      Files.move(folder.path(log), folder.path(EARLIER).resolve(log.path()), ATOMIC_MOVE);
    }
  }

  /** Cuts the logs back to the newest checkpoint that they agree with, if there is one. */
  private @Nullable Checkpoint rewind(LogFiles logs) throws IOException {
    for (String name : Checkpoint.FILES) {
      Optional<Checkpoint> checkpoint = Checkpoint.read(folder.path(name), plan);
      if (checkpoint.isPresent()) {
        List<Log> changed = logs.standAt(checkpoint.get().marks());
        if (changed.isEmpty()) {
          setRowsAside(logs::length);
          logs.rollBack();
          unconfirmed.settle(false);
          return checkpoint.get();
        }
        keepCopies(changed);
      } else if (Files.exists(folder.path(name))) {
        listener.note(name + " is damaged; going further back");
      }
      Files.deleteIfExists(folder.path(name));
    }
    return null;
  }

  private void keepCopies(List<Log> changed) throws IOException {
    for (Log log : changed) {
      if (!kept.add(log)) {
        continue;
      }
      if (Log.TABLES.contains(log) && Files.size(folder.path(log)) > 0) {
        listener.note(
            ResultFiles.keptNote(
                log.path(), Files.copy(folder.path(log), folder.keptCopy(log.path()))));
      } else {
        listener.note(log.path() + " is missing or damaged, and is written again");
      }
    }
  }

  private void setRowsAside(ToLongFunction<Log> length) throws IOException {
    for (Log log : Log.TABLES) {
      if (!kept.contains(log)) {
        unconfirmed.setAside(log, length.applyAsLong(log));
      }
    }
  }

  private void forgetCheckpoints() throws IOException {
    for (String name : List.of(Checkpoint.FILES.get(1), Checkpoint.FILES.get(0))) {
      Files.deleteIfExists(folder.path(name));
    }
  }

  private Job lastJob() {
    int last = plan.conditions().size() - 1;
    return new Job(last, plan.conditions().get(last).replicates() - 1);
  }

  private BadInputException refusal(String reason) {
    return new BadInputException("cannot resume " + folder.root() + ": " + reason);
  }
}
