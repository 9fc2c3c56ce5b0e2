package umwelt.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Accumulator;
import umwelt.model.PortableMath;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/**
 * The exact belief about one block: a probability for each of its joint states that is still
 * possible.
 */
final class JointBlock {
  private static final double RESCALE_BELOW = 1e-100;

  private final BeliefSpace space;
  private final Structure structure;
  private final int offset;
  private final Scope all;
  private final Scope carried;
  private final int[] modalities;
  private final DensePrediction dense;
  private final Accumulator sum = new Accumulator();
  private final int[] startOrder;
  private final Stage[] stages;
  private final Sparse[] beforeStage;
  private final Sparse one = new Sparse();
  private final Sparse other = new Sparse();
  private final Sparse pulled = new Sparse();
  private final Sparse marginal = new Sparse();
  private Projection[] projections = new Projection[0];
  private double[] weights = new double[16];

  JointBlock(BeliefSpace space, int block) {
    this.space = space;
    structure = space.structure;
    offset = space.blocks.offset(block);
    all = space.blocks.scope(block);
    carried = structure.scope(IntStream.of(all.factors()).filter(structure::isKept).toArray());
    modalities =
        IntStream.range(0, structure.modalityCount())
            .filter(
                m ->
                    block
                        == (structure.given(m).length() == 0
                            ? 0
                            : space.blocks.of(structure.given(m).factor(0))))
            .toArray();
    dense = new DensePrediction(structure, all, all);
    startOrder = IntStream.of(structure.startOrder()).filter(f -> all.positionOf(f) >= 0).toArray();
    stages = Stage.inOrder(structure, all);
    beforeStage = new Sparse[stages.length];
    Arrays.setAll(beforeStage, i -> new Sparse());
  }

  boolean keepsAny() {
    return carried.length() > 0;
  }

  /** {@code belief} is that about its kept factors, if an episode has left one. */
  void start(Tables tables, @Nullable Sparse belief, Sparse out) {
    if (belief == null) {
      out.setCertain(0);
    } else {
      out.clear();
      for (int i = 0; i < belief.size(); i++) {
        int state = 0;
        for (int p = 0; p < carried.length(); p++) {
          state +=
              belief.index(i)
                  / carried.stride(p)
                  % carried.sizeAt(p)
                  * all.stride(all.positionOf(carried.factor(p)));
        }
        out.append(state, belief.value(i));
      }
    }
    // A factor that has yet to start stands at its state 0.
    for (int i = belief == null ? 0 : carried.length(); i < startOrder.length; i++) {
      int f = startOrder[i];
      Projection column = onto(structure.given(structure.slotD(f)));
      int stride = all.stride(all.positionOf(f));
      for (int j = 0; j < out.size(); j++) {
        tables.d(f).column(column.of(out.index(j)), other);
        for (int k = 0; k < other.size(); k++) {
          sum.add(out.index(j) + other.index(k) * stride, out.value(j) * other.value(k));
        }
      }
      sum.drain(out);
    }
  }

  void predict(Tables tables, Sparse belief, int action, Sparse out) {
    int first = all.factor(0);
    if (dense.predict(tables, belief, action, out)) {
      return;
    } else if (all.length() == 1 && structure.given(structure.slotB(first)).length() == 1) {
      tables
          .b(first)
          .mix(belief, structure.controlCount(first), structure.control(action, first), sum, out);
      return;
    }
    if (isDeterministic(tables) && predictInOrder(tables, belief, action, out)) {
      return;
    }
    boolean moved = false;
    for (Stage stage : stages) {
      if (!stage.changesNothing(tables)) {
        // A stage has read all of its input before it writes.
        stage.push(tables, moved ? out : belief, action, sum, out);
        moved = true;
      }
    }
    if (!moved) {
      out.copyFrom(belief);
    }
  }

  /** False if the states' successors are not in rising order, and so need sorting or merging. */
  private boolean predictInOrder(Tables tables, Sparse belief, int action, Sparse out) {
    out.clear();
    for (int k = 0, previous = -1; k < belief.size(); k++) {
      int state = next(tables, belief.index(k), action);
      if (state <= previous) {
        return false;
      }
      out.append(state, belief.value(k));
      previous = state;
    }
    return true;
  }

  private boolean isDeterministic(Tables tables) {
    for (Stage stage : stages) {
      if (!stage.isDeterministic(tables)) {
        return false;
      }
    }
    return true;
  }

  private int next(Tables tables, int state, int action) {
    int next = state;
    for (Stage stage : stages) {
      next = stage.changesNothing(tables) ? next : stage.next(tables, next, action);
    }
    return next;
  }

