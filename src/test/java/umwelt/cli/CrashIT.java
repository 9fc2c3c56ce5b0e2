package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.testing.Folder;
import umwelt.testing.Jar;
import umwelt.testing.LivingScenario;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

/** Stops the real jar in every way we can, and compares the resumed run's bytes. */
@DisabledOnOs(OS.WINDOWS)
class CrashIT {
  private static final String SCENARIO = Scenarios.MIXED + "episodes = 150, replicates = 3";
  private static final String REMEMBERING = Scenarios.POND + "episodes = 1000, replicates = 3";
  private static Map<String, String> undisturbed;

  @TempDir Path folder;
  private Jar jar;

  @BeforeAll
  static void runUndisturbed(@TempDir Path scratch) {
    undisturbed = Runs.run(Runs.parse(SCENARIO), scratch).csvFiles();
  }

  @BeforeEach
  void writeScenario() throws IOException {
    Files.writeString(folder.resolve("s.conf"), SCENARIO);
    jar = new Jar(folder);
  }

  @AfterEach
  void endProcesses() {
    jar.close();
  }

  /** -Dumwelt.kills=200 runs it at length. A run is killed again and again until it finishes. */
  @ParameterizedTest
  @ValueSource(strings = {"mixed", "remembering", "living"})
  void killedAtRandomMomentsItEndsWithTheSameBytes(String worlds) throws Exception {
    Map<String, String> expected =
        switch (worlds) {
          case "remembering" ->
              Runs.run(
                      new Folder(folder).with("pond.world", Scenarios.POND_WORLD).load(REMEMBERING),
                      folder)
                  .csvFiles();
          case "living" ->
              Runs.run(
                      LivingScenario.FULL
                          .with("episodes = 100, record = 1, parameters.deaths = 0.04")
                          .load(folder),
                      folder)
                  .csvFiles();
          default -> undisturbed;
        };
    Random random = new Random(Long.getLong("umwelt.seed", 1));
    int kills = 0;
    int runs = 0;
    for (int wanted = Integer.getInteger("umwelt.kills", 2); kills < wanted; runs++) {
      String out = "run" + runs;
      while (true) {
        Jar.Started run =
            jar.start(
                "s.conf",
                "--out",
                out,
                "--resume",
                "--checkpoint-seconds",
                0.1 * random.nextInt(3),
                "--threads",
                1 + random.nextInt(4));
        run.await(() -> Files.exists(folder.resolve(out)));
        if (random.nextInt(5) > 0) {
          run.await("→");
        }
        if (run.process()
            .waitFor(kills < wanted ? random.nextInt(2500) : 180_000, TimeUnit.MILLISECONDS)) {
          run.expectExit(0);
          break;
        }
        run.process().destroyForcibly().waitFor();
        kills++;
      }
      assertThat(new Runs(folder.resolve(out)).csvFiles())
          .as("after %d kills", kills)
          .isEqualTo(expected);
    }
    System.out.println(kills + " kills in " + runs + " runs, all with the same bytes");
  }

  @Test
  void whenAskedToStopItReportsAndSaysHowToGoOn() throws Exception {
    Jar.Started run = jar.start("s.conf", "--out", "run", "--threads", 1);
    Path episodes = folder.resolve("run/episodes.csv");
    run.await(() -> Files.exists(episodes) && Files.size(episodes) > 2000);
    run.signal("STOP");
    assertThat(jar.start("run", "run", "--resume").expectExit(2).output())
        .contains("another run is writing");

    // A test runner may hand its children an ignored SIGINT. The JVM treats both signals alike.
    run.signal("TERM");
    run.signal("CONT");

    assertThat(run.expectExit(143).output())
        .contains("Stopped after", "umwelt.jar run run --resume");
    assertThat(Files.readString(episodes)).endsWith("\n");
    assertThat(folder.resolve("run/report.html")).isNotEmptyFile();
    assertResumes();
  }

  @Test
  void aFullDiskLeavesWholeRows() throws Exception {
    List<String> smallDisk = List.of("bash", "-c", "ulimit -f 600; exec \"$@\"", "bash");

    Jar.Started run =
        jar.startWith(
            smallDisk,
            List.of("-jar", Jar.FILE.toString()),
            "s.conf",
            "--out",
            "run",
            "--checkpoint-seconds",
            0);

    assertThat(run.expectExit(1).output())
        .contains("cannot write the results", "--resume")
        .doesNotContain("\tat ");
    String rows = Files.readString(folder.resolve("run/episodes.csv"));
    assertThat(undisturbed.get("episodes.csv")).startsWith(rows);
    assertThat(rows).endsWith("\n");
    assertResumes();
  }

  private void assertResumes() throws Exception {
    jar.start("run", "run", "--resume").expectExit(0);
    assertThat(new Runs(folder.resolve("run")).csvFiles()).isEqualTo(undisturbed);
  }
}
