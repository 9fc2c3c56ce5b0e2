package umwelt.planning;

import umwelt.model.BadSettingException;
import umwelt.model.Numbers;

/** Numbers all the policies of one length, for the searches that score them one by one. */
public final class PolicyNumbering {
  public static final int MOST_POLICIES = 100_000;

  private PolicyNumbering() {}

  /** Returns how many policies there are, and refuses too many. */
  public static int requireFew(int actions, int length) {
    double count = Math.pow(actions, length);
    if (count > MOST_POLICIES) {
      throw new BadSettingException(
          "planning.horizon",
          Numbers.count(actions, "action")
              + " over "
              + Numbers.count(length, "step")
              + " make "
              + Numbers.count(count)
              + " policies. Trajectory information gain and inferred past actions score each one,"
              + " and the limit is "
              + Numbers.count(MOST_POLICIES)
              + ". Plan over fewer steps, or list the allowed planning.policies");
    }
    return (int) count;
  }

  /** Policies are numbered with the last action changing fastest. */
  public static void decode(int policy, int actions, int[] out) {
    for (int t = out.length - 1, left = policy; t >= 0; t--) {
      out[t] = left % actions;
      left /= actions;
    }
  }
}
