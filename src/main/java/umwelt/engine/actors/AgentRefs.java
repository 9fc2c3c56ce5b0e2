package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import java.util.List;
import umwelt.episode.WorldStepper;

/** How a block and its worlds reach the block's agents, which count through the block. */
interface AgentRefs {
  void tell(int agent, AgentActor.Command message);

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

  /** Agents in this JVM. */
  static AgentRefs of(List<ActorRef<AgentActor.Command>> actors) {
    return (agent, message) -> actors.get(agent).tell(message);
  }
}
