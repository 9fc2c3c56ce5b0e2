package umwelt.planning;

import java.util.List;

/** One way to compute the next action's probabilities. All ways agree wherever they apply. */
public interface PlanningMethod {
  /** Whether it can make this decision. The other methods are called only if it can. */
  boolean suits(Situation situation);

  /** Writes the probability of each action. */
  void plan(Situation situation, double[] probabilities);

  /** Writes the same probabilities, and returns the terms of each action's score. */
  List<Terms> terms(Situation situation, double[] probabilities);

  /**
   * The size of the decision, which it may find by making it.
   *
   * @throws umwelt.model.BadInputException if the decision is too large, or will become so
   */
  PlanCost cost(Situation situation);
}
