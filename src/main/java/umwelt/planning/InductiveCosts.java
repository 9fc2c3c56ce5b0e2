package umwelt.planning;

/**
 * The inductive part of G in one {@link Deliberation}, in the order of its actions and policies.
 * {@link Terms} counts it against utility.
 */
public record InductiveCosts(double[] byAction, double[] byPolicy) {
  public static final InductiveCosts NONE = new InductiveCosts(new double[0], new double[0]);
}
