package umwelt.planning;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import umwelt.model.BadInputException;
import umwelt.model.PortableMath;
import umwelt.model.Sparse;

/**
 * The actions that a world allows now, and those that it allowed in states that the agent has seen.
 * Without that memory, a move that can never be tried would promise information for ever.
 */
public final class ActionMasks {
  private static final double SURE = 0.5;

  private final Map<Integer, boolean[]> byState = new HashMap<>();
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

  /** ln E for the next action, which is −∞ where the world forbids it. */
  public double[] restrictNow(double[] lnHabits) {
    return restricted(lnHabits, now).orElseThrow(ActionMasks::nothingLeft);
  }

  /** ln E for a later action, taken under a belief that gives this state so much probability. */
  public double[] restrictLater(double[] lnHabits, int state, double probability) {
    boolean[] mask = probability > SURE ? byState.get(state) : null;
    return mask == null ? lnHabits : restricted(lnHabits, mask).orElse(lnHabits);
  }

  public boolean remembersAny() {
    return !byState.isEmpty();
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
