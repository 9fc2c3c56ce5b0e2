package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;

/**
 * The expected values come from a separate brute-force program, and the curves from 20,000 of its
 * agents.
 */
class IndependentResultsTest {
  private static final Path RESOURCES = Path.of("src/test/resources");

  static List<Path> cases() throws IOException {
    try (Stream<Path> folders = Files.list(RESOURCES.resolve("cases"))) {
      return folders.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void explainPrintsTheExpectedFigures(Path folder) throws IOException {
    Invocation explain =
        Invocation.of(
            "explain",
            folder.resolve("scenario.conf"),
            "--history",
            folder.resolve("history.json"),
            "--json");

    ObjectMapper json = new ObjectMapper();
    assertThat(explain.exitCode()).as(explain.err()).isZero();
    assertHolds(
        json.readTree(explain.out()), json.readTree(folder.resolve("expected.json").toFile()), "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"t-maze-cue-meaning", "t-maze-paper-agent", "t-maze-reversal"})
  void curvesAgreeWithinSamplingError(String name, @TempDir Path scratch) {
    Path curves = RESOURCES.resolve("curves");
    Runs.Rows actual =
        Runs.run(Experiment.load(curves.resolve(name + ".conf"), List.of(), List.of()), scratch)
            .csv("curves.csv");

    assertThat(new Runs(curves).csv(name + ".csv").records())
        .isNotEmpty()
        .allSatisfy(
            (CSVRecord expected) -> {
              Runs.Rows point =
                  actual
                      .where("episode", expected.get("episode"))
                      .where("measure", expected.get("measure"));
              double error =
                  Double.parseDouble(expected.get("sd"))
                      * Math.sqrt(1 / point.mean("n") + 1 / Double.parseDouble(expected.get("n")));
              assertThat(point.mean("mean"))
                  .isCloseTo(Double.parseDouble(expected.get("mean")), within(5 * error + 0.003));
            });
  }

  private static void assertHolds(JsonNode actual, JsonNode expected, String where) {
    if (expected.isObject()) {
      expected
          .properties()
          .forEach(
              field ->
                  assertHolds(
                      actual.path(field.getKey()), field.getValue(), where + "." + field.getKey()));
    } else if (expected.isArray()) {
      assertThat(actual.size()).as(where).isEqualTo(expected.size());
      for (int i = 0; i < expected.size(); i++) {
        assertHolds(actual.path(i), expected.get(i), where + "[" + i + "]");
      }
    } else if (expected.isNumber()) {
      assertThat(actual.asDouble(Double.NaN))
          .as(where)
          .isCloseTo(expected.asDouble(), within(1e-6));
    }
  }
}
