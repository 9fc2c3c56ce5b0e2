package umwelt.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

class ReproducibilityTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void neitherThreadsNorTracingChangeAByte(boolean redeal) {
    String deal = "world.redeal=" + redeal;
    Map<String, String> plain = Runs.run(Runs.parse(Scenarios.MIXED, deal), scratch, 1).csvFiles();
    Map<String, String> traced =
        Runs.run(Runs.parse(Scenarios.MIXED, deal, "trace=all"), scratch, 3).csvFiles();

    assertThat(Runs.run(Runs.parse(Scenarios.MIXED, deal), scratch, 8).csvFiles()).isEqualTo(plain);
    assertThat(traced.remove("steps.csv").lines()).hasSize(1 + 2 * 2 * 12 * 14 * 5);
    assertThat(plain).containsAllEntriesOf(traced);
  }

  @Test
  void theMazeIsTheSameOnOneThreadAndOnEight() {
    String[] smaller = {"populations.flexible.size=150", "populations.stubborn.size=150"};

    assertThat(Runs.run(Runs.shipped("t-maze-reversal", smaller), scratch, 8).csvFiles())
        .isEqualTo(Runs.run(Runs.shipped("t-maze-reversal", smaller), scratch, 1).csvFiles());
  }

  @Test
  void theHighBitsOfASeedCount() {
    List<String> results =
        Stream.of(1L, 1 + (1L << 32), 1 + (1L << 48), 1 + (1L << 62), 1 + (1L << 63))
            .map(seed -> Runs.shipped("t-maze-paper", "seed=" + seed, "populations.paper.size=10"))
            .map(experiment -> Runs.run(experiment, scratch).csvFiles().get("episodes.csv"))
            .toList();

    assertThat(results).doesNotHaveDuplicates();
  }

  @Test
  void aConditionHasTheRowsThatItWouldHaveAlone() {
    Runs.Rows swept =
        Runs.run(Runs.parse(Scenarios.MIXED), scratch).episodes().where("condition", 1);
    Runs.Rows alone =
        Runs.run(Runs.parse(Scenarios.MIXED, "populations.mappers.learning.retention=1"), scratch)
            .episodes();

    assertThat(swept.texts("surprise")).hasSize(2 * 12 * 14).isEqualTo(alone.texts("surprise"));
  }
}
