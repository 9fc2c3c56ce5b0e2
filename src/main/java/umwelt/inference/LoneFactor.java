package umwelt.inference;

import umwelt.model.PortableMath;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/** Where at most one factor is uncertain, both factorised schemes come down to Bayes' rule. */
final class LoneFactor {
  private static final double LEAST_EVIDENCE = 1e-100;

  private final Structure structure;
  private final int[] offset;

  /** By factor and modality: how far one state of the factor moves the column of A. */
  private final int[][] strides;

  private final int[] state;
  private final double[] weights;

  LoneFactor(Structure structure, int[] offset) {
    this.structure = structure;
    this.offset = offset;
    state = new int[structure.factorCount()];
    weights = new double[offset[state.length]];
    strides = new int[state.length][structure.modalityCount()];
    for (int m = 0; m < structure.modalityCount(); m++) {
      Scope given = structure.given(m);
      for (int i = 0; i < given.length(); i++) {
        strides[given.factor(i)][m] = given.stride(i);
      }
    }
  }

  /** As {@link BeliefSpace#condition}; NaN leaves the work, and any doubt, to the iteration. */
  double condition(Tables tables, Sparse prior, int[] observation, Sparse out) {
    int extra = prior.size() - state.length;
    int lone = 0;
    while (extra > 0 && prior.index(lone + 1) >= offset[lone + 1]) {
      lone++;
    }
    if (prior.index(lone + extra) >= offset[lone + 1]) {
      return Double.NaN;
    }
    for (int f = 0; f < state.length; f++) {
      state[f] = f == lone ? 0 : prior.index(f < lone ? f : f + extra) - offset[f];
    }
    double evidence = weigh(tables, prior, observation, lone, lone + extra);
    if (evidence < LEAST_EVIDENCE) {
      return Double.NaN;
    }
    out.clear();
    for (int k = 0; k < prior.size(); k++) {
      out.append(prior.index(k), k < lone || k > lone + extra ? 1 : weights[k] / evidence);
    }
    return PortableMath.ln(evidence);
  }

  /** The lone factor's states stand in the prior from its own number up to {@code last}. */
  private double weigh(Tables tables, Sparse prior, int[] observation, int lone, int last) {
    for (int k = lone; k <= last; k++) {
      weights[k] = prior.value(k);
    }
    for (int m = 0; m < observation.length; m++) {
      if (observation[m] != BeliefSpace.UNSEEN) {
        Table likelihood = tables.a(m);
        int stride = strides[lone][m];
        int base = structure.given(m).indexOf(state) - offset[lone] * stride;
        for (int k = lone; k <= last; k++) {
          weights[k] *=
              weights[k] == 0 ? 0 : likelihood.get(observation[m], base + prior.index(k) * stride);
        }
      }
    }
    double evidence = 0;
    for (int k = lone; k <= last; k++) {
      evidence += weights[k];
    }
    return evidence;
  }
}
