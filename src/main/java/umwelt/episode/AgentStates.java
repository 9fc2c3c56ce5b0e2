package umwelt.episode;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import umwelt.agent.SimulatedAgent;

/** An agent between episodes, as bytes. */
public final class AgentStates {
  private static final byte[] EMPTY = {};

  private AgentStates() {}

  static byte[] save(SimulatedAgent agent) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    agent.save(new DataOutputStream(bytes));
    return bytes.size() == 0 ? EMPTY : bytes.toByteArray();
  }

  /** No bytes leave the agent new. */
  public static <T extends SimulatedAgent> T load(T agent, byte[] state) throws IOException {
    if (state.length > 0) {
      agent.load(new DataInputStream(new ByteArrayInputStream(state)));
    }
    return agent;
  }

  public static byte[] none() {
    return EMPTY;
  }
}
