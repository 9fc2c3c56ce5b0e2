package umwelt.planning;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import umwelt.model.BadInputException;
import umwelt.model.PortableMath;
import umwelt.model.Sparse;

/**
 * The actions that a world allows now, and those that it allowed in states that the agent has seen.
 * Without that memory, a move that can never be tried would promise information for ever.
 */
public final class ActionMasks {
  private static final double SURE = 0.5;

  private final Map<Integer, boolean[]> byState = new TreeMap<>();
  private boolean[] now = {};

  /** An empty mask allows every action. */
  public void allow(boolean[] mask) {
    now = mask;
  }

  /** Keeps the present mask for the joint state that the agent is sure of, if there is one. */
  public void remember(Sparse states) {
    if (states.get(states.mode()) > SURE) {
      byState.put(states.mode(), now);
    }
  }

  public boolean allows(int action) {
    return now.length == 0 || now[action];
  }

  /** A bit for each of the first 64 actions that is forbidden now. */
  public long forbiddenBits() {
    long bits = 0;
    for (int action = 0; action < Math.min(now.length, Long.SIZE); action++) {
      bits |= now[action] ? 0 : 1L << action;
    }
    return bits;
  }

  /** ln E for the next action, which is −∞ where the world forbids it. */
  public double[] restrictNow(double[] lnHabits) {
    return restricted(lnHabits, now).orElseThrow(ActionMasks::nothingLeft);
  }

  /** ln E for a later action, taken under a belief about the joint states. */
  public double[] restrictLater(double[] lnHabits, Sparse states) {
    boolean[] mask = states.get(states.mode()) > SURE ? byState.get(states.mode()) : null;
    return mask == null ? lnHabits : restricted(lnHabits, mask).orElse(lnHabits);
  }

  public boolean remembersAny() {
    return !byState.isEmpty();
  }

  /** Writes the number of states that it remembers, then each one's number, length and mask. */
  public void save(DataOutput out) throws IOException {
    out.writeInt(byState.size());
    for (Map.Entry<Integer, boolean[]> entry : byState.entrySet()) {
      out.writeInt(entry.getKey());
      out.writeInt(entry.getValue().length);
      for (boolean allowed : entry.getValue()) {
        out.writeBoolean(allowed);
      }
    }
  }

  /** Reads what {@link #save} wrote. None if the input ends where it would begin. */
  public static Optional<ActionMasks> load(DataInput in) throws IOException {
    int states = savedCount(in);
    if (states == 0) {
      return Optional.empty();
    }
    ActionMasks masks = new ActionMasks();
    for (; states > 0; states--) {
      int state = in.readInt();
      boolean[] mask = new boolean[in.readInt()];
      for (int action = 0; action < mask.length; action++) {
        mask[action] = in.readBoolean();
      }
      masks.byState.put(state, mask);
    }
    return Optional.of(masks);
  }

  /** Masks come last in an agent's saved state, and only if it remembers some. */
  public static int savedCount(DataInput in) throws IOException {
    try {
      return in.readInt();
    } catch (EOFException noneRemembered) {
      return 0;
    }
  }

  public static BadInputException nothingLeft() {
    return new BadInputException(
        "the world's action mask allows only actions that planning.habits or planning.policies rule out");
  }

  /** The weights keep their sum, so that a state is not sought for having more actions. */
  private static Optional<double[]> restricted(double[] lnHabits, boolean[] mask) {
    double[] kept = new double[lnHabits.length];
    Arrays.setAll(kept, a -> mask.length == 0 || mask[a] ? lnHabits[a] : Double.NEGATIVE_INFINITY);
    double lnKept = PortableMath.softmax(kept.clone(), kept.length);
    if (lnKept == Double.NEGATIVE_INFINITY) {
      return Optional.empty();
    }
    double shift = PortableMath.softmax(lnHabits.clone(), kept.length) - lnKept;
    Arrays.setAll(kept, a -> kept[a] + shift);
    return Optional.of(kept);
  }
}
