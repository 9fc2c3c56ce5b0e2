package umwelt.inference;

import java.util.Arrays;
import umwelt.model.PortableMath;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/**
 * Makes messages from beliefs, and reads them. An instance keeps scratch space and serves one
 * thread.
 */
public final class Hearing {
  /**
   * Stands for 0 in a message, so that two agents who are certain of different things can still be
   * heard together.
   */
  private static final double LEAST_WEIGHT = 1e-300;

  private static final double LARGEST_EXPONENT = 700;

  private final BeliefSpace space;
  private final Structure structure;
  private final Sparse before = new Sparse();
  private final Sparse prior = new Sparse();
  private final Sparse after = new Sparse();
  private final Sparse spare = new Sparse();
  private final Sparse other = new Sparse();

  public Hearing(BeliefSpace space) {
    this.space = space;
    structure = space.structure();
  }

  /** ln q(s) for one factor. */
  public double[] lnBelief(Sparse belief, int factor) {
    double[] weights =
        space.marginal(belief, structure.only(factor)).toDense(structure.only(factor).sizeAt(0));
    Arrays.setAll(weights, state -> PortableMath.ln(Math.max(LEAST_WEIGHT, weights[state])));
    return weights;
  }

  /** ln p(o | s) for one factor, up to a constant. The prior about that factor plays no part. */
  public double[] lnLikelihood(Tables tables, Sparse predicted, int[] outcomes, int factor) {
    if (structure.isKept(factor)
        && space.upperLevel().hasDependentStarts()
        && !space.isFactored()) {
      return lnBeliefRatio(tables, predicted, outcomes, factor);
    }
    space.release(predicted, factor, spare);
    boolean possible = space.condition(tables, spare, outcomes, other) > Double.NEGATIVE_INFINITY;
    return lnBelief(possible ? other : spare, factor);
  }

  /** The same as posterior over prior. Releasing a factor would cut its link to the starts. */
  private double[] lnBeliefRatio(Tables tables, Sparse predicted, int[] outcomes, int factor) {
    boolean possible =
        space.condition(tables, predicted, outcomes, other) > Double.NEGATIVE_INFINITY;
    double[] lnPrior = lnBelief(predicted, factor);
    double[] lnWeights = lnBelief(possible ? other : predicted, factor);
    Arrays.setAll(lnWeights, state -> lnWeights[state] - lnPrior[state]);
    return lnWeights;
  }

  /** Multiplies a belief by what was heard. A state that it has ruled out stays ruled out. */
  void absorb(Heard heard, Sparse belief) {
    for (int f = 0; f < heard.lnWeights().length; f++) {
      double[] lnWeights = heard.lnWeights()[f];
      if (lnWeights.length > 0) {
        Sparse held = space.marginal(belief, structure.only(f));
        double highest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < held.size(); k++) {
          highest = Math.max(highest, PortableMath.ln(held.value(k)) + lnWeights[held.index(k)]);
        }
        double[] weights = new double[lnWeights.length];
        for (int state = 0; state < weights.length; state++) {
          weights[state] = PortableMath.exp(Math.min(LARGEST_EXPONENT, lnWeights[state] - highest));
        }
        space.weigh(belief, f, weights, spare);
        belief.copyFrom(spare);
      }
    }
  }

  /**
   * Infers another agent's states from its step, as if it had this agent's model. It keeps its own
   * belief about the common factors, and reads the others from what that agent saw.
   *
   * @param carried what this agent's episode before has left
   * @param own this agent's belief a step earlier
   * @return false if the model calls the step impossible
   */
  public boolean follow(
      Tables tables, Carried carried, Sparse own, int[] common, Heard.OthersStep step) {
    if (step.before().length == 0) {
      space.initial(tables, carried, prior);
      for (int f : structure.kept().factors()) {
        if (!carried.isNothing() && Arrays.binarySearch(common, f) < 0) {
          space.release(prior, f, spare);
          prior.copyFrom(spare);
        }
      }
    } else {
      locate(tables, own, common, step.before());
      space.predict(
          step.action() == History.WAITED ? tables.whileWaiting() : tables,
          before,
          Math.max(0, step.action()),
          prior);
    }
    return space.condition(tables, prior, step.outcomes(), after) > Double.NEGATIVE_INFINITY;
  }

  /** The other's state before the step that was last followed. */
  public Sparse before() {
    return before;
  }

  /** Its state after the move, before its observation. */
  public Sparse predicted() {
    return prior;
  }

  /** Its state given its observation. */
  public Sparse after() {
    return after;
  }

  private void locate(Tables tables, Sparse own, int[] common, int[] outcomes) {
    other.copyFrom(own);
    int[] direct = outcomes.clone();
    for (int f = 0; f < structure.factorCount(); f++) {
      if (Arrays.binarySearch(common, f) < 0) {
        space.release(other, f, spare);
        other.copyFrom(spare);
        continue;
      }
      // What these outcomes say about a common factor was heard a step ago.
      for (int m = 0; m < direct.length; m++) {
        direct[m] = structure.given(m).positionOf(f) < 0 ? direct[m] : BeliefSpace.UNSEEN;
      }
    }
    if (space.condition(tables, other, direct, before) == Double.NEGATIVE_INFINITY) {
      before.copyFrom(other);
    }
  }
}
