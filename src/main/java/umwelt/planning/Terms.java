package umwelt.planning;

/**
 * The parts of a plan's score.
 *
 * @param habit ln E
 * @param pruned the probability of the outcomes that the search left out
 */
public record Terms(
    double informationGain,
    double utility,
    double novelty,
    double ambiguity,
    double habit,
    double pruned) {
  public static final Terms ZERO = new Terms(0, 0, 0, 0, 0, 0);

  /** The paper's efe: G = −(information gain + utility + novelty). */
  public double expectedFreeEnergy() {
    return ExpectedFreeEnergy.of(informationGain, utility, novelty);
  }

  /** The paper's efe2: G = risk + ambiguity, before novelty. */
  public double risk() {
    return ExpectedFreeEnergy.risk(informationGain, utility, ambiguity);
  }

  public Terms plus(double weight, Terms other) {
    if (weight == 0) {
      return this;
    }
    return new Terms(
        informationGain + weight * other.informationGain,
        utility + weight * other.utility,
        novelty + weight * other.novelty,
        ambiguity + weight * other.ambiguity,
        habit + weight * other.habit,
        pruned + weight * other.pruned);
  }

  /** The terms of G times a factor. The habit and the pruned probability are no part of G. */
  public Terms scaled(double factor) {
    return new Terms(
        factor * informationGain,
        factor * utility,
        factor * novelty,
        factor * ambiguity,
        habit,
        pruned);
  }

  public Terms withUtility(double more) {
    return new Terms(informationGain, utility + more, novelty, ambiguity, habit, pruned);
  }

  /** The mean of each action's terms, under the actions' probabilities. */
  public static Terms mean(Terms[] byAction, double[] probabilities) {
    Terms mean = ZERO;
    for (int action = 0; action < byAction.length; action++) {
      mean = mean.plus(probabilities[action], byAction[action]);
    }
    return mean;
  }

  public Terms withHabit(double lnWeight) {
    return new Terms(informationGain, utility, novelty, ambiguity, habit + lnWeight, pruned);
  }

  /** What is dropped later is a share of what was kept. */
  public Terms afterDropping(double mass) {
    return new Terms(
        informationGain, utility, novelty, ambiguity, habit, mass + (1 - mass) * pruned);
  }
}
