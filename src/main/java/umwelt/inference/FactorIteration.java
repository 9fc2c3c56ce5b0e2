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

  private boolean converged = true;

  FactorIteration(Structure structure, int[] offset) {
    this.structure = structure;
    this.offset = offset;
    first = new int[offset.length];
    belief = new double[offset[offset.length - 1]];
    update = new double[belief.length];
  }

  /** Returns false if the observation is impossible. */
  abstract boolean prepare(Tables tables, Sparse prior, int[] observation);

  /** Writes prior · message into {@link #update} for the factor's positions. */
  abstract void updateFactor(Sparse prior, int factor);

  /** Whether a factor's update depends on the beliefs about the others. */
  abstract boolean hearsOthers(int factor);

  /** ln p(o), or a bound on it, for the belief that was last solved for. */
  abstract double lnEvidence();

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
    converged = false;
    for (int sweep = 0; sweep < MOST_SWEEPS && !converged; sweep++) {
      double largest = 0;
      for (int f = 0; f < factors; f++) {
        if (possible(f) > 1 && (sweep == 0 || hearsOthers(f))) {
          updateFactor(prior, f);
          double moved = adopt(f);
          if (Double.isNaN(moved)) {
            return false;
          }
          largest = moved > largest ? moved : largest;
        }
      }
      converged = largest < TOLERANCE;
    }
    out.clear();
    for (int k = 0; k < prior.size(); k++) {
      out.append(prior.index(k), belief[k]);
    }
    return true;
  }

  /** How many of a factor's states the prior allows. */
  final int possible(int factor) {
    return first[factor + 1] - first[factor];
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
