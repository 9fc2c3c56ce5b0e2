package umwelt.learning;

import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import umwelt.model.PortableMath;
import umwelt.model.Tables;

/**
 * Bayesian model reduction, by SPM's simple rule: an entry that is hardly ever counted is removed
 * from its column, if the evidence favours a prior without it.
 *
 * @param episodes those after which it is done, from 1
 * @param every it is also done after every so many; 0 for never
 * @param threshold by how much ΔF must be below 0
 */
public record ModelReduction(Set<Integer> episodes, int every, double threshold) {
  public static final ModelReduction NEVER = new ModelReduction(Set.of(), 0, 0);

  private static final double LN_32 = StrictMath.log(32);

  /** Added to every count, or the least trace of one would forbid its removal. */
  private static final double MARGIN = 1.0 / 32;

  public boolean isDueAfter(int episode) {
    return episodes.contains(episode) || (every > 0 && episode % every == 0);
  }

  /** Reduces every column of these tables. */
  public void apply(Tables tables, int[] slots) {
    for (int slot : slots) {
      Objects.requireNonNull(tables.counts(slot)).reduce(this::reducedPrior);
    }
    tables.commit();
  }

  /** The column's prior afterwards. */
  double[] reducedPrior(double[] prior, double[] counts) {
    double bar = Gamma.digamma(DoubleStream.of(counts).max().orElseThrow()) - LN_32;
    double[] reduced = new double[prior.length];
    Arrays.setAll(reduced, i -> prior[i] == 0 || Gamma.digamma(counts[i]) <= bar ? 0 : prior[i]);
    if (Arrays.equals(reduced, prior)) {
      return prior;
    }
    double scale = DoubleStream.of(prior).sum() / DoubleStream.of(reduced).sum();
    Arrays.setAll(reduced, i -> scale * reduced[i]);
    int[] possible = IntStream.range(0, prior.length).filter(i -> prior[i] > 0).toArray();
    double change =
        freeEnergyChange(
            padded(prior, possible), padded(counts, possible), padded(reduced, possible));
    return change < -threshold ? reduced : prior;
  }

  /** ΔF = ln B(a) − ln B(p) − ln B(a − p + r) + ln B(r). Below 0 it favours the reduced prior r. */
  static double freeEnergyChange(double[] prior, double[] counts, double[] reduced) {
    double[] reducedCounts = new double[prior.length];
    Arrays.setAll(reducedCounts, i -> counts[i] - prior[i] + reduced[i]);
    return PortableMath.lnBeta(counts)
        - PortableMath.lnBeta(prior)
        - PortableMath.lnBeta(reducedCounts)
        + PortableMath.lnBeta(reduced);
  }

  private static double[] padded(double[] column, int[] rows) {
    return IntStream.of(rows).mapToDouble(row -> column[row] + MARGIN).toArray();
  }
}
