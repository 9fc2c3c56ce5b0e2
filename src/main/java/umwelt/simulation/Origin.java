package umwelt.simulation;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import umwelt.telemetry.FinishedJobs;
import umwelt.telemetry.Job;
import umwelt.telemetry.LogFiles;
import umwelt.telemetry.RunPlan;
import umwelt.telemetry.Totals;

/** Where each job begins: anew, at a checkpoint, or where a shorter run ended. */
final class Origin {
  private final RunPlan plan;
  private final @Nullable Checkpoint checkpoint;
  private final @Nullable FinishedJobs earlier;

  Origin(RunPlan plan, @Nullable Checkpoint checkpoint, @Nullable FinishedJobs earlier) {
    this.plan = plan;
    this.checkpoint = checkpoint;
    this.earlier = earlier;
  }

  Optional<Job> firstJob() {
    if (checkpoint == null) {
      return Optional.of(Job.FIRST);
    }
    return checkpoint.totals() == null
        ? plan.after(checkpoint.job())
        : Optional.of(checkpoint.job());
  }

  /** The rows that episodes.csv holds already. */
  long rows() {
    return checkpoint == null ? 0 : plan.rowsBefore(checkpoint.job(), checkpoint.episode());
  }

  Order.Start startOf(Job job) throws IOException {
    if (checkpoint != null && checkpoint.job().equals(job)) {
      return new Order.Start(checkpoint.episode(), checkpoint.agents());
    }
    return earlier == null
        ? Order.Start.NEW
        : new Order.Start(earlier.episodes(job), earlier.agents(job));
  }

  /** The job's totals so far. The rows of a shorter run are copied to the logs on the way. */
  Totals carryOver(Job job, LogFiles logs) throws IOException {
    Totals totals = checkpoint != null && checkpoint.job().equals(job) ? checkpoint.totals() : null;
    if (totals != null) {
      return totals;
    }
    if (earlier == null) {
      return new Totals(plan, job);
    }
    earlier.copyRows(job, logs);
    return earlier.totals(job);
  }
}
