package umwelt.simulation;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import umwelt.agent.Behaviour;

/** An agent between episodes, as bytes. */
final class AgentStates {
  private static final byte[] EMPTY = {};

  private AgentStates() {}

  static byte[] save(Behaviour agent) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    agent.save(new DataOutputStream(bytes));
    return bytes.size() == 0 ? EMPTY : bytes.toByteArray();
  }

  /** No bytes leave the agent new. */
  static <T extends Behaviour> T load(T agent, byte[] state) throws IOException {
    if (state.length > 0) {
      agent.load(new DataInputStream(new ByteArrayInputStream(state)));
    }
    return agent;
  }

  static byte[] none() {
    return EMPTY;
  }
}
