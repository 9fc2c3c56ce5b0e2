package umwelt.planning.planner;

import org.jspecify.annotations.Nullable;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.planning.Planning;
import umwelt.planning.Situation;

/**
 * Recent decisions of agents that learn neither A, B nor habits. Another agent with the same
 * settings and, to the last bit, the same belief would compute just the same probabilities.
 */
final class SharedDecisions {
  private static final int SLOTS = 2048;
  private static final int LARGEST_BELIEF = 64;
  private static final int MOST_ACTIONS = 64;

  private static final class Decision {
    final Sparse belief = new Sparse();
    double[] probabilities = {};
    int horizon;
    int step;
  }

  private final @Nullable Decision[] decisions = new Decision[SLOTS];
  private @Nullable Planning planning;
  private @Nullable Preferences preferences;
  private int slot;

  /** Writes the probabilities if they are known. If not, {@link #remember} should follow. */
  @SuppressWarnings("ReferenceEquality") // Agents of one design hold the very same settings.
  boolean recall(Situation situation, double[] probabilities) {
    if (planning == null) {
      planning = situation.planning();
      preferences = situation.preferences();
    }
    slot = -1;
    if (!situation.tables().isShared()
        || situation.masks() != null
        || situation.planning() != planning
        || situation.preferences() != preferences
        || situation.lnHabits() != planning.habits().lnWeights()
        || situation.belief().size() > LARGEST_BELIEF
        || probabilities.length > MOST_ACTIONS) {
      return false;
    }
    slot =
        (situation.belief().fingerprint() + 31 * situation.horizon() + stepOf(situation))
            & (SLOTS - 1);
    Decision known = decisions[slot];
    if (known == null
        || known.horizon != situation.horizon()
        || known.step != stepOf(situation)
        || !known.belief.sameAs(situation.belief())) {
      return false;
    }
    System.arraycopy(known.probabilities, 0, probabilities, 0, probabilities.length);
    return true;
  }

  void remember(Situation situation, double[] probabilities) {
    if (slot < 0) {
      return;
    }
    Decision decision = decisions[slot];
    if (decision == null) {
      decision = new Decision();
      decision.probabilities = new double[probabilities.length];
      decisions[slot] = decision;
    }
    decision.belief.copyFrom(situation.belief());
    decision.horizon = situation.horizon();
    decision.step = stepOf(situation);
    System.arraycopy(probabilities, 0, decision.probabilities, 0, probabilities.length);
  }

  private static int stepOf(Situation situation) {
    return situation.preferences().representative(situation.step() + 1);
  }
}
