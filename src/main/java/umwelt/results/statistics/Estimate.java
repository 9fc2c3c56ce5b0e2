package umwelt.results.statistics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.distribution.continuous.TDistribution;

/** A mean with its 95% Student t interval, whose ends are NaN where there is only one unit. */
public record Estimate(double mean, double variance, double degreesOfFreedom) {
  static final Estimate NONE = new Estimate(Double.NaN, Double.NaN, 0);

  private static final int MOST_REMEMBERED = 10_000;
  private static final Map<Double, Double> QUANTILES = new ConcurrentHashMap<>();

  public double low() {
    return mean - margin();
  }

  public double high() {
    return mean + margin();
  }

  /** The difference from an independent estimate, with Welch's degrees of freedom. */
  Estimate minus(Estimate other) {
    double sum = variance + other.variance;
    double share = variance / sum;
    double freedom =
        sum > 0
            ? 1
                / (share * share / degreesOfFreedom
                    + (1 - share) * (1 - share) / other.degreesOfFreedom)
            : Math.min(degreesOfFreedom, other.degreesOfFreedom);
    return new Estimate(mean - other.mean, sum, freedom);
  }

  private double margin() {
    if (!(degreesOfFreedom > 0 && variance >= 0)) {
      return Double.NaN;
    }
    if (QUANTILES.size() > MOST_REMEMBERED) {
      QUANTILES.clear();
    }
    return Math.sqrt(variance) * QUANTILES.computeIfAbsent(degreesOfFreedom, Estimate::quantile);
  }

  private static double quantile(double freedom) {
    return new TDistribution(freedom, 1e-12).inverseCumulativeProbability(0.975);
  }
}
