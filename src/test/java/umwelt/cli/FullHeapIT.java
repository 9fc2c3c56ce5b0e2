package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.MemoryEstimate;
import umwelt.testing.Jar;
import umwelt.testing.Jar.Started;
import umwelt.testing.Runs;

@DisabledOnOs(OS.WINDOWS)
class FullHeapIT {
  /** Noisy senses make the counts of B dense, so they outgrow the heap in the first episodes. */
  private static final String GROWING =
      """
      episodes = 2, steps = 10
      world { type = grid, location-noise = 0.1, map = ["S......", ".......", ".......", ".......", ".......", ".......", "......G"] }
      populations.a { size = 200, planning.horizon = 1, learning.B.location { prior = flat, strength = 0.01 } }
      """;

  private static Map<String, String> undisturbed;

  @TempDir Path folder;
  private Jar jar;

  @BeforeAll
  static void runUndisturbed(@TempDir Path scratch) {
    undisturbed = Runs.run(Runs.parse(GROWING), scratch).csvFiles();
  }

  @BeforeEach
  void prepare() throws IOException {
    jar = new Jar(folder);
    Files.writeString(folder.resolve("s.conf"), GROWING);
  }

  @AfterEach
  void endProcesses() {
    jar.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Serial", "G1"})
  void aRunEndsWithOneErrorAndResumesWithMore(String collector) throws Exception {
    List<String> options =
        List.of(
            "-XX:-UseSerialGC",
            "-XX:+Use" + collector + "GC",
            "-Xmx48m",
            "-jar",
            Jar.FILE.toString());
    String said = assertRunsOut(jar.startWith(List.of(), options, "s.conf", "--out", "run"));
    assertThat(said).contains("may come to need").doesNotContain("replaying");

    jar.start("run", "--resume", "run").expectExit(0);
    assertThat(new Runs(folder.resolve("run")).csvFiles()).isEqualTo(undisturbed);
  }

  /** The actors of these 300,000 dead would take over 200 MB. */
  @Test
  void memoryDoesNotGrowWithTheDead() throws Exception {
    Files.writeString(folder.resolve("a.world"), "actions: go\nthe agent is replaced by a child");
    Files.writeString(
        folder.resolve("s.conf"),
        "episodes = 1, steps = 301, world { type = rules, file = a.world, agents = 1000 }, populations.a { size = 1000, type = random }");

    within(64, "s.conf", "--out", "run", "--threads", 1).expectExit(0);
    assertThat(folder.resolve("run/lives.csv")).content().hasLineCount(1 + 301_000);
  }

  @Test
  void theEstimateIsWithinAFactorOfTwo() throws Exception {
    int megabytes = (int) (MemoryEstimate.of(Runs.parse(GROWING), 2).total() / (1 << 20));
    assertRunsOut(within(megabytes / 2, "s.conf", "--out", "half", "--threads", 2));
    within(megabytes * 2, "s.conf", "--out", "twice", "--threads", 2).expectExit(0);
  }

  @Test
  void conditionsThatFitAloneRunInTurn() throws Exception {
    Files.writeString(
        folder.resolve("sweep.conf"),
        """
        steps = 8, populations.a.size = 2
        world { type = grid, slip = 0.2, map = ["S.....", "......", "......", "......", "......", ".....G"] }
        sweep.populations.a.planning.precision = [1, 2, 3, 4, 5, 6, 7, 8]
        """);
    within(96, "sweep.conf", "--threads", 2).expectExit(0);
  }

  @Test
  void explainAndReportEndTooAndLeaveTheReport() throws Exception {
    Path run =
        Runs.run(
                Runs.parse(
                    "episodes = 2, steps = 3, world { type = t-maze, agents = 2, redeal = true },"
                        + " populations.a.size = 30000"),
                folder)
            .folder();
    Path report = Files.writeString(run.resolve("report.html"), "as it was");

    assertRunsOut(within(32, "explain", run, "--episode", 2));
    assertRunsOut(within(5, "report", run));
    assertThat(report).hasContent("as it was");
  }

  @Test
  void theLastWorkerEndsTheRunAndBothSayWhy() throws Exception {
    Started coordinator = jar.start("s.conf", "--out", "run", "--listen", "127.0.0.1:0");

    assertRunsOut(within(56, "worker", "--join", coordinator.address()));
    assertThat(coordinator.expectExit(1).output())
        .containsPattern("error: the worker at \\S+ is out of memory");
  }

  @Test
  void aSignalStopsARunWhoseOutputNobodyReads() throws Exception {
    List<String> fullPipe =
        List.of(
            "bash",
            "-c",
            "mkfifo pipe; exec 3<>pipe; head -c 65536 /dev/zero >&3; exec \"$@\" 2>&3",
            "-");
    Files.writeString(
        folder.resolve("long.conf"),
        "episodes = 1e8, steps = 3, world.type = t-maze, populations.a.size = 10");
    Started run =
        jar.startWith(fullPipe, List.of("-jar", Jar.FILE.toString()), "long.conf", "--out", "run");
    run.await(() -> Files.exists(folder.resolve("run/run.json"))).signal("TERM");

    run.expectExit(143);
    assertThat(new RunFolder(folder.resolve("run")).status().status()).isEqualTo("interrupted");
  }

  private Started within(int megabytes, Object... arguments) throws IOException {
    return jar.startWith(
        List.of(), List.of("-Xmx" + megabytes + "m", "-jar", Jar.FILE.toString()), arguments);
  }

  private static String assertRunsOut(Started started) throws InterruptedException {
    String said = started.expectExit(1).output();
    assertThat(said)
        .containsOnlyOnce("error:")
        .contains("error: out of memory")
        .doesNotContain("OutOfMemoryError");
    return said;
  }
}
