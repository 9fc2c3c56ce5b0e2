package umwelt.planning;

import java.util.function.IntToDoubleFunction;
import umwelt.inference.BeliefSpace;
import umwelt.model.Accumulator;
import umwelt.model.Endings;
import umwelt.model.Payment;
import umwelt.model.Preferences;
import umwelt.model.Sparse;

/**
 * The part of a predicted belief that ends the episode, and the part that goes on. An agent whose
 * episode has ended is held where it is: it is paid nothing more, and learns nothing more.
 */
public final class Termination {
  /** The belief given that the episode has ended. */
  public final Sparse ended = new Sparse();

  /** The belief given that it goes on. */
  public final Sparse continued = new Sparse();

  public final double ends;
  public final double goesOn;

  private final BeliefSpace space;

  /** The utility of being held for one step, under the preferences of {@link #scoredStep}. */
  private double utility;

  private int scoredStep = -1;

  public Termination(
      BeliefSpace space, Sparse predicted, Endings endings, int action, Accumulator sum) {
    this.space = space;
    Sparse states = space.marginal(predicted, space.structure().everything());
    ends = condition(states, state -> endings.probability(state, action), sum, ended);
    if (ends == 0) {
      goesOn = 1;
      continued.copyFrom(predicted);
    } else {
      goesOn = condition(states, state -> 1 - endings.probability(state, action), sum, continued);
    }
    if (goesOn == 0) {
      // Nothing that follows counts, so all such plans may share one belief.
      space.certain(0, continued);
    }
  }

  /**
   * The expected utility of being held, if the episode ends at a step and the plan has so many
   * steps left. It is discounted to that step.
   */
  public double held(Situation situation, PlannedModalities planned, int step, int left) {
    double total = 0;
    for (int later = step + left; later > step && ends > 0; later--) {
      int wanted = situation.preferences().representative(later);
      if (scoredStep != wanted) {
        scoredStep = wanted;
        utility =
            utility(situation, planned.observed(), planned.payment())
                + utility(situation, planned.unobserved(), planned.payment());
      }
      total = situation.planning().discount() * (utility + total);
    }
    return ends * total;
  }

  private double utility(Situation situation, int[] modalities, Payment payment) {
    Preferences liked = situation.preferences();
    double sum = 0;
    for (int m : modalities) {
      sum +=
          m == payment.modality()
              ? liked.utility(m, scoredStep, payment.nothing())
              : ExpectedFreeEnergy.utility(
                  liked,
                  m,
                  scoredStep,
                  situation.tables().a(m),
                  space.marginal(ended, space.structure().given(m)));
    }
    return sum;
  }

  /** Bayes' rule for an event with this likelihood. Returns the event's probability. */
  private double condition(
      Sparse states, IntToDoubleFunction likelihood, Accumulator sum, Sparse out) {
    double evidence = 0;
    for (int k = 0; k < states.size(); k++) {
      evidence += states.value(k) * likelihood.applyAsDouble(states.index(k));
    }
    for (int k = 0; k < states.size() && evidence > 0; k++) {
      double posterior = states.value(k) * likelihood.applyAsDouble(states.index(k)) / evidence;
      space.certain(states.index(k), out);
      for (int i = 0; i < out.size(); i++) {
        sum.add(out.index(i), posterior);
      }
    }
    sum.drain(out);
    return evidence;
  }
}
