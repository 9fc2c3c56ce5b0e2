package umwelt.fitting.estimation;

import umwelt.scenario.condition.Distribution;

/**
 * A drawn setting as the search sees it: a number x on the whole line, with a prior. That is a
 * normal, or for a setting that is drawn evenly, the logistic density that makes it even.
 *
 * @param key as within its population
 */
public record FreeSetting(String key, Distribution prior) {
  private static final double HALF_LN_TWO_PI = 0.5 * StrictMath.log(2 * Math.PI);
  private static final double SD_OF_LOGISTIC = Math.PI / Math.sqrt(3);

  /** θ(x). */
  public double value(double x) {
    double low = prior.numbers()[0];
    double high = prior.numbers()[1];
    return switch (prior.shape()) {
      case LOG_NORMAL -> StrictMath.exp(x);
      case LOGIT_NORMAL -> Distribution.logistic(x);
      case UNIFORM -> low + (high - low) * Distribution.logistic(x);
      case LOG_UNIFORM -> low * StrictMath.pow(high / low, Distribution.logistic(x));
      default -> x;
    };
  }

  /** x(θ). */
  public double transformed(double value) {
    double low = prior.numbers()[0];
    double high = prior.numbers()[1];
    return switch (prior.shape()) {
      case LOG_NORMAL -> StrictMath.log(value);
      case LOGIT_NORMAL -> Distribution.logit(value);
      case UNIFORM -> Distribution.logit((value - low) / (high - low));
      case LOG_UNIFORM ->
          Distribution.logit(StrictMath.log(value / low) / StrictMath.log(high / low));
      default -> value;
    };
  }

  /** θ(x), held within the setting's limits. */
  public double bounded(double x) {
    return Math.max(prior.least(), Math.min(prior.most(), value(x)));
  }

  public double mean() {
    return prior.shape().isNormal() ? transformed(prior.numbers()[0]) : 0;
  }

  public double sd() {
    return prior.shape().isNormal() ? prior.numbers()[1] : SD_OF_LOGISTIC;
  }

  boolean allows(double x) {
    return value(x) >= prior.least() && value(x) <= prior.most();
  }

  double lnDensity(double x) {
    if (!prior.shape().isNormal()) {
      return -Math.abs(x) - 2 * StrictMath.log1p(StrictMath.exp(-Math.abs(x)));
    }
    double z = (x - mean()) / sd();
    return -z * z / 2 - StrictMath.log(sd()) - HALF_LN_TWO_PI;
  }
}
