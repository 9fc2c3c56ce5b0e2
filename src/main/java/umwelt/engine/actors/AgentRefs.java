package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import umwelt.engine.protocol.NewAgent;
import umwelt.episode.JobContext;
import umwelt.episode.WorldStepper;

/** How a block starts its agents, and how it and its worlds pace what they tell them. */
interface AgentRefs {
  /** Returns where to send what the agent is told. Only the block may call it. */
  ActorRef<AgentActor.Command> start(NewAgent agent);

  /** So many senders are about to tell agents something, and then each will call {@link #flush}. */
  default void expect(int senders) {}

  /** The sender has no more to tell until it gets replies. */
  default void flush() {}

  /** How many observations one world may have under way. */
  default int mostAwaited() {
    return WorldStepper.MOST_AWAITED;
  }

  /** How much time it has saved, since the last call, that the agents are on several hosts. */
  default long nanosGained() {
    return 0;
  }

  /** Agents that are the children of an actor in this JVM, which stands for their block. */
  static AgentRefs of(ActorContext<?> parent, JobContext job, ActorRef<BlockActor.Command> block) {
    // Akka sorts children by name. Names that rise go where the last one went, which is in the
    // cache.
    return agent ->
        parent.spawn(
            AgentActor.create(job, agent, block),
            Long.toString((1L << 60) + agent.key(), Character.MAX_RADIX));
  }
}
