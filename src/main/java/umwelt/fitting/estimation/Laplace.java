package umwelt.fitting.estimation;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import umwelt.model.BadInputException;

/** The mode of J = L + ln prior, the curvature there, and the evidence that they give. */
public final class Laplace {
  /** Of the central differences, on the scale of x. */
  private static final double STEP = 0.002;

  private final Likelihood likelihood;
  private final CandidateModel model;
  private final BooleanSupplier cancelled;

  private Laplace(Likelihood likelihood, BooleanSupplier cancelled) {
    this.likelihood = likelihood;
    this.cancelled = cancelled;
    model = likelihood.model();
  }

  /**
   * A fit that cannot be made says why in its result.
   *
   * @throws CancellationException soon after {@code cancelled} says so
   */
  public static Posterior fit(Likelihood likelihood, BooleanSupplier cancelled) {
    if (likelihood.participant().choices() == 0) {
      return Posterior.failed(likelihood, "there is no choice to fit, since every trial is missed");
    }
    try {
      return new Laplace(likelihood, cancelled).fit();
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

  private Posterior fit() {
    double[] centre = model.centre();
    if (centre.length == 0) {
      double value = likelihood.at(centre);
      return result(
          centre,
          value,
          new double[0][],
          value == Double.NEGATIVE_INFINITY ? impossibility(centre) : "");
    }
    double[] mode =
        ModeSearch.find(z -> lnJoint(fromStandard(z)), centre.length)
            .map(this::fromStandard)
            .orElse(null);
    if (mode == null) {
      return Posterior.failed(likelihood, impossibility(centre));
    }
    double[][] curvature = curvature(mode);
    if (!Arrays.stream(curvature).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      return result(
          mode,
          Double.NaN,
          new double[0][],
          "the best settings lie on a limit, so there is no evidence and no interval. Use priors that stay within the limits");
    }
    try {
      CholeskyDecomposition root =
          new CholeskyDecomposition(MatrixUtils.createRealMatrix(curvature), 0, 0);
      double halfLnDeterminant =
          IntStream.range(0, mode.length)
              .mapToDouble(i -> StrictMath.log(root.getL().getEntry(i, i)))
              .sum();
      double evidence =
          lnJoint(mode) + mode.length / 2.0 * StrictMath.log(2 * Math.PI) - halfLnDeterminant;
      return result(mode, evidence, root.getSolver().getInverse().getData(), "");
    } catch (MathIllegalArgumentException notDefinite) {
      return result(
          mode,
          Double.NaN,
          new double[0][],
          "the curvature at the best settings is not positive definite, so there is no evidence and no interval. Narrow the priors, or fix a setting");
    }
  }

  private double lnJoint(double[] x) {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException();
    }
    try {
      return model.allows(x) ? likelihood.at(x) + model.lnPrior(x) : Double.NEGATIVE_INFINITY;
    } catch (BadInputException refused) {
      // A parameter has no limits of its own, but what is computed from it may have.
      return Double.NEGATIVE_INFINITY;
    }
  }

  /** H = −∇²J. */
  private double[][] curvature(double[] mode) {
    double[][] curvature = new double[mode.length][mode.length];
    double atMode = lnJoint(mode);
    for (int i = 0; i < mode.length; i++) {
      curvature[i][i] =
          (2 * atMode - near(mode, i, 1, i, 0) - near(mode, i, -1, i, 0)) / (step(i) * step(i));
      for (int j = 0; j < i; j++) {
        curvature[i][j] =
            (near(mode, i, 1, j, -1)
                    + near(mode, i, -1, j, 1)
                    - near(mode, i, 1, j, 1)
                    - near(mode, i, -1, j, -1))
                / (4 * step(i) * step(j));
        curvature[j][i] = curvature[i][j];
      }
    }
    return curvature;
  }

  private double near(double[] mode, int i, int stepsOfI, int j, int stepsOfJ) {
    double[] x = mode.clone();
    x[i] += stepsOfI * step(i);
    x[j] += stepsOfJ * step(j);
    return lnJoint(x);
  }

  private double step(int setting) {
    return STEP * Math.min(1, model.free().get(setting).sd());
  }

  private double[] fromStandard(double[] z) {
    return IntStream.range(0, z.length)
        .mapToDouble(i -> model.free().get(i).mean() + z[i] * model.free().get(i).sd())
        .toArray();
  }

  private String impossibility(double[] x) {
    return likelihood.impossibleChoice(x).orElse("the likelihood is not a number at any start");
  }

  private Posterior result(double[] mode, double evidence, double[][] covariance, String problem) {
    return new Posterior(
        likelihood.participant().name(),
        model.name(),
        likelihood.at(mode),
        evidence,
        mode,
        covariance,
        problem);
  }
}
