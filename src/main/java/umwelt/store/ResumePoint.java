package umwelt.store;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.WorldSnapshot;
import umwelt.results.statistics.FinishedJobs;
import umwelt.results.statistics.Totals;
import umwelt.results.statistics.WorldLog;

/** Where each job begins: anew, at a checkpoint, or where a shorter run ended. */
public final class ResumePoint {
  private final RunPlan plan;
  private final @Nullable Checkpoint checkpoint;
  private final @Nullable FinishedJobs earlier;

  /** How far the shorter run's log of worlds has been copied. */
  private long worldsCopied;

  ResumePoint(RunPlan plan, @Nullable Checkpoint checkpoint, @Nullable FinishedJobs earlier) {
    this.plan = plan;
    this.checkpoint = checkpoint;
    this.earlier = earlier;
  }

  public Optional<Job> firstJob() {
    if (checkpoint == null) {
      return Optional.of(Job.FIRST);
    }
    return checkpoint.totals() == null
        ? plan.after(checkpoint.job())
        : Optional.of(checkpoint.job());
  }

  /** The rows that have been computed already. */
  public long rows() {
    return checkpoint == null ? 0 : plan.rowsBefore(checkpoint.job(), checkpoint.episode());
  }

  public WorldSnapshot startOf(Job job) throws IOException {
    if (checkpoint != null && checkpoint.job().equals(job)) {
      return checkpoint.snapshot();
    }
    return earlier == null ? WorldSnapshot.NEW : earlier.snapshot(job);
  }

  /** The job's totals so far. The rows of a shorter run are copied to the logs on the way. */
  public Totals carryOver(Job job, LogFiles logs) throws IOException {
    Totals totals = checkpoint != null && checkpoint.job().equals(job) ? checkpoint.totals() : null;
    if (totals != null) {
      return totals;
    }
    if (earlier == null) {
      return new Totals(plan, job);
    }
    earlier.copyRows(job, logs);
    worldsCopied = WorldLog.copy(earlier, worldsCopied, job, logs.out(Log.WORLDS));
    return earlier.totals(job);
  }
}
