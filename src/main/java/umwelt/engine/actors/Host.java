package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import umwelt.agent.AgentDesign;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.GroupAnswer;
import umwelt.engine.protocol.GroupOrder;
import umwelt.engine.protocol.Order;
import umwelt.episode.JobContext;
import umwelt.results.rows.Job;
import umwelt.results.rows.RowRun;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Scenario;

/**
 * One machine's share of a run. It keeps only a few blocks busy at a time, so that their agents
 * stay in the processor's cache and the mailboxes stay short.
 */
public final class Host {
  private static final int BUSY_BLOCKS_PER_THREAD = 4;

  /** What a host is told. */
  public sealed interface Command {}

  /**
   * Carries out an order, as soon as there is a thread for it. A new block's agents are spread over
   * the hosts in {@code shares}, if there are any.
   */
  public record CarryOut(Order order, List<HostShare> shares) implements Command {
    public CarryOut(Order order) {
      this(order, List.of());
    }
  }

  /** A host that takes some of a block's agents, in proportion to its threads. */
  public record HostShare(ActorRef<Command> host, int threads) {}

  /**
   * One step for the agents that another host's block has here. The answer may come on any thread.
   */
  public record Serve(GroupOrder order, Consumer<GroupAnswer> onAnswer) implements Command {}

  /** Stops those agents. */
  public record Disband(long group) implements Command {}

  /** A spread block has stopped, and will send its groups nothing more. */
  private record SpreadEnded(long group, List<HostShare> shares) implements Command {}

  private record HostedGroup(Job job, ActorRef<Object> actor) {}

  /** Stops a block's actors. */
  public record Release(Order.Block block) implements Command {}

  record Done(Answer report) implements Command {}

  /** Passes rows on, and then lets their world go on. */
  record Pass(SentAhead rows, Runnable then) implements Command {}

  /** The answer to the order with this ticket. */
  public sealed interface Answer {
    long ticket();
  }

  /**
   * The order was carried out. {@code nanosGained} is the time that spreading its agents saved, or
   * lost.
   */
  public record Advanced(long ticket, BlockRows rows, long nanosGained) implements Answer {}

  /** Some rows of an order that is still being carried out. They are void if it fails. */
  public record SentAhead(long ticket, List<RowRun> runs) implements Answer {}

  /** The block's actors are gone; the cause names the one that failed. */
  public record OrderFailed(long ticket, String cause) implements Answer {}

  private final ActorContext<Command> context;
  private final Experiment experiment;
  private final Probes probes;
  private final ActorRef<Answer> replyTo;
  private final int mostBusy;
  private final Deque<CarryOut> waiting = new ArrayDeque<>();
  private final Set<Order.Block> waitingBlocks = new HashSet<>();
  private final Map<Long, Order.Block> busy = new HashMap<>();
  private final Map<Order.Block, ActorRef<BlockActor.Command>> blockActors = new HashMap<>();
  private final Map<Long, HostedGroup> groups = new HashMap<>();
  private final Map<Job, JobContext> jobContexts = new HashMap<>();
  private final Map<Job, Integer> usersOf = new HashMap<>();

  private Host(
      ActorContext<Command> context,
      Experiment experiment,
      int threads,
      Probes probes,
      ActorRef<Answer> replyTo) {
    this.context = context;
    this.experiment = experiment;
    this.probes = probes;
    this.replyTo = replyTo;
    mostBusy = BUSY_BLOCKS_PER_THREAD * threads;
  }

  public static Behavior<Command> create(
      Experiment experiment, int threads, ActorRef<Answer> replyTo) {
    return create(experiment, threads, Probes.NONE, replyTo);
  }

  public static Behavior<Command> create(
      Experiment experiment, int threads, Probes probes, ActorRef<Answer> replyTo) {
    return Behaviors.setup(
        context ->
            Behaviors.receiveMessage(new Host(context, experiment, threads, probes, replyTo)::on));
  }

