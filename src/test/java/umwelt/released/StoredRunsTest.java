package umwelt.released;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.released.Released.succeed;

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
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.simulation.Simulation;
import umwelt.testing.Runs;

/** Folders that a released jar left finished, interrupted or killed. */
class StoredRunsTest {
  @TempDir Path scratch;

  static Stream<String> runs() {
    return Stream.of("grid", "model", "village")
        .flatMap(
            world ->
                Stream.of("finished", "interrupted", "killed").map(state -> world + "-" + state));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void itResumesToTheReleasedFiles(String name) throws IOException {
    Path folder = Released.copyOfRun(name, scratch);
    assertThat(succeed("run", folder, "--resume").err()).contains("Resuming after");

    Path finished = Released.find("runs/" + name.replaceFirst("-.*", "-finished")).get(0);
    assertThat(Released.csvNames(folder)).containsAll(Released.csvNames(finished));
    for (String file : Released.csvNames(finished)) {
      Released.assertReleasedRows(folder.resolve(file), finished.resolve(file), column -> false);
    }
    assertThat(folder).isDirectoryNotContaining("glob:**.changed*");
  }

  @ParameterizedTest
  @MethodSource("runs")
  void itGrowsAsIfItHadBeenLongerFromTheStart(String name) throws IOException {
    Path folder = Released.copyOfRun(name, scratch);
    Path anew = scratch.resolve("anew");
    succeed(folder.resolve("scenario.conf"), "--set", "episodes=6", "--out", anew);
    succeed("run", folder, "--resume");
    succeed("run", folder, "--resume", "--set", "episodes=6");

    assertThat(count(folder, "/timings/rows")).isEqualTo(count(folder, "/plannedRows") / 3);
    for (String file : List.of("episodes.csv", "steps.csv", "curves.csv", "summary.csv")) {
      Released.assertSameRows(folder.resolve(file), anew.resolve(file), column -> false);
    }
    assertThat(folder).isDirectoryNotContaining("glob:**.changed*");
  }

  /** Only a replicate that is finished can be exported. */
  static Stream<String> runsPastTheirFirstReplicate() {
    return runs().filter(name -> !name.equals("village-interrupted"));
  }

  @Test
  void oneLeftInItsFirstReplicateIsReportedAndExplained() throws IOException {
    reportAndExplain(Released.copyOfRun("village-interrupted", scratch), "learners", 1);
  }

  @ParameterizedTest
  @MethodSource("runsPastTheirFirstReplicate")
  void itIsReportedExplainedAndExportedAsItStands(String name) throws IOException {
    Path folder = Released.copyOfRun(name, scratch);
    String population = name.startsWith("grid") ? "mappers" : "learners";

    reportAndExplain(folder, population, 4);
    String exported = succeed("export", folder, "--population", population).out();
    assertThat(Runs.parseModel("m.json", exported).learnedSlots()).isNotEmpty();
  }

  private static void reportAndExplain(Path folder, String population, int episode) {
    succeed("report", folder);
    assertThat(folder.resolve("report.html")).content().contains(population, "\"omissions\":[]");
    assertThat(
            succeed(
                    "explain",
                    folder,
                    "--population",
                    population,
                    "--agent",
                    1,
                    "--episode",
                    episode)
                .out())
        .contains("matches its row");
  }

  @Test
  void aSweepLeftInTheMiddleOfAJobGoesOnFromItsCheckpoint() throws IOException {
    Path folder = Released.copyOfRun("mixed-interrupted", scratch);
    long rowsBefore = count(folder, "/rows");
    succeed("report", folder);
    assertThat(folder.resolve("report.html")).content().contains("mappers");
    Simulation.load(folder.resolve("scenario.conf")).run(scratch.resolve("anew"));
    Simulation.load(folder.resolve("scenario.conf")).resume().run(folder);

    long planned = count(folder, "/plannedRows");
    assertThat(rowsBefore).isPositive().isLessThan(planned);
    assertThat(count(folder, "/timings/rows")).isEqualTo(planned - rowsBefore);
    assertThat(new Runs(folder).csvFiles()).isEqualTo(new Runs(scratch.resolve("anew")).csvFiles());
  }

  /** Its episodes.csv has half of the agents, and its steps.csv one world in three. */
  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void aRuleWorldGainsTheTablesOfAllItsWorlds(int episodes) throws IOException {
    Path folder = Released.copyOfRun("pond-finished", scratch);
    Path anew = scratch.resolve("anew");
    succeed(folder.resolve("scenario.conf"), "--set", "episodes=" + episodes, "--out", anew);
    List<String> curves = Files.readAllLines(folder.resolve("step-curves.csv"));

    succeed("run", folder, "--resume", "--set", "episodes=" + episodes);

    assertThat(new Runs(folder).csvFiles())
        .containsKey("worlds.csv")
        .isEqualTo(new Runs(anew).csvFiles());
    assertThat(Files.readAllLines(folder.resolve("step-curves.csv")))
        .containsAll(curves.subList(0, episodes == 3 ? curves.size() : 9));
    assertThat(count(folder, "/timings/rows")).isEqualTo(12L * (episodes - 3));
    assertThat(folder).isDirectoryNotContaining("glob:**.changed*");
  }

  /** The release let its rules read a reward at the first step. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aRunWhoseResultsAreCorrectedStartsAgain(int episodes) throws IOException {
    Path folder = Released.copyOfRun("wages-finished", scratch);
    Map<String, String> old = new Runs(folder).csvFiles();
    assertThat(Invocation.of("explain", folder, "--episode", 2).err())
        .contains("corrects its results", "--resume");

    assertThat(succeed("run", folder, "--resume", "--set", "episodes=" + episodes).err())
        .contains("It starts again");

    assertThat(new Runs(folder).episodes().numbers("money")).hasSize(episodes).containsOnly(2);
    for (String file : List.of("episodes.csv", "steps.csv", "curves.csv")) {
      assertThat(folder.resolve(file + ".changed")).hasContent(old.get(file));
    }
    assertThat(succeed("run", folder, "--resume").err()).doesNotContain("starts again");
  }

  private static long count(Path folder, String pointer) throws IOException {
    JsonNode status = new ObjectMapper().readTree(folder.resolve("run.json").toFile());
    return status.requiredAt(pointer).asLong();
  }
}
