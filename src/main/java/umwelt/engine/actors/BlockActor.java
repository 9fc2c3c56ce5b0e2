package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.engine.failure.FailureText;
import umwelt.engine.protocol.BlockRowsBuilder;
import umwelt.engine.protocol.BlockTables;
import umwelt.engine.protocol.Lineage;
import umwelt.engine.protocol.NewAgent;
import umwelt.engine.protocol.Order;
import umwelt.episode.AgentOutcome;
import umwelt.episode.AgentStates;
import umwelt.episode.Detail;
import umwelt.episode.JobContext;
import umwelt.episode.Turnover;
import umwelt.episode.WorldOutcome;
import umwelt.results.rows.ChildIds;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.WorldSnapshot;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.shared.Lives;
import umwelt.world.shared.WorldTables;

/**
 * Stands in for the supervisor in one block of worlds: it starts their episodes, and sends each
 * agent the learning message when its episode ends. Where agents come and go, it has one world, and
 * starts and stops their actors. The worlds are its children, and so are the agents, unless they
 * are spread over other hosts.
 */
final class BlockActor extends ReportingActor<BlockActor.Command> {
  private static final Detail[] UNTRACED = {};

  sealed interface Command {}

  record Advance(Order order) implements Command {}

  record Ended(int world, WorldOutcome outcome) implements Command {}

  /** The world waits until it is reseated. */
  record TurnedOver(Turnover turnover) implements Command {}

  /** The world waits until it is told to resume. */
  record Relinked(int world, double[] changes) implements Command {}

  record Learned(int position, AgentOutcome outcome) implements Command {}

  record Saved(int position, byte[] state) implements Command {}

  record ChildFailed(String who, String cause) implements Command {}

  private final JobContext jobContext;
  private final WorldAssignment assignment;
  private final ActorRef<Host.Command> host;
  private final List<Host.HostShare> shares;
  private final List<ActorRef<WorldActor.Command>> worldActors = new ArrayList<>();
  private @Nullable AgentRefs agentRefs;

  /** In the order of {@link BlockAgents}; where agents come and go, by the world's rows. */
  private Roster roster = Roster.EMPTY;

  /** Null unless they do. */
  private @Nullable Lineage lineage;

  private @Nullable Succession succession;
  private byte[][] states = {};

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
    if (message instanceof Learned learned) {
      onLearned(learned);
    } else if (message instanceof Ended ended) {
      onEnded(ended);
    } else if (message instanceof Saved saved) {
      onSaved(saved);
    } else if (message instanceof TurnedOver turned) {
      succeed(turned.turnover, false);
    } else if (message instanceof Relinked relinked) {
      rowsBuilder()
          .addLinks(episode, order().block().fromWorld() + relinked.world, relinked.changes);
      resume(relinked.world, WorldActor.Resume.NOW);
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
    rowsBuilder = new BlockRowsBuilder(jobContext, tables().agents, next);
    proceed();
  }

  private void spawn(ActorContext<Command> context, Order.Block block, WorldSnapshot start) {
    episode = start.episode();
    tables = new BlockTables(jobContext.scenario, block, start);
    int[] agents = tables.agents;
    AgentRefs refs =
        shares.isEmpty()
            ? AgentRefs.of(context, jobContext, context.getSelf())
            : GatewayActor.spawn(context, order(), shares);
    agentRefs = refs;
    if (jobContext.scenario.hasLives()) {
      lineage = new Lineage(assignment, block.fromWorld(), agents);
      Lives lives = Lives.in(tables.tablesOf(0));
      roster = Roster.ofSize(lives.size());
      for (int row = 0; row < lives.size(); row++) {
        roster.start(
            row,
            lineage.agent(
                lives,
                row,
                start.own().isEmpty() ? AgentStates.none() : start.own().get(0).states()[row],
                false),
            refs);
      }
    } else {
      roster = Roster.ofSize(agents.length);
      for (int i = 0; i < agents.length; i++) {
        roster.start(
            i,
            new NewAgent(
                i,
                agents[i],
                0,
                start.states().length == 0 ? AgentStates.none() : start.states()[i],
                false),
            refs);
      }
    }
    for (int world = block.fromWorld(); world < block.toWorld(); world++) {
      worldActors.add(
          context.spawnAnonymous(
              WorldActor.create(jobContext, world, worldActors.size(), context.getSelf(), refs)));
    }
  }

  private void onEnded(Ended ended) {
    int[] seats = tables().seats(ended.world);
    tables().keep(ended.world, ended.outcome.tables());
    rowsBuilder()
        .addWorld(episode, order().block().fromWorld() + ended.world, seats, ended.outcome);
    Turnover last = ended.outcome.turnover();
    if (last != null) {
      succeed(last, true);
      return;
    }
    for (int agent : seats) {
      roster.learn(agent, agent);
    }
    agentRefs().flush();
  }

  private void onLearned(Learned learned) {
    if (succession == null) {
      rowsBuilder().addAgent(episode, learned.position, learned.outcome);
    } else {
      rowsBuilder()
          .addLife(
              episode,
              Objects.requireNonNull(lineage),
              succession.turnover,
              learned.position,
              succession.fate(learned.position),
              learned.outcome);
    }
    if (--awaited > 0) {
      return;
    } else if (succession == null) {
      proceed();
    } else {
      goOn(succession, false);
    }
  }

