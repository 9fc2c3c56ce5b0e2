package umwelt.agent;

import java.util.ArrayList;
import java.util.List;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Carried;
import umwelt.inference.Heard;
import umwelt.inference.Hearing;
import umwelt.model.Sparse;
import umwelt.model.Tables;

/**
 * Turns one step's messages into what an agent's history keeps of them.
 *
 * @param belief the agent's, a step earlier
 */
record Listening(AgentDesign design, Tables tables, Carried carried, Sparse belief) {
  /**
   * Adds the evidence in others' steps to the weights that were sent, and applies the agent's trust
   * to both.
   */
  Heard weigh(double[][] sent, List<Heard.OthersStep> steps) {
    double[][] lnWeights = new double[sent.length][0];
    for (int f = 0; f < sent.length; f++) {
      add(lnWeights, f, sent[f], design.trust);
    }
    List<Heard.OthersStep> trusted = new ArrayList<>(steps.size());
    Hearing hearing = design.workspace().hearing;
    for (Heard.OthersStep told : steps) {
      Heard.OthersStep step =
          new Heard.OthersStep(
              sensed(told.before()),
              told.action(),
              sensed(told.outcomes()),
              design.trust * told.weight());
      trusted.add(step);
      if (design.common.length > 0) {
        hearing.follow(tables, carried, belief, design.common, step);
        for (int f : design.common) {
          add(
              lnWeights,
              f,
              hearing.lnLikelihood(tables, hearing.predicted(), step.outcomes(), f),
              step.weight());
        }
      }
    }
    return new Heard(lnWeights, design.learns ? trusted : List.of(), design.common);
  }

  /** A modality that it is blind to means nothing to it in others' reports either. */
  private int[] sensed(int[] outcomes) {
    int[] sensed = design.blind.length == 0 ? outcomes : outcomes.clone();
    for (int i = 0; i < design.blind.length && sensed.length > 0; i++) {
      sensed[design.blind[i]] = BeliefSpace.UNSEEN;
    }
    return sensed;
  }

  private static void add(double[][] sums, int factor, double[] lnWeights, double times) {
    if (sums[factor].length < lnWeights.length) {
      sums[factor] = new double[lnWeights.length];
    }
    for (int state = 0; state < lnWeights.length; state++) {
      sums[factor][state] += times * lnWeights[state];
    }
  }
}
