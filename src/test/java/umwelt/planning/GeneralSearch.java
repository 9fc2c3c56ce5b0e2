package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertClose;

import umwelt.agent.ActiveInference;
import umwelt.inference.BeliefSpace;
import umwelt.model.Payment;
import umwelt.model.Structure;

/** The graph search, which no shortcut replaces here, to compare the shortcuts with. */
final class GeneralSearch {
  private GeneralSearch() {}

  static Senses senses(Structure structure, int[] observed, int... unobserved) {
    return new Senses(observed, unobserved, true, Payment.in(structure));
  }

  static void assertAgrees(Shortcut shortcut, ActiveInference agent, Senses senses) {
    Structure structure = agent.design().model().structure();
    BeliefGraph graph =
        new BeliefGraph(BeliefSpace.of(structure, agent.design().inference()), senses, agent);
    Node root = graph.root(agent, true);
    Breakdown breakdown = new Breakdown(graph, agent.planning());
    double[] general = new double[structure.actions()];
    new Backup(graph).run(agent, root, breakdown, general);

    double[] quick = new double[general.length];
    assertThat(shortcut.plan(agent, quick, null)).isTrue();
    assertClose(quick, general);
    double[] explained = new double[general.length];
    Terms[] terms = new Terms[general.length];
    assertThat(shortcut.plan(agent, explained, terms)).isTrue();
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
