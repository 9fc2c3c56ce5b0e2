package umwelt.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import umwelt.engine.failure.RunEnd;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.simulation.Run;

/** Small real runs, and their CSV files as an independent parser reads them. */
final class Runs {
  static final String MAZE =
      """
      name = Maze
      episodes = 12
      steps = 3
      trace = 2
      world { type = t-maze, changes = [ { episode = 7, right-probability = 0.05 } ] }
      populations.keen {
        size = 20
        preferences.reward { reward = 2, loss = -4 }
        planning.precision { uniform = [1, 4] }
        learning.D.context { prior = flat, strength = 1 }
      }
      populations.lost { size = 10, type = random }
      """;

  private Runs() {}

  /** It will write to {@code home/run}. */
  static Run prepare(Path home, String scenario) throws IOException {
    Path file = Files.writeString(Files.createDirectories(home).resolve("test.conf"), scenario);
    return new Run(Experiment.load(file, List.of(), List.of()), home.resolve("run"), 1);
  }

  static RunFolder finished(Path home, String scenario) throws IOException {
    assertThat(prepare(home, scenario).execute()).isInstanceOf(RunEnd.Finished.class);
    return new RunFolder(home.resolve("run"));
  }

  /** The rows that have the given values, which alternate with their columns' names. */
  static List<CSVRecord> rows(RunFolder folder, String file, String... wanted) throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    try (CSVParser parser = CSVParser.parse(folder.path(file), UTF_8, format)) {
      List<CSVRecord> rows = parser.stream().filter(row -> has(row, wanted)).toList();
      assertThat(rows).as("%s where %s", file, List.of(wanted)).isNotEmpty();
      return rows;
    }
  }

  static double[] column(List<CSVRecord> rows, String name) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row.get(name))).toArray();
  }

  private static boolean has(CSVRecord row, String[] wanted) {
    for (int i = 0; i < wanted.length; i += 2) {
      if (!row.get(wanted[i]).equals(wanted[i + 1])) {
        return false;
      }
    }
    return true;
  }
}
