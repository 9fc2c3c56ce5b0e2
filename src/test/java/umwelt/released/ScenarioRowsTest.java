package umwelt.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.simulation.Simulation;

class ScenarioRowsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cue-chaining",
        "foraging",
        "frozen-lake",
        "mapping",
        "prisoners-dilemma",
        "social-learning",
        "t-maze-cue-meaning",
        "t-maze-paper",
        "t-maze-reversal",
        "t-maze-sweep",
        "t-maze-typed-model",
        "tiger"
      })
  void aReleasedScenarioGivesTheReleasedRows(String name, @TempDir Path folder) throws IOException {
    Path released = Released.FOLDER.resolve("scenarios").resolve(name);
    Simulation.load(released.resolveSibling(name + ".conf")).run(folder);

    assertThat(Released.csvNames(released)).contains("episodes.csv", "steps.csv", "summary.csv");
    for (String file : Released.csvNames(released)) {
      Released.assertSameRows(folder.resolve(file), released.resolve(file), column -> false);
    }
  }
}