  private void onSaved(Saved saved) {
    if (succession == null) {
      states[saved.position] = saved.state;
    } else {
      succession.saved(saved.position, saved.state);
    }
    if (--awaited > 0) {
      return;
    } else if (succession == null) {
      answer();
    } else {
      goOn(succession, false);
    }
  }

  private void succeed(Turnover turnover, boolean last) {
    succession = new Succession(turnover, last, Objects.requireNonNull(lineage), roster);
    goOn(succession, true);
  }

  /**
   * {@code expected} says whether the block still stands in for its world, which has not flushed.
   */
  private void goOn(Succession current, boolean expected) {
    awaited = current.ask();
    if (awaited > 0) {
      agentRefs().expect(expected ? 0 : 1);
      agentRefs().flush();
      return;
    }
    succession = null;
    if (current.isLast && expected) {
      // Nobody was left to ask, and so nothing waits to be sent.
      agentRefs().flush();
    }
    roster = current.complete(agentRefs());
    if (current.isLast) {
      proceed();
    } else {
      agentRefs().expect(expected ? 0 : 1);
      resume(0, new WorldActor.Reseated(roster, traced(roster, 0)));
    }
    current.stopTheDead(agentRefs());
  }

  /**
   * The world waits for the host to take any rows, or it would keep the thread and they would pile
   * up.
   */
  private void resume(int world, WorldActor.Command message) {
    ActorRef<WorldActor.Command> actor = worldActors.get(world);
    List<RowRun> runs = rowsBuilder().takeFullRuns();
    if (runs.isEmpty()) {
      actor.tell(message);
    } else {
      host.tell(
          new Host.Pass(new Host.SentAhead(order().ticket(), runs), () -> actor.tell(message)));
    }
  }

  /** Starts the next episode, or else winds the order up. */
  private void proceed() {
    Order current = order();
    awaited = roster.size();
    List<RowRun> runs = rowsBuilder().takeFullRuns();
    if (!runs.isEmpty()) {
      host.tell(new Host.Pass(new Host.SentAhead(current.ticket(), runs), () -> {}));
    }
    if (episode + 1 < current.firstEpisode() + current.episodes()) {
      beginEpisode();
    } else if (current.save() && roster.size() > 0) {
      states = new byte[roster.size()][];
      agentRefs().expect(1);
      IntStream.range(0, roster.size()).forEach(roster::save);
      agentRefs().flush();
    } else {
      answer();
    }
  }

  private void beginEpisode() {
    episode++;
    WorldTables[] dealt = tables().deal(episode);
    boolean recordShared = rowsBuilder().wantsSharedSteps(episode);
    agentRefs().expect(dealt.length);
    for (int world = 0; world < dealt.length; world++) {
      int[] seats = tables().seats(world);
      Roster seated = lineage == null ? roster.pick(seats, seats.length) : roster;
      boolean recordLinks = rowsBuilder().wantsLinks(episode, order().block().fromWorld() + world);
      worldActors
          .get(world)
          .tell(
              new WorldActor.Begin(
                  episode, seated, traced(seated, world), dealt[world], recordShared, recordLinks));
    }
  }

  private Detail[] traced(Roster seated, int world) {
    Scenario scenario = jobContext.scenario;
    long explained = order().explained();
    if (episode < order().firstEpisode()
        || (scenario.trace() == 0 && scenario.record() == 0 && explained < 0)) {
      return UNTRACED;
    }
    Detail ofChildren =
        scenario.trace() == Integer.MAX_VALUE
            ? Detail.TRACE
            : scenario.isRecorded(order().block().fromWorld() + world)
                ? Detail.RECORD
                : Detail.NONE;
    Detail[] traced = new Detail[seated.size()];
    boolean any = false;
    for (int seat = 0; seat < traced.length; seat++) {
      long agent =
          lineage == null ? tables().agents[(int) seated.keys()[seat]] : seated.keys()[seat];
      traced[seat] =
          agent == explained
              ? Detail.EXPLANATION
              : ChildIds.isChild(agent) ? ofChildren : ofFounder((int) agent);
      any |= traced[seat] != Detail.NONE;
    }
    return any ? traced : UNTRACED;
  }

  private Detail ofFounder(int agent) {
    int population = assignment.populationOf(agent);
    int number = agent - assignment.firstAgent(population);
    return number < jobContext.scenario.trace()
        ? Detail.TRACE
        : number < jobContext.scenario.inSteps(population) ? Detail.RECORD : Detail.NONE;
  }

  private void answer() {
    host.tell(
        new Host.Done(
            new Host.Advanced(
                order().ticket(),
                rowsBuilder().rows(order().save() ? tables().snapshot(episode, states) : null),
                agentRefs().nanosGained())));
    rowsBuilder = null;
    states = new byte[0][];
  }

  private void fail(String who, String cause) {
    String what = who + " failed in episode " + Math.max(1, episode) + ": " + cause;
    host.tell(new Host.Done(new Host.OrderFailed(order().ticket(), what)));
  }

  private Order order() {
    return Objects.requireNonNull(order);
  }

  private AgentRefs agentRefs() {
    return Objects.requireNonNull(agentRefs);
  }

  private BlockTables tables() {
    return Objects.requireNonNull(tables);
  }

  private BlockRowsBuilder rowsBuilder() {
    return Objects.requireNonNull(rowsBuilder);
  }
}
