package umwelt.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import umwelt.engine.actors.Host;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.SliceValues;
import umwelt.results.rows.WorldSnapshot;
import umwelt.results.statistics.SliceBytes;
import umwelt.scenario.Experiment;
import umwelt.scenario.files.Bundle;
import umwelt.store.RunPlanBuilder;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;
import umwelt.testing.Vectors;

/** Both ends of a link in one JVM. Its messages are still serialised and cut into chunks. */
class LinkTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final ActorTestKit KIT = newKit();

  static ActorTestKit newKit() {
    return ActorTestKit.create(
        ConfigFactory.parseString("akka.actor.provider = local, umwelt.threads = 2")
            .withFallback(ConfigFactory.parseFile(Path.of("conf/cluster.conf").toFile()))
            .withFallback(ConfigFactory.parseFile(Path.of("conf/akka.conf").toFile()))
            .resolve());
  }

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void aRemoteHostAnswersAsALocalOneAlsoWithManyMegabytes() {
    Experiment experiment = Runs.parse(Scenarios.MIXED);
    Map<String, byte[]> files = Map.of("large.json", new byte[30 << 20]);
    TestProbe<Host.Answer> reports = KIT.createTestProbe();
    ActorRef<Object> remote =
        remoteHost(new Bundle(experiment.bundle().scenario(), files), reports);
    Order order =
        new Order(5, new Order.Block(new Job(1, 1), 0, 3), 2, 4, WorldSnapshot.NEW, true, -1);

    remote.tell(new Host.CarryOut(order));
    BlockRows far = reports.expectMessageClass(Host.Advanced.class, PATIENCE).rows();
    KIT.spawn(Host.create(experiment, 1, reports.getRef())).tell(new Host.CarryOut(order));
    BlockRows near = reports.expectMessageClass(Host.Advanced.class, PATIENCE).rows();

    assertThat(Arrays.equals(far.values(), near.values())).isTrue();
    assertThat(far.snapshot().ids()).isEqualTo(near.snapshot().ids());
    assertThat(far.snapshot().states()).isDeepEqualTo(near.snapshot().states());
    assertThat(far.traces()).hasSize(8).hasSameSizeAs(near.traces());
  }

  @Test
  void aWorkerFormatsRowsToTheCoordinatorsBytes() throws Exception {
    Experiment experiment = Runs.parse(Scenarios.MIXED);
    RunPlan plan = RunPlanBuilder.of(experiment);
    Random random = new Random(1);
    double[] values =
        Vectors.of(
            14 * plan.measures().size(), i -> i % 9 == 0 ? Double.NaN : random.nextGaussian());
    SliceValues slice =
        new SliceValues(new Job(1, 1), 3, 0, 14, new double[][] {values}, new int[1][14]);
    ActorRef<Object> remote = remoteHost(experiment.bundle(), KIT.createTestProbe());
    CompletableFuture<Optional<SliceBytes>> done = new CompletableFuture<>();

    remote.tell(new Coordinator.FormatSlice(slice, done));

    SliceBytes far = done.get(PATIENCE.toSeconds(), TimeUnit.SECONDS).orElseThrow();
    assertThat(far.episodes()).isNotEmpty().isEqualTo(SliceBytes.of(plan, slice).episodes());
    assertThat(far.statistics()).isNotEmpty().isEqualTo(SliceBytes.of(plan, slice).statistics());
  }

  private static ActorRef<Object> remoteHost(Bundle bundle, TestProbe<Host.Answer> reports) {
    TestProbe<Coordinator.Command> coordinator = KIT.createTestProbe();
    ActorRef<Object> worker =
        KIT.spawn(WorkerActor.create(1, line -> {}, new CompletableFuture<>()));
    ActorRef<Object> remote =
        KIT.spawn(
            RemoteHost.create(worker.narrow(), bundle, reports.getRef(), coordinator.getRef()));
    coordinator.expectMessageClass(Coordinator.WorkerReady.class, PATIENCE);
    return remote;
  }
}
