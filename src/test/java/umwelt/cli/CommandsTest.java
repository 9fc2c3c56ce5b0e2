package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

class CommandsTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scenarios/t-maze-paper.conf --set populations.paper.szie=2 | Did you mean size?",
        "chek x.conf | Did you mean check?",
        "scenarios/t-maze-papr.conf | Did you mean t-maze-paper.conf?",
        "run scenarios/t-maze-paper.conf --thread 2 | --threads",
        "scenarios/t-maze-paper.conf --threads 0 | --threads must lie between",
        "scenarios/t-maze-paper.conf --seed 1.5 | not a whole number",
        "scenarios/t-maze-paper.conf --set populations.paper.size=90000000 | -Xmx",
        "scenarios/t-maze-paper.conf --workers 2 | Add --listen",
        "scenarios/t-maze-paper.conf --listen 192.0.2.1:2551 | --insecure",
        "scenarios/t-maze-paper.conf --listen 2551 | HOST:PORT",
        "explain scenarios/t-maze-paper.conf | --history",
        "explain scenarios --episode 1 | not a run folder",
        "init t-maze-reversl | Did you mean t-maze-reversal?"
      })
  void badInputIsRefusedWithTheMend(String line, String mend) {
    Invocation refused = Invocation.of((Object[]) line.split(" ", -1));

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains(mend).doesNotContain("Exception");
    assertThat(refused.out()).isEmpty();
  }

  @Test
  void initListsEveryShippedScenario() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("scenarios"))) {
      assertThat(
              files
                  .map(file -> Path.of("scenarios").relativize(file).toString().replace('\\', '/'))
                  .filter(name -> name.matches("(?!studies/.*-sweep).*\\.conf")))
          .containsExactlyInAnyOrderElementsOf(
              InitCommand.EXAMPLES.stream().map(name -> name + ".conf").toList());
    }
    assertThat(Invocation.of("init").out())
        .contains(InitCommand.EXAMPLES.stream().map(name -> name.replaceFirst(".*/", "")).toList());
  }

  @Test
  void checkPrintsSizesAndCost() {
    assertThat(Invocation.of("check", "scenarios/t-maze-paper.conf").out())
        .contains("8 joint states", "16 policies, through 4 distinct beliefs", "20,000 decisions");
    assertThat(Invocation.of("check", "scenarios/t-maze.model").out())
        .contains("valid model", "64 policies");
  }

  @ParameterizedTest
  @CsvSource({
    "24, 0.7, per-step, true",
    "24, 0.7, per-modality, false",
    "24, 1, per-step, false",
    "6, 0.7, per-step, false"
  })
  void checkAdvisesOnlyWhereJointOutcomesAreCostly(
      int size, double accuracy, String gain, boolean advised) throws IOException {
    double[][] sense = new double[size][size];
    double[][][] moves = new double[size][size][2];
    double[] start = new double[size];
    for (int state = 0; state < size; state++) {
      for (int outcome = 0; outcome < size; outcome++) {
        sense[outcome][state] = outcome == state ? accuracy : (1 - accuracy) / (size - 1);
      }
      moves[state][state][0] = 1;
      moves[(state + 1) % size][state][1] = 1;
      start[state] = 1.0 / size;
    }
    new ObjectMapper()
        .writeValue(
            scratch.resolve("ring.json").toFile(),
            Map.of(
                "A",
                List.of(sense, sense, sense),
                "B",
                new Object[] {moves},
                "C",
                new double[3][size],
                "D",
                List.of(start)));
    Path scenario =
        Files.writeString(
            scratch.resolve("ring.conf"),
            """
            episodes = 1, steps = 3
            world { type = model, file = ring.json }
            populations.agents { size = 1, planning.information-gain = %s }
            """
                .formatted(gain));

    String out = Invocation.of("check", scenario).out();

    assertThat(out).contains("valid scenario");
    assertThat(out.contains("advice")).isEqualTo(advised);
    assertThat(out.contains("up to 13,824 joint outcomes")).isEqualTo(advised);
  }

  @Test
  void explainShowsThePapersTableByLabel() throws IOException {
    Path history =
        Files.writeString(
            scratch.resolve("h.json"),
            "{\"observations\": [[\"center\", \"none\", \"right\"]], \"actions\": []}");

    assertThat(Invocation.of("explain", "scenarios/t-maze-paper.conf", "--history", history).out())
        .containsPattern("center, center .* 0.023\n")
        .containsPattern("cue, cue .* 0.091\n")
        .contains("context: right 0.500, left 0.500");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void explainReplaysAnAgentThatWasNotTraced(boolean redeal) throws IOException {
    String deal = "world.redeal=" + redeal;
    Path run = Runs.run(Runs.parse(Scenarios.MIXED, deal, "trace=0"), scratch).folder();
    Runs.Rows steps =
        Runs.run(Runs.parse(Scenarios.MIXED, deal, "trace=all"), scratch)
            .csv("steps.csv")
            .where("condition", 1)
            .where("replicate", 1)
            .where("episode", 9)
            .where("population", "mappers")
            .where("agent", 7);

    Invocation explain =
        Invocation.of(
            "explain",
            run,
            "--condition",
            1,
            "--replicate",
            1,
            "--population",
            "mappers",
            "--agent",
            7,
            "--episode",
            9,
            "--json");

    JsonNode replayed = new ObjectMapper().readTree(explain.out()).path("steps");
    for (int step = 0; step < 4; step++) {
      JsonNode up = replayed.path(step).path("by_action").path(0);
      assertThat(up.path("probability").asDouble())
          .isEqualTo(steps.where("step", step + 1).mean("p_up"));
      assertThat(
              up.path("risk").asDouble()
                  + up.path("ambiguity").asDouble()
                  - up.path("novelty").asDouble())
          .isCloseTo(steps.where("step", step + 1).mean("G_up"), within(1e-9));
    }
  }

  @Test
  void explainNoticesAnEditedRun() throws IOException {
    Path run = Runs.run(Runs.shipped("t-maze-paper", "populations.paper.size=3"), scratch).folder();
    Path scenario = run.resolve("scenario.conf");
    Files.writeString(
        scenario,
        Files.readString(scenario)
            .replace("right-probability = 0.5", "right-probability = 0.6")
            .replace("cue-validity = 1", "cue-validity = 0.7")
            .replace("reward-probability = 0.98", "reward-probability = 0.9"));

    Invocation original = Invocation.of("explain", run, "--episode", 1);
    assertThat(original.out()).contains("matches its row");
    assertThat(original.err()).contains("scenario.conf has been edited");

    // The first release kept no originals.
    Files.delete(run.resolve("checkpoints/originals/scenario.conf"));
    assertThat(
            Stream.of(1, 2, 3, 4)
                .map(episode -> Invocation.of("explain", run, "--episode", episode)))
        .anyMatch(explain -> explain.exitCode() == 1 && explain.err().contains("does not match"));
  }

  @Test
  void exportedCountsStartALaterRun() throws IOException {
    List<String> few = List.of("populations.learners.size=100", "episodes=60");
    Runs first = Runs.run(Runs.shipped("t-maze-cue-meaning", few.toArray(String[]::new)), scratch);
    Path model = scratch.resolve("learned.json");
    assertThat(Invocation.of("export", first.folder(), "--agent", 3, "--out", model).exitCode())
        .isZero();

    Runs later =
        Runs.run(
            Runs.parse(
                "steps = 3, world.type = t-maze, populations.p.size = 1",
                "populations.p.learning.rate=0",
                "populations.p.model=" + model),
            scratch);

    assertThat(later.episodes().mean("model_error"))
        .isCloseTo(
            first.episodes().where("agent", 3).where("episode", 60).mean("model_error"),
            within(1e-12));
    JsonNode mean = new ObjectMapper().readTree(Invocation.of("export", first.folder()).out());
    double counted = 0;
    for (JsonNode outcome : mean.path("pA").path(2)) {
      for (JsonNode location : outcome) {
        counted += location.path(0).asDouble() + location.path(1).asDouble();
      }
    }
    assertThat(counted).isCloseTo(16 * 0.25 + 60 * 3, within(1e-9));
  }
}
