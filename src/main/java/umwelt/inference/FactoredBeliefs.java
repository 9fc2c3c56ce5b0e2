package umwelt.inference;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.model.PortableMath;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/** One distribution for each factor, laid end to end. Correlations between factors are lost. */
final class FactoredBeliefs extends BeliefSpace {
  /** Where each factor's states begin, and last where they all end. */
  private final int[] offset;

  private final FactorIteration iteration;
  private final Sparse marginal = new Sparse();
  private final Sparse partial = new Sparse();
  private final Sparse next = new Sparse();
  private final Sparse entries = new Sparse();
  private final Sparse keptAlone = new Sparse();
  private final double[] message;
  private final double[] weight;
  private final LoneFactor lone;
  private final @Nullable DenseMeanField dense;
  private boolean iterated;

  FactoredBeliefs(Structure structure, Inference inference) {
    super(structure);
    offset = new int[structure.factorCount() + 1];
    for (int f = 0; f < structure.factorCount(); f++) {
      offset[f + 1] = offset[f] + structure.factors().get(f).size();
    }
    iteration =
        inference == Inference.MEAN_FIELD
            ? new MeanField(structure, offset)
            : new FixedPoint(structure, offset);
    message = new double[offset[structure.factorCount()]];
    weight = new double[message.length];
    lone = new LoneFactor(structure, offset);
    dense =
        inference == Inference.MEAN_FIELD && DenseMeanField.fits(structure)
            ? new DenseMeanField(structure, offset)
            : null;
  }

  @Override
  public boolean isFactored() {
    return true;
  }

  @Override
  void start(Tables tables, List<Sparse> kept, Sparse out) {
    Scope carried = structure.kept();
    keptAlone.clear();
    for (int i = 0; i < carried.length(); i++) {
      tables.d(carried.factor(i)).column(0, next);
      appendFactor(carried.factor(i), kept.isEmpty() ? next : kept.get(i), keptAlone);
    }
    out.clear();
    for (int f = 0; f < structure.factorCount(); f++) {
      if (structure.isKept(f)) {
        appendFactor(f, ofFactor(keptAlone, f), out);
      } else {
        tables.d(f).mix(marginal(keptAlone, structure.given(structure.slotD(f))), 1, 0, sum, next);
        appendFactor(f, next, out);
      }
    }
  }

  @Override
  public void predict(Tables tables, Sparse belief, int action, Sparse out) {
    if (structure.factorCount() == 1) {
      Sparse columns = marginal(belief, structure.given(structure.slotB(0)));
      tables.b(0).mix(columns, structure.actions(), action, sum, out);
      return;
    }
    out.clear();
    for (int f = 0; f < structure.factorCount(); f++) {
      Scope given = structure.given(structure.slotB(f));
      Sparse columns = marginal(belief, given);
      if (tables.b(f).isIdentity() && given.equals(structure.only(f))) {
        appendFactor(f, columns, out);
      } else {
        tables
            .b(f)
            .mix(columns, structure.controlCount(f), structure.control(action, f), sum, next);
        if (given.length() > 1 && tables.normalised()) {
          // Rounding errors in the factors' sums would multiply from step to step.
          next.normalise();
        }
        appendFactor(f, next, out);
      }
    }
  }

  @Override
  public double condition(Tables tables, Sparse prior, int[] observation, Sparse out) {
    double lnEvidence = lone.condition(tables, prior, observation, out);
    if (Double.isNaN(lnEvidence) && dense != null) {
      lnEvidence = dense.condition(tables, prior, observation, out);
    }
    iterated = Double.isNaN(lnEvidence);
    if (!iterated) {
      return lnEvidence;
    }
    if (!iteration.solve(tables, prior, observation, out)) {
      return Double.NEGATIVE_INFINITY;
    }
    return iteration.lnEvidence(prior, observation, out);
  }

  @Override
  public boolean converged() {
    return !iterated || iteration.converged();
  }

  @Override
  public Sparse marginal(Sparse belief, Scope scope) {
    if (structure.factorCount() == 1 && scope.length() == 1) {
      return belief;
    }
    if (scope.length() == 1) {
      return ofFactor(belief, scope.factor(0));
    }
    Sparse product = marginal;
    Sparse spare = partial;
    product.setCertain(0);
    for (int i = 0; i < scope.length(); i++) {
      int first = offset[scope.factor(i)];
      int size = scope.sizeAt(i);
      int from = first == 0 ? 0 : belief.positionOf(first);
      spare.clear();
      for (int j = 0; j < product.size(); j++) {
        int base = product.index(j) * size - first;
        for (int k = from; k < belief.size() && belief.index(k) < first + size; k++) {
          spare.append(base + belief.index(k), product.value(j) * belief.value(k));
        }
      }
      Sparse done = spare;
      spare = product;
      product = done;
    }
    return product;
  }

  @Override
  public void certain(int state, Sparse out) {
    Scope all = structure.everything();
    out.clear();
    for (int f = 0; f < all.length(); f++) {
      out.append(offset[f] + state / all.stride(f) % all.sizeAt(f), 1);
    }
  }

  @Override
  double normalise(Sparse belief) {
    double lnMass = 0;
    for (int f = 0; f < structure.factorCount(); f++) {
      int from = belief.positionOf(offset[f]);
      lnMass += PortableMath.ln(belief.normalise(from, belief.positionOf(offset[f + 1])));
    }
    return lnMass;
  }

