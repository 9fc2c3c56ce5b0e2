package umwelt.store;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;
import umwelt.results.folder.FileRange;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles.Mark;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.WorldSnapshot;
import umwelt.results.statistics.Totals;

/**
 * A run at the end of an episode. No random state is kept, since every stream is derived anew in
 * each episode. docs/resuming.md gives the format.
 *
 * @param format that of the release that wrote it
 * @param totals null, with an empty snapshot, if the job is finished: both are then in the logs
 */
public record Checkpoint(
    int format,
    Job job,
    int episode,
    List<Mark> marks,
    @Nullable Totals totals,
    WorldSnapshot snapshot) {
  /** The newest first. */
  static final List<String> FILES =
      List.of("checkpoints/latest.checkpoint", "checkpoints/previous.checkpoint");

  private static final String INCOMING = "checkpoints/incoming.checkpoint";
  private static final byte[] MAGIC = "UMWELTCP".getBytes(US_ASCII);

  /** The latest one becomes the previous only when this one is safely on the disk. */
  public void write(RunFolder folder) throws IOException {
    folder.replace(INCOMING, this::encode);
    Path latest = folder.path(FILES.get(0));
    if (Files.exists(latest)) {
      Files.move(latest, folder.path(FILES.get(1)), ATOMIC_MOVE);
    }
    Files.move(folder.path(INCOMING), latest, ATOMIC_MOVE);
  }

  /** None if the file is missing or damaged. */
  static Optional<Checkpoint> read(Path path, RunPlan plan) throws IOException {
    return read(path, Optional.of(plan));
  }

  /** Where the logs stood at the newest whole checkpoint. Empty if there is none. */
  static List<Mark> marks(RunFolder folder) throws IOException {
    return newest(folder).map(Checkpoint::marks).orElse(List.of());
  }

  /** The newest whole checkpoint, without its totals and snapshot. */
  static Optional<Checkpoint> newest(RunFolder folder) throws IOException {
    for (String name : FILES) {
      Optional<Checkpoint> checkpoint = read(folder.path(name), Optional.empty());
      if (checkpoint.isPresent()) {
        return checkpoint;
      }
    }
    return Optional.empty();
  }

  /** Without a plan, the totals and the snapshot are not read. */
  private static Optional<Checkpoint> read(Path path, Optional<RunPlan> plan) throws IOException {
    if (!Files.isRegularFile(path) || Files.size(path) < MAGIC.length + 8) {
      return Optional.empty();
    }
    try (FileChannel file = FileChannel.open(path)) {
      long end = file.size() - 4;
      CheckedInputStream all =
          new CheckedInputStream(new FileRange(file, 0, end, 1 << 16), new CRC32C());
      all.transferTo(OutputStream.nullOutputStream());
      int stored = new DataInputStream(new FileRange(file, end, end + 4, 4)).readInt();
      DataInputStream in = new DataInputStream(new FileRange(file, 0, end, 1 << 16));
      if (stored != (int) all.getChecksum().getValue()
          || !Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
        return Optional.empty();
      }
      int format = in.readInt();
      if (format > RunFolder.FORMAT) {
        throw new BadInputException(path + " was written by a newer Umwelt. Resume with that one");
      }
      return Optional.of(decode(format, in, plan));
    }
  }

  private void encode(OutputStream file) throws IOException {
    CheckedOutputStream checked = new CheckedOutputStream(file, new CRC32C());
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(checked, 1 << 16));
    out.write(MAGIC);
    out.writeInt(format);
    out.writeInt(job.condition());
    out.writeInt(job.replicate());
    out.writeInt(episode);
    for (Mark mark : marks) {
      out.writeLong(mark.length());
      out.writeInt(mark.checksum());
    }
    out.writeBoolean(totals != null);
    if (totals != null) {
      totals.write(out);
      snapshot.write(out);
    }
    out.flush();
    new DataOutputStream(file).writeInt((int) checked.getChecksum().getValue());
  }

  private static Checkpoint decode(int format, DataInputStream in, Optional<RunPlan> plan)
      throws IOException {
    Job job = new Job(in.readInt(), in.readInt());
    int episode = in.readInt();
    List<Mark> marks = new ArrayList<>();
    for (Log log : Log.values()) {
      boolean absent = format == 1 && log == Log.WORLDS;
      marks.add(absent ? new Mark(0, 0) : new Mark(in.readLong(), in.readInt()));
    }
    if (!in.readBoolean() || plan.isEmpty()) {
      return new Checkpoint(format, job, episode, marks, null, WorldSnapshot.NEW);
    }
    return new Checkpoint(
        format,
        job,
        episode,
        marks,
        new Totals(plan.get(), job).read(in),
        WorldSnapshot.read(in, episode));
  }
}
