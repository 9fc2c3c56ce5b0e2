package umwelt.planning.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Inference;
import umwelt.learning.Update;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.planning.InformationGain;
import umwelt.planning.PlannedModalities;
import umwelt.planning.dense.DenseTree;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

/** The dense tree, against the general search that the plain version vouches for. */
class DenseTreeTest {
  @Seeded
  void givesTheProbabilitiesAndTermsOfTheGeneralSearch(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    RandomModels models = new RandomModels(random);
    if (random.nextBoolean()) {
      models.learning();
    }
    if (random.nextInt(3) == 0) {
      models.unlinked();
    }
    DenseModel model = models.next();
    int actions = model.actions.length;
    Inference inference = RandomModels.oneOf(Inference.values(), random);
    // The longest horizons have levels that are too wide to be taken whole.
    ActiveInference agent =
        new ActiveInference(
            AgentDesign.builder(model.build(), 12)
                .inference(inference)
                .informationGain(
                    random.nextBoolean() ? InformationGain.PER_STEP : InformationGain.PER_MODALITY)
                .horizon(
                    1
                        + random.nextInt(
                            Math.min(
                                11, (int) (Math.log(20_000) / Math.log(Math.max(2, actions))))))
                .precision(8 * random.nextDouble())
                .discount(random.nextBoolean() ? 1 : random.nextDouble())
                .novelty(random.nextBoolean())
                .habits(
                    Vectors.of(
                        actions,
                        a -> a > 0 && random.nextInt(5) == 0 ? 0 : 0.2 + random.nextDouble()))
                .update(Update.STEP)
                .build());
    Structure structure = agent.design().model().structure();
    int seen = random.nextInt(3) == 0 ? model.outcomes.length - 1 : model.outcomes.length;
    PlannedModalities senses =
        GeneralSearch.senses(
            structure,
            IntStream.range(0, seen).toArray(),
            IntStream.range(seen, model.outcomes.length).toArray());
    Assume.that(actions > 1);
    DenseTree tree = GeneralSearch.dense(agent, senses);

    Trace trace = Trace.sample(model, 4, random);
    for (int step = 0; step < 3; step++) {
      agent.observe(trace.observations().get(step), 0);
      GeneralSearch.assertSameDecision(tree, agent, senses);
      agent.took(trace.actions().get(step));
    }
  }

  @Test
  void takesNoisyModelsAndLeavesCertainOnesToTheGraph() {
    assertThat(suitsRing(0.2)).isTrue();
    assertThat(suitsRing(0)).isFalse();
  }

  /** Threads share out the agents differently in each run, and a search keeps its matrices. */
  @Seeded
  void aDecisionDoesNotDependOnWhomTheSearchServedBefore(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).learning().next();
    Inference inference = RandomModels.oneOf(Inference.values(), random);
    AgentDesign design =
        AgentDesign.builder(model.build(), 5)
            .inference(inference)
            .horizon(3)
            .novelty(true)
            .update(Update.STEP)
            .build();
    Structure structure = design.model().structure();
    PlannedModalities senses =
        GeneralSearch.senses(structure, IntStream.range(0, model.outcomes.length).toArray());

    List<ActiveInference> agents =
        List.of(new ActiveInference(design), new ActiveInference(design));
    List<Trace> traces = List.of(Trace.sample(model, 5, random), Trace.sample(model, 5, random));
    Assume.that(structure.actions() > 1);
    DenseTree used = GeneralSearch.dense(agents.get(0), senses);

    for (int turn = 0; turn < 8; turn++) {
      ActiveInference agent = agents.get(turn % 2);
      agent.observe(traces.get(turn % 2).observations().get(turn / 2), 0);
      assertThat(GeneralSearch.plan(used, agent))
          .containsExactly(GeneralSearch.plan(GeneralSearch.dense(agent, senses), agent));
      agent.took(traces.get(turn % 2).actions().get(turn / 2));
    }
  }

  @Test
  void aRingGivesTheSameDecisionWithItsEntriesListed() {
    ActiveInference agent = onRing(0.2);
    PlannedModalities senses =
        GeneralSearch.senses(agent.design().model().structure(), new int[] {0});
    assertThat(agent.tables().b(0).isDense()).isFalse();
    GeneralSearch.assertSameDecision(GeneralSearch.dense(agent, senses), agent, senses);
  }

  /** The graph predicts steered and unsteered factors apart, though these need no earlier state. */
  @ParameterizedTest
  @EnumSource(Inference.class)
  void factorsThatAreDrawnAnewAreCountedOnce(Inference inference) {
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(Variable.numbered("arm", 3))
            .factor(Variable.numbered("weather", 4))
            .transition(
                "arm",
                List.of(),
                List.of("a", "b"),
                (given, next) -> {
                  next.add(given[0], 0.7);
                  next.add(2, 0.3);
                })
            .transition(
                "weather",
                List.of(),
                List.of("wait"),
                (given, next) -> {
                  next.add(0, 0.4);
                  next.add(3, 0.6);
                })
            .modality(
                Variable.numbered("view", 3),
                List.of("arm", "weather"),
                (given, seen) -> {
                  seen.addToAll(0.1);
                  seen.add(given[0] * given[1] % 2, 0.7);
                })
            .build();
    ActiveInference agent =
        new ActiveInference(AgentDesign.builder(model, 4).inference(inference).build());
    agent.observe(new int[] {0}, 0);
    PlannedModalities senses = GeneralSearch.senses(model.structure(), new int[] {0});

    GeneralSearch.assertSameDecision(GeneralSearch.dense(agent, senses), agent, senses);
  }

  private static boolean suitsRing(double noise) {
    ActiveInference agent = onRing(noise);
    BeliefSpace space = GeneralSearch.space(agent);
    return new Trees(
                space,
                space,
                GeneralSearch.senses(space.structure(), new int[] {0}),
                agent.planning(),
                agent.tables())
            .dense(agent, agent.belief())
        != null;
  }

  private static ActiveInference onRing(double noise) {
    int states = 40;
    List<String> place = List.of("place");
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(Variable.numbered("place", states))
            .transition(
                "place",
                place,
                List.of("a", "b", "c"),
                (given, next) -> {
                  next.addToAll(noise / states);
                  next.add((given[0] + given[1]) % states, 1 - noise);
                })
            .modality(
                Variable.numbered("view", states),
                place,
                (given, seen) -> {
                  seen.addToAll(noise / states);
                  seen.add(given[0] < 3 ? 0 : given[0], 1 - noise);
                })
            .build();
    ActiveInference agent = new ActiveInference(AgentDesign.builder(model, 10).horizon(4).build());
    agent.observe(new int[] {0}, 0);
    return agent;
  }
}
