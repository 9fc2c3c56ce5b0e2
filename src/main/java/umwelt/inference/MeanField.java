package umwelt.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import umwelt.model.PortableMath;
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

  /** By modality: ln p(o|s) for each joint state of its factors that the prior allows. */
  private final double[][] logs;

  private final boolean[] hasZero;

  /** Beliefs over the factors that stand before and after the one being updated. */
  private final double[] before;

  private final double[] after;

  MeanField(Structure structure, int[] offset) {
    super(structure, offset);
    modalitiesOf = new int[structure.factorCount()][];
    Arrays.setAll(
        modalitiesOf,
        f ->
            IntStream.range(0, structure.modalityCount())
                .filter(m -> structure.given(m).positionOf(f) >= 0)
                .toArray());
    logs = new double[structure.modalityCount()][];
    Arrays.setAll(logs, m -> new double[structure.columns(m)]);
    hasZero = new boolean[logs.length];
    before = new double[Arrays.stream(logs).mapToInt(slice -> slice.length).max().orElseThrow()];
    after = new double[before.length];
  }

  @Override
  boolean prepare(Tables tables, Sparse prior, int[] observation) {
    for (int m = 0; m < observation.length; m++) {
      if (observation[m] != BeliefSpace.UNSEEN) {
        int size = gather(prior, tables.a(m), observation[m], m, 0, 0, 0);
        if (!takeLogs(m, size)) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  void updateFactor(Tables tables, Sparse prior, int[] observation, int factor) {
    Arrays.fill(update, first[factor], first[factor + 1], 0);
    for (int m : modalitiesOf[factor]) {
      if (observation[m] != BeliefSpace.UNSEEN) {
        addExpectedLog(m, factor);
      }
    }
    double highest = Double.NEGATIVE_INFINITY;
    for (int k = first[factor]; k < first[factor + 1]; k++) {
      highest = update[k] > highest ? update[k] : highest;
    }
    for (int k = first[factor]; k < first[factor + 1]; k++) {
      update[k] = prior.value(k) * PortableMath.exp(update[k] - highest);
    }
  }

  private void addExpectedLog(int m, int factor) {
    Scope given = structure.given(m);
    int position = given.positionOf(factor);
    int outer = product(given, 0, position, before);
    int inner = product(given, position + 1, given.length(), after);
    int states = first[factor + 1] - first[factor];
    if (inner == 1 && !hasZero[m]) {
      addRows(logs[m], outer, first[factor], states);
      return;
    }
    for (int s = 0; s < states; s++) {
      double expected = 0;
      boolean possible = !hasZero[m];
      for (int i = 0; i < outer; i++) {
        int base = (i * states + s) * inner;
        expected += before[i] * weighed(logs[m], base, inner);
        possible = possible || (before[i] > 0 && allowsAny(logs[m], base, inner));
      }
      update[first[factor] + s] += possible ? expected : Double.NEGATIVE_INFINITY;
    }
  }

  /** For the last factor of a scope, whose states lie side by side. */
  private void addRows(double[] slice, int rows, int from, int states) {
    for (int i = 0; i < rows; i++) {
      double weight = before[i];
      for (int s = 0; s < states; s++) {
        update[from + s] += weight * slice[i * states + s];
      }
    }
  }

  private double weighed(double[] slice, int base, int count) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += after[j] * slice[base + j];
    }
    return sum;
  }

  private boolean allowsAny(double[] slice, int base, int count) {
    for (int j = 0; j < count; j++) {
      if (after[j] > 0 && slice[base + j] != BeliefSpace.LN_ALMOST_ZERO) {
        return true;
      }
    }
    return false;
  }

  /** Writes the product of some of a scope's beliefs, and returns its length. */
  private int product(Scope given, int from, int to, double[] out) {
    int size = 1;
    out[0] = 1;
    for (int i = from; i < to; i++) {
      int start = first[given.factor(i)];
      int states = first[given.factor(i) + 1] - start;
      for (int j = size - 1; j >= 0; j--) {
        double weight = out[j];
        for (int s = 0; s < states; s++) {
          out[j * states + s] = weight * belief[start + s];
        }
      }
      size *= states;
    }
    return size;
  }

  /** Lists the likelihoods from position {@code at} on, and returns where they end. */
  private int gather(Sparse prior, Table a, int outcome, int m, int depth, int column, int at) {
    Scope given = structure.given(m);
    if (depth == given.length()) {
      logs[m][at] = a.get(outcome, column);
      return at + 1;
    }
    int f = given.factor(depth);
    int end = at;
    for (int k = first[f]; k < first[f + 1]; k++) {
      int next = column * given.sizeAt(depth) + prior.index(k) - offset[f];
      end = gather(prior, a, outcome, m, depth + 1, next, end);
    }
    return end;
  }

  /** False if every likelihood is 0. */
  private boolean takeLogs(int m, int size) {
    int zeros = 0;
    for (int i = 0; i < size; i++) {
      double likelihood = logs[m][i];
      zeros += likelihood > 0 ? 0 : 1;
      // A likelihood of just 1e-16 must not be taken for the stand-in.
      double ln = PortableMath.ln(likelihood);
      logs[m][i] =
          likelihood == 0
              ? BeliefSpace.LN_ALMOST_ZERO
              : ln == BeliefSpace.LN_ALMOST_ZERO ? Math.nextUp(ln) : ln;
    }
    hasZero[m] = zeros > 0;
    return zeros < size;
  }
}
