package umwelt.results.folder;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import umwelt.results.rows.RunPlan;

/** The folder that a run writes. */
public record RunFolder(Path root) implements FileSink {
  /** The version of the folder's layout, and of every file in it. */
  public static final int FORMAT = 2;

  public static final String STATUS = "run.json";
  public static final String PLAN = "plan.json";

  /** It stands in place of run.json in the folder of a fit. */
  public static final String FIT = "fit.json";

  /** What the report of a fit shows. */
  public static final String FIT_OVERVIEW = "checkpoints/overview.json";

  /** The worlds that the report of a run plays. */
  public static final String PLAYBACK = "checkpoints/playback.json";

  /** Holds the scenario, its files and the plan once more, out of the way of editing. */
  public static final String ORIGINALS = "checkpoints/originals";

  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Loaded on first use, because it is slow to start. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        JsonMapper.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();
  }

  public static ObjectMapper json() {
    return Json.MAPPER;
  }

  public Path path(String name) {
    return root.resolve(name);
  }

  public Path path(Log log) {
    return root.resolve(log.path());
  }

  public boolean holdsFit() {
    return Files.exists(path(FIT)) || Files.exists(path("checkpoints/data.json"));
  }

  public RunPlan plan() throws IOException {
    return json().readValue(path(PLAN).toFile(), RunPlan.class);
  }

  public RunStatus status() throws IOException {
    return json().readValue(path(STATUS).toFile(), RunStatus.class);
  }

  public void write(RunStatus status) throws IOException {
    replace(
        STATUS,
        out -> {
          json().writerWithDefaultPrettyPrinter().writeValue(out, status);
          out.write('\n');
        });
  }

  /**
   * Writes a file so that, whenever the power fails, either the old one or the new one is there.
   */
  @Override
  public void replace(String name, Content content) throws IOException {
    Path target = path(name);
    Path draft = path(name + ".tmp");
    try {
      try (FileChannel file = FileChannel.open(draft, CREATE, TRUNCATE_EXISTING, WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16);
        content.writeTo(out);
        out.flush();
        file.force(false);
      }
      Files.move(draft, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
    syncFolder(target.toAbsolutePath().resolveSibling(""));
  }

  /** A free name beside a file, under which to keep what someone has made of it. */
  public Path keptCopy(String name) {
    Path copy = path(name + ".changed");
    for (int number = 2; Files.exists(copy); number++) {
      copy = path(name + ".changed-" + number);
    }
    return copy;
  }

  private static void syncFolder(Path folder) {
    try (FileChannel entries = FileChannel.open(folder)) {
      entries.force(true);
    } catch (IOException unsupported) {
      // Windows cannot open a folder, and needs no such step.
    }
  }
}
