package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.engine.failure.FailureText;
import umwelt.engine.protocol.BlockAgents;
import umwelt.engine.protocol.BlockRowsBuilder;
import umwelt.engine.protocol.Order;
import umwelt.episode.AgentOutcome;
import umwelt.episode.AgentStates;
import umwelt.episode.Detail;
import umwelt.episode.JobContext;
import umwelt.episode.WorldOutcome;
import umwelt.scenario.condition.WorldAssignment;

/**
 * Stands in for the supervisor in one block of worlds: it starts their episodes, and sends each
 * agent the learning message when its world's episode ends. The worlds and agents are its children.
 */
final class BlockActor extends ReportingActor<BlockActor.Command> {
  private static final Detail[] UNTRACED = {};

  sealed interface Command {}

  record Advance(Order order) implements Command {}

  record Ended(int world, WorldOutcome outcome) implements Command {}

  record Learned(int agent, AgentOutcome outcome) implements Command {}

  record Saved(int agent, byte[] state) implements Command {}

  record ChildFailed(String who, Throwable cause) implements Command {}

  private final JobContext jobContext;
  private final WorldAssignment assignment;
  private final ActorRef<Host.Command> host;
  private final List<ActorRef<AgentActor.Command>> agentActors = new ArrayList<>();
  private final List<ActorRef<WorldActor.Command>> worldActors = new ArrayList<>();
  private final List<List<ActorRef<AgentActor.Command>>> seated = new ArrayList<>();
  private int[] agents = {};

  /** For each world, the position in {@link #agents} of the agent in each seat. */
  private int[][] seats = {};

  private @Nullable Order order;
  private @Nullable BlockRowsBuilder rowsBuilder;
  private int episode;
  private int awaited;

  private BlockActor(JobContext jobContext, ActorRef<Host.Command> host) {
    this.jobContext = jobContext;
    this.host = host;
    assignment = jobContext.scenario.assignment();
  }

  static Behavior<Command> create(JobContext jobContext, ActorRef<Host.Command> host) {
    return new BlockActor(jobContext, host);
  }

  @Override
  Behavior<Command> handle(ActorContext<Command> context, Command message) {
    if (message instanceof Ended ended) {
      int world = order().block().fromWorld() + ended.world;
      rowsBuilder().addWorld(episode, world, seats[ended.world], ended.outcome);
      for (int agent : seats[ended.world]) {
        agentActors.get(agent).tell(AgentActor.Learn.NOW);
      }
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
    fail("the supervisor of a block of worlds", cause);
  }

  private void onAdvance(ActorContext<Command> context, Order next) {
    order = next;
    Order.Start start = next.start();
    if (start != null) {
      spawn(context, next.block(), start);
    }
    rowsBuilder = new BlockRowsBuilder(jobContext, agents, next);
    proceed();
  }

  private void spawn(ActorContext<Command> context, Order.Block block, Order.Start start) {
    episode = start.episode();
    agents = BlockAgents.of(assignment, block);
    for (int i = 0; i < agents.length; i++) {
      byte[] state = start.states().length == 0 ? AgentStates.none() : start.states()[i];
      agentActors.add(
          context.spawnAnonymous(
              AgentActor.create(jobContext, agents[i], i, state, context.getSelf())));
    }
    seats = new int[block.toWorld() - block.fromWorld()][];
    for (int i = 0, taken = 0; i < seats.length; taken += seats[i++].length) {
      int world = block.fromWorld() + i;
      worldActors.add(
          context.spawnAnonymous(WorldActor.create(jobContext, world, i, context.getSelf())));
      seats[i] = IntStream.range(taken, taken + assignment.seats(world).length).toArray();
      seated.add(actorsIn(seats[i]));
    }
  }

  /** Starts the next episode, or else winds the order up. */
  private void proceed() {
    Order current = order();
    awaited = agents.length;
    if (episode + 1 < current.firstEpisode() + current.episodes()) {
      beginEpisode(current);
    } else if (current.save()) {
      agentActors.forEach(agent -> agent.tell(AgentActor.Save.NOW));
    } else {
      answer();
    }
  }

  private void beginEpisode(Order current) {
    episode++;
    if (assignment.reassigns()) {
      int[] deal = assignment.deal(jobContext.streams, episode);
      for (int world = 0; world < seats.length; world++) {
        seats[world] =
            Arrays.stream(assignment.seats(world)).map(position -> deal[position]).toArray();
        seated.set(world, actorsIn(seats[world]));
      }
    }
    boolean tracing =
        episode >= current.firstEpisode()
            && (jobContext.scenario.trace() > 0
                || jobContext.scenario.record() > 0
                || current.alsoTraced() >= 0);
    for (int world = 0; world < seats.length; world++) {
      Detail[] traced = tracing ? traced(seats[world], current.alsoTraced()) : UNTRACED;
      worldActors.get(world).tell(new WorldActor.Begin(episode, seated.get(world), traced));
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
    host.tell(new Host.Done(new Host.Advanced(order().ticket(), rowsBuilder().rows())));
    rowsBuilder = null;
  }

  private void fail(String who, Throwable cause) {
    String what =
        who + " failed in episode " + Math.max(1, episode) + ": " + FailureText.describe(cause);
    host.tell(new Host.Done(new Host.OrderFailed(order().ticket(), what)));
  }

  private List<ActorRef<AgentActor.Command>> actorsIn(int[] members) {
    return List.copyOf(Arrays.stream(members).mapToObj(agentActors::get).toList());
  }

  private Order order() {
    return Objects.requireNonNull(order);
  }

  private BlockRowsBuilder rowsBuilder() {
    return Objects.requireNonNull(rowsBuilder);
  }
}
