package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertClose;

import umwelt.agent.ActiveInference;
import umwelt.inference.BeliefSpace;
import umwelt.model.Payment;
import umwelt.model.Structure;
import umwelt.planning.fast.FastPath;
import umwelt.planning.graph.BackwardPass;
import umwelt.planning.graph.BeliefGraph;
import umwelt.planning.graph.Breakdown;
import umwelt.planning.graph.Node;

/** The graph search, which no shortcut replaces here, to compare the shortcuts with. */
public final class GeneralSearch {
  private GeneralSearch() {}

  public static PlannedModalities senses(Structure structure, int[] observed, int... unobserved) {
    return new PlannedModalities(observed, unobserved, true, Payment.in(structure));
  }

  public static void assertAgrees(
      FastPath fastPath, ActiveInference agent, PlannedModalities senses) {
    Structure structure = agent.design().model().structure();
    BeliefGraph graph =
        new BeliefGraph(BeliefSpace.of(structure, agent.design().inference()), senses, agent);
    Node root = graph.root(agent, true);
    Breakdown breakdown = new Breakdown(graph, agent.planning());
    double[] general = new double[structure.actions()];
    new BackwardPass(graph).run(agent, root, breakdown, general);

    double[] quick = new double[general.length];
    assertThat(fastPath.plan(agent, quick, null)).isTrue();
    assertClose(quick, general);
    double[] explained = new double[general.length];
    Terms[] terms = new Terms[general.length];
    assertThat(fastPath.plan(agent, explained, terms)).isTrue();
    assertThat(explained).containsExactly(quick);
    for (int action = 0; action < terms.length; action++) {
      if (general[action] > 0) {
        assertClose(parts(terms[action]), parts(breakdown.options().get(action)));
      }
    }
  }

  private static double[] parts(Terms terms) {
    return new double[] {
      terms.informationGain(), terms.utility(), terms.novelty(), terms.ambiguity(), terms.habit()
    };
  }
}
