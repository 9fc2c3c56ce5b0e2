package umwelt.engine.actors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.BehaviorTestKit;
import akka.actor.testkit.typed.javadsl.TestInbox;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import umwelt.agent.EpisodeEnd;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.NewAgent;
import umwelt.engine.protocol.Order;
import umwelt.episode.Detail;
import umwelt.episode.JobContext;
import umwelt.episode.Observation;
import umwelt.results.rows.Job;
import umwelt.results.rows.WorldSnapshot;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;
import umwelt.world.shared.WorldTables;

class ProtocolTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Experiment PAIR =
      Runs.parse(
          """
          episodes = 9, steps = 2
          world { type = t-maze, agents = 2, right-probability = 1, reward-probability = 1 }
          populations.p { size = 2, learning.D.context { prior = flat } }
          """);

  private final JobContext jobContext =
      new JobContext(PAIR.condition(0), 0, PAIR.measures(), UnaryOperator.identity());
  private final TestInbox<BlockActor.Command> blockActor = TestInbox.create();
  private final TestInbox<WorldActor.Command> world = TestInbox.create();

  @Test
  void anAgentAnswersEachObservationButTheLastAndLearnsWhenTold() {
    BehaviorTestKit<AgentActor.Command> agent = agent();

    agent.run(observe(false, 0, 0, 0));
    assertThat(world.receiveMessage())
        .isInstanceOfSatisfying(WorldActor.Act.class, act -> assertThat(act.seat()).isEqualTo(1));
    agent.run(observe(true, 3, 0, 0));
    assertThat(world.hasMessages() || blockActor.hasMessages()).isFalse();
    agent.run(new AgentActor.Learn(1, 1));

    // One count on the true context makes the flat prior (2/3, 1/3), against a true (1, 0).
    BlockActor.Learned learned = (BlockActor.Learned) blockActor.receiveMessage();
    assertThat(learned.outcome().modelError()).isCloseTo(1 / 3.0, within(1e-15));
  }

  @Test
  void aLearningMessageThatOvertakesTheLastObservationWaitsForIt() {
    BehaviorTestKit<AgentActor.Command> agent = agent();
    agent.run(observe(false, 0, 0, 0));

    agent.run(new AgentActor.Learn(1, 1));
    assertThat(blockActor.hasMessages()).isFalse();
    agent.run(observe(true, 3, 0, 0));

    assertThat(blockActor.receiveMessage()).isInstanceOf(BlockActor.Learned.class);
  }

  @Test
  void aWorldWaitsForEveryActionAndResolvesThemBySeat() {
    List<TestInbox<AgentActor.Command>> agents = List.of(TestInbox.create(), TestInbox.create());
    BehaviorTestKit<WorldActor.Command> maze =
        BehaviorTestKit.create(
            WorldActor.create(
                jobContext,
                0,
                0,
                blockActor.getRef(),
                AgentRefs.of(null, jobContext, blockActor.getRef())));
    Roster seated = Roster.ofSize(2);
    Arrays.setAll(seated.actors(), seat -> agents.get(seat).getRef());
    maze.run(
        new WorldActor.Begin(
            1, seated, new Detail[0], WorldTables.empty(new int[] {0, 1}), false, false));
    agents.forEach(agent -> assertThat(received(agent).isLast()).isFalse());

    maze.run(new WorldActor.Act(1, 2, new double[0]));
    assertThat(agents).noneMatch(TestInbox::hasMessages);
    maze.run(new WorldActor.Act(0, 1, new double[0]));

    assertThat(received(agents.get(0)).outcomes()).startsWith(1, 1);
    assertThat(received(agents.get(1)).outcomes()).startsWith(2, 2);
    assertThat(((BlockActor.Ended) blockActor.receiveMessage()).outcome().measures())
        .isDeepEqualTo(new double[][] {{1, 0, 1}, {-1, 0, 0}});
  }

  @Test
  void aBlockGivesTheSameRowsWhetherItGoesOnIsRestoredOrCatchesUp() {
    ActorTestKit kit = ActorTestKit.create();
    try {
      TestProbe<Host.Answer> reports = kit.createTestProbe();
      ActorRef<Host.Command> host = kit.spawn(Host.create(PAIR, 1, reports.getRef()));
      Order.Block block = new Order.Block(Job.FIRST, 0, 1);

      host.tell(new Host.CarryOut(new Order(1, block, 1, 5, WorldSnapshot.NEW, true, -1)));
      WorldSnapshot saved = rows(reports).snapshot();
      host.tell(new Host.CarryOut(new Order(2, block, 6, 4, null, false, -1)));
      double[] goingOn = rows(reports).values();
      host.tell(new Host.CarryOut(new Order(3, block, 6, 4, saved, false, -1)));
      double[] restored = rows(reports).values();
      host.tell(new Host.CarryOut(new Order(4, block, 6, 4, WorldSnapshot.NEW, false, -1)));

      assertThat(goingOn).hasSize(4 * 2 * PAIR.measures().size());
      assertThat(Arrays.equals(restored, goingOn)).isTrue();
      assertThat(Arrays.equals(rows(reports).values(), goingOn)).isTrue();
    } finally {
      kit.shutdownTestKit();
    }
  }

  private static BlockRows rows(TestProbe<Host.Answer> reports) {
    return reports.expectMessageClass(Host.Advanced.class, PATIENCE).rows();
  }

  private BehaviorTestKit<AgentActor.Command> agent() {
    return BehaviorTestKit.create(
        AgentActor.create(
            jobContext, new NewAgent(1, 1, 0, new byte[0], false), blockActor.getRef()));
  }

  private AgentActor.Observe observe(boolean last, int... outcomes) {
    EpisodeEnd end = last ? EpisodeEnd.COMPLETED : null;
    return new AgentActor.Observe(
        1,
        new Observation(
            1,
            outcomes,
            0,
            new boolean[0],
            end == null ? Observation.Prompt.ACT : Observation.Prompt.WAIT,
            List.of(),
            end,
            null),
        1,
        world.getRef());
  }

  private static Observation received(TestInbox<AgentActor.Command> agent) {
    return ((AgentActor.Observe) agent.receiveMessage()).observation();
  }
}
