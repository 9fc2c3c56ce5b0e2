package umwelt.fitting.estimation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.DiagonalMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;
import umwelt.model.Numbers;

/**
 * Empirical Bayes by expectation maximisation, after Huys et al. (2011), with covariates. Its steps
 * are many and small, so a round takes many of them on a quadratic form of each likelihood, and
 * then fits everyone again. That has the same fixed point.
 *
 * @param likelihoods of one model, by participant
 */
public record GroupFit(List<Likelihood> likelihoods, Covariates covariates) {
  private static final int MOST_ROUNDS = 300;
  private static final int FIRST_STRIDE = 256;
  private static final double NOISE = 1e-3;

  /** A quadratic form is trusted for so many of the scenario's standard deviations. */
  private static final double TRUSTED = 0.5;

  /** A round's steps end once they are this share of its first. */
  private static final double SHRUNK = 1e-3;

  /** Does each piece of work, perhaps side by side, and gives the results in their order. */
  @FunctionalInterface
  public interface Refits {
    List<Posterior> of(List<Function<BooleanSupplier, Posterior>> work) throws IOException;
  }

  /** Why a group cannot be learned from these fits. */
  public Optional<String> whyUnfit(List<Posterior> fits) {
    return covariates
        .only(usable(fits))
        .whyUnfit()
        .map(reason -> "too few of its fits have an interval: " + reason);
  }

  /** From each participant fitted alone. */
  public GroupRound first(List<Posterior> alone, Refits refits) throws IOException {
    GroupPrior prior = new Maximisation(alone).next();
    return round(
        1,
        prior,
        refits.of(work(alone, prior, n -> new double[0][], n -> alone.get(n).mode())),
        Double.POSITIVE_INFINITY,
        FIRST_STRIDE);
  }

  public GroupRound next(GroupRound last, Refits refits) throws IOException {
    Maximisation steps = new Maximisation(last.fits());
    GroupPrior prior = steps.next();
    boolean trusted = steps.expect(last.prior(), prior);
    for (int step = 1; step < last.stride() && trusted; step++) {
      GroupPrior next = steps.next();
      double moved = next.distance(prior, covariates);
      trusted = steps.expect(last.prior(), next);
      prior = trusted ? next : prior;
      trusted &= moved > SHRUNK * last.moved();
    }
    return round(
        last.number() + 1,
        prior,
        refits.of(work(last.fits(), prior, steps::curvature, steps::mode)),
        last.moved(),
        last.stride());
  }

  /**
   * The standard errors of the coefficients, by setting and term. With P = diag(1 / s²), their
   * information is Σ (z zᵀ) ⊗ (P − P H⁻¹ P). They are NaN where that has no inverse.
   */
  public double[][] errors(GroupRound round) {
    int settings = round.prior().sds().length;
    int terms = covariates.terms().size();
    double[][] information = new double[settings * terms][settings * terms];
    for (int n : usable(round.fits())) {
      double[] z = covariates.rows()[n];
      for (int a = 0; a < information.length; a++) {
        for (int b = 0; b < information.length; b++) {
          information[a][b] += z[a % terms] * z[b % terms] * told(round, n, a / terms, b / terms);
        }
      }
    }
    RealMatrix covariance =
        Newton.root(information).map(root -> root.getSolver().getInverse()).orElse(null);
    double[][] errors = new double[settings][terms];
    for (int a = 0; a < information.length; a++) {
      errors[a / terms][a % terms] =
          covariance == null ? Double.NaN : Math.sqrt(covariance.getEntry(a, a));
    }
    return errors;
  }

  /** The standard error of ln s, from its expected information with the scenario's one count. */
  public double errorOfLnSd(GroupRound round, int setting) {
    double variance = round.prior().sds()[setting] * round.prior().sds()[setting];
    return 1
        / Math.sqrt(
            2
                + 2
                    * IntStream.of(usable(round.fits()))
                        .mapToDouble(n -> variance * told(round, n, setting, setting))
                        .map(share -> share * share)
                        .sum());
  }

  /** An entry of P − P H⁻¹ P. */
  private static double told(GroupRound round, int participant, int i, int j) {
    double[] sds = round.prior().sds();
    double[][] covariance = round.fits().get(participant).covariance();
    return ((i == j ? 1 : 0) - covariance[i][j] / (sds[j] * sds[j])) / (sds[i] * sds[i]);
  }

  private GroupRound round(
      int number, GroupPrior prior, List<Posterior> fits, double movedBefore, int stride) {
    Optional<String> unfit = whyUnfit(fits);
    double moved =
        unfit.isPresent() ? Double.NaN : new Maximisation(fits).next().distance(prior, covariates);
    String problem =
        unfit.orElse(
            number == MOST_ROUNDS && moved >= GroupRound.TOLERANCE
                ? "its prior still moved by "
                    + Numbers.brief(moved, 2)
                    + " after "
                    + MOST_ROUNDS
                    + " rounds"
                : "");
    // Single steps that no longer shrink have met the noise of the likelihood's last digits.
    boolean atNoise = stride == 1 && moved >= movedBefore && moved < NOISE;
    return new GroupRound(
        number,
        prior,
        fits,
        atNoise ? 0 : moved,
        moved < movedBefore ? stride : Math.max(1, stride / 4),
        problem);
  }

