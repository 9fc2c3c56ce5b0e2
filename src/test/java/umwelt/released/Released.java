package umwelt.released;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import umwelt.cli.Invocation;

/** The fixtures that the releases wrote, and ways to compare with them. */
public final class Released {
  static final Path FIRST = Path.of("src/test/resources/released");
  static final Path SECOND = FIRST.resolve("second");

  /** How far the last digits of a number may move. */
  static final double ROUNDING = 1e-9;

  /** A search turns a change in the last digits into a larger one in its estimates. */
  static final double SEARCH = 1e-4;

  private Released() {}

  /** A list that each release has added to. */
  public static List<String> lines(String file) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Path list : find(file)) {
      lines.addAll(Files.readAllLines(list));
    }
    return lines;
  }

  /** The file or folder of that name in each release that has one. */
  static List<Path> find(String name) {
    List<Path> found =
        Stream.of(FIRST, SECOND).map(each -> each.resolve(name)).filter(Files::exists).toList();
    assertThat(found).as(name).isNotEmpty();
    return found;
  }

  /** The files with this ending in a folder of every release. */
  static List<Path> files(String folder, String ending) throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path each : find(folder)) {
      try (Stream<Path> files = Files.list(each)) {
        files.filter(file -> file.toString().endsWith(ending)).sorted().forEach(found::add);
      }
    }
    return found;
  }

  /** Copies a stored run into a new folder under {@code parent}. */
  public static Path copyOfRun(String name, Path parent) throws IOException {
    return copy("runs/" + name, parent);
  }

  static Path copy(String name, Path parent) throws IOException {
    Path source = find(name).get(0);
    Path copy = parent.resolve(source.getFileName());
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(source.relativize(file).toString()));
      }
    }
    return copy;
  }

  static Invocation succeed(Object... arguments) {
    Invocation invocation = Invocation.of(arguments);
    assertThat(invocation.exitCode()).as(invocation.err()).isZero();
    return invocation;
  }

  /** The same columns in the same order, the same text, and numbers within rounding. */
  static void assertSameRows(Path found, Path released, Predicate<String> corrected)
      throws IOException {
    assertSameCells(found, cells(found), cells(released), corrected, ROUNDING);
  }

  /** As above, but a curve that ends where it began must now have no episode of arrival. */
  static void assertReleasedRows(Path found, Path released, Predicate<String> corrected)
      throws IOException {
    List<List<String>> wanted = new ArrayList<>(cells(released));
    int arrival = wanted.get(0).indexOf("episodes_to_criterion");
    for (int row = 1; arrival >= 0 && row < wanted.size(); row++) {
      List<String> cells = new ArrayList<>(wanted.get(row));
      if (isFlat(cells, wanted.get(0), found.resolveSibling("curves.csv"))) {
        cells.set(arrival, "");
        wanted.set(row, cells);
      }
    }
    assertSameCells(found, cells(found), wanted, corrected, ROUNDING);
  }

  /** Its criterion is the level at which it began and ended, and not one from the scenario. */
  private static boolean isFlat(List<String> summary, List<String> header, Path curves)
      throws IOException {
    List<Double> means =
        cells(curves).stream()
            .filter(
                row -> List.of(row.get(0), row.get(1), row.get(3)).equals(summary.subList(0, 3)))
            .map(row -> number(row.get(5)))
            .filter(mean -> !mean.isNaN())
            .toList();
    double criterion = number(summary.get(header.indexOf("criterion")));
    return means.size() > 1
        && means.get(0) == criterion
        && means.get(means.size() - 1) == criterion;
  }

  /** The first row of each is its header. */
  static void assertSameCells(
      Path found,
      List<List<String>> got,
      List<List<String>> wanted,
      Predicate<String> corrected,
      double tolerance) {
    assertThat(got.get(0)).as("the header of %s", found).isEqualTo(wanted.get(0));
    assertThat(got).as("%s", found).hasSameSizeAs(wanted);
    for (int row = 1; row < wanted.size(); row++) {
      for (int column = 0; column < wanted.get(0).size(); column++) {
        String name = wanted.get(0).get(column);
        if (!corrected.test(name)) {
          assertSame(
              name + " in row " + row + " of " + found,
              got.get(row).get(column),
              wanted.get(row).get(column),
              tolerance);
        }
      }
    }
  }

  /** The same text, or numbers that are close. */
  static void assertSame(String what, String found, String released, double tolerance) {
    if (!released.equals(found)) {
      assertThat(number(found))
          .as("%s is %s, and was %s", what, found, released)
          .isNotNaN()
          .isCloseTo(number(released), within(tolerance));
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

  static List<List<String>> cells(Path file) throws IOException {
    try (CSVParser parser = CSVParser.parse(file, UTF_8, CSVFormat.RFC4180)) {
      return parser.stream().map(CSVRecord::toList).toList();
    }
  }
}
