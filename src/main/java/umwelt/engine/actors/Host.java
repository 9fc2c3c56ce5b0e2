package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import umwelt.agent.AgentDesign;
import umwelt.agent.SimulatedAgent;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.episode.JobContext;
import umwelt.results.rows.Job;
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

  /** Carries out an order, as soon as there is a thread for it. */
  public record CarryOut(Order order) implements Command {}

  /** Stops a block's actors. */
  public record Release(Order.Block block) implements Command {}

  record Done(Answer report) implements Command {}

  /** The answer to the order with this ticket. */
  public sealed interface Answer {
    long ticket();
  }

  /** The order was carried out. */
  public record Advanced(long ticket, BlockRows rows) implements Answer {}

  /** The block's actors are gone; the cause names the one that failed. */
  public record OrderFailed(long ticket, String cause) implements Answer {}

  private final ActorContext<Command> context;
  private final Experiment experiment;
  private final UnaryOperator<SimulatedAgent> agentWrapper;
  private final ActorRef<Answer> replyTo;
  private final int mostBusy;
  private final Deque<Order> waiting = new ArrayDeque<>();
  private final Map<Long, Order.Block> busy = new HashMap<>();
  private final Map<Order.Block, ActorRef<BlockActor.Command>> blockActors = new HashMap<>();
  private final Map<Job, JobContext> jobContexts = new HashMap<>();
  private final Map<Job, Integer> blocksOf = new HashMap<>();

  private Host(
      ActorContext<Command> context,
      Experiment experiment,
      int threads,
      UnaryOperator<SimulatedAgent> agentWrapper,
      ActorRef<Answer> replyTo) {
    this.context = context;
    this.experiment = experiment;
    this.agentWrapper = agentWrapper;
    this.replyTo = replyTo;
    mostBusy = BUSY_BLOCKS_PER_THREAD * threads;
  }

  public static Behavior<Command> create(
      Experiment experiment, int threads, ActorRef<Answer> replyTo) {
    return create(experiment, threads, UnaryOperator.identity(), replyTo);
  }

  public static Behavior<Command> create(
      Experiment experiment,
      int threads,
      UnaryOperator<SimulatedAgent> agentWrapper,
      ActorRef<Answer> replyTo) {
    return Behaviors.setup(
        context ->
            Behaviors.receiveMessage(
                new Host(context, experiment, threads, agentWrapper, replyTo)::on));
  }

  private Behavior<Command> on(Command message) {
    if (message instanceof CarryOut carryOut) {
      waiting.add(carryOut.order);
    } else if (message instanceof Release release) {
      release(release.block);
    } else if (message instanceof Done done) {
      onDone(done.report);
    }
    while (busy.size() < mostBusy && !waiting.isEmpty()) {
      carryOut(waiting.remove());
    }
    return Behaviors.same();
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

  private void carryOut(Order order) {
    Job job = order.block().job();
    if (order.start() != null) {
      release(order.block());
      JobContext jobContext = jobContexts.computeIfAbsent(job, this::jobContext);
      blocksOf.merge(job, 1, Integer::sum);
      blockActors.put(
          order.block(), context.spawnAnonymous(BlockActor.create(jobContext, context.getSelf())));
    }
    busy.put(order.ticket(), order.block());
    Objects.requireNonNull(blockActors.get(order.block())).tell(new BlockActor.Advance(order));
  }

  private JobContext jobContext(Job job) {
    return new JobContext(
        experiment.condition(job.condition()),
        job.replicate(),
        experiment.measures(),
        agentWrapper);
  }

  private void release(Order.Block block) {
    ActorRef<BlockActor.Command> blockActor = blockActors.remove(block);
    if (blockActor != null) {
      context.stop(blockActor);
      busy.values().remove(block);
      if (blocksOf.merge(block.job(), -1, Integer::sum) == 0) {
        blocksOf.remove(block.job());
        releaseScratch(Objects.requireNonNull(jobContexts.remove(block.job())).scenario);
      }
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
