package umwelt.fitting.estimation;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.util.MathArrays;
import umwelt.model.BadInputException;

/** The mode of J = L + ln prior, the curvature there, and the evidence that they give. */
public final class Laplace {
  private final Likelihood likelihood;
  private final SettingPriors priors;
  private final BooleanSupplier cancelled;
  private final double[] means;
  private final double[] sds;
  private final Newton newton;

  /** Once {@code cancelled} says so, a fit soon throws a {@link CancellationException}. */
  public Laplace(Likelihood likelihood, SettingPriors priors, BooleanSupplier cancelled) {
    this.likelihood = likelihood;
    this.priors = priors;
    this.cancelled = cancelled;
    means = priors.means();
    sds = priors.sds();
    newton = new Newton(this::lnJoint, likelihood.model().priors().sds());
  }

  /** Searches from several starts. A fit that cannot be made says why in its result. */
  public Posterior fit() {
    if (likelihood.choices() == 0) {
      return Posterior.failed(
          likelihood,
          "there is no choice to fit, since every trial is "
              + (likelihood.heldTo() > 0 ? "held out" : "missed"));
    }
    return guarded(
        () -> {
          if (means.length == 0) {
            double value = likelihood.at(means);
            return result(
                means,
                value,
                value,
                new double[0][],
                value == Double.NEGATIVE_INFINITY ? impossibility() : "");
          }
          return ModeSearch.find(this::atStandard, means.length)
              .map(z -> from(fromStandard(z), new double[0][]))
              .orElseGet(() -> Posterior.failed(likelihood, impossibility()));
        });
  }

  /** Climbs only from a point near the mode. {@code curvature} is a guess of H there, or empty. */
  Posterior refit(double[] start, double[][] curvature) {
    return guarded(() -> from(start, curvature));
  }

  /** For data without choices: the priors' medians, with no evidence. */
  public Posterior unfitted() {
    return guarded(() -> result(means, likelihood.at(means), Double.NaN, new double[0][], ""));
  }

  private Posterior guarded(Supplier<Posterior> work) {
    try {
      return work.get();
    } catch (CancellationException stop) {
      throw stop;
    } catch (RuntimeException fault) {
      return Posterior.failed(
          likelihood,
          fault instanceof BadInputException
              ? String.valueOf(fault.getMessage())
              : fault.toString());
    }
  }

  private Posterior from(double[] start, double[][] guess) {
    double[] mode =
        newton
            .climb(start, guess)
            .orElseGet(
                () ->
                    fromStandard(
                        ModeSearch.refine(
                            this::atStandard,
                            MathArrays.ebeDivide(MathArrays.ebeSubtract(start, means), sds))));
    double value = likelihood.at(new double[][] {mode})[0];
    double joint = value + priors.lnDensity(mode);
    double[][] curvature = newton.curvature(mode);
    if (!Arrays.stream(curvature).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      return result(
          mode,
          value,
          Double.NaN,
          new double[0][],
          "the best settings lie on a limit, so there is no evidence and no interval. Use priors that stay within the limits");
    }
    CholeskyDecomposition root = Newton.root(curvature).orElse(null);
    if (root == null) {
      return result(
          mode,
          value,
          Double.NaN,
          new double[0][],
          "the curvature at the best settings is not positive definite, so there is no evidence and no interval. Narrow the priors, or fix a setting");
    }
    double halfLnDeterminant =
        IntStream.range(0, mode.length)
            .mapToDouble(i -> StrictMath.log(root.getL().getEntry(i, i)))
            .sum();
    double evidence = joint + mode.length / 2.0 * StrictMath.log(2 * Math.PI) - halfLnDeterminant;
    return result(mode, value, evidence, root.getSolver().getInverse().getData(), "");
  }

  private double[] lnJoint(double[][] points) {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException();
    }
    double[][] allowed =
        Arrays.stream(points).filter(likelihood.model()::allows).toArray(double[][]::new);
    double[] found = likelihood.at(allowed);
    double[] values = new double[points.length];
    for (int p = 0, next = 0; p < values.length; p++) {
      values[p] =
          next < allowed.length && allowed[next] == points[p]
              ? found[next++] + priors.lnDensity(points[p])
              : Double.NEGATIVE_INFINITY;
    }
    return values;
  }

  private double[] atStandard(double[][] points) {
    return lnJoint(Arrays.stream(points).map(this::fromStandard).toArray(double[][]::new));
  }

  private double[] fromStandard(double[] z) {
    return MathArrays.ebeAdd(means, MathArrays.ebeMultiply(z, sds));
  }

  private String impossibility() {
    return likelihood.impossibleChoice(means).orElse("the likelihood is not a number at any start");
  }

  private Posterior result(
      double[] mode, double value, double evidence, double[][] covariance, String problem) {
    return new Posterior(
        likelihood.participant().name(),
        likelihood.model().name(),
        value,
        evidence,
        mode,
        covariance,
        problem);
  }
}
