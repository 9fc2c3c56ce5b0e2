package umwelt.inference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.inference.blocks.Blocks;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/** One distribution for each factor, laid end to end. Correlations between factors are lost. */
final class FactoredBeliefs extends BeliefSpace {
  /** Where each factor's states begin, and last where they all end. */
  private final int[] offset;

  private final MeanField meanField;
  private final FactorIteration iteration;
  private final DensePrediction[] dense;
  private final Sparse marginal = new Sparse();
  private final Sparse next = new Sparse();
  private final Sparse entries = new Sparse();
  private final Sparse keptAlone = new Sparse();
  private final double[] message;
  private final double[] weight;
  private FactorIteration latest;

  FactoredBeliefs(Structure structure, Inference inference) {
    super(Blocks.ofEachFactor(structure));
    offset = IntStream.rangeClosed(0, blocks.count()).map(blocks::offset).toArray();
    meanField = new MeanField(structure, offset);
    iteration = inference == Inference.MEAN_FIELD ? meanField : new FixedPoint(structure, offset);
    latest = iteration;
    message = new double[offset[structure.factorCount()]];
    weight = new double[message.length];
    dense = new DensePrediction[structure.factorCount()];
    Arrays.setAll(
        dense,
        f ->
            new DensePrediction(structure, structure.only(f), structure.given(structure.slotB(f))));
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
        appendFactor(f, blocks.slice(keptAlone, f, marginal), out);
      } else {
        tables.d(f).mix(marginal(keptAlone, structure.given(structure.slotD(f))), 1, 0, sum, next);
        appendFactor(f, next, out);
      }
    }
  }

  @Override
  public void predict(Tables tables, Sparse belief, int action, Sparse out) {
    out.clear();
    for (int f = 0; f < structure.factorCount(); f++) {
      if (blocks.start(belief, f) == blocks.start(belief, f + 1)) {
        continue;
      }
      Scope given = structure.given(structure.slotB(f));

      Sparse columns = marginal(belief, given);
      if (tables.b(f).isIdentity() && given.equals(structure.only(f))) {
        appendFactor(f, columns, out);
      } else {
        if (!dense[f].predict(tables, columns, action, next)) {
          tables
              .b(f)
              .mix(columns, structure.controlCount(f), structure.control(action, f), sum, next);
        }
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
    // Where at most one factor is uncertain, both schemes are Bayes' rule.
    FactorIteration scheme =
        iteration instanceof FixedPoint && uncertainFactors(prior) <= 1 ? meanField : iteration;
    if (iteration instanceof FixedPoint) {
      latest = scheme;
    }
    return scheme.solve(tables, prior, observation, out)
        ? scheme.lnEvidence()
        : Double.NEGATIVE_INFINITY;
  }

  @Override
  public boolean converged() {
    return latest.converged();
  }

  private int uncertainFactors(Sparse belief) {
    int count = 0;
    for (int f = 0; f < blocks.count(); f++) {
      count += blocks.start(belief, f + 1) - blocks.start(belief, f) > 1 ? 1 : 0;
    }
    return count;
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

  private void appendFactor(int factor, Sparse distribution, Sparse out) {
    out.appendAll(distribution, offset[factor]);
  }
}
