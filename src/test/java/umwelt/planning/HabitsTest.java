package umwelt.planning;

import static umwelt.testing.Close.assertClose;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.inference.Inference;
import umwelt.testing.DenseModel;
import umwelt.testing.Examples;
import umwelt.testing.Paths;
import umwelt.testing.PlainFilter;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

class HabitsTest {
  private static final List<int[]> LEFT_LEFT_OR_RIGHT_RIGHT =
      List.of(new int[] {0, 0}, new int[] {1, 1});

  @Seeded
  void uniformHabitsMakeInferredAndKnownPastActionsAgree(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).next();
    Trace trace = Trace.sample(model, 1 + random.nextInt(3), random);
    AgentBuilder builder = AgentDesign.builder(model.build(), 4);
    double[] known = trace.feed(builder).actionProbabilities();
    assertClose(trace.feed(builder.inferPastActions(true)).actionProbabilities(), known);
  }

  @Seeded
  void inferredPastActionsAreWeighedByTheirEvidence(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).next();
    Trace trace = Trace.sample(model, 2, random);
    int[][] policies = Vectors.sequences(model.actions.length, 2);
    double[] weights = Vectors.of(policies.length, i -> 0.1 + random.nextDouble());
    PlainEnergy energy =
        new PlainEnergy(
            new PlainFilter(model, Inference.EXACT),
            InformationGain.PER_STEP,
            IntStream.range(0, model.outcomes.length).toArray());
    double[] belief = energy.filter.belief(trace);
    double[] expected =
        Vectors.of(
            policies.length,
            i ->
                weights[i]
                    * Math.exp(-energy.move(belief, 1, policies[i][1]).g())
                    * new Paths(model, new Trace(trace.observations(), List.of(policies[i][0])))
                        .evidence);

    AgentBuilder builder =
        AgentDesign.builder(model.build(), 3)
            .policies(List.of(policies), weights)
            .inferPastActions(true);
    assertClose(
        Decision.probabilities(trace.feed(builder).deliberate(Integer.MAX_VALUE).policies()),
        Vectors.normalised(expected));
  }

  @Test
  void thePapersHabitMakesInferredAndKnownPastActionsDiffer() {
    AgentBuilder builder =
        AgentDesign.builder(Examples.corridor(0.8), 3).policies(LEFT_LEFT_OR_RIGHT_RIGHT, 1, 1);
    Trace wentLeftSawRight = new Trace(List.of(new int[] {0}, new int[] {1}), List.of(0));
    assertClose(wentLeftSawRight.feed(builder).actionProbabilities(), 1, 0);
    assertClose(
        wentLeftSawRight.feed(builder.inferPastActions(true)).actionProbabilities(), 0.2, 0.8);
  }

  @Test
  void aListShorterThanTheEpisodeStartsAfreshAtEachStep() {
    AgentBuilder builder =
        AgentDesign.builder(Examples.corridor(0.8), 5).policies(LEFT_LEFT_OR_RIGHT_RIGHT, 1, 3);
    assertClose(walk(0, 0, 0).feed(builder).actionProbabilities(), 0.25, 0.75);
  }

  @Test
  void aPastThatNoListedPolicyHasIsDisregarded() {
    AgentBuilder builder =
        AgentDesign.builder(Examples.corridor(0.8), 3)
            .policies(List.of(new int[] {0, 0}, new int[] {0, 1}), 1, 3);
    assertClose(walk(1).feed(builder).actionProbabilities(), 0.25, 0.75);
  }

  @Test
  void learnedHabitsCountActionsWithRateAndRetention() {
    AgentBuilder builder =
        AgentDesign.builder(Examples.corridor(0.8), 4)
            .habits(1, 2)
            .learnHabits(2)
            .rate(3)
            .retention(0.5);
    ActiveInference agent = walk(0, 0, 1).feed(builder);
    agent.learn(EpisodeEnd.COMPLETED);
    assertClose(agent.habitCounts(), 2 + 6, 4 + 3);
    walk(1, 1, 1).feed(agent).learn(EpisodeEnd.COMPLETED);
    assertClose(agent.habitCounts(), 2 + 3, 4 + 1.5 + 9);
    assertClose(walk().feed(agent).actionProbabilities(), 5 / 19.5, 14.5 / 19.5);
  }

  @Test
  void learnedHabitsShareACountAmongThePoliciesThatAgree() {
    List<int[]> policies = List.of(new int[] {0, 0}, new int[] {0, 1}, new int[] {1, 1});
    ActiveInference agent =
        walk(0, 1)
            .feed(
                AgentDesign.builder(Examples.corridor(0.8), 3)
                    .policies(policies, 1, 1, 1)
                    .learnHabits(1));
    agent.learn(EpisodeEnd.COMPLETED);
    assertClose(agent.habitCounts(), 1, 2, 1);
    walk(0).feed(agent).learn(EpisodeEnd.COMPLETED);
    assertClose(agent.habitCounts(), 1.5, 2.5, 1);
  }

  private static Trace walk(Integer... actions) {
    return new Trace(Collections.nCopies(actions.length + 1, new int[] {0}), List.of(actions));
  }
}
