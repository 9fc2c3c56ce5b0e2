package umwelt.planning.graph;

import java.util.Arrays;
import umwelt.inference.BeliefSpace;
import umwelt.inference.BeliefUpdate;
import umwelt.inference.Filter;
import umwelt.inference.History;
import umwelt.inference.Smoother;
import umwelt.model.Sparse;
import umwelt.planning.Habits;
import umwelt.planning.Situation;

/** Weighs the part of each episode-long policy that is already in the past. */
final class PastActions {
  private final Filter filter;
  private final Smoother smoother;
  private final BeliefUpdate update;
  private final Sparse belief = new Sparse();

  PastActions(BeliefSpace space) {
    filter = new Filter(space);
    smoother = new Smoother(space, filter);
    update = new BeliefUpdate(space.structure().modalityCount());
  }

  /**
   * Writes each policy's F: the appendix's vfe-fixed-policy where the past is inferred, and
   * otherwise 0 or ∞ for policies that the agent has or has not followed. When that rules out every
   * policy, the past is disregarded.
   */
  void freeEnergies(Situation situation, double[] out) {
    Habits habits = situation.planning().habits();
    History history = situation.history();
    int past = situation.step();
    if (situation.planning().inferPast()) {
      for (int policy = 0; policy < habits.size(); policy++) {
        int[] actions = habits.policy(policy);
        out[policy] =
            isAsBefore(habits, policy, past)
                ? out[policy - 1]
                : smoother.filter(situation.tables(), history.withActions(actions));
      }
      if (anyLeft(habits, out)) {
        return;
      }
    }
    for (int policy = 0; policy < habits.size(); policy++) {
      out[policy] = habits.agrees(policy, history, 0) ? 0 : Double.POSITIVE_INFINITY;
    }
    if (!anyLeft(habits, out)) {
      Arrays.fill(out, 0);
    }
  }

  /** Whether a policy begins with the same so many actions as the one listed before it. */
  static boolean isAsBefore(Habits habits, int policy, int past) {
    return policy > 0
        && Arrays.equals(habits.policy(policy), 0, past, habits.policy(policy - 1), 0, past);
  }

  /**
   * The belief had the past been a policy's. It skips an observation that this past rules out. It
   * is valid until the next call.
   */
  Sparse beliefAfter(Situation situation, int[] actions) {
    History history = situation.history().withActions(actions);
    for (int step = 0; step < history.steps(); step++) {
      filter.perceive(situation.tables(), history, step, belief, update);
      if (update.impossible()) {
        for (int m = 0; m < update.accepted().length; m++) {
          history.hide(step, m);
        }
        filter.perceive(situation.tables(), history, step, belief, update);
      }
      belief.copyFrom(update.belief());
    }
    return belief;
  }

  private static boolean anyLeft(Habits habits, double[] freeEnergies) {
    for (int policy = 0; policy < habits.size(); policy++) {
      if (habits.weight(policy) > 0 && freeEnergies[policy] < Double.POSITIVE_INFINITY) {
        return true;
      }
    }
    return false;
  }
}
