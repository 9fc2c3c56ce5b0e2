package umwelt.simulation;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import umwelt.agent.Closing;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.World;

/**
 * One environment. It sends observations, gathers an action from each of its agents, and resolves
 * them together by seat, so the order in which they arrive cannot matter.
 */
final class WorldActor extends Guarded<WorldActor.Command> {
  private static final int[] NOTHING = {};

  sealed interface Command {}

  /** {@code traced} says for each seat whether it is traced, and is empty if none is. */
  record Begin(int episode, List<ActorRef<AgentActor.Command>> agents, boolean[] traced)
      implements Command {}

  record Act(int seat, int action) implements Command {}

  private record Answered(@Nullable Throwable failure) implements Command {}

  private final Cast cast;
  private final int number;
  private final int index;
  private final ActorRef<Deputy.Command> deputy;
  private final Seating seating;
  private final Structure structure;
  private final int[] actions;
  private final int[] state;
  private @Nullable Begin begun;
  private @Nullable Episode episode;
  private int[] path = NOTHING;
  private int step;
  private int awaited;

  private WorldActor(Cast cast, int number, int index, ActorRef<Deputy.Command> deputy) {
    this.cast = cast;
    this.number = number;
    this.index = index;
    this.deputy = deputy;
    seating = cast.scenario.dealing().seating(number);
    structure = cast.scenario.schedule().first().model().structure();
    actions = new int[seating.agents()];
    state = new int[structure.factorCount()];
  }

  /** {@code number} counts through the job, and {@code index} through the deputy's block. */
  static Behavior<Command> create(
      Cast cast, int number, int index, ActorRef<Deputy.Command> deputy) {
    return new WorldActor(cast, number, index, deputy);
  }

  @Override
  void handle(ActorContext<Command> context, Command message) {
    if (message instanceof Act act) {
      onAct(context, act);
    } else if (message instanceof Begin begin) {
      onBegin(context, begin);
    } else if (message instanceof Answered answered) {
      if (answered.failure == null) {
        sendObservations(context);
      } else {
        throw new CompletionException(answered.failure);
      }
    }
  }

  @Override
  void report(Throwable cause) {
    deputy.tell(new Deputy.Failed("world " + number, cause));
  }

  private void onBegin(ActorContext<Command> context, Begin begin) {
    begun = begin;
    step = 0;
    Arrays.fill(actions, 0);
    if (cast.places > 0) {
      path = new int[Math.multiplyExact(actions.length, cast.scenario.steps())];
      Arrays.fill(path, -1);
    }
    World world = cast.scenario.schedule().at(begin.episode);
    episode = world.begin(seating, cast.streams.world(number, begin.episode));
    whenReady(context, episode);
  }

  private void onAct(ActorContext<Command> context, Act act) {
    actions[act.seat] = act.action;
    if (--awaited == 0) {
      Episode running = Objects.requireNonNull(episode);
      running.act(actions.clone());
      whenReady(context, running);
    }
  }

  private void whenReady(ActorContext<Command> context, Episode running) {
    Optional<CompletionStage<Void>> pending = running.pending();
    if (pending.isPresent()) {
      context.pipeToSelf(pending.get(), (nothing, failure) -> new Answered(failure));
    } else {
      sendObservations(context);
    }
  }

  private void sendObservations(ActorContext<Command> context) {
    Begin begin = Objects.requireNonNull(begun);
    Episode running = Objects.requireNonNull(episode);
    boolean sceneShown = false;
    step++;
    for (int seat = 0; seat < actions.length; seat++) {
      if (actions[seat] < 0) {
        continue;
      }
      int[] outcomes = new int[structure.modalityCount()];
      double reward = running.observe(seat, outcomes);
      // The world may keep the array and write to it again before the agent has read it.
      outcomes = outcomes.clone();
      requireKnown(outcomes);
      Closing closing = closing(running, seat);
      boolean last = closing != null;
      boolean traced = begin.traced.length > 0 && begin.traced[seat];
      if (traced || cast.places > 0) {
        locate(running, seat);
      }
      AgentActor.Truth truth = null;
      if (traced) {
        truth =
            new AgentActor.Truth(
                state.clone(), sceneShown ? NOTHING : running.stockedPlaces().clone());
        sceneShown = true;
      }
      actions[seat] = last ? -1 : 0;
      awaited += last ? 0 : 1;
      begin
          .agents
          .get(seat)
          .tell(
              new AgentActor.Observe(
                  begin.episode,
                  outcomes,
                  reward,
                  running.actionMask(seat),
                  closing,
                  truth,
                  seat,
                  context.getSelf()));
    }
    if (awaited == 0) {
      end(running);
    }
  }

  /** Null while the agent's episode goes on. */
  private @Nullable Closing closing(Episode running, int seat) {
    boolean over = running.isOver(seat);
    if (!over && step < cast.scenario.steps()) {
      return null;
    }
    return running.isTruncated(seat)
        ? Closing.TRUNCATED
        : over ? Closing.TERMINATED : Closing.COMPLETED;
  }

  private void locate(Episode running, int seat) {
    Arrays.fill(state, -1);
    running.state(seat, state);
    if (cast.places > 0) {
      path[seat * cast.scenario.steps() + step - 1] = state[0];
    }
  }

  private void end(Episode running) {
    double[][] measures = new double[actions.length][cast.worldColumns.length];
    for (int seat = 0; seat < actions.length; seat++) {
      running.measure(seat, measures[seat]);
    }
    deputy.tell(new Deputy.Ended(index, measures, path));
    episode = null;
    path = NOTHING;
  }

  private void requireKnown(int[] outcomes) {
    for (int m = 0; m < outcomes.length; m++) {
      Variable modality = structure.modalities().get(m);
      if (outcomes[m] < 0 || outcomes[m] >= modality.size()) {
        throw new IllegalStateException(modality.name() + " has no outcome " + outcomes[m]);
      }
    }
  }
}
