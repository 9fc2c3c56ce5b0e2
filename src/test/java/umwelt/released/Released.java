package umwelt.released;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The fixtures that the first release wrote, and ways to compare with them. */
public final class Released {
  public static final Path FOLDER = Path.of("src/test/resources/released");

  private Released() {}

  public static List<String> lines(String file) throws IOException {
    return Files.readAllLines(FOLDER.resolve(file));
  }

  /** Copies a stored run into a new folder under {@code parent}. */
  public static Path copyOfRun(String name, Path parent) throws IOException {
    Path source = FOLDER.resolve("runs").resolve(name);
    Path copy = parent.resolve(name);
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(source.relativize(file).toString()));
      }
    }
    return copy;
  }

  /** The same columns in the same order, the same text, and numbers within 1e-9. */
  static void assertSameRows(Path found, Path released, Predicate<String> corrected)
      throws IOException {
    List<List<String>> wanted = cells(released);
    List<List<String>> got = cells(found);
    assertThat(got.get(0)).as("the header of %s", found).isEqualTo(wanted.get(0));
    assertThat(got).as("%s", found).hasSameSizeAs(wanted);
    for (int row = 1; row < wanted.size(); row++) {
      for (int column = 0; column < wanted.get(0).size(); column++) {
        String name = wanted.get(0).get(column);
        String want = wanted.get(row).get(column);
        String have = got.get(row).get(column);
        if (!want.equals(have) && !corrected.test(name)) {
          assertThat(number(have))
              .as("%s in row %d of %s was %s", name, row, found, want)
              .isNotNaN()
              .isCloseTo(number(want), within(1e-9));
        }
      }
    }
  }

  static List<String> csvNames(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".csv"))
          .toList();
    }
  }

  private static double number(String cell) {
    try {
      return Double.parseDouble(cell);
    } catch (NumberFormatException text) {
      return Double.NaN;
    }
  }

  private static List<List<String>> cells(Path file) throws IOException {
    try (CSVParser parser = CSVParser.parse(file, UTF_8, CSVFormat.RFC4180)) {
      return parser.stream().map(CSVRecord::toList).toList();
    }
  }
}
