package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import umwelt.engine.failure.FailureText;
import umwelt.engine.protocol.BlockRowsBuilder;
import umwelt.engine.protocol.BlockTables;
import umwelt.engine.protocol.Order;
import umwelt.episode.AgentOutcome;
import umwelt.episode.Detail;
import umwelt.episode.JobContext;
import umwelt.episode.WorldOutcome;
import umwelt.results.rows.WorldSnapshot;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.shared.WorldTables;

/**
 * Stands in for the supervisor in one block of worlds: it starts their episodes, and sends each
 * agent the learning message when its world's episode ends. The worlds are its children, and so are
 * the agents, unless they are spread over other hosts.
 */
final class BlockActor extends ReportingActor<BlockActor.Command> {
  private static final Detail[] UNTRACED = {};

  sealed interface Command {}

  record Advance(Order order) implements Command {}

  record Ended(int world, WorldOutcome outcome) implements Command {}

  record Learned(int agent, AgentOutcome outcome) implements Command {}

  record Saved(int agent, byte[] state) implements Command {}

  record ChildFailed(String who, String cause) implements Command {}

  private final JobContext jobContext;
  private final WorldAssignment assignment;
  private final ActorRef<Host.Command> host;
  private final List<Host.HostShare> shares;
  private final List<ActorRef<WorldActor.Command>> worldActors = new ArrayList<>();
  private AgentRefs agentRefs = AgentRefs.of(List.of());
  private int[] agents = {};

  private @Nullable BlockTables tables;

  private @Nullable Order order;
  private @Nullable BlockRowsBuilder rowsBuilder;
  private int episode;
  private int awaited;

  private BlockActor(
      JobContext jobContext, ActorRef<Host.Command> host, List<Host.HostShare> shares) {
    this.shares = shares;
    this.jobContext = jobContext;
    this.host = host;
    assignment = jobContext.scenario.assignment();
  }

  /** With no {@code shares} the agents live beside their worlds. */
  static Behavior<Command> create(
      JobContext jobContext, ActorRef<Host.Command> host, List<Host.HostShare> shares) {
    return new BlockActor(jobContext, host, shares);
  }

  @Override
  Behavior<Command> handle(ActorContext<Command> context, Command message) {
    if (message instanceof Ended ended) {
      int world = order().block().fromWorld() + ended.world;
      int[] seats = tables().seats(ended.world);
      tables().keep(ended.world, ended.outcome.tables());
      rowsBuilder().addWorld(episode, world, seats, ended.outcome);
      for (int agent : seats) {
        agentRefs.tell(agent, AgentActor.Learn.NOW);
      }
      agentRefs.flush();
    } else if (message instanceof Learned learned) {
      rowsBuilder().addAgent(episode, learned.agent, learned.outcome);
      if (--awaited == 0) {
        proceed();
      }
    } else if (message instanceof Saved saved) {
      rowsBuilder().addState(saved.agent, saved.state);
      if (--awaited == 0) {
        answer();
      }
    } else if (message instanceof Advance advance) {
      onAdvance(context, advance.order);
    } else if (message instanceof ChildFailed failed) {
      fail(failed.who, failed.cause);
    }
    return Behaviors.same();
  }

  @Override
  void report(Throwable cause) {
    fail("the supervisor of a block of worlds", FailureText.describe(cause));
  }

  private void onAdvance(ActorContext<Command> context, Order next) {
    order = next;
    WorldSnapshot start = next.start();
    if (start != null) {
      spawn(context, next.block(), start);
    }
    rowsBuilder = new BlockRowsBuilder(jobContext, agents, next);
    proceed();
  }

  private void spawn(ActorContext<Command> context, Order.Block block, WorldSnapshot start) {
    episode = start.episode();
    tables = new BlockTables(jobContext.scenario, block, start);
    agents = tables.agents;
    agentRefs =
        shares.isEmpty()
            ? AgentRefs.of(
                AgentActor.spawnAll(context, jobContext, agents, start.states(), context.getSelf()))
            : GatewayActor.spawn(context, RemoteGroup.of(order(), agents, start.states(), shares));
    for (int world = block.fromWorld(); world < block.toWorld(); world++) {
      worldActors.add(
          context.spawnAnonymous(
              WorldActor.create(
                  jobContext, world, worldActors.size(), context.getSelf(), agentRefs)));
    }
  }

  /** Starts the next episode, or else winds the order up. */
  private void proceed() {
    Order current = order();
    awaited = agents.length;
    if (episode + 1 < current.firstEpisode() + current.episodes()) {
      beginEpisode(current);
    } else if (current.save()) {
      agentRefs.expect(1);
      for (int agent = 0; agent < agents.length; agent++) {
        agentRefs.tell(agent, AgentActor.Save.NOW);
      }
      agentRefs.flush();
    } else {
      answer();
    }
  }

  private void beginEpisode(Order current) {
    episode++;
    WorldTables[] dealt = tables().deal(episode);
    boolean recordShared = rowsBuilder().wantsSharedSteps(episode);
    agentRefs.expect(dealt.length);
    boolean tracing =
        episode >= current.firstEpisode()
            && (jobContext.scenario.trace() > 0
                || jobContext.scenario.record() > 0
                || current.alsoTraced() >= 0);
    for (int world = 0; world < dealt.length; world++) {
      int[] seats = tables().seats(world);
      Detail[] traced = tracing ? traced(seats, current.alsoTraced()) : UNTRACED;
      worldActors
          .get(world)
          .tell(new WorldActor.Begin(episode, seats, traced, dealt[world], recordShared));
    }
  }

  private Detail[] traced(int[] members, int alsoTraced) {
    Detail[] traced = new Detail[members.length];
    boolean any = false;
    for (int seat = 0; seat < members.length; seat++) {
      int agent = agents[members[seat]];
      int population = assignment.populationOf(agent);
      int number = agent - assignment.firstAgent(population);
      traced[seat] =
          number < jobContext.scenario.trace() || agent == alsoTraced
              ? Detail.TRACE
              : number < jobContext.scenario.inSteps(population) ? Detail.RECORD : Detail.NONE;
      any |= traced[seat] != Detail.NONE;
    }
    return any ? traced : UNTRACED;
  }

  private void answer() {
    host.tell(
        new Host.Done(
            new Host.Advanced(
                order().ticket(), rowsBuilder().rows(episode, tables()), agentRefs.nanosGained())));
    rowsBuilder = null;
  }

  private void fail(String who, String cause) {
    String what = who + " failed in episode " + Math.max(1, episode) + ": " + cause;
    host.tell(new Host.Done(new Host.OrderFailed(order().ticket(), what)));
  }

  private Order order() {
    return Objects.requireNonNull(order);
  }

  private BlockTables tables() {
    return Objects.requireNonNull(tables);
  }

  private BlockRowsBuilder rowsBuilder() {
    return Objects.requireNonNull(rowsBuilder);
  }
}
