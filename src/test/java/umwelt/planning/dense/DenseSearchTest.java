package umwelt.planning.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Inference;
import umwelt.learning.Update;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.planning.GeneralSearch;
import umwelt.planning.InformationGain;
import umwelt.planning.PlannedModalities;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

/** The dense search, against the general search that the plain version vouches for. */
class DenseSearchTest {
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
                .horizon(1 + random.nextInt(actions > 2 ? 6 : 10))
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
    Optional<DenseSearch> search =
        DenseSearch.of(BeliefSpace.of(structure, inference), senses, agent);
    Assume.that(search.isPresent());

    Trace trace = Trace.sample(model, 4, random);
    for (int step = 0; step < 3; step++) {
      agent.observe(trace.observations().get(step), 0);
      GeneralSearch.assertSameDecision(search.orElseThrow(), agent, senses);
      assertBothOrdersAgree(search.orElseThrow(), agent);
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
    BeliefSpace space = BeliefSpace.of(structure, inference);
    List<ActiveInference> agents =
        List.of(new ActiveInference(design), new ActiveInference(design));
    List<Trace> traces = List.of(Trace.sample(model, 5, random), Trace.sample(model, 5, random));
    Optional<DenseSearch> used = DenseSearch.of(space, senses, agents.get(0));
    Assume.that(used.isPresent());

    for (int turn = 0; turn < 8; turn++) {
      ActiveInference agent = agents.get(turn % 2);
      agent.observe(traces.get(turn % 2).observations().get(turn / 2), 0);
      double[] afterOthers = new double[structure.actions()];
      double[] alone = new double[structure.actions()];
      used.orElseThrow().plan(agent, afterOthers);
      DenseSearch.of(space, senses, agent).orElseThrow().plan(agent, alone);
      assertThat(afterOthers).containsExactly(alone);
      agent.took(traces.get(turn % 2).actions().get(turn / 2));
    }
  }

  @Test
  void aRingGivesTheGeneralSearchsDecisionAlongItsDiagonals() {
    ActiveInference agent = onRing(0.2);
    Structure structure = agent.design().model().structure();
    DenseSearch search = searchFor(agent);
    assertThat(search.byNodes(agent)).isFinite();
    GeneralSearch.assertSameDecision(search, agent, GeneralSearch.senses(structure, new int[] {0}));
    assertBothOrdersAgree(search, agent);
  }

  private static void assertBothOrdersAgree(DenseSearch search, ActiveInference agent) {
    double[] byLevels = new double[agent.lnHabits().length];
    search.planByLevels(agent, byLevels);
    if (Double.isFinite(search.byNodes(agent))) {
      double[] byNodes = new double[byLevels.length];
      search.planByNodes(agent, byNodes);
      assertThat(byNodes).containsExactly(byLevels, within(1e-11));
    }
  }

  private static boolean suitsRing(double noise) {
    ActiveInference agent = onRing(noise);
    return searchFor(agent).suits(agent);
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

  private static DenseSearch searchFor(ActiveInference agent) {
    Structure structure = agent.design().model().structure();
    return DenseSearch.of(
            BeliefSpace.of(structure, Inference.EXACT),
            GeneralSearch.senses(structure, new int[] {0}),
            agent)
        .orElseThrow();
  }
}
