package umwelt.planning;

import umwelt.model.PortableMath;

/**
 * SPM's γ = 1/β, where β = β₀ + Σ (q(π) − p(π)) G(π), with p = σ(ln E − G/β) and q = σ(ln E − G/β −
 * F). It rises when the evidence favours policies that G already liked.
 */
public record AdaptivePrecision(double[] lnHabits, double[] expected, double[] past) {
  private static final double TOLERANCE = 1e-12;

  /** A positive root always exists, where SPM's own steps can leave β below 0. */
  public double solve(double priorPrecision) {
    double prior = 1 / priorPrecision;
    double side = Double.isFinite(prior) ? Math.signum(excess(prior, prior)) : 0;
    if (!(Math.abs(side) > 0)) {
      return priorPrecision;
    }
    double near = prior;
    double far = prior;
    while (Math.signum(excess(far, prior)) == side) {
      near = far;
      far = side > 0 ? far / 2 : far * 2;
    }
    while (Math.abs(far - near) > TOLERANCE * near) {
      double middle = (near + far) / 2;
      if (Math.signum(excess(middle, prior)) == side) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return 2 / (near + far);
  }

  /** The left side of the equation less the right. */
  private double excess(double beta, double prior) {
    double[] p = new double[expected.length];
    double[] q = new double[expected.length];
    for (int policy = 0; policy < p.length; policy++) {
      p[policy] = lnHabits[policy] - expected[policy] / beta;
      q[policy] = p[policy] - past[policy];
    }
    PortableMath.softmax(p, p.length);
    PortableMath.softmax(q, q.length);
    double moved = 0;
    for (int policy = 0; policy < p.length; policy++) {
      moved += (q[policy] - p[policy]) * expected[policy];
    }
    return beta - prior - moved;
  }
}
