package umwelt.agent;

/**
 * One episode, as the agent saw it. What an agent does not compute is NaN.
 *
 * @param surprise Σ −ln p(oₜ | the past)
 * @param informationGain Σ KL(the belief after an observation ‖ the belief before it)
 * @param impossible how many observations its model called impossible
 * @param unconverged how many times its inference stopped short of a fixed point
 * @param pruned the probability that pruning left out, averaged over its decisions
 */
public record Experience(
    double surprise, double informationGain, int impossible, int unconverged, double pruned) {
  static final Experience WITHOUT_A_MODEL =
      new Experience(Double.NaN, Double.NaN, 0, 0, Double.NaN);
}
