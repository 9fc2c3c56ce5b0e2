package umwelt.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import umwelt.model.PortableMath;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Table;
import umwelt.model.kernels.Kernels;

/**
 * Σ ln p(o|s) of the modalities within one group of factors, for each joint state that the prior
 * allows. A zero in A counts as 1e-16, as in pymdp, unless it holds for all that the other factors
 * may be: then the state is ruled out.
 */
final class Clique {
  /**
   * Likelihoods are multiplied while their product stays above this, which saves their logarithms.
   */
  private static final double LEAST_PRODUCT = 1e-50;

  private final FactorIteration iteration;
  private final Scope scope;
  private final int[] factors;

  /** By factor of the model: whether it is uncertain and among those of an observation in use. */
  private final boolean[] active;

  /** For each modality that has zeros, the joint states that it allows. */
  private final List<BitSet> allowed = new ArrayList<>();

  private double[] potential = {};
  private double[] extremes = {};
  private double[] scratch = {};
  private int[] columns = {};
  private int size;
  private boolean extreme;

  Clique(FactorIteration iteration, Scope scope) {
    this.iteration = iteration;
    this.scope = scope;
    factors = scope.factors();
    active = new boolean[iteration.structure.factorCount()];
  }

  void clear() {
    size = 0;
  }

  boolean isUsed() {
    return size > 0;
  }

  boolean has(int factor) {
    return size > 0 && active[factor];
  }

  /** How many joint states the prior allows. */
  int size() {
    return size;
  }

  /** False if none of them can show the outcome. */
  boolean take(Table likelihood, Scope given, int outcome, Sparse prior) {
    if (size == 0) {
      begin();
    }
    Projection all = size == scope.states() ? scope.onto(given) : null;
    if (all == null) {
      listColumns(given, prior);
    }
    BitSet possible = null;
    for (int j = 0; j < size; j++) {
      double p = likelihood.get(outcome, all == null ? columns[j] : all.of(j));
      if (p * potential[j] >= LEAST_PRODUCT) {
        potential[j] *= p;
        continue;
      }
      if (!extreme) {
        Arrays.fill(extremes, 0, size, 0);
        extreme = true;
      }
      extremes[j] += p == 0 ? BeliefSpace.LN_ALMOST_ZERO : PortableMath.ln(p);
      if (p == 0 && possible == null) {
        possible = new BitSet();
        possible.set(0, size);
        allowed.add(possible);
      }
      if (p == 0 && possible != null) {
        possible.clear(j);
      }
    }
    return possible == null || !possible.isEmpty();
  }

  /** Once all modalities are taken. True if some likelihood was 0 or very small. */
  boolean takeLogarithms() {
    PortableMath.ln(potential, size);
    for (int j = 0; extreme && j < size; j++) {
      potential[j] += extremes[j];
    }
    return extreme;
  }

  /** Writes the potentials with a row for each joint state of the other factors. */
  void writeRows(int factor, double[] matrix, int at) {
    int states = iteration.possible(factor);
    int inner = inner(factor);
    if (inner == 1) {
      System.arraycopy(potential, 0, matrix, at, size);
      return;
    }
    for (int outer = 0, j = 0; outer < size; outer += states * inner) {
      for (int s = 0; s < states; s++) {
        for (int i = 0, to = at + outer + s; i < inner; i++, to += states) {
          matrix[to] = potential[j++];
        }
      }
    }
  }

  /** Writes the product of the beliefs about all its factors but one, and returns its length. */
  int weights(int leftOut, double[] out, int at) {
    int length = 0;
    double[] belief = iteration.belief;
    for (int f : factors) {
      if (f != leftOut && active[f]) {
        int from = iteration.first[f];
        int states = iteration.possible(f);
        for (int s = 0; length == 0 && s < states; s++) {
          out[at + s] = belief[from + s];
        }
        for (int j = length - 1; j >= 0; j--) {
          double weight = out[at + j];
          for (int s = 0; s < states; s++) {
            out[at + j * states + s] = weight * belief[from + s];
          }
        }
        length = Math.max(1, length) * states;
      }
    }
    return length;
  }

  /** Under the present beliefs. */
  double expected() {
    weights(-1, scratch, 0);
    double sum = 0;
    for (int j = 0; j < size; j++) {
      sum += scratch[j] * potential[j];
    }
    return sum;
  }

  /**
   * Gives −∞ to each of a factor's states that some modality forbids, whatever the others are now
   * believed to be.
   */
  void ruleOut(int factor, double[] byState) {
    int states = iteration.possible(factor);
    int inner = inner(factor);
    weights(factor, scratch, 0);
    for (BitSet possible : allowed) {
      for (int s = 0; s < states; s++) {
        int other = 0;
        while (other < size / states
            && !(scratch[other] > 0
                && possible.get((other / inner * states + s) * inner + other % inner))) {
          other++;
        }
        byState[s] = other < size / states ? byState[s] : Double.NEGATIVE_INFINITY;
      }
    }
  }

  private void begin() {
    size = 1;
    for (int f : factors) {
      size *= iteration.possible(f);
      active[f] = iteration.possible(f) > 1;
    }
    if (columns.length < size) {
      columns = new int[size];
      potential = new double[size + Kernels.SLACK];
      extremes = new double[size];
      scratch = new double[size];
    }
    Arrays.fill(potential, 0, size, 1);
    allowed.clear();
    extreme = false;
  }

  private void listColumns(Scope given, Sparse prior) {
    columns[0] = 0;
    int length = 1;
    for (int f : factors) {
      int stride = given.positionOf(f) < 0 ? 0 : given.stride(given.positionOf(f));
      int states = iteration.possible(f);
      for (int j = length - 1; j >= 0; j--) {
        for (int s = 0, earlier = columns[j]; s < states; s++) {
          columns[j * states + s] =
              earlier + (prior.index(iteration.first[f] + s) - iteration.offset[f]) * stride;
        }
      }
      length *= states;
    }
  }

  /** The joint states of the factors that stand after one. */
  private int inner(int factor) {
    int inner = 1;
    for (int i = factors.length - 1; factors[i] != factor; i--) {
      inner *= iteration.possible(factors[i]);
    }
    return inner;
  }
}