  double condition(Tables tables, Sparse prior, int[] observation, Sparse out) {
    int size = prior.size();
    if (weights.length < size) {
      weights = new double[2 * size];
    }
    for (int i = 0; i < size; i++) {
      weights[i] = prior.value(i);
    }
    double lnScale = 0;
    for (int m : modalities) {
      if (observation[m] != BeliefSpace.UNSEEN) {
        double total = weigh(prior, tables.a(m), onto(structure.given(m)), observation[m]);
        if (total == 0) {
          return Double.NEGATIVE_INFINITY;
        }
        if (total < RESCALE_BELOW) {
          lnScale += PortableMath.ln(total);
          for (int i = 0; i < size; i++) {
            weights[i] /= total;
          }
        }
      }
    }
    out.clear();
    for (int i = 0; i < size; i++) {
      out.append(prior.index(i), weights[i]);
    }
    return lnScale + PortableMath.ln(out.normalise());
  }

  private double weigh(Sparse prior, Table likelihood, Projection column, int outcome) {
    double total = 0;
    for (int i = 0; i < prior.size(); i++) {
      if (weights[i] != 0) {
        weights[i] *= likelihood.get(outcome, column.of(prior.index(i)));
        total += weights[i];
      }
    }
    return total;
  }

  void retrodict(Tables tables, BeliefSpace.Transition step, Sparse out) {
    if (!isDeterministic(tables) || !step.released.isEmpty()) {
      retrodictByStages(tables, step, out);
      return;
    }
    out.clear();
    for (int k = 0; k < step.filtered.size(); k++) {
      int state = step.filtered.index(k);
      out.append(state, step.filtered.value(k) * step.ratio.get(next(tables, state, step.action)));
    }
    out.normalise();
  }

  private void retrodictByStages(Tables tables, BeliefSpace.Transition step, Sparse out) {
    beforeStage[0].copyFrom(step.filtered);
    for (int i = 0; i + 1 < stages.length; i++) {
      if (stages[i].changesNothing(tables)) {
        beforeStage[i + 1].copyFrom(beforeStage[i]);
      } else {
        stages[i].push(tables, beforeStage[i], step.action, sum, beforeStage[i + 1]);
      }
    }
    Sparse later = throughReleases(step);
    for (int i = stages.length - 1; i >= 0; i--) {
      if (!stages[i].changesNothing(tables)) {
        stages[i].pull(tables, beforeStage[i], step.action, later, other);
        later.copyFrom(other);
      }
    }
    multiply(step.filtered, later, out);
    out.normalise();
  }

  void twoStepJoint(Tables tables, BeliefSpace.Transition step, int factor, ColumnSink sink) {
    Sparse later = throughReleases(step);
    Projection column = onto(structure.given(structure.slotB(factor)));
    int controls = structure.controlCount(factor);
    int control = structure.control(step.action, factor);
    for (int i = 0; i < step.smoothed.size(); i++) {
      int state = step.smoothed.index(i);
      one.setCertain(state);
      predict(tables, one, step.action, other);
      multiply(other, later, one);
      one.normalise();
      for (int k = 0; k < one.size(); k++) {
        sum.add(onto(structure.only(factor)).of(one.index(k)), one.value(k));
      }
      sum.drain(marginal);
      sink.add(column.of(state) * controls + control, marginal, step.smoothed.value(i));
    }
  }

  /** Releasing a factor averages over it, which is the same operation forward and backward. */
  private Sparse throughReleases(BeliefSpace.Transition step) {
    pulled.copyFrom(step.ratio);
    BitSet released = step.released;
    for (int f = released.nextSetBit(0); f >= 0; f = released.nextSetBit(f + 1)) {
      if (all.positionOf(f) >= 0) {
        other.clear();
        other.appendAll(pulled, offset);
        space.release(other, f, marginal);
        pulled.clear();
        pulled.appendAll(marginal, -offset);
      }
    }
    return pulled;
  }

  private static void multiply(Sparse left, Sparse right, Sparse out) {
    out.clear();
    for (int i = 0; i < left.size(); i++) {
      out.append(left.index(i), left.value(i) * right.get(left.index(i)));
    }
  }

  private Projection onto(Scope scope) {
    if (scope.number() >= projections.length) {
      projections = Arrays.copyOf(projections, scope.number() + 1);
    }
    if (projections[scope.number()] == null) {
      projections[scope.number()] = all.onto(scope);
    }
    return projections[scope.number()];
  }
}
