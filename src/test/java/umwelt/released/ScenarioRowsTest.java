package umwelt.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import umwelt.simulation.Simulation;
import umwelt.testing.Runs;

class ScenarioRowsTest {
  /**
   * These take the best action. The first release wrote q's marginal in their p_ columns, and not
   * the probability that the action is drawn with.
   */
  private static final Set<String> CORRECTED =
      Set.of("cue-chaining", "frozen-lake", "prisoners-dilemma", "t-maze-typed-model", "tiger");

  static List<Path> scenarios() throws IOException {
    return Released.files("scenarios", ".conf");
  }

  @Test
  void noScenarioHasLostItsRows() throws IOException {
    Map<Path, Integer> tables = new HashMap<>();
    for (Path scenario : scenarios()) {
      tables.merge(
          scenario.getParent().getParent(),
          Released.csvNames(rowsOf(scenario)).size(),
          Integer::sum);
    }
    assertThat(tables).isEqualTo(Map.of(Released.FIRST, 37, Released.SECOND, 61));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void aReleasedScenarioGivesTheReleasedRows(Path scenario, @TempDir Path folder)
      throws IOException {
    Path released = rowsOf(scenario);
    boolean corrected = CORRECTED.contains(released.getFileName().toString());
    Simulation.load(scenario).run(folder);

    for (String file : Released.csvNames(released)) {
      Released.assertReleasedRows(
          folder.resolve(file),
          released.resolve(file),
          column -> corrected && column.startsWith("p_"));
    }
    if (corrected) {
      assertTiesShareTheProbability(
          new Runs(folder).csv("steps.csv"), new Runs(released).csv("steps.csv"));
    }
  }

  private static Path rowsOf(Path scenario) {
    return scenario.resolveSibling(scenario.getFileName().toString().replace(".conf", ""));
  }

  private static void assertTiesShareTheProbability(Runs.Rows found, Runs.Rows released) {
    for (int row = 0; row < released.size(); row++) {
      CSVRecord old = released.records().get(row);
      List<String> columns =
          old.getParser().getHeaderNames().stream()
              .filter(column -> column.startsWith("p_") && !old.get(column).isEmpty())
              .toList();
      double[] before = columns.stream().map(old::get).mapToDouble(Double::parseDouble).toArray();
      double least = Arrays.stream(before).max().orElse(0) * (1 - 1e-9);
      long ties = Arrays.stream(before).filter(p -> p >= least).count();
      boolean baseline = old.get("population").matches("random|q-learning");
      for (int a = 0; a < before.length; a++) {
        assertThat(Double.parseDouble(found.records().get(row).get(columns.get(a))))
            .isCloseTo(baseline ? before[a] : before[a] >= least ? 1.0 / ties : 0, within(1e-9));
      }
    }
  }
}
