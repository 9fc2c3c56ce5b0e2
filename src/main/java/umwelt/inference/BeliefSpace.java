package umwelt.inference;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.model.Accumulator;
import umwelt.model.PortableMath;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/**
 * One way to hold a belief in a {@link Sparse}, and the operations on it. An instance keeps scratch
 * space and serves one thread. An output may not also be an input.
 */
public abstract sealed class BeliefSpace permits JointBeliefs, FactoredBeliefs {
  /** In an observation, marks a modality that was not seen. */
  public static final int UNSEEN = -1;

  /** The most joint states that any one calculation may range over. */
  public static final int MOST_STATES = 1 << 22;

  /** Stands for ln 0 where a factorised belief cannot help giving mass to an impossible state. */
  static final double LN_ALMOST_ZERO = PortableMath.ln(1e-16);

  final Structure structure;
  final Accumulator sum = new Accumulator();
  private @Nullable UpperLevel upperLevel;

  BeliefSpace(Structure structure) {
    this.structure = structure;
  }

  public static BeliefSpace of(Structure structure, Inference inference) {
    return inference == Inference.EXACT
        ? new JointBeliefs(structure)
        : new FactoredBeliefs(structure, inference);
  }

  public Structure structure() {
    return structure;
  }

  /** Whether beliefs are products of one distribution for each factor. */
  public abstract boolean isFactored();

  /** p(s₁) of a first episode, from D. */
  public final void initial(Tables tables, Sparse out) {
    initial(tables, Carried.NOTHING, out);
  }

  /** p(s₁): the kept factors as the episode before has left them, and the others from D. */
  public final void initial(Tables tables, Carried carried, Sparse out) {
    start(tables, upperLevel().priors(tables, carried), out);
  }

  public final UpperLevel upperLevel() {
    upperLevel = upperLevel == null ? new UpperLevel(this) : upperLevel;
    return upperLevel;
  }

  /**
   * {@code kept} has a belief for each group of the {@link UpperLevel}, or none in a first episode.
   */
  abstract void start(Tables tables, List<Sparse> kept, Sparse out);

  /** The paper's posterior-future-state: q(s′) = Σ p(s′|s,a) q(s). */
  public abstract void predict(Tables tables, Sparse belief, int action, Sparse out);

  /**
   * The paper's update-state: q(s) ∝ p(o|s) prior(s).
   *
   * @return ln p(o), or −∞ if the observation is impossible; {@code out} then means nothing
   */
  public abstract double condition(Tables tables, Sparse prior, int[] observation, Sparse out);

  /** Whether the last {@link #condition} reached its fixed point. */
  public abstract boolean converged();

  /** The belief over a scope's joint states. It is valid until the next call, and read-only. */
  public abstract Sparse marginal(Sparse belief, Scope scope);

  /** The belief that is certain of one joint state of all the factors. */
  public abstract void certain(int state, Sparse out);

  /** Makes the belief sum to one, and returns the logarithm of what it summed to. */
  abstract double normalise(Sparse belief);

  /** Multiplies a belief by a weight for each state of one factor, and normalises it. */
  abstract void weigh(Sparse belief, int factor, double[] weights, Sparse out);

  /** Forgets all about one factor, and nothing about the others. */
  abstract void release(Sparse belief, int factor, Sparse out);

  /** One step of the backward pass, from smoothed / predicted at the following step. */
  abstract void retrodict(Tables tables, Transition step, Sparse out);

  /** Gives the joint belief over one factor's next state and its B's column, column by column. */
  abstract void twoStepJoint(Tables tables, Transition step, int factor, ColumnSink sink);

  /** E[ln p(o|s)] under a belief. */
  public double accuracy(Tables tables, Sparse belief, int[] observation) {
    double accuracy = 0;
    for (int m = 0; m < observation.length; m++) {
      if (observation[m] != UNSEEN) {
        Sparse columns = marginal(belief, structure.given(m));
        for (int k = 0; k < columns.size(); k++) {
          double likelihood = tables.a(m).get(observation[m], columns.index(k));
          accuracy +=
              columns.value(k) * (likelihood > 0 ? PortableMath.ln(likelihood) : LN_ALMOST_ZERO);
        }
      }
    }
    return accuracy;
  }

  /** The variational free energy of one step: KL(belief ‖ prior) − E[ln p(o|s)]. */
  public double freeEnergy(Tables tables, Sparse prior, Sparse belief, int[] observation) {
    return belief.divergenceFrom(prior) - accuracy(tables, belief, observation);
  }

  /** One distribution for each factor. */
  public double[][] marginals(Sparse belief) {
    double[][] marginals = new double[structure.factorCount()][];
    for (int f = 0; f < marginals.length; f++) {
      marginals[f] = marginal(belief, structure.only(f)).toDense(structure.only(f).sizeAt(0));
    }
    return marginals;
  }

  /** What the backward pass knows about the move from one step to the next. */
  static final class Transition {
    Sparse filtered = new Sparse();
    Sparse smoothed = new Sparse();
    BitSet released = new BitSet();
    int action;

    /** Proportional to smoothed / predicted at the later step. */
    final Sparse ratio = new Sparse();

    void begin(Sparse filtered, Sparse smoothed, int action, BitSet released) {
      this.filtered = filtered;
      this.smoothed = smoothed;
      this.action = action;
      this.released = released;
      ratio.clear();
    }
  }
}
