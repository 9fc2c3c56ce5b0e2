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

  /** Whether two factors share a modality. */
  private final boolean[][] linked;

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
    linked = new boolean[modalitiesOf.length][modalitiesOf.length];
    for (int f = 0; f < linked.length; f++) {
      for (int m : modalitiesOf[f]) {
        for (int other : structure.given(m).factors()) {
          linked[f][other] = true;
        }
      }
    }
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
  boolean hears(int factor, int other) {
    return linked[factor][other];
  }

  /** −F: E[ln p(o|s)] − KL(belief ‖ prior). */
  @Override
  double lnEvidence(Sparse prior, int[] observation, Sparse solved) {
    double accuracy = 0;
    for (int m = 0; m < observation.length; m++) {
      if (observation[m] != BeliefSpace.UNSEEN) {
        Scope given = structure.given(m);
        accuracy += dot(after, 0, logs[m], 0, product(given, 0, given.length(), after));
      }
    }
    return accuracy - solved.divergenceFrom(prior);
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
    int states = first[factor + 1] - first[factor];
    if (given.length() == 2 && !hasZero[m]) {
      addPair(logs[m], position, first[factor], states, given.factor(1 - position));
      return;
    }
    int outer = product(given, 0, position, before);
    int inner = product(given, position + 1, given.length(), after);
    if (inner == 1 && !hasZero[m]) {
      addRows(logs[m], before, 0, outer, first[factor], states);
      return;
    }
    for (int s = 0; s < states; s++) {
      double expected = 0;
      boolean possible = !hasZero[m];
      for (int i = 0; i < outer; i++) {
        int base = (i * states + s) * inner;
        expected += before[i] * dot(after, 0, logs[m], base, inner);
        possible = possible || (before[i] > 0 && allowsAny(logs[m], base, inner));
      }
      update[first[factor] + s] += possible ? expected : Double.NEGATIVE_INFINITY;
    }
  }

  /** The commonest case needs no product of beliefs. */
  private void addPair(double[] slice, int position, int from, int states, int other) {
    int others = first[other + 1] - first[other];
    if (position == 1) {
      addRows(slice, belief, first[other], others, from, states);
    } else {
      for (int s = 0; s < states; s++) {
        update[from + s] += dot(belief, first[other], slice, s * others, others);
      }
    }
  }

  /** For the last factor of a scope, whose states lie side by side. */
  private void addRows(double[] slice, double[] weights, int at, int rows, int from, int states) {
    for (int s = 0; s < states; s++) {
      double sum = 0;
      for (int i = 0; i < rows; i++) {
        sum += weights[at + i] * slice[i * states + s];
      }
      update[from + s] += sum;
    }
  }

  private static double dot(double[] weights, int at, double[] slice, int base, int count) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += weights[at + j] * slice[base + j];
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
      if (depth + 1 == given.length()) {
        logs[m][end++] = a.get(outcome, next);
      } else {
        end = gather(prior, a, outcome, m, depth + 1, next, end);
      }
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
