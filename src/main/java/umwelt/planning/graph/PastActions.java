package umwelt.planning.graph;

import java.util.Arrays;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Filter;
import umwelt.inference.History;
import umwelt.inference.Smoother;
import umwelt.planning.Habits;
import umwelt.planning.Situation;

/** Weighs the part of each episode-long policy that is already in the past. */
final class PastActions {
  private final Smoother smoother;

  PastActions(BeliefSpace space) {
    smoother = new Smoother(space, new Filter(space));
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
            policy > 0 && Arrays.equals(actions, 0, past, habits.policy(policy - 1), 0, past)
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

  private static boolean anyLeft(Habits habits, double[] freeEnergies) {
    for (int policy = 0; policy < habits.size(); policy++) {
      if (habits.weight(policy) > 0 && freeEnergies[policy] < Double.POSITIVE_INFINITY) {
        return true;
      }
    }
    return false;
  }
}
