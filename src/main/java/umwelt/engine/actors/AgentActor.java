package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import umwelt.engine.failure.FailureText;
import umwelt.episode.AgentStates;
import umwelt.episode.AgentStepper;
import umwelt.episode.JobContext;
import umwelt.episode.Observation;

/** One agent's actor. It alone holds the agent's beliefs and counts. */
final class AgentActor extends ReportingActor<AgentActor.Command> {
  sealed interface Command {}

  /** The agent answers with an action, or with a message if it is asked to speak. */
  record Observe(Observation observation, int seat, ActorRef<WorldActor.Command> replyTo)
      implements Command {}

  /** The learning message. */
  enum Learn implements Command {
    NOW
  }

  enum Save implements Command {
    NOW
  }

  private final JobContext job;
  private final AgentStepper agent;
  private final int index;
  private final ActorRef<BlockActor.Command> block;
  private boolean toldToLearn;

  private AgentActor(
      JobContext job, AgentStepper agent, int index, ActorRef<BlockActor.Command> block) {
    this.job = job;
    this.agent = agent;
    this.index = index;
    this.block = block;
  }

  /** {@code agent} counts through the job, and {@code index} through the block. */
  static Behavior<Command> create(
      JobContext job, int agent, int index, byte[] saved, ActorRef<BlockActor.Command> block) {
    return new AgentActor(job, new AgentStepper(job, agent, saved), index, block);
  }

  /** {@code states} is empty for new agents. */
  static List<ActorRef<Command>> spawnAll(
      ActorContext<?> parent,
      JobContext job,
      int[] agents,
      byte[][] states,
      ActorRef<BlockActor.Command> block) {
    List<ActorRef<Command>> actors = new ArrayList<>(agents.length);
    for (int i = 0; i < agents.length; i++) {
      byte[] state = states.length == 0 ? AgentStates.none() : states[i];
      actors.add(parent.spawnAnonymous(create(job, agents[i], i, state, block)));
    }
    return actors;
  }

  @Override
  Behavior<Command> handle(ActorContext<Command> context, Command message) throws IOException {
    if (message instanceof Observe observe) {
      onObserve(observe);
    } else if (message instanceof Learn) {
      toldToLearn = true;
    } else {
      block.tell(new BlockActor.Saved(index, agent.save()));
    }
    // The last observation and the learning message have different senders, so either may be first.
    if (toldToLearn && agent.isOver()) {
      toldToLearn = false;
      block.tell(new BlockActor.Learned(index, agent.finish()));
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
    int action = agent.step(observe.observation);
    if (job.needsReply(observe.observation)) {
      observe.replyTo.tell(new WorldActor.Act(observe.seat, action, agent.beliefs()));
    }
  }
}
