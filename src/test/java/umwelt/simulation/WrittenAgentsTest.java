package umwelt.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.report.Report;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.scenario.Passivation;
import umwelt.store.FolderEstimate;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

class WrittenAgentsTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({"none, 0", "0, 0", "3, 3", "7, 7"})
  void onlyEpisodesCsvChanges(String setting, int written) {
    Map<String, String> all = Runs.run(Runs.parse(Scenarios.MIXED), scratch).csvFiles();
    Map<String, String> sample =
        Runs.run(Runs.parse(Scenarios.MIXED, "written-agents=" + setting), scratch).csvFiles();

    assertThat(sample.remove("episodes.csv").lines())
        .containsExactlyElementsOf(
            all.remove("episodes.csv")
                .lines()
                .filter(
                    row ->
                        row.startsWith("condition")
                            || Integer.parseInt(row.split(",", -1)[4]) < written)
                .toList());
    assertThat(sample).isEqualTo(all);
  }

  @Test
  void aRunWithoutRowsIsExtendedExplainedAndReported() throws IOException {
    Path scenario =
        Files.writeString(scratch.resolve("s.conf"), Scenarios.MIXED + "written-agents = none");
    Path run = scratch.resolve("run");
    assertThat(Invocation.of(scenario, "--out", run, "--set", "episodes=5").out())
        .contains("episodes.csv holds none");

    assertThat(Invocation.of(run, "--resume", "--set", "episodes=12").exitCode()).isZero();

    Runs whole = Runs.run(Runs.parse(Scenarios.MIXED), scratch);
    assertThat(run.resolve("curves.csv"))
        .hasSameBinaryContentAs(whole.folder().resolve("curves.csv"));
    assertThat(explain(run, "--json").out())
        .isNotEmpty()
        .isEqualTo(explain(whole.folder(), "--json").out());
    assertThat(explain(run, "--replicate=0").out()).contains("has no rows in episodes.csv");
    assertThat(Invocation.of("report", run).exitCode()).isZero();
  }

  /** The large run stops its actors between rounds, and its slices split each episode. */
  @Test
  void theFirstAgentsOfAVeryLargePopulationAreThoseOfASmallOne() {
    String[] settings = {"episodes=18", "written-agents=50", "populations.learners.size=33000"};
    String maze =
        "steps = 3, world.type = t-maze, populations.learners { size = 50, learning.D.context.prior = flat }";
    assertThat(Passivation.applies(Runs.parse(maze, settings).condition(0))).isTrue();

    Runs large = Runs.run(Runs.parse(maze, settings), scratch);

    assertThat(large.csvFiles().get("episodes.csv"))
        .isEqualTo(
            Runs.run(Runs.parse(maze, "episodes=18"), scratch).csvFiles().get("episodes.csv"));
    assertThat(large.csv("curves.csv").texts("n")).contains("33000").doesNotContain("50");
  }

  @ParameterizedTest
  @ValueSource(strings = {"trace=0", "trace=all", "written-agents=none"})
  void theFolderIsWithinAFactorOfTwoOfItsEstimate(String setting) throws IOException {
    Experiment experiment =
        Runs.shipped(
            "t-maze-reversal",
            "episodes=40",
            "populations.flexible.size=400",
            "populations.stubborn.size=400",
            setting);
    Runs run = Runs.run(experiment, scratch);
    Report.of(new RunFolder(run.folder())).write();

    try (Stream<Path> files = Files.walk(run.folder())) {
      double bytes = files.mapToDouble(file -> file.toFile().length()).sum();
      assertThat(FolderEstimate.of(experiment).total()).isBetween(bytes / 2, bytes * 2);
    }
  }

  private static Invocation explain(Path run, String flag) {
    return Invocation.of("explain", run, "--population=mappers", "--agent=4", "--episode=9", flag);
  }
}
