package umwelt.store.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.source.Numerals;
import umwelt.results.folder.FileRange;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;

/**
 * What stood in episodes.csv and steps.csv beyond the checkpoint that a run went on from. Usually
 * the run writes the same bytes again. If it does not, they were someone's edit, and are kept.
 */
public record UnconfirmedRows(RunFolder folder, RunListener listener) {
  private static final String FOLDER = "checkpoints/unconfirmed";
  private static final Pattern NAME = Pattern.compile("(.+)-from-([0-9]+)-[0-9]+");
  private static final int BLOCK = 1 << 16;

  private enum Agreement {
    SAME,
    DIFFERENT,
    NOT_REACHED
  }

  /** Call it before a log is cut back to a length. */
  public void setAside(Log log, long length) throws IOException {
    try (FileChannel file = FileChannel.open(folder.path(log))) {
      if (file.size() <= length) {
        return;
      }
      Files.createDirectories(folder.path(FOLDER));
      String stem = FOLDER + "/" + log.path() + "-from-" + length + "-";
      int number = 1;
      while (Files.exists(folder.path(stem + number))) {
        number++;
      }
      folder.replace(stem + number, new FileRange(file, length, file.size(), BLOCK)::transferTo);
    }
  }

  /**
   * Compares them with the logs. Unless the run is finished, those that it has not reached wait.
   */
  public void settle(boolean finished) throws IOException {
    if (!Files.isDirectory(folder.path(FOLDER))) {
      return;
    }
    List<Path> parts;
    try (Stream<Path> listed = Files.list(folder.path(FOLDER))) {
      parts = listed.sorted().toList();
    }
    boolean waiting = false;
    for (Path part : parts) {
      Matcher name = NAME.matcher(part.getFileName().toString());
      if (!name.matches() || settle(part, name.group(1), Long.parseLong(name.group(2)), finished)) {
        Files.delete(part);
      } else {
        waiting = true;
      }
    }
    if (!waiting) {
      Files.delete(folder.path(FOLDER));
    }
  }

  private boolean settle(Path part, String name, long start, boolean finished) throws IOException {
    try (FileChannel log = FileChannel.open(folder.path(name))) {
      Agreement match = compare(new FileRange(log, start, log.size(), BLOCK), part);
      if (match == Agreement.NOT_REACHED && !finished) {
        return false;
      }
      if (match != Agreement.SAME) {
        Path copy = folder.keptCopy(name);
        folder.replace(
            copy.getFileName().toString(),
            out -> {
              new FileRange(log, 0, Math.min(start, log.size()), BLOCK).transferTo(out);
              Files.copy(part, out);
            });
        listener.note(ResultFiles.keptNote(name, copy));
      }
      return true;
    }
  }

  private static Agreement compare(InputStream written, Path part) throws IOException {
    BufferedReader now = new BufferedReader(new InputStreamReader(written, ISO_8859_1));
    try (BufferedReader earlier = Files.newBufferedReader(part, ISO_8859_1)) {
      for (String line = earlier.readLine(), next; line != null; line = next) {
        next = earlier.readLine();
        String row = now.readLine();
        if (row == null) {
          return Agreement.NOT_REACHED;
        }
        // A killed run may end in half a row.
        if (!(next == null ? row.startsWith(line) : row.equals(line)) && !sameNumbers(line, row)) {
          return Agreement.DIFFERENT;
        }
      }
      return Agreement.SAME;
    }
  }

  /** The last digits may differ, since another release may have written the earlier row. */
  private static boolean sameNumbers(String one, String other) {
    String[] cells = one.split(",", -1);
    String[] others = other.split(",", -1);
    return cells.length == others.length
        && IntStream.range(0, cells.length)
            .allMatch(
                i ->
                    cells[i].equals(others[i])
                        || Math.abs(Numerals.parseOrNaN(cells[i]) - Numerals.parseOrNaN(others[i]))
                            <= 1e-9);
  }
}
