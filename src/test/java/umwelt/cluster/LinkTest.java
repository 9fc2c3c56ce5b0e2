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
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import umwelt.engine.actors.Host;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.results.rows.Job;
import umwelt.scenario.Experiment;
import umwelt.scenario.files.Bundle;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

/** Both ends of a link in one JVM. Its messages are still serialised and cut into chunks. */
class LinkTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final ActorTestKit KIT =
      ActorTestKit.create(
          ConfigFactory.parseString("akka.actor.provider = local, umwelt.threads = 2")
              .withFallback(ConfigFactory.parseFile(Path.of("conf/cluster.conf").toFile()))
              .withFallback(ConfigFactory.parseFile(Path.of("conf/akka.conf").toFile()))
              .resolve());

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void aRemoteHostAnswersAsALocalOneAlsoWithManyMegabytes() {
    Experiment experiment = Runs.parse(Scenarios.MIXED);
    Map<String, byte[]> files = Map.of("large.json", new byte[30 << 20]);
    TestProbe<Host.Answer> reports = KIT.createTestProbe();
    TestProbe<Coordinator.Command> coordinator = KIT.createTestProbe();
    ActorRef<Object> worker =
        KIT.spawn(WorkerActor.create(1, line -> {}, new CompletableFuture<>()));
    ActorRef<Object> remote =
        KIT.spawn(
            RemoteHost.create(
                worker.narrow(),
                new Bundle(experiment.bundle().scenario(), files),
                reports.getRef(),
                coordinator.getRef()));
    coordinator.expectMessageClass(Coordinator.WorkerReady.class, PATIENCE);
    Order order =
        new Order(
            5,
            new Order.Block(new Job(1, 1), 0, 3),
            2,
            4,
            new Order.Start(0, new byte[0][]),
            true,
            -1);

    remote.tell(new Host.CarryOut(order));
    BlockRows far = reports.expectMessageClass(Host.Advanced.class, PATIENCE).rows();
    KIT.spawn(Host.create(experiment, 1, reports.getRef())).tell(new Host.CarryOut(order));
    BlockRows near = reports.expectMessageClass(Host.Advanced.class, PATIENCE).rows();

    assertThat(Arrays.equals(far.values(), near.values())).isTrue();
    assertThat(far.states()).isDeepEqualTo(near.states());
    assertThat(far.traces()).hasSize(8).hasSameSizeAs(near.traces());
  }
}
