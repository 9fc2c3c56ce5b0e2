package umwelt.planning.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertClose;

import java.util.List;
import umwelt.agent.ActiveInference;
import umwelt.inference.BeliefSpace;
import umwelt.inference.blocks.Blocks;
import umwelt.model.Payment;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.planning.Deliberation;
import umwelt.planning.PlanTree;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Terms;
import umwelt.planning.dense.DenseTree;
import umwelt.planning.graph.GraphTree;

/**
 * Compares a decision with that of the graph over whole beliefs, which the plain version vouches
 * for.
 */
public final class GeneralSearch {
  private GeneralSearch() {}

  public static PlannedModalities senses(Structure structure, int[] observed, int... unobserved) {
    return new PlannedModalities(observed, unobserved, true, Payment.in(structure));
  }

  /** The planner's own choice of blocks and tree. */
  static void assertPlannerAgrees(
      Planner planner, ActiveInference agent, PlannedModalities senses) {
    double[] probabilities = new double[agent.lnHabits().length];
    planner.plan(agent, probabilities);
    assertGeneral(
        agent,
        senses,
        probabilities,
        planner.explain(agent, 0).actions().stream().map(Deliberation.Option::terms).toList());
  }

  static BeliefSpace space(ActiveInference agent) {
    return BeliefSpace.of(agent.design().model().structure(), agent.design().inference());
  }

  public static DenseTree dense(ActiveInference agent, PlannedModalities senses) {
    return new DenseTree(
        space(agent), senses, agent.planning(), new Tables(agent.design().model()));
  }

  static double[] plan(PlanTree tree, ActiveInference agent) {
    double[] probabilities = new double[agent.lnHabits().length];
    tree.begin(agent, agent.belief(), false);
    new BackwardPass(probabilities.length).run(agent, space(agent), tree, false, probabilities);
    return probabilities;
  }

  /** Also for a decision that the planner would leave to the graph. */
  public static void assertSameDecision(
      DenseTree tree, ActiveInference agent, PlannedModalities senses) {
    assertThat(tree.suits(agent.tables())).isTrue();
    double[] explained = new double[agent.lnHabits().length];
    BackwardPass pass = new BackwardPass(explained.length);
    tree.begin(agent, agent.belief(), true);
    pass.run(agent, space(agent), tree, true, explained);
    assertThat(explained).containsExactly(plan(tree, agent));
    assertGeneral(agent, senses, explained, pass.terms());
  }

  private static void assertGeneral(
      ActiveInference agent, PlannedModalities senses, double[] probabilities, List<Terms> terms) {
    BeliefSpace own = space(agent);
    BeliefSpace space = own.isFactored() ? own : BeliefSpace.exact(Blocks.whole(own.structure()));
    double[] general = new double[probabilities.length];
    GraphTree graph = new GraphTree(space, own, senses, agent.planning());
    graph.begin(
        agent,
        own.isFactored()
            ? agent.belief()
            : own.marginal(agent.belief(), own.structure().everything()),
        true);
    BackwardPass pass = new BackwardPass(general.length);
    pass.run(agent, space, graph, true, general);
    assertClose(probabilities, general);
    for (int action = 0; action < general.length; action++) {
      if (general[action] > 0) {
        assertClose(parts(terms.get(action)), parts(pass.terms().get(action)));
      }
    }
  }

  private static double[] parts(Terms terms) {
    return new double[] {
      terms.informationGain(), terms.utility(), terms.novelty(), terms.ambiguity(), terms.habit()
    };
  }
}
