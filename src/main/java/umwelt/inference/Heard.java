package umwelt.inference;

import java.util.List;

/**
 * What other agents told an agent at one step, in the terms of its own model.
 *
 * @param lnWeights by factor, the logarithm of what its belief is multiplied by; empty for a factor
 *     that nobody spoke of
 * @param steps what they did and saw
 * @param common the factors whose state it takes to be the same for them as for itself
 */
public record Heard(double[][] lnWeights, List<OthersStep> steps, int[] common) {
  /**
   * Another agent's step.
   *
   * @param before its observation a step earlier; empty at the first step
   * @param weight how many such steps it counts as
   */
  public record OthersStep(int[] before, int action, int[] outcomes, double weight) {}
}
