package umwelt.planning;

/**
 * How an agent plans.
 *
 * @param horizon the most steps to look ahead; the episode's end may come sooner
 * @param discount what a step counts for, as a share of the step before it
 * @param prune outcomes less probable than this are left out of a sophisticated search
 * @param inferPast whether past actions are inferred from observations, rather than known
 * @param adaptsPrecision whether each policy then has its own belief, and {@code precision} is only
 *     where {@link AdaptivePrecision} starts
 */
public record Planning(
    Search search,
    int horizon,
    double precision,
    double discount,
    InformationGain informationGain,
    boolean novelty,
    double prune,
    Habits habits,
    boolean inferPast,
    boolean adaptsPrecision,
    Induction induction) {

  /** What a step counts for when so many come before it in a plan. */
  public double discountAt(int depth) {
    return discount == 1 ? 1 : StrictMath.pow(discount, depth);
  }

  /** Whether each policy is scored by itself, because no backward pass can sum over them. */
  public boolean scoresEachPolicy() {
    return habits.isListed() || informationGain == InformationGain.TRAJECTORY;
  }
}
