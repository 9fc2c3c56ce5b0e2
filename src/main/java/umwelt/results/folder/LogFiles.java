package umwelt.results.folder;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;
import umwelt.results.rows.EpisodeRows;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.StepRows;

/** A run's growing files, open for appending. */
public final class LogFiles implements Closeable {
  /** How long a file was at some moment, and the CRC-32C of that much. */
  public record Mark(long length, int checksum) {
    /** Of what some content would write. */
    public static Mark of(RunFolder.Content content, OutputStream destination) throws IOException {
      CheckedOutputStream checked = new CheckedOutputStream(destination, new CRC32C());
      long[] length = {0};
      content.writeTo(
          new FilterOutputStream(checked) {
            @Override
            public void write(int value) throws IOException {
              checked.write(value);
              length[0]++;
            }

            @Override
            public void write(byte[] bytes, int offset, int count) throws IOException {
              checked.write(bytes, offset, count);
              length[0] += count;
            }
          });
      return new Mark(length[0], (int) checked.getChecksum().getValue());
    }

    /** Whether a file holds just what is marked. */
    public boolean matches(Path file) throws IOException {
      return begins(file) && Files.size(file) == length;
    }

    /** Whether a file begins with what is marked. */
    public boolean begins(Path file) throws IOException {
      if (!Files.isRegularFile(file)) {
        return false;
      }
      try (FileChannel channel = FileChannel.open(file)) {
        return begins(channel, new CRC32C());
      }
    }

    private boolean begins(FileChannel file, CRC32C sum) throws IOException {
      if (file.size() < length) {
        return false;
      }
      FileRange range = new FileRange(file, 0, length, 1 << 18);
      byte[] block = new byte[(int) Math.min(1 << 18, length + 1)];
      for (int count = range.read(block); count > 0; count = range.read(block)) {
        sum.update(block, 0, count);
      }
      return (int) sum.getValue() == checksum;
    }
  }

  private static final class Appender extends OutputStream {
    final FileChannel file;
    final CRC32C checksum = new CRC32C();
    final DataOutputStream buffered = new DataOutputStream(new BufferedOutputStream(this, 1 << 16));
    private final Path path;
    private final @Nullable Object identity;
    long length;
    Mark whole = new Mark(0, 0);
    boolean disturbed;

    Appender(Path path) throws IOException {
      this.path = path;
      file = FileChannel.open(path, CREATE, READ, WRITE);
      identity = identityNow();
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
      require(file.size() == length);
      checksum.update(bytes, offset, count);
      for (ByteBuffer rest = ByteBuffer.wrap(bytes, offset, count); rest.hasRemaining(); ) {
        length += file.write(rest, length);
      }
    }

    boolean standsAt(Mark mark) throws IOException {
      checksum.reset();
      length = mark.length;
      whole = mark;
      return mark.begins(file, checksum);
    }

    /** An editor that saves a file puts a new one in its place, and leaves ours without a name. */
    void requireInPlace() throws IOException {
      require(
          Files.exists(path) && Objects.equals(identity, identityNow()) && file.size() == length);
    }

    void require(boolean intact) throws IOException {
      if (!intact) {
        disturbed = true;
        throw new IOException(path + " was changed, moved or deleted while the run was writing it");
      }
    }

    private @Nullable Object identityNow() throws IOException {
      return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    }
  }

  private final Map<Log, Appender> appenders = new EnumMap<>(Log.class);

  public LogFiles(RunFolder folder) throws IOException {
    Files.createDirectories(folder.path("checkpoints"));
    for (Log log : Log.values()) {
      appenders.put(log, new Appender(folder.path(log)));
    }
  }

  /** Stands every log at its mark, and returns those that do not begin with what is marked. */
  public List<Log> standAt(List<Mark> marks) throws IOException {
    List<Log> changed = new ArrayList<>();
    Iterator<Mark> next = marks.iterator();
    for (Log log : Log.values()) {
      if (!appender(log).standsAt(next.next())) {
        changed.add(log);
      }
    }
    return changed;
  }

  /** Empties every log, and writes the headers. */
  public void restart(RunPlan plan) throws IOException {
    standAt(appenders.keySet().stream().map(log -> new Mark(0, 0)).toList());
    rollBack();
    out(Log.EPISODES).write(new EpisodeRows(plan).header());
    out(Log.STEPS).write(new StepRows(plan).header());
    commit();
  }

  public DataOutputStream out(Log log) {
    return appender(log).buffered;
  }

  /** The length as of the last commit. */
  public long length(Log log) {
    return mark(log).length;
  }

  /** As of the last commit. */
  public Mark mark(Log log) {
    return appender(log).whole;
  }

  /** Reads the rows again, to be sure that they are still those that were written. */
  public void requireIntact() throws IOException {
    for (Log log : Log.TABLES) {
      Appender appender = appender(log);
      appender.requireInPlace();
      appender.require(appender.whole.begins(appender.file, new CRC32C()));
    }
  }

  /** Hands what was written to the system. It must end on whole rows. */
  public void commit() throws IOException {
    for (Appender appender : appenders.values()) {
      appender.buffered.flush();
    }
    appenders
        .values()
        .forEach(
            appender ->
                appender.whole = new Mark(appender.length, (int) appender.checksum.getValue()));
  }

  /** Commits, waits for the disk, and tells where every log stands. */
  public List<Mark> sync() throws IOException {
    commit();
    List<Mark> marks = new ArrayList<>();
    for (Appender appender : appenders.values()) {
      appender.requireInPlace();
      appender.file.force(false);
      marks.add(appender.whole);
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

  /** Cuts every log back to where it stood at the last commit. One that someone changed is left. */
  public void rollBack() throws IOException {
    for (Appender appender : appenders.values()) {
      if (!appender.disturbed) {
        appender.file.truncate(appender.whole.length);
      }
    }
  }

  private Appender appender(Log log) {
    return Objects.requireNonNull(appenders.get(log));
  }
}
