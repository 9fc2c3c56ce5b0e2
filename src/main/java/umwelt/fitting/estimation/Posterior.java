package umwelt.fitting.estimation;

import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.util.MathArrays;
import umwelt.scenario.condition.Distribution;

/**
 * One model fitted to one participant, by Laplace's method.
 *
 * @param logLikelihood NaN if the fit failed, and then the arrays are empty
 * @param logEvidence NaN if there is none
 * @param mode x for each free setting
 * @param covariance H⁻¹; empty if H is not positive definite
 * @param problem why something is missing; otherwise empty
 */
public record Posterior(
    String participant,
    String population,
    double logLikelihood,
    double logEvidence,
    double[] mode,
    double[][] covariance,
    String problem) {
  /** The 97.5% point of the normal distribution. */
  public static final double Z_95 = 1.959964;

  static Posterior failed(Likelihood likelihood, String problem) {
    return new Posterior(
        likelihood.participant().name(),
        likelihood.model().name(),
        Double.NaN,
        Double.NaN,
        new double[0],
        new double[0][],
        problem);
  }

  public boolean succeeded() {
    return !Double.isNaN(logLikelihood);
  }

  public double sd(int setting) {
    return covariance.length == 0 ? Double.NaN : Math.sqrt(covariance[setting][setting]);
  }

  /** Of a weighted sum of the settings. */
  public double sd(double[] weights) {
    return covariance.length == 0
        ? Double.NaN
        : Math.sqrt(
            MathArrays.linearCombination(
                weights, MatrixUtils.createRealMatrix(covariance).operate(weights)));
  }

  /** A draw from the normal distribution that it stands for; the mode if there is no interval. */
  public double[] draw(RandomGenerator random) {
    double[] standard =
        DoubleStream.generate(() -> Distribution.normal(0, 1).draw(0, random))
            .limit(mode.length)
            .toArray();
    return covariance.length == 0
        ? mode
        : Newton.root(covariance)
            .map(root -> MathArrays.ebeAdd(mode, root.getL().operate(standard)))
            .orElse(mode);
  }

  public double correlation(int one, int other) {
    return covariance.length == 0 ? Double.NaN : covariance[one][other] / (sd(one) * sd(other));
  }
}
