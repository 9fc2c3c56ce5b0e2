package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import umwelt.engine.failure.FailureText;
import umwelt.episode.Detail;
import umwelt.episode.JobContext;
import umwelt.episode.Turnover;
import umwelt.episode.WorldStepper;
import umwelt.world.shared.WorldTables;

/** One world's environment actor. It sends observations to its agents and takes their actions. */
final class WorldActor extends ReportingActor<WorldActor.Command> {
  sealed interface Command {}

  /**
   * Begins an episode.
   *
   * @param seated the agents, by seat
   * @param traced for each seat, how much of it is traced; empty if none is
   * @param recordShared whether to keep the shared measures step by step
   */
  record Begin(
      int episode,
      Roster seated,
      Detail[] traced,
      WorldTables tables,
      boolean recordShared,
      boolean recordLinks)
      implements Command {}

  /** The block has stopped the actors of the dead, and started those of the newborn. */
  record Reseated(Roster seated, Detail[] traced) implements Command {}

  /** The changes of links that it sent are on their way. */
  enum Resume implements Command {
    NOW
  }

  record Act(int seat, int action, double[] beliefs) implements Command {}

  record Say(int seat, Map<String, double[]> lnWeights) implements Command {}

  /** An external world has answered, or has failed to. */
  private record Answered(@Nullable Throwable failure) implements Command {}

  /** So many changes of links are sent ahead, so that a long episode's do not fill the heap. */
  private static final int MOST_LINK_CHANGES = 1 << 14;

  private final WorldStepper world;
  private final int index;
  private final ActorRef<BlockActor.Command> block;
  private final AgentRefs agents;
  private Roster seated = Roster.EMPTY;

  private WorldActor(
      WorldStepper world, int index, ActorRef<BlockActor.Command> block, AgentRefs agents) {
    this.agents = agents;
    this.world = world;
    this.index = index;
    this.block = block;
  }

  /** {@code number} counts through the job, and {@code index} through the block. */
  static Behavior<Command> create(
      JobContext job, int number, int index, ActorRef<BlockActor.Command> block, AgentRefs agents) {
    return new WorldActor(
        new WorldStepper(job, number, agents.mostAwaited()), index, block, agents);
  }

  @Override
  Behavior<Command> handle(ActorContext<Command> context, Command message) {
    if (message instanceof Act act) {
      world.believe(act.seat, act.beliefs);
      if (world.accept(act.seat, act.action)) {
        observeWhenReady(context);
      }
    } else if (message instanceof Say say) {
      if (world.hear(say.seat, say.lnWeights)) {
        observe(context.getSelf());
      }
    } else if (message instanceof Begin begin) {
      seated = begin.seated;
      world.begin(begin.episode, begin.traced, begin.tables, begin.recordShared, begin.recordLinks);
      observeWhenReady(context);
    } else if (message instanceof Reseated reseated) {
      seated = reseated.seated;
      world.reseat(reseated.traced);
      observe(context.getSelf());
    } else if (message instanceof Resume) {
      observe(context.getSelf());
    } else if (message instanceof Answered answered) {
      if (answered.failure != null) {
        throw new CompletionException(answered.failure);
      }
      observe(context.getSelf());
    }
    return Behaviors.same();
  }

  @Override
  void report(Throwable cause) {
    block.tell(new BlockActor.ChildFailed(world.name(), FailureText.describe(cause)));
  }

  private void observeWhenReady(ActorContext<Command> context) {
    Optional<CompletionStage<Void>> pending = world.pending();
    if (pending.isPresent()) {
      context.pipeToSelf(pending.get(), (nothing, failure) -> new Answered(failure));
    } else {
      observe(context.getSelf());
    }
  }

  private void observe(ActorRef<Command> self) {
    double[] relinked = world.takeLinkChanges(MOST_LINK_CHANGES);
    if (relinked.length > 0) {
      block.tell(new BlockActor.Relinked(index, relinked));
      return;
    }
    long[] keys = seated.keys();
    ActorRef<AgentActor.Command>[] actors = seated.actors();
    world.observe(
        (seen, seat) ->
            actors[seat].tell(
                new AgentActor.Observe(keys[seat], seen, seat, self, world.observerOf(seat))));
    Turnover turnover = world.turnover();
    if (turnover != null) {
      block.tell(new BlockActor.TurnedOver(turnover));
    } else if (world.isOver()) {
      seated = Roster.EMPTY;
      block.tell(new BlockActor.Ended(index, world.finish()));
    } else {
      agents.flush();
    }
  }
}
