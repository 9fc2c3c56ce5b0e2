package umwelt.store.files;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import umwelt.results.folder.FileSink;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles;
import umwelt.results.folder.LogFiles.Mark;
import umwelt.results.folder.RunFolder;
import umwelt.results.statistics.DerivedCsvFiles;

/**
 * Writes the results that follow from the logs. A file that someone has edited is kept beside the
 * new one.
 */
public final class ResultFiles implements FileSink {
  private final RunFolder folder;
  private final RunListener listener;
  private final Map<String, Mark> written;

  /** {@code known} tells how earlier runs left the files. */
  public ResultFiles(RunFolder folder, Map<String, Mark> known, RunListener listener) {
    this.folder = folder;
    this.listener = listener;
    written = new TreeMap<>(known);
  }

  /**
   * What the logs, as they stand, give for each result. It stands in where run.json does not say.
   */
  public static Map<String, Mark> recomputed(RunFolder folder, int format) throws IOException {
    Map<String, Mark> marks = new TreeMap<>();
    DerivedCsvFiles derived =
        new DerivedCsvFiles(
            folder,
            folder.plan(),
            format,
            (name, content) -> marks.put(name, Mark.of(content, OutputStream.nullOutputStream())));
    derived.writeResults();
    return marks;
  }

  public static String keptNote(String name, Path copy) {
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
  public void closed(LogFiles logs) {
    Log.TABLES.forEach(log -> written.put(log.path(), logs.mark(log)));
  }

  public Map<String, Mark> marks() {
    return written;
  }
}
