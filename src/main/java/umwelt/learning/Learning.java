package umwelt.learning;

import umwelt.inference.Smoothing;

/**
 * How an agent learns: counts ← prior + retention · (counts − prior) + rate · Δ.
 *
 * @param rate that of habits
 * @param rates those of the tables
 * @param twoStepJoint whether ΔB is q(s_τ, s_{τ−1}) rather than the product of its marginals
 * @param expectedLog whether states are inferred under exp E[ln θ] rather than the mean
 * @param rounds how often to alternate between states and counts: the appendix's CAVI
 */
public record Learning(
    Update when,
    double rate,
    double retention,
    Smoothing smoothing,
    boolean twoStepJoint,
    boolean expectedLog,
    int rounds,
    Rates rates) {

  /** A learning rate for each kind of table. K and endings are learned at B's. */
  public record Rates(double a, double b, double d) {
    public double of(char kind) {
      return kind == 'A' ? a : kind == 'D' ? d : b;
    }
  }
}
