package umwelt.inference;

import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/**
 * Starts from the prior and updates one factor at a time until nothing moves. Updating all factors
 * at once can oscillate between confident wrong answers.
 */
abstract class FactorIteration {
  static final double TOLERANCE = 1e-9;
  static final int MOST_SWEEPS = 1000;

  final Structure structure;
  final int[] offset;

  /** Where each factor's possible states begin in the prior's list. */
  final int[] first;

  /** The belief so far, and one factor's unnormalised update, by position in the prior's list. */
  final double[] belief;

  final double[] update;
  private final boolean[] stale;
  private boolean converged = true;

  FactorIteration(Structure structure, int[] offset) {
    this.structure = structure;
    this.offset = offset;
    first = new int[offset.length];
    belief = new double[offset[offset.length - 1]];
    update = new double[belief.length];
    stale = new boolean[structure.factorCount()];
  }

  /** Returns false if the observation is impossible. */
  abstract boolean prepare(Tables tables, Sparse prior, int[] observation);

  /** Writes prior · message into {@link #update} for the factor's positions. */
  abstract void updateFactor(Tables tables, Sparse prior, int[] observation, int factor);

  /** Whether an update of one factor can change that of another. */
  abstract boolean hears(int factor, int other);

  /** ln p(o), or a bound on it, for the belief that was last solved for. */
  abstract double lnEvidence(Sparse prior, int[] observation, Sparse solved);

  final boolean converged() {
    return converged;
  }

  /** Returns false if the observation is impossible. */
  final boolean solve(Tables tables, Sparse prior, int[] observation, Sparse out) {
    int factors = structure.factorCount();
    for (int k = 0, f = 0; k < prior.size(); k++) {
      belief[k] = prior.value(k);
      while (prior.index(k) >= offset[f]) {
        first[f++] = k;
      }
    }
    first[factors] = prior.size();
    if (!prepare(tables, prior, observation)) {
      return false;
    }
    for (int f = 0; f < factors; f++) {
      stale[f] = first[f + 1] - first[f] > 1;
    }
    converged = false;
    for (int sweep = 0; sweep < MOST_SWEEPS && !converged; sweep++) {
      double moved = sweep(tables, prior, observation);
      if (Double.isNaN(moved)) {
        return false;
      }
      converged = moved < TOLERANCE;
    }
    out.clear();
    for (int k = 0; k < prior.size(); k++) {
      out.append(prior.index(k), belief[k]);
    }
    return true;
  }

  /** Updates each uncertain factor that has something new to hear, and returns the largest move. */
  private double sweep(Tables tables, Sparse prior, int[] observation) {
    double largest = 0;
    for (int f = 0; f < stale.length; f++) {
      if (stale[f]) {
        updateFactor(tables, prior, observation, f);
        double moved = adopt(f);
        if (Double.isNaN(moved)) {
          return moved;
        }
        largest = moved > largest ? moved : largest;
        stale[f] = false;
        for (int g = 0; g < stale.length; g++) {
          stale[g] |= g != f && first[g + 1] - first[g] > 1 && hears(g, f);
        }
      }
    }
    return largest;
  }

  /** How far the factor moved; NaN if the update ruled out every state. */
  private double adopt(int factor) {
    double total = 0;
    for (int k = first[factor]; k < first[factor + 1]; k++) {
      total += update[k];
    }
    double moved = total > 0 ? 0 : Double.NaN;
    for (int k = first[factor]; k < first[factor + 1]; k++) {
      double probability = update[k] / total;
      double change = Math.abs(probability - belief[k]);
      moved = change > moved ? change : moved;
      belief[k] = probability;
    }
    return moved;
  }
}
