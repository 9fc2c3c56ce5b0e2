package umwelt.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.engine.actors.Host;
import umwelt.engine.actors.Probes;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.episode.WorldObserver;
import umwelt.results.rows.Job;
import umwelt.results.rows.WorldSnapshot;
import umwelt.scenario.Experiment;
import umwelt.testing.Folder;
import umwelt.testing.LivingScenario;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

/**
 * A block's worlds on one host and its agents on two others, behind links that serialise
 * everything.
 */
class SpreadWorldTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final ActorTestKit KIT = LinkTest.newKit();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "sharing; parameters.agents=40",
        "sharing; parameters.share=beliefs",
        "zollman; parameters.pulls=12",
        "cascade; seed=2",
        "community; parameters.rounds=6",
        "epidemic; steps=12",
        "signalling; world.redeal=true"
      })
  void aStudyGivesTheRowsAndStatesOfOneHost(String study, String setting) {
    assertSpreadsExactly(
        Runs.shipped("studies/" + study, setting, "parameters.worlds=3", "episodes=5", "trace=2"));
  }

  @Test
  void soDoAgentsWhoseTraitsChange(@TempDir Path root) {
    assertSpreadsExactly(
        new Folder(root)
            .with(
                "a.world",
                """
                trait gene
                gene starts at normal(0, 1)
                between episodes, gene becomes gene of partner + normal(0, 1)
                actions: stay, go
                modality m: a, b
                m is a
                measure went: action is go, on average
                """)
            .load(
                """
                steps = 9, episodes = 5, trace = 2, world { type = rules, file = a.world, agents = 4 }
                populations.a { size = 12, type = script }
                populations.a.script = "action is go with probability sigmoid(3 * gene)"
                """));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void soDoesAGridWithEveryKindOfSavedState(boolean redeal) {
    assertSpreadsExactly(Runs.parse(Scenarios.MIXED, "world.redeal=" + redeal));
  }

  @ParameterizedTest
  @ValueSource(strings = {"world.redeal=false", "world.redeal=true", "world.turns=one-at-a-time"})
  void soDoWorldsThatRemember(String setting, @TempDir Path root) {
    assertSpreadsExactly(
        new Folder(root).with("pond.world", Scenarios.POND_WORLD).load(Scenarios.POND, setting));
  }

  @ParameterizedTest
  @MethodSource("umwelt.simulation.LivingRunsTest#worlds")
  void soDoAgentsThatAreBornAndDie(LivingScenario living, @TempDir Path root) {
    assertThat(
            spread(living.load(root, "parameters.worlds=1", "episodes=5", "record=1"))
                .get(0)
                .traces())
        .isNotEmpty();
  }

  @Test
  void soDoesAWorldThatHasDiedOut(@TempDir Path root) {
    List<BlockRows> rows =
        spread(
            LivingScenario.FULL.load(
                root, "parameters.worlds=1", "episodes=5", "parameters.deaths=0.9"));
    assertThat(rows.get(0).runs()).isNotEmpty();
    assertThat(rows.get(2).runs()).isEmpty();
  }

  @Test
  void anAgentThatFailsOnAnotherHostIsNamed() {
    Experiment experiment = Runs.parse(Scenarios.MIXED);
    TestProbe<Host.Answer> reports = KIT.createTestProbe();
    ActorRef<Host.Command> faulty =
        KIT.spawn(
            Host.create(
                experiment,
                1,
                new Probes(
                    agent -> {
                      throw new IllegalStateException("planted");
                    },
                    WorldObserver.Assigned.NONE),
                reports.getRef()));
    List<Host.HostShare> shares =
        List.of(new Host.HostShare(worker(experiment, reports), 1), new Host.HostShare(faulty, 1));
    Order order =
        new Order(1, new Order.Block(Job.FIRST, 0, 1), 1, 1, WorldSnapshot.NEW, false, -1);

    KIT.spawn(Host.create(experiment, 1, reports.getRef())).tell(new Host.CarryOut(order, shares));

    assertThat(reports.expectMessageClass(Host.OrderFailed.class, PATIENCE).cause())
        .contains("agent 1 of population mappers failed in episode 1", "planted");
  }

  private static void assertSpreadsExactly(Experiment experiment) {
    assertThat(spread(experiment)).noneMatch(rows -> rows.traces().isEmpty());
  }

  /**
   * Compares two episodes, then one more, and then two from the states of the first two with one
   * replayed.
   */
  private static List<BlockRows> spread(Experiment experiment) {
    TestProbe<Host.Answer> reports = KIT.createTestProbe();
    ActorRef<Host.Command> together = KIT.spawn(Host.create(experiment, 1, reports.getRef()));
    ActorRef<Host.Command> home = KIT.spawn(Host.create(experiment, 1, reports.getRef()));
    List<Host.HostShare> shares =
        List.of(
            new Host.HostShare(worker(experiment, reports), 1),
            new Host.HostShare(worker(experiment, reports), 2));
    Order.Block block =
        new Order.Block(Job.FIRST, 0, experiment.condition(0).assignment().worlds());
    Function<Order, BlockRows> onBoth =
        order -> {
          together.tell(new Host.CarryOut(order));
          BlockRows expected = rows(reports);
          home.tell(new Host.CarryOut(order, shares));
          assertThat(comparable(rows(reports))).isEqualTo(comparable(expected));
          return expected;
        };

    BlockRows first = onBoth.apply(new Order(1, block, 1, 2, WorldSnapshot.NEW, true, -1));
    BlockRows next = onBoth.apply(new Order(2, block, 3, 1, null, false, -1));
    BlockRows last = onBoth.apply(new Order(3, block, 4, 2, first.snapshot(), true, -1));

    return List.of(first, next, last);
  }

  private static ActorRef<Host.Command> worker(
      Experiment experiment, TestProbe<Host.Answer> reports) {
    TestProbe<Coordinator.Command> coordinator = KIT.createTestProbe();
    ActorRef<Object> worker =
        KIT.spawn(WorkerActor.create(1, line -> {}, new CompletableFuture<>()));
    ActorRef<Object> remote =
        KIT.spawn(
            RemoteHost.create(
                worker.narrow(), experiment.bundle(), reports.getRef(), coordinator.getRef()));
    coordinator.expectMessageClass(Coordinator.WorkerReady.class, PATIENCE);
    return remote.narrow();
  }

  private static BlockRows rows(TestProbe<Host.Answer> reports) {
    return reports.expectMessageClass(Host.Advanced.class, PATIENCE).rows();
  }

  /** Traces come in the order in which their agents finish. */
  private static JsonNode comparable(BlockRows rows) {
    rows.traces().sort(umwelt.results.rows.Trace.ORDER);
    return new ObjectMapper().valueToTree(rows);
  }
}
