package umwelt.planning;

import java.util.Arrays;
import java.util.List;
import umwelt.inference.History;
import umwelt.model.BadInputException;
import umwelt.model.PortableMath;

/**
 * The paper's E: either a weight for each action, which multiply along a policy, or a list of the
 * allowed policies with a weight for each.
 *
 * <p>Listed policies as long as the episode span it, so the actions already taken narrow the list.
 * Shorter ones, and those of a rolling list, start afresh at every step.
 */
public final class Habits {
  private final int[][] policies;
  private final double[] weights;
  private final double[] lnWeights;

  private final boolean rolling;

  private Habits(int[][] policies, double[] weights) {
    this(policies, weights, false);
  }

  private Habits(int[][] policies, double[] weights, boolean rolling) {
    this.rolling = rolling;
    if (!Arrays.stream(weights).allMatch(weight -> weight >= 0 && weight <= 1e100)
        || Arrays.stream(weights).sum() == 0) {
      throw new BadInputException("habit weights lie between 0 and 1e100, and are not all 0");
    }
    this.policies = policies;
    this.weights = weights.clone();
    this.lnWeights = Arrays.stream(weights).map(PortableMath::ln).toArray();
  }

  /** No action is favoured. */
  public static Habits none(int actions) {
    double[] ones = new double[actions];
    Arrays.fill(ones, 1);
    return ofActions(ones);
  }

  public static Habits ofActions(double... weights) {
    return new Habits(new int[0][], weights);
  }

  public static Habits ofPolicies(List<int[]> policies, double... weights) {
    if (policies.isEmpty() || policies.size() != weights.length) {
      throw new BadInputException("list at least one policy, and give each one weight");
    }
    if (policies.stream().anyMatch(p -> p.length == 0 || p.length != policies.get(0).length)) {
      throw new BadInputException("all policies need the same number of actions, at least one");
    }
    return new Habits(policies.stream().map(int[]::clone).toArray(int[][]::new), weights);
  }

  /** The same weights, with every policy of this length written out. */
  public Habits spelledOut(int length) {
    int[][] all = new int[PolicyNumbering.requireFew(weights.length, length)][length];
    double[] products = new double[all.length];
    double highest = Arrays.stream(weights).max().orElseThrow();
    for (int policy = 0; policy < all.length; policy++) {
      PolicyNumbering.decode(policy, weights.length, all[policy]);
      products[policy] =
          Arrays.stream(all[policy])
              .mapToDouble(action -> weights[action] / highest)
              .reduce(1, (a, b) -> a * b);
    }
    return new Habits(all, products);
  }

  /** The same list, started afresh at every step however long the episode is, as in pymdp. */
  public Habits rolling() {
    return new Habits(policies, weights, true);
  }

  /** Whether all that is allowed weighs the same, and every action or policy is allowed. */
  public boolean isUniform(int actions) {
    return Arrays.stream(weights).distinct().count() == 1
        && weights.length == Math.pow(actions, length());
  }

  public boolean isListed() {
    return policies.length > 0;
  }

  /** How many actions each listed policy has. */
  public int length() {
    return isListed() ? policies[0].length : 1;
  }

  /** How many weights there are. */
  public int size() {
    return weights.length;
  }

  public double weight(int index) {
    return weights[index];
  }

  /** Read-only. */
  public double[] lnWeights() {
    return lnWeights;
  }

  /** Whether every weight and every listed action belongs to a model with this many actions. */
  public boolean fits(int actions) {
    return isListed()
        ? Arrays.stream(policies).flatMapToInt(Arrays::stream).allMatch(a -> a >= 0 && a < actions)
        : weights.length == actions;
  }

  public boolean spans(int episodeSteps) {
    return isListed() && !rolling && length() == episodeSteps - 1;
  }

  /** Adds {@code rate} for each choice made, shared among the policies that agree with it. */
  public void countChoices(History history, int episodeSteps, double rate, double[] counts) {
    int choices = history.steps() - 1;
    for (int from = 0; from < (spans(episodeSteps) ? Math.min(1, choices) : choices); from++) {
      if (history.action(from) == History.WAITED) {
        continue;
      }
      if (!isListed()) {
        counts[history.action(from)] += weights[history.action(from)] > 0 ? rate : 0;
        continue;
      }
      int agreeing = 0;
      for (int policy = 0; policy < policies.length; policy++) {
        agreeing += agrees(policy, history, from) ? 1 : 0;
      }
      for (int policy = 0; policy < policies.length; policy++) {
        counts[policy] += agrees(policy, history, from) ? rate / agreeing : 0;
      }
    }
  }

  public int[] policy(int index) {
    return policies[index];
  }

  /** Whether a policy is allowed, and is what the agent has done since a step. */
  public boolean agrees(int policy, History history, int from) {
    for (int t = 0; t < length() && from + t < history.steps() - 1; t++) {
      if (policies[policy][t] != history.action(from + t)) {
        return false;
      }
    }
    return weights[policy] > 0;
  }
}
