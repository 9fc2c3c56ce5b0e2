package umwelt.scenario.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Text;
import umwelt.formats.table.Workbook;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Reads what users hand us, and what the jar brings with it. */
public final class InputFiles {
  private static final int LARGEST = 512 << 20;

  /** Decoding and parsing hold a file several times over. */
  private static final int HEAP_PER_BYTE = 10;

  private InputFiles() {}

  public static String text(Path file) {
    byte[] bytes = bytes(file);
    try {
      return Text.decode(bytes);
    } catch (BadInputException fault) {
      throw fault.at(file.toString());
    }
  }

  /**
   * The text of a table, which may be a sheet of a workbook.
   *
   * @param sheet null for the only one
   * @param key the setting that chooses a sheet, for messages
   */
  public static String table(Path file, @Nullable String sheet, String key) {
    return table(file.toString(), bytes(file), sheet, key);
  }

  static String table(String name, byte[] bytes, @Nullable String sheet, String key) {
    try {
      return Workbook.is(bytes) ? Workbook.text(bytes, sheet, key) : Text.decode(bytes);
    } catch (BadInputException fault) {
      throw fault.at(name);
    }
  }

  /** Whether two files are the same, but for the encoding and the line ends of a text. */
  public static boolean same(Path one, Path other) {
    return same(bytes(one), bytes(other));
  }

  static boolean same(byte[] one, byte[] other) {
    try {
      return Arrays.equals(one, other) || Text.decode(one).equals(Text.decode(other));
    } catch (BadInputException notText) {
      return false;
    }
  }

  public static byte[] bytes(Path file) {
    try {
      if (!Files.isRegularFile(file)) {
        throw new BadInputException(file + ": " + whyMissing(file));
      }
      double size = (double) Files.size(file);
      if (size > LARGEST) {
        throw new BadInputException(file + ": a file may have 512 MB at most");
      }
      if (size * HEAP_PER_BYTE > (double) HeapBudget.total()) {
        throw new BadInputException(
            file
                + ": reading its "
                + Numbers.count(size, "byte")
                + " needs more memory. Start Java with "
                + HeapBudget.flagFor(size * HEAP_PER_BYTE));
      }
      return Files.readAllBytes(file);
    } catch (AccessDeniedException denied) {
      throw new BadInputException(file + ": you have no permission to read it");
    } catch (IOException fault) {
      throw new BadInputException(file + ": cannot be read: " + fault.getMessage());
    }
  }

  /** A path typed in a scenario, with either kind of slash and either way of storing accents. */
  public static Path resolve(Path folder, String typed) {
    if (typed.chars().anyMatch(Character::isISOControl)) {
      throw new BadInputException(
          "a backslash is an escape here. Write paths with / in place of \\");
    }
    try {
      String slashed = typed.replace('\\', '/');
      Path file = folder.resolve(slashed);
      Path decomposed = folder.resolve(Normalizer.normalize(slashed, Normalizer.Form.NFD));
      return !Files.exists(file) && Files.exists(decomposed) ? decomposed : file;
    } catch (InvalidPathException unfit) {
      throw new BadInputException(
          typed + ": this system's locale cannot spell that name. Run with LC_ALL=C.UTF-8");
    }
  }

  /** A file from the jar's conf or scenarios folder. */
  public static Optional<byte[]> bundled(String path) {
    try (InputStream in = InputFiles.class.getResourceAsStream("/umwelt/" + path)) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  private static String whyMissing(Path file) throws IOException {
    if (Files.exists(file)) {
      return Files.isDirectory(file) ? "this is a folder, not a file" : "this is not a plain file";
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || !Files.isReadable(folder)) {
      return "no such file";
    }
    try (Stream<Path> beside = Files.list(folder)) {
      List<String> names = beside.limit(1000).map(path -> path.getFileName().toString()).toList();
      String advice = Names.advice(String.valueOf(file.getFileName()), names);
      return advice.startsWith("Did") ? "no such file. " + advice : "no such file";
    }
  }
}
