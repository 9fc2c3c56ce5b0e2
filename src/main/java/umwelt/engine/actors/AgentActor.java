package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import umwelt.engine.failure.FailureText;
import umwelt.engine.protocol.NewAgent;
import umwelt.episode.AgentStepper;
import umwelt.episode.JobContext;
import umwelt.episode.Observation;
import umwelt.episode.WorldObserver;

/** One agent's actor. It alone holds the agent's beliefs and counts. */
final class AgentActor extends ReportingActor<AgentActor.Command> {
  /** Each names its agent, so that a gateway can pass it on to another host. */
  sealed interface Command {
    long key();
  }

  /** The agent answers with an action, or with a message if it is asked to speak. */
  record Observe(
      long key,
      Observation observation,
      int seat,
      ActorRef<WorldActor.Command> replyTo,
      @Nullable WorldObserver observer)
      implements Command {
    Observe(long key, Observation observation, int seat, ActorRef<WorldActor.Command> replyTo) {
      this(key, observation, seat, replyTo, null);
    }
  }

  /** The learning message. The reply goes to the block, and carries {@code position}. */
  record Learn(long key, int position) implements Command {}

  record Save(long key, int position) implements Command {}

  /** Its life is over. Stopping itself costs its parent less than being stopped. */
  record Stop(long key) implements Command {}

  private final JobContext job;
  private final AgentStepper agent;

  private final ActorRef<BlockActor.Command> block;
  private @Nullable Learn toldToLearn;

  private AgentActor(JobContext job, AgentStepper agent, ActorRef<BlockActor.Command> block) {
    this.job = job;
    this.agent = agent;
    this.block = block;
  }

  static Behavior<Command> create(
      JobContext job, NewAgent agent, ActorRef<BlockActor.Command> block) {
    return new AgentActor(
        job,
        new AgentStepper(job, agent.agent(), agent.child(), agent.state(), agent.inherits()),
        block);
  }

  @Override
  Behavior<Command> handle(ActorContext<Command> context, Command message) throws IOException {
    if (message instanceof Observe observe) {
      onObserve(observe);
    } else if (message instanceof Learn learn) {
      toldToLearn = learn;
    } else if (message instanceof Save save) {
      block.tell(new BlockActor.Saved(save.position, agent.save()));
    } else {
      return Behaviors.stopped();
    }
    // The last observation and the learning message have different senders, so either may be first.
    if (toldToLearn != null && agent.isOver()) {
      int position = toldToLearn.position;
      toldToLearn = null;
      block.tell(new BlockActor.Learned(position, agent.finish()));
    }
    return Behaviors.same();
  }

  @Override
  void report(Throwable cause) {
    block.tell(new BlockActor.ChildFailed(agent.name(), FailureText.describe(cause)));
  }

  private void onObserve(Observe observe) throws IOException {
    if (observe.observation.prompt() == Observation.Prompt.SPEAK) {
      observe.replyTo.tell(new WorldActor.Say(observe.seat, agent.speak(observe.observation)));
      return;
    }
    int action = agent.step(observe.observation, observe.observer, observe.seat);
    if (job.needsReply(observe.observation) || observe.observer != null) {
      observe.replyTo.tell(new WorldActor.Act(observe.seat, action, agent.beliefs()));
    }
  }
}
