package umwelt.results.statistics;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import umwelt.results.folder.FileRange;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.results.rows.Job;
import umwelt.results.rows.LifeRow;
import umwelt.results.rows.LifeSlice;
import umwelt.results.rows.Reals;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.SharedSteps;
import umwelt.results.rows.SortedRows;
import umwelt.results.rows.WorldRows;

/** Writes the log of what worlds measured, and reads it entry by entry. */
public final class WorldLog implements Closeable {
  /** In place of a population, it marks an episode's rows of worlds.csv. */
  static final int ROWS = -1;

  /** The same for some rows of lives.csv, and of link-changes.csv. */
  static final int LIVES = -2;

  static final int LINKS = -3;

  private static final int LINKS_AT_ONCE = 4096;

  /**
   * It holds an episode's {@link WorldRows#values}, or a population's {@link SharedSteps#moments}.
   */
  record LogEntry(Job job, int episode, int population, int length) {
    void write(double[] values, DataOutput out) throws IOException {
      for (int field : new int[] {job.condition(), job.replicate(), episode, population, length}) {
        out.writeInt(field);
      }
      Reals.write(values, out);
    }
  }

  private final FileChannel file;
  private final FileRange range;
  private final DataInputStream in;
  private @Nullable LogEntry entry;
  private long entryStart;

  /** Stands at the entry that begins at a position. */
  WorldLog(RunFolder folder, long position) throws IOException {
    file = FileChannel.open(folder.path(Log.WORLDS));
    range = new FileRange(file, position, file.size(), 1 << 16);
    in = new DataInputStream(range);
    advance();
  }

  public static void append(Job job, int firstEpisode, WorldRows rows, DataOutput out)
      throws IOException {
    for (int e = 0; e < rows.values().length; e++) {
      new LogEntry(job, firstEpisode + e, ROWS, rows.values()[e].length)
          .write(rows.values()[e], out);
      for (SharedSteps curve : rows.steps()) {
        if (curve.episode() == firstEpisode + e) {
          new LogEntry(job, curve.episode(), curve.population(), curve.moments().length)
              .write(curve.moments(), out);
        }
      }
    }
  }

  /** Appends the lives that end in a slice. In the run's last episode, all do. */
  public static void append(RunPlan plan, LifeSlice slice, DataOutput out) throws IOException {
    Job job = slice.batch().job();
    int width = LifeRow.width(plan, job);
    int kept = LifeRow.measures(plan.worldOf(job));
    double[] lives = new double[slice.rows().length / width * kept];
    int size = 0;
    for (int at = 0; at < slice.rows().length; at += width) {
      if (slice.rows()[at + LifeRow.FATE] != LifeRow.Fate.LIVES_ON.code
          || slice.episode() == plan.conditionOf(job).episodes()) {
        System.arraycopy(slice.rows(), at, lives, size, kept);
        size += kept;
      }
    }
    if (size > 0) {
      new LogEntry(job, slice.episode(), LIVES, size).write(Arrays.copyOf(lives, size), out);
    }
  }

  /** Appends a batch's changes of links. */
  public static void appendLinks(Batch batch, DataOutput out) throws IOException {
    SortedRows.Merged changes = batch.sorted().read(RowRun.RowKind.LINKS);
    while (!changes.isSpent()) {
      double[] rows = new double[LINKS_AT_ONCE * RowRun.LINK_WIDTH];
      int size = 0;
      for (; size < rows.length && !changes.isSpent(); size += RowRun.LINK_WIDTH) {
        changes.take(rows, size);
      }
      new LogEntry(batch.job(), batch.lastEpisode(), LINKS, size)
          .write(Arrays.copyOf(rows, size), out);
    }
  }

  /** Takes the numbers of one entry. */
  interface EntryReader {
    void accept(LogEntry entry, double[] values) throws IOException;
  }

  /** Reads all the entries that have one of the marks above. */
  static void read(RunFolder folder, int mark, EntryReader reader) throws IOException {
    try (WorldLog log = new WorldLog(folder, 0)) {
      for (LogEntry at = log.entry(); at != null; at = log.entry()) {
        if (at.population == mark) {
          reader.accept(at, log.take());
        } else {
          log.skip();
        }
      }
    }
  }

  /**
   * Copies a job's entries from a shorter run, less the curves of what is no longer its last
   * episode. It searches from a position, and returns that of the next job.
   */
  public static long copy(FinishedJobs shorter, long position, Job job, DataOutput out)
      throws IOException {
    RunPlan plan = shorter.plan();
    try (WorldLog log = new WorldLog(shorter.folder(), position)) {
      for (LogEntry at = log.entry(); at != null && !at.job.isAfter(job); at = log.entry()) {
        if (at.job.equals(job)
            && (at.population < 0
                || SharedSteps.areKept(at.episode, plan.conditionOf(job).episodes()))) {
          at.write(log.take(), out);
        } else {
          log.skip();
        }
      }
      return log.entryStart;
    }
  }

  /** Null at the end. */
  @Nullable LogEntry entry() {
    return entry;
  }

  /** Reads the entry's numbers, and moves on. */
  double[] take() throws IOException {
    double[] values = Reals.read(in, new double[Objects.requireNonNull(entry).length]);
    advance();
    return values;
  }

  void skip() throws IOException {
    in.skipNBytes(8L * Objects.requireNonNull(entry).length);
    advance();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void advance() throws IOException {
    entryStart = range.position();
    entry =
        range.isSpent()
            ? null
            : new LogEntry(
                new Job(in.readInt(), in.readInt()), in.readInt(), in.readInt(), in.readInt());
  }
}
