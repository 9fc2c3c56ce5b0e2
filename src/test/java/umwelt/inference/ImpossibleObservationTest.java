package umwelt.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertClose;
import static umwelt.testing.Close.assertDistribution;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import umwelt.agent.ActiveInference;
import umwelt.agent.Agent;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Experience;
import umwelt.agent.Explanation;
import umwelt.learning.Update;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Prior;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.model.Variable;
import umwelt.planning.Deliberation;
import umwelt.planning.Search;
import umwelt.testing.Close;
import umwelt.testing.DenseModel;
import umwelt.testing.Examples;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

class ImpossibleObservationTest {
  /** Sees the cue, sets off for the right arm, and finds itself at the center. */
  private static final Trace CARRIED_OFF =
      new Trace(
          List.of(new int[] {0, 0, 0}, new int[] {3, 0, 1}, new int[] {0, 0, 0}), List.of(3, 1));

  @ParameterizedTest
  @EnumSource
  void acceptsWhatItSawAndKeepsTheRest(Inference inference) {
    ActiveInference agent =
        CARRIED_OFF.feed(AgentDesign.builder(Examples.tMaze(), 4).inference(inference));
    assertClose(agent.beliefs(), new double[][] {{1, 0, 0, 0}, {0, 1}}, Close.EXACT);
    Experience experience = agent.learn(EpisodeEnd.COMPLETED);
    assertThat(experience.impossible()).isOne();
    assertThat(experience.surprise()).isFinite();
  }

  @ParameterizedTest
  @EnumSource
  void anOutcomeThatNoStateExplainsIsIgnored(Inference inference) {
    Trace rewardAtTheCue = new Trace(List.of(new int[] {0, 0, 0}, new int[] {3, 1, 1}), List.of(3));
    ActiveInference agent =
        rewardAtTheCue.feed(AgentDesign.builder(Examples.tMaze(), 3).inference(inference));
    assertClose(agent.beliefs(), new double[][] {{0, 0, 0, 1}, {0, 1}}, Close.EXACT);
    assertThat(agent.learn(EpisodeEnd.COMPLETED).impossible()).isOne();
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "FIXED_POINT"})
  void givesUpAFactorThatAnotherOutcomeTiesToTheSurprisingOne(Inference inference) {
    ModelBuilder builder = GenerativeModel.builder();
    for (String factor : List.of("x", "y", "z", "other")) {
      builder.factor(Variable.numbered(factor, 2)).initial(factor, 1, 0);
    }
    builder.modality(
        Variable.numbered("differ", 2),
        List.of("x", "y"),
        (given, seen) -> seen.add(given[0] ^ given[1], 1));
    builder.modality(Variable.numbered("y", 2), List.of("y", "z"), Examples::copy);
    Agent agent = AgentDesign.builder(builder.build(), 1).inference(inference).build().newAgent();
    agent.observe(0, 1);
    assertClose(agent.belief("x"), 0, 1);
    assertClose(agent.belief("y"), 0, 1);
    assertClose(agent.belief("z"), 1, 0);
    assertClose(agent.belief("other"), 1, 0);
  }

  @ParameterizedTest
  @EnumSource
  void doesNotLearnTheMoveThatDidNotHappen(Inference inference) {
    GenerativeModel model =
        Examples.tMaze().learnB("location", Prior.model(1)).learnD("context", Prior.flat(1));
    for (boolean joint : new boolean[] {false, true}) {
      Tables learned =
          CARRIED_OFF
              .explain(AgentDesign.builder(model, 3).inference(inference).twoStepJoint(joint))
              .learned();
      double[][] moves = DenseModel.dense(learned.counts(model.structure().slotB(0)).counts());
      assertClose(moves[3], 0, 0, 0, 2);
      assertClose(moves[3 * 4 + 1], 0, 1, 0, 0);
      assertClose(DenseModel.dense(learned.d(1))[0], 1 / 3.0, 2 / 3.0);
    }
  }

  @Seeded
  void anyObservationsLeaveFiniteNormalisedBeliefsAndTables(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).learning().next();
    for (Inference inference : Inference.values()) {
      AgentBuilder builder =
          AgentDesign.builder(model.build(), 4)
              .inference(inference)
              .horizon(2)
              .expectedLog(random.nextBoolean());
      switch (random.nextInt(4)) {
        case 0 -> builder.update(Update.STEP).twoStepJoint(random.nextBoolean());
        case 1 -> builder.twoStepJoint(true).search(Search.SOPHISTICATED);
        case 2 -> builder.inferPastActions(true);
        default ->
            builder
                .rounds(2)
                .smoothing(
                    inference == Inference.EXACT
                        ? Smoothing.VARIATIONAL
                        : Smoothing.FORWARD_BACKWARD);
      }
      Explanation explanation = Trace.arbitrary(model, 4, random).explain(builder);
      for (Explanation.Perception perception : explanation.perceptions()) {
        Arrays.stream(perception.belief()).forEach(Close::assertDistribution);
        assertThat(perception.surprise() + perception.freeEnergy()).isFinite();
      }
      for (Deliberation decision : explanation.decisions()) {
        assertDistribution(
            decision.actions().stream().mapToDouble(Deliberation.Option::probability).toArray());
      }
      Arrays.stream(explanation.hindsight().beliefs())
          .flatMap(Arrays::stream)
          .forEach(Close::assertDistribution);
      for (int slot : model.learned()) {
        Arrays.stream(DenseModel.dense(explanation.learned().table(slot)))
            .forEach(Close::assertDistribution);
      }
    }
  }

  @Seeded
  void anObservationThatSomeStateExplainsIsAcceptedWhole(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).next();
    Trace trace = Trace.arbitrary(model, 8, random);
    ActiveInference agent =
        new ActiveInference(AgentDesign.builder(model.build(), 8).horizon(1).build());
    for (int[] seen : trace.observations()) {
      agent.observe(seen, 0);
      agent.took(0);
      Structure structure = agent.design().model().structure();
      double[] likelihood = Vectors.of(model.states.length, s -> model.likelihood(seen, s));
      double[] belief =
          BeliefSpace.of(structure, Inference.EXACT)
              .marginal(agent.belief(), structure.everything())
              .toDense(likelihood.length);
      if (Vectors.sum(likelihood) > 0) {
        assertThat(Vectors.sum(belief.length, s -> likelihood[s] == 0 ? belief[s] : 0)).isZero();
      }
    }
  }
}
