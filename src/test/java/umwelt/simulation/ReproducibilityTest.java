package umwelt.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.scenario.Experiment;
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

  /** An agent that has seen a move forbidden no longer plans to try it. */
  @Test
  void forbiddenMovesAreRememberedAcrossAResume() throws IOException {
    String moves =
        """
        factor place: a, b, c
        actions: next, jump
        place starts a
        when action is next and place is a, place becomes b
        when action is next and place is b, place becomes c
        when action is jump, place becomes a
        modality seen: a, b, c
        seen is the place
        """;
    Files.writeString(scratch.resolve("m.model"), moves);
    Files.writeString(
        scratch.resolve("w.world"),
        "model \"m.model\"\n"
            + moves
            + "when place is b, the agent cannot jump\nmeasure far: place is c\n");
    Path scenario =
        Files.writeString(
            scratch.resolve("s.conf"),
            """
            episodes = 4, steps = 4, trace = all
            world { type = rules, file = w.world }
            populations.p { size = 20, planning.novelty = true, learning.B.place.prior = flat }
            """);
    Path resumed = scratch.resolve("resumed");
    Invocation.of(scenario, "--out", resumed, "--set", "episodes=2");

    assertThat(Invocation.of(resumed, "--resume", "--set", "episodes=4").exitCode()).isZero();

    assertThat(new Runs(resumed).csvFiles())
        .isEqualTo(Runs.run(Experiment.load(scenario, List.of(), List.of()), scratch).csvFiles());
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
