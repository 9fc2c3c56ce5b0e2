package umwelt.planning;

import java.util.List;

/**
 * Why an agent gave its actions the probabilities it did.
 *
 * @param actions one for each action, with the terms averaged over the plans that begin with it,
 *     and the probability that it is drawn with, after action precision and ties
 * @param policies every policy with its posterior q(π), or none where there are too many to list
 */
public record Deliberation(List<Option> actions, List<Option> policies) {
  /**
   * An action or a policy.
   *
   * @param pastFreeEnergy F of a policy's past actions, where those are inferred; otherwise 0
   */
  public record Option(
      List<Integer> actions, Terms terms, double pastFreeEnergy, double probability) {}
}
