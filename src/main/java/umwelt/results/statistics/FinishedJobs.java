package umwelt.results.statistics;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.List;
import umwelt.results.folder.FileRange;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.WorldSnapshot;

/** Finds the jobs that a run has finished in its logs. */
public record FinishedJobs(RunFolder folder, RunPlan plan) {
  private static final List<Log> INDEXED =
      List.of(Log.EPISODES, Log.STEPS, Log.STATISTICS, Log.TOTALS, Log.AGENTS);
  private static final int ENTRY = 8 * (1 + INDEXED.size());

  @FunctionalInterface
  private interface Reading<T> {
    T from(DataInputStream in) throws IOException;
  }

  /** Records a job whose last rows have just been written. */
  public static void append(LogFiles logs, int episodes, Totals totals, WorldSnapshot snapshot)
      throws IOException {
    totals.write(logs.out(Log.TOTALS));
    snapshot.write(logs.out(Log.AGENTS));
    logs.commit();
    logs.out(Log.INDEX).writeLong(episodes);
    for (Log log : INDEXED) {
      logs.out(Log.INDEX).writeLong(logs.length(log));
    }
    logs.commit();
  }

  public boolean has(Job job) throws IOException {
    return Files.exists(folder.path(Log.INDEX))
        && Files.size(folder.path(Log.INDEX)) / ENTRY > plan.number(job);
  }

  public int episodes(Job job) throws IOException {
    return (int) entry(plan.number(job), 0);
  }

  public Totals totals(Job job) throws IOException {
    return read(job, Log.TOTALS, in -> new Totals(plan, job).read(in));
  }

  /** The job after its last episode. */
  public WorldSnapshot snapshot(Job job) throws IOException {
    return read(job, Log.AGENTS, in -> WorldSnapshot.read(in, episodes(job)));
  }

  /** Appends a job's rows and statistics to another run's logs. */
  public void copyRows(Job job, LogFiles into) throws IOException {
    for (Log log : List.of(Log.EPISODES, Log.STEPS, Log.STATISTICS)) {
      OutputStream out = into.out(log);
      // The first job's part begins with the header, which the other run has too.
      long header = job.equals(Job.FIRST) ? into.length(log) : 0;
      read(
          job,
          log,
          in -> {
            in.skipNBytes(header);
            return in.transferTo(out);
          });
    }
  }

  private <T> T read(Job job, Log log, Reading<T> reading) throws IOException {
    long number = plan.number(job);
    int field = 1 + INDEXED.indexOf(log);
    long start = number == 0 ? 0 : entry(number - 1, field);
    return read(log, start, entry(number, field), reading);
  }

  private long entry(long job, int field) throws IOException {
    long at = job * ENTRY + 8L * field;
    return read(Log.INDEX, at, at + 8, DataInputStream::readLong);
  }

  private <T> T read(Log log, long start, long end, Reading<T> reading) throws IOException {
    try (FileChannel file = FileChannel.open(folder.path(log))) {
      return reading.from(new DataInputStream(new FileRange(file, start, end, 1 << 16)));
    }
  }
}
