package umwelt.inference;

import java.util.stream.IntStream;
import umwelt.model.Logs;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/**
 * q(sᶠ) ∝ prior(sᶠ) · exp E[ln p(o|s)]. A zero in A counts as 1e-16, as in pymdp, unless it holds
 * for all that the other factors may be: then the state is ruled out.
 */
final class MeanField extends FactorIteration {
  private final int[][] modalitiesOf;
  private double expectedLog;
  private boolean possible;

  MeanField(Structure structure, int[] offset) {
    super(structure, offset);
    modalitiesOf = new int[structure.factorCount()][];
    for (int f = 0; f < modalitiesOf.length; f++) {
      int factor = f;
      modalitiesOf[f] =
          IntStream.range(0, structure.modalityCount())
              .filter(m -> structure.given(m).positionOf(factor) >= 0)
              .toArray();
    }
  }

  /** Modalities over factors that are all certain take no part in the iteration; check them. */
  @Override
  boolean prepare(Tables tables, Sparse prior, int[] observation) {
    for (int m = 0; m < observation.length; m++) {
      Scope given = structure.given(m);
      boolean certain = observation[m] != BeliefSpace.UNSEEN;
      int column = 0;
      for (int i = 0; certain && i < given.length(); i++) {
        int f = given.factor(i);
        certain = first[f + 1] - first[f] == 1;
        column = column * given.sizeAt(i) + prior.index(first[f]) - offset[f];
      }
      if (certain && tables.a(m).get(observation[m], column) == 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  void updateFactor(Tables tables, Sparse prior, int[] observation, int factor) {
    double highest = Double.NEGATIVE_INFINITY;
    for (int k = first[factor]; k < first[factor + 1]; k++) {
      expectedLog = 0;
      possible = true;
      for (int i = 0; possible && i < modalitiesOf[factor].length; i++) {
        int m = modalitiesOf[factor][i];
        if (observation[m] != BeliefSpace.UNSEEN) {
          possible = expect(prior, tables.a(m), observation[m], structure.given(m), k, 0, 0, 1);
        }
      }
      update[k] = possible ? expectedLog : Double.NEGATIVE_INFINITY;
      highest = Math.max(highest, update[k]);
    }
    for (int k = first[factor]; k < first[factor + 1]; k++) {
      update[k] = prior.value(k) * Logs.exp(update[k] - highest);
    }
  }

  /** Adds to {@link #expectedLog} with one factor held at position {@code held} of the prior. */
  private boolean expect(
      Sparse prior, Table a, int outcome, Scope given, int held, int depth, int column, double q) {
    if (depth == given.length()) {
      double likelihood = a.get(outcome, column);
      if (likelihood != 1) {
        expectedLog += q * (likelihood > 0 ? Logs.ln(likelihood) : BeliefSpace.LN_ALMOST_ZERO);
      }
      return likelihood > 0;
    }
    int f = given.factor(depth);
    int base = column * given.sizeAt(depth) - offset[f];
    if (held >= first[f] && held < first[f + 1]) {
      return expect(prior, a, outcome, given, held, depth + 1, base + prior.index(held), q);
    }
    boolean any = false;
    for (int k = first[f]; k < first[f + 1]; k++) {
      if (belief[k] > 0) {
        int next = base + prior.index(k);
        any |= expect(prior, a, outcome, given, held, depth + 1, next, q * belief[k]);
      }
    }
    return any;
  }
}