  private List<Function<BooleanSupplier, Posterior>> work(
      List<Posterior> fits,
      GroupPrior prior,
      IntFunction<double[][]> curvatures,
      IntFunction<double[]> starts) {
    List<Function<BooleanSupplier, Posterior>> work = new ArrayList<>();
    for (int n = 0; n < fits.size(); n++) {
      int own = n;
      SettingPriors priors = SettingPriors.normal(prior.means(covariates.rows()[n]), prior.sds());
      work.add(
          cancelled ->
              fits.get(own).succeeded()
                  ? new Laplace(likelihoods.get(own), priors, cancelled)
                      .refit(starts.apply(own), curvatures.apply(own))
                  : fits.get(own));
    }
    return work;
  }

  /** The participants who have a say in the prior. */
  private static int[] usable(List<Posterior> fits) {
    return IntStream.range(0, fits.size())
        .filter(n -> fits.get(n).covariance().length > 0)
        .toArray();
  }

  /** The steps of one round, with each participant's posterior as it would be under the latest. */
  private final class Maximisation {
    private final List<Posterior> fits;
    private final int[] usable;
    private final RealMatrix leastSquares;
    private final double[] scales = likelihoods.get(0).model().priors().sds();
    private final RealMatrix[] fitted;
    private double[][] modes;
    private RealMatrix[] covariances;

    Maximisation(List<Posterior> fits) {
      this.fits = fits;
      usable = usable(fits);
      leastSquares = covariates.only(usable).leastSquares();
      modes = IntStream.of(usable).mapToObj(n -> fits.get(n).mode()).toArray(double[][]::new);
      covariances =
          IntStream.of(usable)
              .mapToObj(n -> MatrixUtils.createRealMatrix(fits.get(n).covariance()))
              .toArray(RealMatrix[]::new);
      fitted = Stream.of(covariances).map(MatrixUtils::inverse).toArray(RealMatrix[]::new);
    }

    /** The scenario's variance counts as one more participant, so that none collapses to 0. */
    GroupPrior next() {
      double[] variances = MathArrays.ebeMultiply(scales, scales);
      GroupPrior prior =
          new GroupPrior(
              leastSquares.multiply(MatrixUtils.createRealMatrix(modes)).transpose().getData(),
              new double[scales.length]);
      for (int u = 0; u < usable.length; u++) {
        double[] off = MathArrays.ebeSubtract(modes[u], prior.means(covariates.rows()[usable[u]]));
        for (int i = 0; i < off.length; i++) {
          variances[i] += off[i] * off[i] + covariances[u].getEntry(i, i);
        }
      }
      Arrays.setAll(prior.sds(), i -> Math.sqrt(variances[i] / (usable.length + 1)));
      return prior;
    }

    /**
     * Moves the posteriors from the prior that they were fitted under. False if that is too far.
     */
    boolean expect(GroupPrior from, GroupPrior to) {
      double[][] nextModes = new double[usable.length][];
      RealMatrix[] nextCovariances = new RealMatrix[usable.length];
      double[] before = precisions(from);
      double[] after = precisions(to);
      RealMatrix change = new DiagonalMatrix(MathArrays.ebeSubtract(after, before));
      for (int u = 0; u < usable.length; u++) {
        double[] row = covariates.rows()[usable[u]];
        double[] mode = fits.get(usable[u]).mode();
        CholeskyDecomposition root = Newton.root(fitted[u].add(change).getData()).orElse(null);
        if (root == null) {
          return false;
        }
        nextCovariances[u] = root.getSolver().getInverse();
        double[] move =
            nextCovariances[u].operate(
                MathArrays.ebeSubtract(
                    pull(after, to.means(row), mode), pull(before, from.means(row), mode)));
        if (MathArrays.safeNorm(MathArrays.ebeDivide(move, scales)) > TRUSTED) {
          return false;
        }
        nextModes[u] = MathArrays.ebeAdd(mode, move);
      }
      modes = nextModes;
      covariances = nextCovariances;
      return true;
    }

    double[] mode(int participant) {
      int u = Arrays.binarySearch(usable, participant);
      return u < 0 || !likelihoods.get(0).model().allows(modes[u])
          ? fits.get(participant).mode()
          : modes[u];
    }

    double[][] curvature(int participant) {
      int u = Arrays.binarySearch(usable, participant);
      return u < 0 ? new double[0][] : MatrixUtils.inverse(covariances[u]).getData();
    }

    private static double[] precisions(GroupPrior prior) {
      return DoubleStream.of(prior.sds()).map(sd -> 1 / (sd * sd)).toArray();
    }

    /** The slope of a prior's logarithm at x. */
    private static double[] pull(double[] precisions, double[] means, double[] x) {
      return MathArrays.ebeMultiply(precisions, MathArrays.ebeSubtract(means, x));
    }
  }
}
