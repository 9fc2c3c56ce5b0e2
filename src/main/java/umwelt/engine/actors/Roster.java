package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import umwelt.engine.protocol.NewAgent;

/** Some agents in order: each one's key, and where to send what it is told. It never changes. */
record Roster(long[] keys, ActorRef<AgentActor.Command>[] actors) {
  static final Roster EMPTY = ofSize(0);

  /** To be filled in by whoever makes it. */
  @SuppressWarnings({"unchecked", "rawtypes"}) // Java has no arrays of a generic type.
  static Roster ofSize(int size) {
    return new Roster(new long[size], new ActorRef[size]);
  }

  int size() {
    return keys.length;
  }

  /** The first so many of these positions. One of −1 is left to be filled in. */
  Roster pick(int[] positions, int count) {
    Roster picked = ofSize(count);
    for (int i = 0; i < count; i++) {
      if (positions[i] >= 0) {
        picked.keys[i] = keys[positions[i]];
        picked.actors[i] = actors[positions[i]];
      }
    }
    return picked;
  }

  void start(int position, NewAgent agent, AgentRefs refs) {
    keys[position] = agent.key();
    actors[position] = refs.start(agent);
  }

  void learn(int position, int replyAs) {
    actors[position].tell(new AgentActor.Learn(keys[position], replyAs));
  }

  void stop(int position) {
    actors[position].tell(new AgentActor.Stop(keys[position]));
  }

  void save(int position) {
    actors[position].tell(new AgentActor.Save(keys[position], position));
  }
}
