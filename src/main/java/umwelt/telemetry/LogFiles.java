package umwelt.telemetry;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32C;

/** A run's growing files, open for appending. */
public final class LogFiles implements Closeable {
  /** How long a log was at some moment, and the CRC-32C of that much. */
  public record Mark(long length, int checksum) {}

  private static final class Appender extends OutputStream {
    final FileChannel file;
    final CRC32C checksum = new CRC32C();
    final DataOutputStream buffered = new DataOutputStream(new BufferedOutputStream(this, 1 << 16));
    long length;
    long whole;

    Appender(FileChannel file) {
      this.file = file;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
      checksum.update(bytes, offset, count);
      for (ByteBuffer rest = ByteBuffer.wrap(bytes, offset, count); rest.hasRemaining(); ) {
        length += file.write(rest, length);
      }
    }

    boolean standsAt(Mark mark) throws IOException {
      checksum.reset();
      length = mark.length;
      whole = length;
      if (file.size() < length) {
        return false;
      }
      FileRange range = new FileRange(file, 0, length, 1 << 18);
      byte[] block = new byte[1 << 18];
      for (int count = range.read(block); count > 0; count = range.read(block)) {
        checksum.update(block, 0, count);
      }
      return (int) checksum.getValue() == mark.checksum;
    }
  }

  private final Map<Log, Appender> appenders = new EnumMap<>(Log.class);

  public LogFiles(RunFolder folder) throws IOException {
    Files.createDirectories(folder.path("checkpoints"));
    for (Log log : Log.values()) {
      appenders.put(log, new Appender(FileChannel.open(folder.path(log), CREATE, READ, WRITE)));
    }
  }

  /** Cuts every log back to its mark, if all of them hold what the marks say. */
  public boolean rewindTo(List<Mark> marks) throws IOException {
    int position = 0;
    for (Appender appender : appenders.values()) {
      if (!appender.standsAt(marks.get(position++))) {
        return false;
      }
    }
    rollBack();
    return true;
  }

  /** Empties every log, and writes the headers. */
  public void restart(RunPlan plan) throws IOException {
    rewindTo(appenders.keySet().stream().map(log -> new Mark(0, 0)).toList());
    out(Log.EPISODES).write(new EpisodeRows(plan).header());
    out(Log.STEPS).write(new StepRows(plan).header());
    commit();
  }

  public DataOutputStream out(Log log) {
    return appender(log).buffered;
  }

  /** The length as of the last commit. */
  public long length(Log log) {
    return appender(log).whole;
  }

  /** Hands what was written to the system. It must end on whole rows. */
  public void commit() throws IOException {
    for (Appender appender : appenders.values()) {
      appender.buffered.flush();
    }
    appenders.values().forEach(appender -> appender.whole = appender.length);
  }

  /** Commits, waits for the disk, and tells where every log stands. */
  public List<Mark> sync() throws IOException {
    commit();
    List<Mark> marks = new ArrayList<>();
    for (Appender appender : appenders.values()) {
      appender.file.force(false);
      marks.add(new Mark(appender.length, (int) appender.checksum.getValue()));
    }
    return marks;
  }

  /** Drops whatever was not committed, such as half a row on a full disk. */
  @Override
  public void close() throws IOException {
    try {
      rollBack();
    } finally {
      release();
    }
  }

  /** Closes the files and leaves them as they are. */
  public void release() throws IOException {
    for (Appender appender : appenders.values()) {
      appender.file.close();
    }
  }

  private void rollBack() throws IOException {
    for (Appender appender : appenders.values()) {
      appender.file.truncate(appender.whole);
    }
  }

  private Appender appender(Log log) {
    return Objects.requireNonNull(appenders.get(log));
  }
}
