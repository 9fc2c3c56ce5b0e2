package umwelt.store;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.engine.protocol.WorldRowsBuilder;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles.Mark;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.statistics.FinishedJobs;
import umwelt.results.statistics.WorldLog;
import umwelt.scenario.Passivation;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.store.files.RunListener;

/**
 * Brings the checkpoint of an earlier release to today's format. This release corrects some
 * results, so it does that only if a replay still gives the stored rows.
 */
final class Upgrade {
  /** The sample: in so many conditions, the first episodes of each population's first agents. */
  private static final int CONDITIONS = 16;

  private static final int EPISODES = 8;
  private static final int AGENTS = 16;

  /** Where agents are dealt again, every world must be replayed. */
  private static final int EPISODES_OF_ALL = 2;

  private final StoredRun run;
  private final Checkpoint checkpoint;
  private final RunListener listener;

  private Upgrade(StoredRun run, Checkpoint checkpoint, RunListener listener) {
    this.run = run;
    this.checkpoint = checkpoint;
    this.listener = listener;
  }

  /** None unless the run would go on from a checkpoint of an earlier format. */
  static Optional<Upgrade> of(StoredRun run, RunListener listener) throws IOException {
    RunFolder folder = run.folder();
    if (Checkpoint.newest(folder).filter(at -> at.format() < RunFolder.FORMAT).isEmpty()) {
      return Optional.empty();
    }
    for (String name : Checkpoint.FILES) {
      Optional<Checkpoint> found = Checkpoint.read(folder.path(name), run.plan());
      if (found.isPresent() && standsOnLogs(found.get(), folder)) {
        return Optional.of(new Upgrade(run, found.get(), listener));
      }
    }
    return Optional.empty();
  }

  /**
   * Whether the run is better begun anew, since its shared worlds have no rows to compare, or are
   * too many to be replayed at once.
   */
  boolean isImpractical() {
    return IntStream.rangeClosed(0, checkpoint.job().condition())
        .anyMatch(
            c -> {
              RunPlan.WorldView world = run.plan().worldOf(new Job(c, 0));
              Scenario scenario = run.experiment().condition(c);
              return (world.seated() && scenario.writtenAgents() == 0)
                  || (!world.sharedMeasures().isEmpty() && Passivation.applies(scenario));
            });
  }

  /** Returns false, and changes nothing, if the replay does not give the stored rows. */
  boolean carryOut() throws IOException {
    RunFolder folder = run.folder();
    List<Mark> marks = new ArrayList<>(checkpoint.marks());
    try (Replay replay = new Replay(run);
        StoredRows stored = new StoredRows(run)) {
      replaySample(replay, stored);
      folder.replace(
          Log.WORLDS.path(),
          file ->
              marks.set(
                  List.of(Log.values()).indexOf(Log.WORLDS),
                  Mark.of(out -> writeWorlds(replay, stored, new DataOutputStream(out)), file)));
    } catch (OtherRows corrected) {
      return false;
    }
    new Checkpoint(
            RunFolder.FORMAT,
            checkpoint.job(),
            checkpoint.episode(),
            marks,
            checkpoint.totals(),
            checkpoint.snapshot())
        .write(folder);
    Files.deleteIfExists(folder.path(Checkpoint.FILES.get(1)));
    if (run.experiment().condition(0).writtenAgents() == 0) {
      listener.note(
          "an earlier release began this run, and wrote no rows by which to tell whether this one"
              + " corrects its results. To be sure, run it anew");
    }
    return true;
  }

  private void replaySample(Replay replay, StoredRows stored) throws IOException {
    int reached = checkpoint.job().condition() + 1;
    int count = Math.min(CONDITIONS, reached);
    for (int i = 0; i < count; i++) {
      Job job = new Job(i * reached / count, 0);
      Scenario scenario = run.experiment().condition(job.condition());
      int episodes =
          Math.min(
              episodesDone(job), scenario.assignment().reassigns() ? EPISODES_OF_ALL : EPISODES);
      for (Order.Block block : sample(job, scenario)) {
        for (int episode = 1; episode <= episodes; episode++) {
          confirmed(replay, stored, block, episode);
        }
        replay.release(block);
      }
    }
  }

  private static List<Order.Block> sample(Job job, Scenario scenario) {
    WorldAssignment assignment = scenario.assignment();
    if (assignment.reassigns()) {
      return List.of(new Order.Block(job, 0, assignment.worlds()));
    }
    return IntStream.range(0, scenario.populations().size())
        .mapToObj(
            p -> {
              int first = assignment.firstAgent(p);
              int last = first + Math.min(AGENTS, scenario.populations().get(p).size()) - 1;
              return new Order.Block(job, assignment.worldOf(first), assignment.worldOf(last) + 1);
            })
        .distinct()
        .toList();
  }

  /**
   * Format 1 kept no log of worlds, so those with shared measures are replayed to the checkpoint.
   */
  private void writeWorlds(Replay replay, StoredRows stored, DataOutputStream out)
      throws IOException {
    RunPlan plan = run.plan();
    if (!plan.sharedMeasures().isEmpty()) {
      listener.tell(
          "An earlier release began this run. Its episodes so far are replayed once, for"
              + " worlds.csv.");
    }
    for (Optional<Job> next = Optional.of(Job.FIRST);
        next.isPresent() && !next.get().isAfter(checkpoint.job());
        next = plan.after(next.get())) {
      Job job = next.get();
      Scenario scenario = run.experiment().condition(job.condition());
      Order.Block all = new Order.Block(job, 0, scenario.assignment().worlds());
      int episodes = plan.worldOf(job).seated() ? episodesDone(job) : 0;
      for (int episode = 1; episode <= episodes; episode++) {
        WorldRowsBuilder rows = new WorldRowsBuilder(scenario, all, episode, 1);
        if (plan.worldOf(job).sharedMeasures().isEmpty()) {
          for (int world = 0; world < all.toWorld(); world++) {
            rows.count(episode, world, scenario.assignment().seats(world));
          }
        } else {
          rows.add(all, confirmed(replay, stored, all, episode).worldRows());
        }
        WorldLog.append(job, episode, rows.whole(), out);
      }
      replay.release(all);
    }
  }

  private static BlockRows confirmed(
      Replay replay, StoredRows stored, Order.Block block, int episode) throws IOException {
    BlockRows rows = replay.next(block, episode);
    if (!stored.hold(block, episode, rows)) {
      throw new OtherRows();
    }
    return rows;
  }

  private int episodesDone(Job job) throws IOException {
    return job.equals(checkpoint.job())
        ? checkpoint.episode()
        : new FinishedJobs(run.folder(), run.plan()).episodes(job);
  }

  private static boolean standsOnLogs(Checkpoint checkpoint, RunFolder folder) throws IOException {
    Iterator<Mark> marks = checkpoint.marks().iterator();
    for (Log log : Log.values()) {
      Mark mark = marks.next();
      if (mark.length() > 0 && !mark.begins(folder.path(log))) {
        return false;
      }
    }
    return true;
  }

  /** The replay gave other rows than the folder holds. */
  private static final class OtherRows extends IOException {
    private static final long serialVersionUID = 1;
  }
}
