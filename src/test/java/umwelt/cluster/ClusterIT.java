package umwelt.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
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
import umwelt.cli.Invocation;
import umwelt.scenario.Experiment;
import umwelt.testing.Jar;
import umwelt.testing.Jar.Started;
import umwelt.testing.LivingScenario;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

/** Real coordinators and workers, each in a JVM of its own, on loopback. */
@DisabledOnOs(OS.WINDOWS)
class ClusterIT {
  private static final String SCENARIO =
      Scenarios.MIXED
          + "episodes = 600, replicates = 1, populations.mappers.size = 40,"
          + " populations.tabular.size = 20";

  /** Only a run that is disturbed has to last. */
  private static final String SHORT = "episodes=12";

  private static final String GAVE_ROWS = "gave [1-9]";
  private static Map<String, String> local;
  private static Map<String, String> shortLocal;

  @TempDir Path folder;
  private Jar jar;
  private String address;

  @BeforeAll
  static void runLocally(@TempDir Path scratch) {
    local = Runs.run(Runs.parse(SCENARIO), scratch).csvFiles();
    shortLocal = Runs.run(Runs.parse(SCENARIO, SHORT), scratch).csvFiles();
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

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void anyNumberOfWorkersGivesTheLocalBytes(int count) throws Exception {
    Started coordinator = coordinator("--workers", count, "--set", SHORT);
    List<Started> workers = new ArrayList<>();
    while (workers.size() < count) {
      workers.add(worker());
    }

    assertFinishesWith(shortLocal, coordinator);
    for (Started worker : workers) {
      assertThat(worker.expectExit(0).output()).containsPattern(GAVE_ROWS);
    }
  }

  @Test
  void aRuleWorldWithANetworkMessagesAndMemoryGivesTheLocalBytes() throws Exception {
    for (String file : List.of("sharing.conf", "sharing.world", "sharing.model")) {
      Files.copy(Path.of("scenarios/studies", file), folder.resolve(file));
    }
    Files.writeString(
        folder.resolve("sharing.world"),
        """
        kept number savings
        kept shared number fund
        savings changes by uniform(0, 1)
        between episodes, fund changes by sum(savings over everyone)
        shared measure fund: fund
        """,
        StandardOpenOption.APPEND);
    Path scenario =
        Files.writeString(
            folder.resolve("s.conf"),
            """
            include "sharing.conf"
            parameters { agents = 8, worlds = 12 }
            episodes = 3, trace = 2, record = 3
            world.network { type = erdos-renyi, degree = 3 }
            """);
    Started coordinator = coordinator("--workers", 2);
    worker();
    worker();
    coordinator.expectExit(0);
    assertThat(new Runs(folder.resolve("run")).csvFiles())
        .containsKeys("links.csv", "step-curves.csv", "worlds.csv")
        .isEqualTo(Runs.run(Experiment.load(scenario, List.of(), List.of()), folder).csvFiles());
  }

  @Test
  void livingWorldsGiveTheLocalBytesThoughAWorkerIsKilled() throws Exception {
    Experiment living =
        LivingScenario.FULL
            .with("episodes = 100, record = 1, parameters.deaths = 0.04")
            .load(folder);
    Started coordinator = coordinator("--workers", 2);
    Started doomed = worker();
    worker();
    awaitRows(coordinator);
    doomed.process().destroyForcibly();

    coordinator.expectExit(0);
    assertThat(coordinator.output()).contains("the others take over");
    assertThat(new Runs(folder.resolve("run")).csvFiles())
        .containsKeys("lives.csv", "link-changes.csv")
        .isEqualTo(Runs.run(living, folder).csvFiles());
  }

  @Test
  void twoWorkersShareOneWorldEqually() throws Exception {
    String crowd = Scenarios.CROWD + "episodes = 4";
    Files.writeString(folder.resolve("s.conf"), crowd);
    Started coordinator = coordinator("--workers", 2);
    List<Started> workers = List.of(worker(), worker());

    coordinator.expectExit(0);

    assertThat(new Runs(folder.resolve("run")).csvFiles())
        .isEqualTo(Runs.run(Runs.parse(crowd), folder).csvFiles());
    for (Started worker : workers) {
      assertThat(worker.expectExit(0).output()).contains("gave 96 rows");
    }
  }

  @Test
  void oneWorkerWithTheKeysGivesThemWhileStrangersAreRefused() throws Exception {
    jar.start("keys").expectExit(0);
    assertThat(Invocation.of("keys", folder.resolve("other.p12")).exitCode()).isZero();
    Files.writeString(
        Files.createDirectories(folder.resolve("old/umwelt")).resolve("version.txt"), "0.0.1");
    List<String> older = List.of("-cp", "old" + File.pathSeparator + Jar.FILE, "umwelt.cli.Main");
    Started coordinator = coordinator("--keys", "cluster.p12", "--set", SHORT);

    assertThat(worker("--keys", "other.p12").expectExit(2).output()).contains("has other keys");
    assertThat(worker().expectExit(2).output()).contains("admits only workers with its keys");
    assertThat(
            jar.startWith(List.of(), older, "worker", "--join", address, "--keys", "cluster.p12")
                .expectExit(2)
                .output())
        .contains("the worker 0.0.1");
    worker("--keys", "cluster.p12");

    assertFinishesWith(shortLocal, coordinator);
    assertThat(coordinator.output()).contains("cannot take part");
  }

  @Test
  void aKilledWorkersWorldsGoOnElsewhere() throws Exception {
    Started coordinator = coordinator("--workers", 2);
    Started doomed = worker();
    worker();
    awaitRows(coordinator);

    doomed.process().destroyForcibly();

    assertFinishesWith(local, coordinator);
    assertThat(coordinator.output()).contains("the others take over");
  }

  @Test
  void aFrozenWorkerComesBackStaleAndJoinsAsANewOne() throws Exception {
    Started coordinator = coordinator();
    Started frozen = worker();
    awaitRows(coordinator);

    frozen.signal("STOP");
    coordinator.await("waiting for another");
    frozen.signal("CONT");

    assertFinishesWith(local, coordinator);
    assertThat(frozen.expectExit(0).output()).contains("Joining again");
  }

  @Test
  void aLateWorkerIsGivenWork() throws Exception {
    Started coordinator = coordinator("--set", "episodes=100000");
    worker();
    awaitRows(coordinator);
    Started late = worker().await("Working on");
    Path episodes = folder.resolve("run/episodes.csv");
    long size = Files.size(episodes);
    coordinator.await(() -> Files.size(episodes) > size + 700_000);

    coordinator.signal("TERM");

    coordinator.expectExit(143);
    assertThat(late.expectExit(0).output()).containsPattern(GAVE_ROWS);
    Runs.Rows first = new Runs(folder.resolve("run")).episodes().where("condition", 0);
    Runs alone =
        Runs.run(
            Runs.parse(
                SCENARIO,
                "populations.mappers.learning.retention=0.9",
                "episodes=" + first.size() / 60),
            folder);
    assertThat(episodes).hasSameBinaryContentAs(alone.folder().resolve("episodes.csv"));
  }

  @Test
  void workersLeaveADeadCoordinatorAndItsRunIsResumedOnOneMachine() throws Exception {
    Started coordinator = coordinator();
    Started worker = worker();
    awaitRows(coordinator);

    coordinator.process().destroyForcibly().waitFor();

    Started resumed = jar.start("run", "run", "--resume");
    assertFinishesWith(local, resumed);
    assertThat(resumed.output()).contains("Resuming after");
    assertThat(worker.expectExit(1).output()).contains("is gone");
  }

  private Started coordinator(Object... more) throws Exception {
    List<Object> arguments =
        new ArrayList<>(
            List.of(
                "s.conf", "--out", "run", "--listen", "127.0.0.1:0", "--checkpoint-seconds", 0.2));
    arguments.addAll(List.of(more));
    Started coordinator = jar.start(arguments.toArray());
    address = coordinator.address();
    return coordinator;
  }

  private Started worker(Object... more) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("worker", "--join", address, "--threads", 1));
    arguments.addAll(List.of(more));
    return jar.start(arguments.toArray());
  }

  private void awaitRows(Started coordinator) throws Exception {
    coordinator.await(() -> Files.exists(folder.resolve("run/checkpoints/previous.checkpoint")));
  }

  private void assertFinishesWith(Map<String, String> files, Started run)
      throws InterruptedException {
    run.expectExit(0);
    assertThat(new Runs(folder.resolve("run")).csvFiles()).isEqualTo(files);
  }
}
