package umwelt.engine.rounds;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import umwelt.model.Numbers;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.results.rows.LifeRow;
import umwelt.results.rows.LifeSlice;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.AgentMeasure;
import umwelt.results.statistics.FinishedJobs;
import umwelt.results.statistics.Totals;
import umwelt.store.Checkpoint;
import umwelt.store.ResumePoint;
import umwelt.store.files.RunListener;
import umwelt.telemetry.Telemetry;

/** The end of the telemetry stream: it keeps the totals, closes jobs and writes checkpoints. */
public final class Recorder {
  /** A batch is in the files. {@code checkpointNanos} is 0 unless it came with a checkpoint. */
  record Receipt(long bytes, long checkpointNanos) {}

  private final RunFolder folder;
  private final RunPlan plan;
  private final LogFiles logs;
  private final ResumePoint resumePoint;
  private final RunListener listener;
  private @Nullable Totals totals;
  private boolean toldOfImpossible;
  private boolean toldOfUnconverged;
  private boolean toldOfLimit;
  private volatile long rows;
  private final AtomicLong newRows = new AtomicLong();
  private final AtomicLong checkpointNanos = new AtomicLong();

  public Recorder(
      RunFolder folder,
      RunPlan plan,
      LogFiles logs,
      ResumePoint resumePoint,
      RunListener listener) {
    this.folder = folder;
    this.plan = plan;
    this.logs = logs;
    this.resumePoint = resumePoint;
    this.listener = listener;
    rows = resumePoint.rows();
  }

  public long rows() {
    return rows;
  }

  public long newRows() {
    return newRows.get();
  }

  public double checkpointSeconds() {
    return checkpointNanos.get() / 1e9;
  }

  /** Where rows that are too many for memory can wait. */
  Path directory() {
    return folder.root();
  }

  LogFiles logs() {
    return logs;
  }

  Telemetry.Keeper keeper(Consumer<Receipt> acknowledge) {
    return new Telemetry.Keeper() {
      @Override
      public void before(Batch batch) throws IOException {
        totals = totals == null ? resumePoint.carryOver(batch.job(), logs) : totals;
      }

      @Override
      public void during(LifeSlice slice) {
        if (slice.byWorld() != null) {
          Objects.requireNonNull(totals).add(slice.byWorld());
        }
        int width = LifeRow.width(plan, slice.batch().job());
        int column =
            width
                - plan.measures().size()
                + plan.measures().indexOf(AgentMeasure.IMPOSSIBLE.column());
        for (int at = 0; at < slice.rows().length && !toldOfImpossible; at += width) {
          if (slice.rows()[at + column] > 0) {
            tellOfImpossible(
                slice.batch(), slice.episode(), (int) slice.rows()[at + LifeRow.POPULATION]);
          }
        }
        listener.written(slice);
      }

      @Override
      public void after(Batch batch) throws IOException {
        long nanos = record(batch);
        acknowledge.accept(new Receipt(batch.bytes(), nanos));
      }
    };
  }

  /** Returns how long the checkpoint took, or 0 if there was none. */
  private long record(Batch batch) throws IOException {
    rows = plan.rowsBefore(batch.job(), batch.lastEpisode());
    newRows.addAndGet((long) batch.episodes() * plan.conditionOf(batch.job()).agents());
    Totals sums = Objects.requireNonNull(totals);
    sums.add(batch);
    if (batch.lastEpisode() == plan.conditionOf(batch.job()).episodes()) {
      FinishedJobs.append(
          logs, batch.lastEpisode(), sums, Objects.requireNonNull(batch.snapshot()));
      totals = null;
    }
    long nanos = 0;
    if (batch.checkpoint()) {
      long start = System.nanoTime();
      new Checkpoint(
              RunFolder.FORMAT,
              batch.job(),
              batch.lastEpisode(),
              logs.sync(),
              totals,
              Objects.requireNonNull(batch.snapshot()))
          .write(folder);
      nanos = System.nanoTime() - start;
      checkpointNanos.addAndGet(nanos);
    }
    warn(batch);
    listener.written(batch, rows, logs.length(Log.STATISTICS));
    return nanos;
  }

  private void warn(Batch batch) {
    int width = plan.measures().size();
    int column = plan.measures().indexOf(AgentMeasure.IMPOSSIBLE.column());
    for (int e = 0; e < batch.episodes() && !toldOfImpossible; e++) {
      double[] values = batch.values()[e];
      for (int at = column; at < values.length && !toldOfImpossible; at += width) {
        if (values[at] > 0) {
          tellOfImpossible(
              batch,
              batch.firstEpisode() + e,
              plan.conditionOf(batch.job()).populationOf(at / width));
        }
      }
    }
    if (batch.worldRows().limitReached() > 0 && !toldOfLimit) {
      toldOfLimit = true;
      listener.note(
          "by episode "
              + batch.lastEpisode()
              + " a world had reached its limit of "
              + Numbers.count(batch.worldRows().limitReached(), "agent")
              + ", so a lottery decided which children were born. Raise world.most-agents, or let fewer be born");
    }
    if (batch.unconverged() > 0 && !toldOfUnconverged) {
      toldOfUnconverged = true;
      listener.note(
          "by episode "
              + batch.lastEpisode()
              + " the factor-by-factor inference had failed to converge at least once, and the"
              + " agent went on from its last sweep. inference.type = exact needs no iteration");
    }
  }

  private void tellOfImpossible(Batch batch, int episode, int population) {
    toldOfImpossible = true;
    listener.note(
        "in episode "
            + episode
            + " an agent of "
            + plan.conditionOf(batch.job()).populations().get(population).name()
            + " saw something that its model calls impossible. It accepts what it saw and"
            + " goes on; the column impossible counts such observations");
  }
}
