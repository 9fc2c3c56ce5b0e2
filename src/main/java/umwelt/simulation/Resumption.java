package umwelt.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;
import umwelt.scenario.Bundle;
import umwelt.scenario.Experiment;
import umwelt.telemetry.FinishedJobs;
import umwelt.telemetry.Job;
import umwelt.telemetry.Log;
import umwelt.telemetry.LogFiles;
import umwelt.telemetry.RunFolder;
import umwelt.telemetry.RunPlan;

/**
 * Brings a run folder to the point that its run goes on from. Whatever a crash leaves unusable is
 * computed again, which gives the same bytes.
 */
final class Resumption {
  /** Where a finished run's logs wait while a longer one is built from them. */
  private static final String EARLIER = "checkpoints/earlier";

  /** Open logs, and where the jobs begin. */
  record Opened(LogFiles logs, Origin origin) {}

  private final RunFolder folder;
  private final Experiment experiment;
  private final RunPlan plan;
  private final Listener listener;

  Resumption(RunFolder folder, Experiment experiment, RunPlan plan, Listener listener) {
    this.folder = folder;
    this.experiment = experiment;
    this.plan = plan;
    this.listener = listener;
  }

  /** Refuses a folder that holds anything but what {@code resume} allows. It changes nothing. */
  static void requireUsable(Path root, boolean resume) throws IOException {
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new BadInputException(root + ": this is a file; a run needs a folder");
    }
    if (!Files.exists(root)) {
      return;
    }
    boolean begun = Files.exists(root.resolve(FolderLock.FILE));
    boolean holdsRun =
        Files.exists(root.resolve(Bundle.FILE))
            && (begun || Files.exists(root.resolve(RunFolder.STATUS)));
    if (holdsRun && !resume) {
      throw new BadInputException(
          root
              + ": this folder holds a run already. Add --resume to go on with it, or choose another --out");
    }
    try (Stream<Path> entries = Files.list(root)) {
      if (!holdsRun && !begun && entries.findAny().isPresent()) {
        throw new BadInputException(root + ": this folder is not empty. Choose another --out");
      }
    }
  }

  Opened open() throws IOException {
    Bundle bundle = experiment.bundle();
    if (!Files.exists(folder.path(Bundle.FILE))) {
      bundle.writeFiles(folder.root());
      folder.replace(Bundle.FILE, out -> out.write(bundle.scenario().getBytes(UTF_8)));
    } else if (isLonger(bundle)) {
      setFinishedRunAside();
      folder.replace(Bundle.FILE, out -> out.write(bundle.scenario().getBytes(UTF_8)));
    }
    LogFiles logs = new LogFiles(folder);
    try {
      Checkpoint checkpoint = rewind(logs);
      if (checkpoint == null) {
        logs.restart(plan);
      }
      FinishedJobs earlier = new FinishedJobs(new RunFolder(folder.path(EARLIER)), plan);
      return new Opened(
          logs, new Origin(plan, checkpoint, earlier.has(lastJob()) ? earlier : null));
    } catch (IOException | RuntimeException fault) {
      logs.release();
      throw fault;
    }
  }

  /** For when the longer run is finished. */
  void discardEarlier() throws IOException {
    for (Log log : Log.values()) {
      Files.deleteIfExists(folder.path(EARLIER).resolve(log.path()));
    }
    Files.deleteIfExists(folder.path(EARLIER).resolve("checkpoints"));
    Files.deleteIfExists(folder.path(EARLIER));
  }

  /** Refuses any change of scenario but more episodes. */
  private boolean isLonger(Bundle bundle) {
    StoredRun.requireKnownFormat(folder);
    if (!experiment.isReplayable()) {
      throw refusal("its world lives outside Umwelt, and cannot be brought back to where it was");
    }
    Experiment stored = experiment.stored(folder.path(Bundle.FILE));
    Optional<String> change = bundle.changeFrom(stored.bundle());
    if (change.isPresent()) {
      throw refusal(change.get() + ". Only episodes may change");
    }
    int before = stored.condition(0).episodes();
    int now = experiment.condition(0).episodes();
    if (now < before) {
      throw refusal("episodes was " + before + ", and is now " + now + ". A run can only grow");
    }
    return now > before;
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
    discardEarlier();
    forgetCheckpoints();
    Files.createDirectories(folder.path(EARLIER).resolve("checkpoints"));
    // The index moves last, so a half-done move is never taken for a whole one.
    for (Log log : Log.values()) {
      Files.move(folder.path(log), folder.path(EARLIER).resolve(log.path()), ATOMIC_MOVE);
    }
  }

  private @Nullable Checkpoint rewind(LogFiles logs) throws IOException {
    for (String name : Checkpoint.FILES) {
      Optional<Checkpoint> checkpoint = Checkpoint.read(folder.path(name), plan);
      if (checkpoint.isPresent() && logs.rewindTo(checkpoint.get().marks())) {
        return checkpoint.get();
      }
      if (checkpoint.isPresent()) {
        keepCopies();
        listener.note(
            "the files have changed since "
                + name
                + "; keeping them as *.changed, and going further back");
      } else if (Files.exists(folder.path(name))) {
        listener.note(name + " is damaged; going further back");
      }
      Files.deleteIfExists(folder.path(name));
    }
    return null;
  }

  /** Someone may have edited the results, and would not want that work written over. */
  private void keepCopies() throws IOException {
    for (Log log : List.of(Log.EPISODES, Log.STEPS)) {
      Path copy = folder.path(log.path() + ".changed");
      if (!Files.exists(copy)) {
        Files.copy(folder.path(log), copy);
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
