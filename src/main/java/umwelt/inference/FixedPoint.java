package umwelt.inference;

import java.util.Arrays;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/** The appendix's fixed point iteration: q(sᶠ) ∝ prior(sᶠ) · E[p(o|s)], over the other factors. */
final class FixedPoint extends FactorIteration {
  private final double[][] likelihoods;
  private final double[][] dense;
  private final Elimination[] messages;
  private final Elimination evidence;
  private double lnEvidence;

  FixedPoint(Structure structure, int[] offset) {
    super(structure, offset);
    likelihoods = new double[structure.modalityCount()][];
    dense = new double[structure.factorCount()][];
    messages = new Elimination[structure.factorCount()];
    Arrays.setAll(likelihoods, m -> new double[structure.columns(m)]);
    Arrays.setAll(dense, f -> new double[offset[f + 1] - offset[f]]);
    Arrays.setAll(messages, f -> new Elimination(structure, likelihoods, f));
    evidence = new Elimination(structure, likelihoods, Elimination.NO_FACTOR);
  }

  @Override
  boolean hearsOthers(int factor) {
    return true;
  }

  /** Under the factorised prior. */
  @Override
  double lnEvidence() {
    return lnEvidence;
  }

  @Override
  boolean prepare(Tables tables, Sparse prior, int[] observation) {
    for (int m = 0; m < likelihoods.length; m++) {
      for (int column = 0; column < likelihoods[m].length; column++) {
        likelihoods[m][column] =
            observation[m] == BeliefSpace.UNSEEN ? 1 : tables.a(m).get(observation[m], column);
      }
    }
    spread(prior);
    lnEvidence = evidence.run(dense);
    return lnEvidence > Double.NEGATIVE_INFINITY;
  }

  @Override
  void updateFactor(Sparse prior, int factor) {
    spread(prior);
    messages[factor].run(dense);
    for (int k = first[factor]; k < first[factor + 1]; k++) {
      update[k] = prior.value(k) * messages[factor].result(prior.index(k) - offset[factor]);
    }
  }

  private void spread(Sparse prior) {
    for (int f = 0; f < dense.length; f++) {
      Arrays.fill(dense[f], 0);
      for (int k = first[f]; k < first[f + 1]; k++) {
        dense[f][prior.index(k) - offset[f]] = belief[k];
      }
    }
  }
}
