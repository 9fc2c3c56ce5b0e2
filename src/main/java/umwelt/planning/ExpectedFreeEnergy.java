package umwelt.planning;

import umwelt.model.Dirichlet;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Table;

/**
 * G for one future step, with a method for each term. These are the summands of the paper's
 * efe-mfa1 and efe-mfa2. A belief q(s) is given as weights on the columns of a table.
 */
public final class ExpectedFreeEnergy {
  private ExpectedFreeEnergy() {}

  /** The paper's efe: G = −(information gain + utility + novelty). */
  public static double of(double informationGain, double utility, double novelty) {
    return -(informationGain + utility + novelty);
  }

  /** I(s; o) = H[q(o)] − E_q(s) H[p(o|s)]. */
  public static double informationGain(double outcomeEntropy, double ambiguity) {
    return outcomeEntropy - ambiguity;
  }

  /** E_q(o) ln p_C(o), which is E_q(s) E_p(o|s) ln p_C(o). */
  public static double utility(
      Preferences preferences, int modality, int step, Table likelihood, Sparse columns) {
    double utility = 0;
    for (int k = 0; k < columns.size(); k++) {
      utility +=
          columns.value(k) * preferences.utility(modality, step, likelihood, columns.index(k));
    }
    return utility;
  }

  /** E_q(s) H[p(o|s)]. */
  public static double ambiguity(Table likelihood, Sparse columns) {
    double ambiguity = 0;
    for (int k = 0; k < columns.size() && !likelihood.isDeterministic(); k++) {
      ambiguity += columns.value(k) * likelihood.entropy(columns.index(k));
    }
    return ambiguity;
  }

  /** The paper's efe2 writes G as risk + ambiguity, before novelty. */
  public static double risk(double informationGain, double utility, double ambiguity) {
    return -(informationGain + utility) - ambiguity;
  }

  /** What an observation is expected to teach about the counts of A. */
  public static double noveltyOfA(Dirichlet counts, Sparse columns) {
    return noveltyOfB(counts, columns, 1, 0);
  }

  /** What a move under one of a factor's controls is expected to teach about the counts of B. */
  public static double noveltyOfB(Dirichlet counts, Sparse states, int controls, int control) {
    double novelty = 0;
    for (int k = 0; k < states.size(); k++) {
      novelty += states.value(k) * counts.novelty(states.index(k) * controls + control);
    }
    return novelty;
  }
}
