package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertClose;

import java.util.List;
import umwelt.agent.ActiveInference;
import umwelt.inference.BeliefSpace;
import umwelt.model.Payment;
import umwelt.model.Structure;
import umwelt.planning.graph.GraphSearch;

/** Compares a quicker method with the graph search. */
public final class GeneralSearch {
  private GeneralSearch() {}

  public static PlannedModalities senses(Structure structure, int[] observed, int... unobserved) {
    return new PlannedModalities(observed, unobserved, true, Payment.in(structure));
  }

  public static void assertAgrees(
      PlanningMethod method, ActiveInference agent, PlannedModalities senses) {
    assertThat(method.suits(agent)).isTrue();
    assertSameDecision(method, agent, senses);
  }

  /** Also for a decision that the method could make, but would leave to a quicker one. */
  public static void assertSameDecision(
      PlanningMethod method, ActiveInference agent, PlannedModalities senses) {
    Structure structure = agent.design().model().structure();
    BeliefSpace space = BeliefSpace.of(structure, agent.design().inference());
    double[] general = new double[structure.actions()];
    List<Terms> generalTerms = new GraphSearch(space, senses, agent).terms(agent, general);

    double[] quick = new double[general.length];
    method.plan(agent, quick);
    assertClose(quick, general);
    double[] explained = new double[general.length];
    List<Terms> terms = method.terms(agent, explained);
    assertThat(explained).containsExactly(quick);
    for (int action = 0; action < general.length; action++) {
      if (general[action] > 0) {
        assertClose(parts(terms.get(action)), parts(generalTerms.get(action)));
      }
    }
  }

  private static double[] parts(Terms terms) {
    return new double[] {
      terms.informationGain(), terms.utility(), terms.novelty(), terms.ambiguity(), terms.habit()
    };
  }
}
