package umwelt.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.model.PortableMath;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/** Exact beliefs: one probability for each joint state that is still possible. */
final class JointBeliefs extends BeliefSpace {
  private static final double RESCALE_BELOW = 1e-100;

  private final Scope all;
  private final int[] startOrder;
  private final Stage[] stages;
  private final Sparse[] beforeStage;
  private final Sparse one = new Sparse();
  private final Sparse other = new Sparse();
  private final Sparse pulled = new Sparse();
  private final Sparse marginal = new Sparse();
  private Projection[] projections = new Projection[0];
  private double[] weights = new double[16];

  JointBeliefs(Structure structure) {
    super(structure);
    all = structure.everything();
    if (all.states() > MOST_STATES) {
      throw new BadInputException(
          "exact inference would range over "
              + Numbers.count(all.states())
              + " joint states, and the limit is "
              + Numbers.count(MOST_STATES)
              + ". Use inference.type = mean-field with planning.information-gain = per-modality");
    }
    startOrder = structure.startOrder();
    stages = Stage.inOrder(structure);
    beforeStage = new Sparse[stages.length];
    Arrays.setAll(beforeStage, i -> new Sparse());
  }

  @Override
  public boolean isFactored() {
    return false;
  }

  @Override
  void start(Tables tables, List<Sparse> kept, Sparse out) {
    Scope carried = structure.kept();
    if (kept.isEmpty()) {
      out.setCertain(0);
    } else {
      Sparse belief = kept.get(0);
      out.clear();
      for (int i = 0; i < belief.size(); i++) {
        int state = 0;
        for (int p = 0; p < carried.length(); p++) {
          state +=
              belief.index(i)
                  / carried.stride(p)
                  % carried.sizeAt(p)
                  * all.stride(carried.factor(p));
        }
        out.append(state, belief.value(i));
      }
    }
    // A factor that has yet to start stands at its state 0.
    for (int i = kept.isEmpty() ? 0 : carried.length(); i < startOrder.length; i++) {
      int f = startOrder[i];
      Projection column = onto(structure.given(structure.slotD(f)));
      int stride = all.stride(f);
      for (int j = 0; j < out.size(); j++) {
        tables.d(f).column(column.of(out.index(j)), other);
        for (int k = 0; k < other.size(); k++) {
          sum.add(out.index(j) + other.index(k) * stride, out.value(j) * other.value(k));
        }
      }
      sum.drain(out);
    }
  }

  @Override
  public void predict(Tables tables, Sparse belief, int action, Sparse out) {
    if (all.length() == 1 && structure.given(structure.slotB(0)).length() == 1) {
      tables.b(0).mix(belief, structure.actions(), action, sum, out);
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

  @Override
  public double condition(Tables tables, Sparse prior, int[] observation, Sparse out) {
    int size = prior.size();
    if (weights.length < size) {
      weights = new double[2 * size];
    }
    for (int i = 0; i < size; i++) {
      weights[i] = prior.value(i);
    }
    double lnScale = 0;
    for (int m = 0; m < observation.length; m++) {
      if (observation[m] != UNSEEN) {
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
    return lnScale + normalise(out);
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

  @Override
  public boolean converged() {
    return true;
  }

  @Override
  public Sparse marginal(Sparse belief, Scope scope) {
    if (scope.number() == all.number()) {
      return belief;
    }
    Projection part = onto(scope);
    for (int i = 0; i < belief.size(); i++) {
      sum.add(part.of(belief.index(i)), belief.value(i));
    }
    sum.drain(marginal);
    return marginal;
  }

  @Override
  public void certain(int state, Sparse out) {
    out.setCertain(state);
  }

  @Override
  double normalise(Sparse belief) {
    return PortableMath.ln(belief.normalise());
  }

  @Override
  void weigh(Sparse belief, int factor, double[] byState, Sparse out) {
    Projection state = onto(structure.only(factor));
    out.clear();
    for (int i = 0; i < belief.size(); i++) {
      out.append(belief.index(i), belief.value(i) * byState[state.of(belief.index(i))]);
    }
    out.normalise();
  }

  @Override
  void release(Sparse belief, int factor, Sparse out) {
    Projection state = onto(structure.only(factor));
    int stride = all.stride(factor);
    int size = all.sizeAt(factor);
    for (int i = 0; i < belief.size(); i++) {
      sum.add(belief.index(i) - state.of(belief.index(i)) * stride, belief.value(i));
    }
    sum.drain(marginal);
    for (int i = 0; i < marginal.size(); i++) {
      for (int s = 0; s < size; s++) {
        sum.add(marginal.index(i) + s * stride, marginal.value(i) / size);
      }
    }
    sum.drain(out);
  }

  @Override
  void retrodict(Tables tables, Transition step, Sparse out) {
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

  private void retrodictByStages(Tables tables, Transition step, Sparse out) {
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

  @Override
  void twoStepJoint(Tables tables, Transition step, int factor, ColumnSink sink) {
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
      Sparse next = marginal(one, structure.only(factor));
      sink.add(column.of(state) * controls + control, next, step.smoothed.value(i));
    }
  }

  /** Releasing a factor averages over it, which is the same operation forward and backward. */
  private Sparse throughReleases(Transition step) {
    pulled.copyFrom(step.ratio);
    BitSet released = step.released;
    for (int f = released.nextSetBit(0); f >= 0; f = released.nextSetBit(f + 1)) {
      release(pulled, f, other);
      pulled.copyFrom(other);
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
