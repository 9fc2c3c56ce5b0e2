package umwelt.released;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import umwelt.cli.Invocation;
import umwelt.simulation.Simulation;
import umwelt.testing.Runs;

/** Folders that the released jar left finished, interrupted or killed. */
class StoredRunsTest {
  @TempDir Path scratch;

  static Stream<String> runs() {
    return Stream.of("grid", "model")
        .flatMap(
            world ->
                Stream.of("finished", "interrupted", "killed").map(state -> world + "-" + state));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void itResumesToTheReleasedFiles(String name) throws IOException {
    Path folder = Released.copyOfRun(name, scratch);
    assertThat(succeed("run", folder, "--resume").err()).contains("Resuming after");

    Path finished = Released.FOLDER.resolve("runs/" + name.replaceFirst("-.*", "-finished"));
    assertThat(Released.csvNames(folder)).containsAll(Released.csvNames(finished));
    for (String file : Released.csvNames(finished)) {
      Released.assertSameRows(folder.resolve(file), finished.resolve(file), column -> false);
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

  @ParameterizedTest
  @MethodSource("runs")
  void itIsReportedExplainedAndExportedAsItStands(String name) throws IOException {
    Path folder = Released.copyOfRun(name, scratch);
    String population = name.startsWith("grid") ? "mappers" : "learners";

    succeed("report", folder);
    assertThat(folder.resolve("report.html")).content().contains(population, "\"omissions\":[]");
    assertThat(
            succeed("explain", folder, "--population", population, "--agent", 1, "--episode", 4)
                .out())
        .contains("matches its row");
    String exported = succeed("export", folder, "--population", population).out();
    assertThat(Runs.parseModel("m.json", exported).learnedSlots()).isNotEmpty();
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

  private static long count(Path folder, String pointer) throws IOException {
    JsonNode status = new ObjectMapper().readTree(folder.resolve("run.json").toFile());
    return status.requiredAt(pointer).asLong();
  }

  private static Invocation succeed(Object... arguments) {
    Invocation invocation = Invocation.of(arguments);
    assertThat(invocation.exitCode()).as(invocation.err()).isZero();
    return invocation;
  }
}