  private Behavior<Command> on(Command message) {
    if (message instanceof CarryOut carryOut) {
      waiting.add(carryOut);
      waitingBlocks.add(carryOut.order.block());
    } else if (message instanceof Serve serve) {
      onServe(serve);
    } else if (message instanceof Disband disband) {
      onDisband(disband.group);
    } else if (message instanceof SpreadEnded ended) {
      ended.shares.forEach(share -> share.host.tell(new Disband(ended.group)));
    } else if (message instanceof Release release) {
      onRelease(release.block);
    } else if (message instanceof Done done) {
      onDone(done.report);
    } else if (message instanceof Pass pass && busy.containsKey(pass.rows.ticket)) {
      replyTo.tell(pass.rows);
      pass.then.run();
    }
    while (busy.size() < mostBusy && !waiting.isEmpty()) {
      carryOut(waiting.remove());
    }
    return Behaviors.same();
  }

  /**
   * A spread block is released when one of its hosts is lost, perhaps while its order still waits.
   */
  private void onRelease(Order.Block block) {
    if (waitingBlocks.remove(block)) {
      waiting.removeIf(request -> request.order.block().equals(block));
    }
    release(block);
  }

  private void onDone(Answer report) {
    Order.Block block = busy.remove(report.ticket());
    if (block != null) {
      if (report instanceof OrderFailed) {
        release(block);
      }
      replyTo.tell(report);
    }
  }

  private void onServe(Serve serve) {
    long id = serve.order.group();
    Job job = serve.order.job();
    groups
        .computeIfAbsent(
            id,
            first ->
                new HostedGroup(job, context.spawnAnonymous(GroupActor.create(enter(job), id))))
        .actor
        .tell(serve);
  }

  private void onDisband(long id) {
    HostedGroup group = groups.remove(id);
    if (group != null) {
      context.stop(group.actor);
      leave(group.job);
    }
  }

  private void carryOut(CarryOut request) {
    Order order = request.order;
    waitingBlocks.remove(order.block());
    if (order.start() != null) {
      release(order.block());
      ActorRef<BlockActor.Command> block =
          context.spawnAnonymous(
              BlockActor.create(enter(order.block().job()), context.getSelf(), request.shares));
      blockActors.put(order.block(), block);
      if (!request.shares.isEmpty()) {
        context.watchWith(block, new SpreadEnded(order.ticket(), request.shares));
      }
    }
    busy.put(order.ticket(), order.block());
    Objects.requireNonNull(blockActors.get(order.block())).tell(new BlockActor.Advance(order));
  }

  /** A job's context is kept for as long as a block or a group uses it. */
  private JobContext enter(Job job) {
    usersOf.merge(job, 1, Integer::sum);
    return jobContexts.computeIfAbsent(job, this::jobContext);
  }

  private void leave(Job job) {
    if (usersOf.merge(job, -1, Integer::sum) == 0) {
      usersOf.remove(job);
      releaseScratch(Objects.requireNonNull(jobContexts.remove(job)).scenario);
    }
  }

  private JobContext jobContext(Job job) {
    return new JobContext(
        experiment.condition(job.condition()),
        job.replicate(),
        experiment.measures(),
        probes.agentWrapper(),
        world -> probes.observers().to(job, world));
  }

  private void release(Order.Block block) {
    ActorRef<BlockActor.Command> blockActor = blockActors.remove(block);
    if (blockActor != null) {
      context.stop(blockActor);
      busy.values().remove(block);
      leave(block.job());
    }
  }

  /** A sweep's conditions would otherwise each leave their plans behind on every thread. */
  @SuppressWarnings("ReferenceEquality") // Only the very same scenario shares scratch space.
  private void releaseScratch(Scenario scenario) {
    if (jobContexts.values().stream().noneMatch(jobContext -> jobContext.scenario == scenario)) {
      scenario.populations().stream()
          .flatMap(population -> population.types().stream())
          .forEach(type -> type.design().ifPresent(AgentDesign::releaseScratch));
    }
  }
}
