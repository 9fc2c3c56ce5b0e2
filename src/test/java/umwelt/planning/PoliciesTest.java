package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.testing.Close.assertClose;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.agent.ActiveInference;
import umwelt.agent.Agent;
import umwelt.agent.AgentDesign;
import umwelt.inference.Inference;
import umwelt.testing.DenseModel;
import umwelt.testing.Examples;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Vectors;

class PoliciesTest {
  @Seeded
  void perStepGainMatchesEnumeration(@ForAll long seed) {
    check(seed, Inference.EXACT, InformationGain.PER_STEP);
  }

  @Seeded
  void perModalityGainMatchesEnumeration(@ForAll long seed) {
    check(seed, Inference.EXACT, InformationGain.PER_MODALITY);
  }

  @Seeded
  void trajectoryGainMatchesEnumeration(@ForAll long seed) {
    check(seed, Inference.EXACT, InformationGain.TRAJECTORY);
  }

  @Seeded
  void factorisedBeliefsMatchEnumeration(@ForAll long seed) {
    check(seed, Inference.FIXED_POINT, InformationGain.PER_STEP);
    check(seed, Inference.FIXED_POINT, InformationGain.PER_MODALITY);
  }

  @Test
  void reproducesThePapersTwoTables() {
    Agent agent = AgentDesign.builder(Examples.tMaze(), 3).build().newAgent();
    agent.observe(0, 0, 0);
    double[] first = {
      0.023, 0.041, 0.041, 0.046, 0.041, 0.075, 0.075, 0.083, 0.041, 0.075, 0.075, 0.083, 0.046,
      0.083, 0.083, 0.091
    };
    assertThat(Decision.probabilities(agent.deliberate().policies()))
        .containsExactly(first, within(5e-4));
    agent.take(3);
    agent.observe(3, 0, 0);
    assertThat(Decision.probabilities(agent.deliberate().policies()))
        .containsExactly(new double[] {0.20, 0.52, 0.08, 0.20}, within(5e-3));
  }

  private static void check(long seed, Inference inference, InformationGain gain) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).learning().next();
    int branches = gain == InformationGain.TRAJECTORY ? Vectors.product(model.outcomes) : 1;
    Decision decision = new Decision(model, inference, gain, branches, random);
    ActiveInference agent = decision.trace.feed(decision.builder);
    Deliberation deliberation = agent.deliberate(Integer.MAX_VALUE);

    int actions = model.actions.length;
    int[][] policies = Vectors.sequences(actions, decision.horizon);
    double[] g = new double[policies.length];
    double[] scores = new double[policies.length];
    for (int i = 0; i < policies.length; i++) {
      PlainEnergy.Parts expected =
          decision.energy.policy(decision.belief, decision.step, policies[i]);
      Deliberation.Option option = deliberation.policies().get(i);
      assertThat(option.actions()).isEqualTo(Arrays.stream(policies[i]).boxed().toList());
      assertTerms(option.terms(), expected);
      g[i] = expected.g();
      scores[i] =
          Arrays.stream(policies[i]).mapToDouble(a -> Math.log(decision.habits[a])).sum()
              - decision.precision * g[i];
    }
    double[] q = Vectors.softmax(scores);
    assertClose(Decision.probabilities(deliberation.policies()), q);

    int each = policies.length / actions;
    double[] next = Vectors.of(actions, a -> Vectors.sum(each, i -> q[a * each + i]));
    assertClose(agent.actionProbabilities(), next);
    assertClose(Decision.probabilities(deliberation.actions()), next);
    assertClose(
        deliberation.actions().get(0).terms().expectedFreeEnergy(),
        Vectors.sum(each, i -> q[i] * g[i]) / next[0]);
  }

  private static void assertTerms(Terms terms, PlainEnergy.Parts expected) {
    assertClose(terms.informationGain(), expected.informationGain());
    assertClose(terms.utility(), expected.utility());
    assertClose(terms.novelty(), expected.novelty());
    assertClose(terms.ambiguity(), expected.ambiguity());
    assertClose(terms.risk(), expected.risk());
    // The two forms of G agree.
    assertClose(
        terms.expectedFreeEnergy(), expected.ambiguity() + expected.risk() - expected.novelty());
  }
}
