package umwelt.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.testing.Jar;
import umwelt.testing.Jar.Started;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

/** A coordinator on host 0, and a worker on each of the other hosts. */
class CutLinkIT {
  private static final String SCENARIO =
      Scenarios.MIXED
          + "episodes = 300, replicates = 1, populations.mappers.size = 40,"
          + " populations.tabular.size = 20";
  private static final String ADDRESS = Network.address(0) + ":2551";
  private static Map<String, String> local;

  @TempDir Path folder;
  private final Network network = new Network();
  private Jar jar;

  @BeforeEach
  void prepare() throws Exception {
    jar = new Jar(folder);
    assumeTrue(network.create(4), "network namespaces need Linux, iproute2 and root");
    Files.writeString(folder.resolve("s.conf"), SCENARIO);
  }

  @AfterEach
  void clear() throws IOException {
    jar.close();
    network.close();
  }

  @Test
  void theRunGoesOnWithoutTheWorkerThatOnlyTheCoordinatorHasLost() throws Exception {
    Started coordinator = coordinator();
    Started cutOff = worker(1, "--wait", 10);
    Started other = worker(2);
    awaitRows(coordinator);
    network.cut(0, 1);

    assertFinishesAsLocally(coordinator);
    assertThat(coordinator.output())
        .contains("lost the worker at " + Network.address(1), "cannot be reached")
        .doesNotContain("memory", "lost the worker at " + Network.address(2));
    other.expectExit(0);
    assertThat(cutOff.expectExit(1).output())
        .contains("the link to it is down")
        .doesNotContain("memory");
  }

  @Test
  void workersNeedNotReachEachOtherAndComeBackWhenTheirLinksDo() throws Exception {
    network.cut(1, 2);
    Started coordinator = coordinator();
    Started first = worker(1);
    worker(2);
    awaitRows(coordinator);
    network.cut(0, 1);
    network.cut(0, 2);
    coordinator.await("waiting for another");
    network.mend(0, 1);

    assertFinishesAsLocally(coordinator);
    assertThat(first.expectExit(0).output()).contains("Joining again");
  }

  /** Nearly all of such a run's time lies within episodes. */
  @Test
  void aSpreadWorldLosesNothingToAKilledWorkerOrACutLink() throws Exception {
    String crowd = Scenarios.CROWD + "episodes = 60";
    Files.writeString(folder.resolve("s.conf"), crowd);
    network.cut(1, 2);
    Started coordinator = coordinator(3);
    Started killed = worker(1);
    worker(2, "--wait", 1);
    Started survivor = worker(3);
    awaitRows(coordinator);

    killed.process().destroyForcibly();
    network.cut(0, 2);

    coordinator.expectExit(0);
    assertThat(coordinator.output())
        .contains(
            "Spreading the 48 agents",
            "lost the worker at " + Network.address(1),
            "lost the worker at " + Network.address(2));
    assertThat(new Runs(folder.resolve("run")).csvFiles())
        .isEqualTo(Runs.run(Runs.parse(crowd), folder).csvFiles());
    survivor.expectExit(0);
  }

  private Started coordinator() throws Exception {
    return coordinator(2);
  }

  private Started coordinator(int workers) throws Exception {
    return start(
            0,
            List.of(
                "s.conf",
                "--out",
                "run",
                "--listen",
                ADDRESS,
                "--workers",
                workers,
                "--checkpoint-seconds",
                0.2))
        .await("--join");
  }

  private Started worker(int host, Object... more) throws IOException {
    return start(
        host,
        Stream.concat(Stream.of("worker", "--join", ADDRESS, "--threads", 1), Stream.of(more))
            .toList());
  }

  private Started start(int host, List<?> arguments) throws IOException {
    return jar.startWith(
        network.on(host),
        List.of("-jar", Jar.FILE.toString()),
        Stream.concat(arguments.stream(), Stream.of("--insecure")).toArray());
  }

  private void awaitRows(Started coordinator) throws Exception {
    coordinator.await(() -> Files.exists(folder.resolve("run/checkpoints/latest.checkpoint")));
  }

  private void assertFinishesAsLocally(Started coordinator) throws InterruptedException {
    local = local == null ? Runs.run(Runs.parse(SCENARIO), folder).csvFiles() : local;
    coordinator.expectExit(0);
    assertThat(new Runs(folder.resolve("run")).csvFiles()).isEqualTo(local);
  }
}
