package umwelt.simulation;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import umwelt.telemetry.Digests;
import umwelt.telemetry.FileSink;
import umwelt.telemetry.Log;
import umwelt.telemetry.LogFiles;
import umwelt.telemetry.LogFiles.Mark;
import umwelt.telemetry.RunFolder;
import umwelt.telemetry.RunPlan;

/**
 * Writes the results that follow from the logs. A file that someone has edited is kept beside the
 * new one.
 */
final class ResultFiles implements FileSink {
  private final RunFolder folder;
  private final Listener listener;
  private final Map<String, Mark> written;

  /** {@code known} tells how earlier runs left the files. */
  ResultFiles(RunFolder folder, Map<String, Mark> known, Listener listener) {
    this.folder = folder;
    this.listener = listener;
    written = new TreeMap<>(known);
  }

  /**
   * What the logs, as they stand, give for each result. It stands in where run.json does not say.
   */
  static Map<String, Mark> recomputed(RunFolder folder, RunPlan plan) throws IOException {
    Map<String, Mark> marks = new TreeMap<>();
    Digests digests =
        new Digests(
            folder,
            plan,
            (name, content) -> marks.put(name, Mark.of(content, OutputStream.nullOutputStream())));
    digests.writeResults();
    return marks;
  }

  static String keptNote(String name, Path copy) {
    return name + " had been changed. It is kept as " + copy.getFileName() + ", and written again";
  }

  @Override
  public void replace(String name, RunFolder.Content content) throws IOException {
    Mark before = written.get(name);
    Mark[] after = new Mark[1];
    folder.replace(
        name,
        out -> {
          after[0] = Mark.of(content, out);
          Path file = folder.path(name);
          boolean edited =
              Files.isRegularFile(file)
                  && (before == null ? name.endsWith(".csv") : !before.matches(file));
          if (edited && !after[0].matches(file)) {
            listener.note(keptNote(name, Files.copy(file, folder.keptCopy(name))));
          }
        });
    written.put(name, after[0]);
  }

  /** Notes how the logs that people open were left. */
  void closed(LogFiles logs) {
    Log.TABLES.forEach(log -> written.put(log.path(), logs.mark(log)));
  }

  Map<String, Mark> marks() {
    return written;
  }
}
