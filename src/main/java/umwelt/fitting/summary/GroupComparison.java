package umwelt.fitting.summary;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.hipparchus.analysis.integration.IterativeLegendreGaussIntegrator;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.MathArrays;
import umwelt.model.PortableMath;

/**
 * Random-effects comparison of models, after Stephan et al. (2009) and Rigoux et al. (2014). Each
 * participant may follow another model, and the models' frequencies have a Dirichlet posterior.
 */
public final class GroupComparison {
  private static final double TOLERANCE = 1e-10;
  private static final int MOST_ITERATIONS = 100_000;

  private final double[][] evidence;
  private final int models;
  private final double[][] attribution;
  private double[] counts;

  /**
   * {@code evidence} is ln p(data | model), by participant and model. Each row has a finite entry.
   */
  public GroupComparison(double[][] evidence) {
    this.evidence = evidence;
    models = evidence[0].length;
    attribution = new double[evidence.length][models];
    counts = ones();
    double moved = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS && moved > TOLERANCE; iteration++) {
      double[] next = attribute();
      moved = MathArrays.distanceInf(next, counts);
      counts = next;
    }
  }

  /** The probability that a participant follows a model. */
  public double attribution(int participant, int model) {
    return attribution[participant][model];
  }

  public double expectedFrequency(int model) {
    return counts[model] / Arrays.stream(counts).sum();
  }

  /**
   * The probability that a model is the commonest. The integral is over ln x, in which it is
   * smooth.
   */
  public double exceedance(int model) {
    double shape = counts[model];
    double lnGamma = Gamma.logGamma(shape);
    double reach = 9 * Math.sqrt(shape);
    double integral =
        new IterativeLegendreGaussIntegrator(16, 1e-10, 1e-12)
            .integrate(
                Integer.MAX_VALUE,
                t -> {
                  double x = StrictMath.exp(t);
                  double value = StrictMath.exp(shape * t - x - lnGamma);
                  for (int other = 0; other < models; other++) {
                    value *= other == model ? 1 : Gamma.regularizedGammaP(counts[other], x);
                  }
                  return value;
                },
                Math.max(
                    StrictMath.log(Math.max(0, shape - reach)),
                    Math.min(0, (lnGamma - 30) / shape)),
                StrictMath.log(shape + reach + 30));
    return models == 1 ? 1 : Math.min(1, integral);
  }

  /** The probability that all models are equally common. */
  public double omnibusRisk() {
    return 1 / (1 + StrictMath.exp(evidenceOfDifference() - evidenceOfEquality()));
  }

  public double protectedExceedance(int model) {
    double risk = omnibusRisk();
    return (1 - risk) * exceedance(model) + risk / models;
  }

  /** F₁. */
  double evidenceOfDifference() {
    double sum = PortableMath.lnBeta(counts) - PortableMath.lnBeta(ones());
    for (int n = 0; n < evidence.length; n++) {
      for (int k = 0; k < models; k++) {
        sum +=
            attribution[n][k] == 0
                ? 0
                : attribution[n][k] * evidence[n][k] - PortableMath.xLnX(attribution[n][k]);
      }
    }
    return sum;
  }

  /** F₀. */
  double evidenceOfEquality() {
    return Arrays.stream(evidence)
        .mapToDouble(row -> PortableMath.softmax(row.clone(), models) - StrictMath.log(models))
        .sum();
  }

  private double[] attribute() {
    double[] digammas = Arrays.stream(counts).map(Gamma::digamma).toArray();
    double[] next = ones();
    for (int n = 0; n < evidence.length; n++) {
      attribution[n] = MathArrays.ebeAdd(evidence[n], digammas);
      PortableMath.softmax(attribution[n], models);
      next = MathArrays.ebeAdd(next, attribution[n]);
    }
    return next;
  }

  private double[] ones() {
    return DoubleStream.generate(() -> 1).limit(models).toArray();
  }
}
