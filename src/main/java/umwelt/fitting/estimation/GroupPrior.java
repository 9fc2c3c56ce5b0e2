package umwelt.fitting.estimation;

import org.hipparchus.util.MathArrays;

/**
 * A prior that is learned from a group. Setting i of a participant with the row z has the prior
 * N(zᵀ bᵢ, sᵢ²).
 *
 * @param coefficients b, by setting and term
 */
public record GroupPrior(double[][] coefficients, double[] sds) {
  double[] means(double[] row) {
    double[] means = new double[sds.length];
    for (int i = 0; i < means.length; i++) {
      for (int t = 0; t < row.length; t++) {
        means[i] += row[t] * coefficients[i][t];
      }
    }
    return means;
  }

  /** The most by which any participant's prior differs under another. */
  double distance(GroupPrior other, Covariates covariates) {
    double most = MathArrays.distanceInf(sds, other.sds);
    for (double[] row : covariates.rows()) {
      most = Math.max(most, MathArrays.distanceInf(means(row), other.means(row)));
    }
    return most;
  }
}
