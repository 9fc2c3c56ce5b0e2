package umwelt.simulation;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import umwelt.agent.Behaviour;
import umwelt.agent.Closing;
import umwelt.agent.Experience;
import umwelt.scenario.Population;
import umwelt.telemetry.Trace;

/** One agent. It alone holds its beliefs and counts. */
final class AgentActor extends Guarded<AgentActor.Command> {
  sealed interface Command {}

  /** Unless it brings the episode's {@code closing}, the agent answers with an action. */
  record Observe(
      int episode,
      int[] outcomes,
      double reward,
      boolean[] mask,
      @Nullable Closing closing,
      @Nullable Truth truth,
      int seat,
      ActorRef<WorldActor.Command> replyTo)
      implements Command {
    boolean last() {
      return closing != null;
    }
  }

  /** What only a trace may know. An observation that brings it is traced. */
  record Truth(int[] state, int[] stocked) {}

  /** The learning message. */
  enum Learn implements Command {
    NOW
  }

  enum Save implements Command {
    NOW
  }

  private final Cast cast;
  private final int population;
  private final int number;
  private final int index;
  private final ActorRef<Deputy.Command> deputy;
  private byte[] saved;
  private @Nullable Behaviour behaviour;
  private @Nullable RandomGenerator random;
  private List<Trace.Step> trace = List.of();
  private int episode;
  private @Nullable Closing closing;
  private double discountedReward;
  private double discount;
  private boolean toldToLearn;

  private AgentActor(
      Cast cast, int agent, int index, byte[] saved, ActorRef<Deputy.Command> deputy) {
    this.cast = cast;
    this.index = index;
    this.saved = saved;
    this.deputy = deputy;
    population = cast.scenario.dealing().populationOf(agent);
    number = agent - cast.scenario.dealing().firstAgent(population);
  }

  /** {@code agent} counts through the job, and {@code index} through the deputy's block. */
  static Behavior<Command> create(
      Cast cast, int agent, int index, byte[] saved, ActorRef<Deputy.Command> deputy) {
    return new AgentActor(cast, agent, index, saved, deputy);
  }

  @Override
  void handle(ActorContext<Command> context, Command message) throws IOException {
    if (message instanceof Observe observe) {
      onObserve(observe);
    } else if (message instanceof Learn) {
      toldToLearn = true;
    } else {
      deputy.tell(new Deputy.Saved(index, AgentStates.save(behaviour())));
    }
    // The last observation and the learning message have different senders, so either may be first.
    if (closing != null && toldToLearn) {
      learn(closing);
    }
  }

  @Override
  void report(Throwable cause) {
    String who = "agent " + number + " of population " + population().name();
    deputy.tell(new Deputy.Failed(who, cause));
  }

  private void onObserve(Observe seen) throws IOException {
    if (random == null || seen.episode != episode) {
      episode = seen.episode;
      random = cast.streams.agent(population().tag(), number, episode);
      trace = seen.truth == null ? List.of() : new ArrayList<>();
      discountedReward = seen.reward;
      discount = 1;
    } else {
      discountedReward += discount * seen.reward;
      discount *= cast.discount(behaviour());
    }
    Behaviour agent = behaviour();
    agent.observe(seen.outcomes, seen.reward);
    agent.allow(seen.mask);
    Trace.Step step = seen.truth == null ? null : Tracer.look(agent, seen, seen.truth);
    closing = seen.closing;
    int action = seen.last() ? -1 : agent.act(random);
    if (step != null) {
      trace.add(Tracer.withAction(step, action));
    }
    if (!seen.last()) {
      seen.replyTo.tell(new WorldActor.Act(seen.seat, action));
    }
  }

  private void learn(Closing how) throws IOException {
    closing = null;
    toldToLearn = false;
    random = null;
    Experience experience = behaviour().learn(how);
    double error = cast.modelError(behaviour(), population, episode);
    deputy.tell(new Deputy.Learned(index, experience, error, discountedReward, trace, how));
    trace = List.of();
  }

  /** Made at the first message, so that a failure to make it is reported like any other. */
  private Behaviour behaviour() throws IOException {
    if (behaviour == null) {
      behaviour = AgentStates.load(cast.newAgent(population, number), saved);
      saved = AgentStates.none();
    }
    return behaviour;
  }

  private Population population() {
    return cast.scenario.populations().get(population);
  }
}