  @Override
  void weigh(Sparse belief, int factor, double[] weights, Sparse out) {
    out.clear();
    for (int k = 0; k < belief.size(); k++) {
      int state = belief.index(k) - offset[factor];
      out.append(
          belief.index(k),
          belief.value(k) * (state >= 0 && state < weights.length ? weights[state] : 1));
    }
    out.normalise(out.positionOf(offset[factor]), out.positionOf(offset[factor + 1]));
  }

  @Override
  void release(Sparse belief, int factor, Sparse out) {
    out.clear();
    for (int f = 0; f < structure.factorCount(); f++) {
      if (f == factor) {
        for (int index = offset[f]; index < offset[f + 1]; index++) {
          out.append(index, 1.0 / (offset[f + 1] - offset[f]));
        }
      } else {
        appendFactor(f, marginal(belief, structure.only(f)), out);
      }
    }
  }

  /** Each B sends one message back to each factor it depends on. Exact for unlinked factors. */
  @Override
  void retrodict(Tables tables, Transition step, Sparse out) {
    sendBack(tables, step, structure.slotB(0), out);
  }

  /** The same from each D to the kept factors. The step's {@code filtered} is the first prior. */
  void informKept(Tables tables, Transition step, Sparse out) {
    sendBack(tables, step, structure.slotD(0), out);
  }

  private void sendBack(Tables tables, Transition step, int firstSlot, Sparse out) {
    Sparse filtered = step.filtered;
    for (int k = 0; k < filtered.size(); k++) {
      weight[filtered.index(k)] = filtered.value(k);
    }
    for (int f = 0; f < structure.factorCount(); f++) {
      if (!step.released.get(f)) {
        sendBack(tables.table(firstSlot + f), step, firstSlot + f);
      }
    }
    out.clear();
    for (int k = 0; k < filtered.size(); k++) {
      out.append(filtered.index(k), weight[filtered.index(k)]);
    }
  }

  private void sendBack(Table table, Transition step, int slot) {
    Scope given = structure.given(slot);
    for (int i = 0; i < given.length(); i++) {
      Arrays.fill(message, offset[given.factor(i)], offset[given.factor(i) + 1], 0);
    }
    Sparse columns = marginal(step.filtered, given);
    for (int k = 0; k < columns.size(); k++) {
      double mass = columns.value(k) * explain(table, step, slot, columns.index(k));
      for (int i = given.length() - 1, left = columns.index(k); i >= 0; i--) {
        message[offset[given.factor(i)] + left % given.sizeAt(i)] += mass;
        left /= given.sizeAt(i);
      }
    }
    for (int i = 0; i < given.length(); i++) {
      absorb(step.filtered, given.factor(i));
    }
  }

  /** Multiplies a factor's weights by its message, unless the two rule each other out. */
  private void absorb(Sparse filtered, int factor) {
    int from = filtered.positionOf(offset[factor]);
    int to = filtered.positionOf(offset[factor + 1]);
    double total = 0;
    for (int k = from; k < to; k++) {
      message[filtered.index(k)] *= weight[filtered.index(k)] / filtered.value(k);
      total += message[filtered.index(k)];
    }
    if (total > 0 && Double.isFinite(total)) {
      for (int k = from; k < to; k++) {
        weight[filtered.index(k)] = message[filtered.index(k)] / total;
      }
    }
  }

  @Override
  void twoStepJoint(Tables tables, Transition step, int factor, ColumnSink sink) {
    int slot = structure.slotB(factor);
    Sparse columns = marginal(step.smoothed, structure.given(slot));
    for (int k = 0; k < columns.size(); k++) {
      if (explain(tables.b(factor), step, slot, columns.index(k)) > 0) {
        next.normalise();
        sink.add(column(step, slot, columns.index(k)), next, columns.value(k));
      }
    }
  }

  /** Leaves table[·|given] · ratio in {@link #next}, and returns its sum. */
  private double explain(Table table, Transition step, int slot, int given) {
    int factor = structure.owner(slot);
    table.column(column(step, slot, given), entries);
    next.clear();
    double total = 0;
    for (int k = 0; k < entries.size(); k++) {
      double mass = entries.value(k) * step.ratio.get(offset[factor] + entries.index(k));
      next.append(entries.index(k), mass);
      total += mass;
    }
    return total;
  }

  private int column(Transition step, int slot, int given) {
    int factor = structure.owner(slot);
    return structure.kind(slot) == 'D'
        ? given
        : given * structure.controlCount(factor) + structure.control(step.action, factor);
  }

  private Sparse ofFactor(Sparse belief, int factor) {
    int first = offset[factor];
    int end = offset[factor + 1];
    marginal.clear();
    for (int k = belief.size() == message.length || first == 0 ? first : belief.positionOf(first);
        k < belief.size() && belief.index(k) < end;
        k++) {
      marginal.append(belief.index(k) - first, belief.value(k));
    }
    return marginal;
  }

  private void appendFactor(int factor, Sparse distribution, Sparse out) {
    for (int k = 0; k < distribution.size(); k++) {
      out.append(offset[factor] + distribution.index(k), distribution.value(k));
    }
  }
}
