package umwelt.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.Blocks;
import umwelt.model.Accumulator;
import umwelt.model.PortableMath;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/**
 * Beliefs that are products of independent {@link Blocks}, and the operations on them. An instance
 * keeps scratch space and serves one thread. An output may not also be an input.
 */
public abstract sealed class BeliefSpace permits ExactBeliefs, FactoredBeliefs {
  /** In an observation, marks a modality that was not seen. */
  public static final int UNSEEN = -1;

  /** The most joint states that any one calculation may range over. */
  public static final int MOST_STATES = 1 << 22;

  /** Stands for ln 0 where a factorised belief cannot help giving mass to an impossible state. */
  static final double LN_ALMOST_ZERO = PortableMath.ln(1e-16);

  final Structure structure;
  final Blocks blocks;
  final Accumulator sum = new Accumulator();
  private final Marginals marginals;
  private @Nullable UpperLevel upperLevel;

  BeliefSpace(Blocks blocks) {
    this.blocks = blocks;
    structure = blocks.structure();
    marginals = new Marginals(blocks);
  }

  public static BeliefSpace of(Structure structure, Inference inference) {
    return inference == Inference.EXACT
        ? exact(Blocks.linked(structure))
        : new FactoredBeliefs(structure, inference);
  }

  /**
   * No B may link two of the blocks. If an A does, the beliefs can only be predicted, and not
   * conditioned.
   */
  public static BeliefSpace exact(Blocks blocks) {
    return new ExactBeliefs(blocks);
  }

  public Structure structure() {
    return structure;
  }

  public final Blocks blocks() {
    return blocks;
  }

  /** Whether each factor is taken for a block, though tables may link it to others. */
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

  /**
   * The paper's posterior-future-state: q(s′) = Σ p(s′|s,a) q(s). A block that the belief leaves
   * out stays out.
   */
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
  public final Sparse marginal(Sparse belief, Scope scope) {
    return marginals.of(belief, scope);
  }

  /** The belief that is certain of one joint state of all the factors. */
  public final void certain(int state, Sparse out) {
    out.clear();
    for (int b = 0; b < blocks.count(); b++) {
      out.append(
          blocks.offset(b)
              + (blocks.count() == 1
                  ? state
                  : structure.everything().onto(blocks.scope(b)).of(state)),
          1);
    }
  }

  /** Makes the belief sum to one, and returns the logarithm of what it summed to. */
  final double normalise(Sparse belief) {
    double lnMass = 0;
    for (int b = 0; b < blocks.count(); b++) {
      lnMass +=
          PortableMath.ln(belief.normalise(blocks.start(belief, b), blocks.start(belief, b + 1)));
    }
    return lnMass;
  }

  /** Multiplies a belief by a weight for each state of one factor, and normalises it. */
  final void weigh(Sparse belief, int factor, double[] weights, Sparse out) {
    int block = blocks.of(factor);
    Projection state = blocks.scope(block).onto(structure.only(factor));
    out.clear();
    for (int k = 0; k < belief.size(); k++) {
      int joint = belief.index(k) - blocks.offset(block);
      out.append(
          belief.index(k),
          belief.value(k)
              * (joint >= 0 && joint < blocks.states(block) ? weights[state.of(joint)] : 1));
    }
    out.normalise(blocks.start(out, block), blocks.start(out, block + 1));
  }

  /** Forgets all about one factor, and nothing about the others. */
  final void release(Sparse belief, int factor, Sparse out) {
    int block = blocks.of(factor);
    Scope scope = blocks.scope(block);
    Projection state = scope.onto(structure.only(factor));
    int stride = scope.stride(scope.positionOf(factor));
    int size = structure.only(factor).sizeAt(0);
    int from = blocks.start(belief, block);
    int to = blocks.start(belief, block + 1);
    for (int k = 0; k < belief.size(); k++) {
      sum.add(
          belief.index(k)
              - (k < from || k >= to
                  ? 0
                  : state.of(belief.index(k) - blocks.offset(block)) * stride),
          belief.value(k));
    }
    sum.drain(out);
    for (int k = 0; k < out.size(); k++) {
      int spread =
          out.index(k) < blocks.offset(block) || out.index(k) >= blocks.offset(block + 1)
              ? 1
              : size;
      for (int s = 0; s < spread; s++) {
        sum.add(out.index(k) + s * stride, out.value(k) / spread);
      }
    }
    sum.drain(out);
  }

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
    double[][] each = new double[structure.factorCount()][];
    Arrays.setAll(
        each, f -> marginal(belief, structure.only(f)).toDense(structure.only(f).sizeAt(0)));
    return each;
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
