package umwelt.episode;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import umwelt.agent.SimulatedAgent;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.RandomStreams;

/** An agent between episodes, as bytes. */
public final class AgentStates {
  private static final byte[] EMPTY = {};

  /** It opens the state of an agent whose settings change. No agent's own bytes begin so. */
  private static final long WITH_TRAITS = 0xFFF8_7472_6169_7473L;

  /** The episode that an agent was last made for, and the traits that the world told it then. */
  public record MadeFor(int episode, double[] traits) {}

  private AgentStates() {}

  /** {@code made} is null for an agent whose settings follow from the scenario alone. */
  static byte[] save(SimulatedAgent agent, @Nullable MadeFor made) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    DataOutputStream out = new DataOutputStream(bytes);
    if (made != null) {
      out.writeLong(WITH_TRAITS);
      out.writeInt(made.episode);
      out.writeInt(made.traits.length);
      for (double trait : made.traits) {
        out.writeDouble(trait);
      }
    }
    agent.save(out);
    return bytes.size() == 0 ? EMPTY : bytes.toByteArray();
  }

  /** No bytes leave the agent new. */
  public static <T extends SimulatedAgent> T load(T agent, byte[] state) throws IOException {
    return load(agent, state, false);
  }

  /** {@code inherited} says that the state is the agent's parent's. */
  static <T extends SimulatedAgent> T load(T agent, byte[] state, boolean inherited)
      throws IOException {
    int from = madeFor(state).map(made -> 16 + 8 * made.traits.length).orElse(0);
    if (state.length > from) {
      DataInputStream in =
          new DataInputStream(new ByteArrayInputStream(state, from, state.length - from));
      if (inherited) {
        agent.inherit(in);
      } else {
        agent.load(in);
      }
    }
    return agent;
  }

  /** The agent as it was saved. {@code episode} counts where the state does not name one. */
  public static SimulatedAgent restore(
      Population population, RandomStreams streams, int number, int episode, byte[] state)
      throws IOException {
    MadeFor made = madeFor(state).orElse(new MadeFor(episode, Observation.NO_TRAITS));
    return load(population.newAgent(streams, number, made.episode, made.traits), state);
  }

  static Optional<MadeFor> madeFor(byte[] state) {
    ByteBuffer bytes = ByteBuffer.wrap(state);
    if (state.length < 16 || bytes.getLong() != WITH_TRAITS) {
      return Optional.empty();
    }
    MadeFor made = new MadeFor(bytes.getInt(), new double[bytes.getInt()]);
    bytes.asDoubleBuffer().get(made.traits);
    return Optional.of(made);
  }

  public static byte[] none() {
    return EMPTY;
  }
}
