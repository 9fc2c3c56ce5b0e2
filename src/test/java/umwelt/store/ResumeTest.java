package umwelt.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.engine.failure.RunEnd;
import umwelt.model.BadInputException;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.simulation.Run;
import umwelt.store.files.RunListener;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

class ResumeTest {
  /** Enough jobs that the run cannot be over by the time it hears of an interruption. */
  private static final String MANY = "replicates=20";

  @TempDir Path scratch;

  @Test
  void anInterruptedSweepEndsWithTheSameBytesOnOtherThreads() throws IOException {
    assertThat(interruptedAfter(400, MANY)).isEqualTo(new RunEnd.Interrupted());
    long rows = new RunFolder(folder()).status().rows();
    assertThat(new Runs(folder()).episodes().size()).isEqualTo(rows);
    assertThat(interruptedAfter(rows + 900, MANY)).isEqualTo(new RunEnd.Interrupted());

    assertFinishesAsIfUndisturbed(MANY);
    assertThat(new RunFolder(folder()).status().timings().rows())
        .isLessThan(2 * 20 * 12 * 14 - 1200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "checkpoints/latest.checkpoint",
        "checkpoints/latest.checkpoint checkpoints/previous.checkpoint",
        "episodes.csv",
        "checkpoints/agents.bin",
        "run.json plan.json"
      })
  void tornFilesAreMadeAgain(String files) throws IOException {
    interruptedAfter(400, MANY);
    for (String name : files.split(" ", -1)) {
      byte[] whole = Files.readAllBytes(folder().resolve(name));
      Files.write(folder().resolve(name), Arrays.copyOf(whole, whole.length - 9));
    }

    assertFinishesAsIfUndisturbed(MANY);
  }

  @Test
  void editedResultsAreKept() throws IOException {
    resume();
    Files.writeString(folder().resolve("episodes.csv"), "my own notes");

    assertFinishesAsIfUndisturbed();
    assertThat(folder().resolve("episodes.csv.changed")).hasContent("my own notes");
  }

  @Test
  void aFinishedSweepGrowsWithoutRunningItsEpisodesAgain() throws IOException {
    resume("episodes=4");

    assertFinishesAsIfUndisturbed();
    assertThat(new RunFolder(folder()).status().timings().rows()).isEqualTo(2 * 2 * 8 * 14);
    assertThat(folder().resolve("checkpoints/earlier")).doesNotExist();
  }

  @Test
  void anExtensionCanItselfBeInterrupted() throws IOException {
    resume(MANY, "episodes=3");
    assertThat(interruptedAfter(400, MANY)).isEqualTo(new RunEnd.Interrupted());

    assertFinishesAsIfUndisturbed(MANY);
  }

  @ParameterizedTest
  @CsvSource({
    "world.slip=0.3, 'world.slip was 0.2, and is now 0.3'",
    "seed=8, seed was 7",
    "episodes=11, A run can only grow",
    "populations.tabular.size=6, populations.tabular.size"
  })
  void anyOtherChangeIsRefusedByName(String change, String complaint) throws IOException {
    resume();
    Map<String, String> before = new Runs(folder()).csvFiles();

    assertThatThrownBy(() -> resume(change))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(complaint);
    assertThat(new Runs(folder()).csvFiles()).isEqualTo(before);
  }

  @Test
  void neitherARunNorOtherFilesAreWrittenOver() throws IOException {
    resume();
    Files.writeString(
        Files.createDirectory(scratch.resolve("mine")).resolve("episodes.csv"), "mine");

    assertThatThrownBy(() -> new Run(Runs.parse(Scenarios.MIXED), folder(), 1).execute())
        .hasMessageContaining("--resume");
    assertThatThrownBy(
            () ->
                new Run(Runs.parse(Scenarios.MIXED), scratch.resolve("mine"), 1)
                    .resume(true)
                    .execute())
        .hasMessageContaining("not empty");
  }

  private RunEnd interruptedAfter(long rowsWanted, String... overrides) throws IOException {
    Run run = new Run(Runs.parse(Scenarios.MIXED, overrides), folder(), 1).resume(true);
    RunListener interrupter =
        new RunListener() {
          @Override
          public void written(Batch batch, long rows, long statistics) {
            if (rows >= rowsWanted) {
              run.interrupt();
              LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
            }
          }
        };
    return run.checkpointEvery(Duration.ZERO).listen(interrupter).execute();
  }

  private void assertFinishesAsIfUndisturbed(String... overrides) throws IOException {
    resume(overrides);
    assertThat(new Runs(folder()).csvFiles())
        .isEqualTo(Runs.run(Runs.parse(Scenarios.MIXED, overrides), scratch).csvFiles());
  }

  private void resume(String... overrides) throws IOException {
    assertThat(new Run(Runs.parse(Scenarios.MIXED, overrides), folder(), 3).resume(true).execute())
        .isEqualTo(new RunEnd.Finished());
  }

  private Path folder() {
    return scratch.resolve("resumed");
  }
}
