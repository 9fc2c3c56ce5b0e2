package umwelt.planning.graph;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.model.Accumulator;
import umwelt.model.Endings;
import umwelt.model.Sparse;

/**
 * The part of a predicted belief that ends the episode, and the part that goes on. An agent whose
 * episode has ended is held where it is: it is paid nothing more, and learns nothing more.
 */
final class Termination {
  /** The belief given that the episode has ended. */
  final Sparse ended = new Sparse();

  /** The belief given that it goes on. */
  final Sparse continued = new Sparse();

  final double ends;
  final double goesOn;

  /** The node of {@link #continued}. */
  @Nullable Node onward;

  /** The utility of being held for one step, under the preferences of {@link #scoredStep}. */
  double utility;

  int scoredStep = Node.NOT_YET;

  Termination(BeliefSpace space, Sparse predicted, Endings endings, int action, Accumulator sum) {
    Sparse states = new Sparse();
    states.copyFrom(space.marginal(predicted, space.structure().everything()));
    ends = condition(space, states, state -> endings.probability(state, action), sum, ended);
    if (ends == 0) {
      goesOn = 1;
      continued.copyFrom(predicted);
    } else {
      goesOn =
          condition(space, states, state -> 1 - endings.probability(state, action), sum, continued);
    }
    if (goesOn == 0) {
      // Nothing that follows counts, so all such plans may share one belief.
      space.certain(0, continued);
    }
  }

  void leadTo(Node node) {
    onward = node;
  }

  void setUtility(double ofOneStep, int step) {
    utility = ofOneStep;
    scoredStep = step;
  }

  /** Bayes' rule for an event with this likelihood. Returns the event's probability. */
  private static double condition(
      BeliefSpace space,
      Sparse states,
      IntToDoubleFunction likelihood,
      Accumulator sum,
      Sparse out) {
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
