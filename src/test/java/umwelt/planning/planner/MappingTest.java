package umwelt.planning.planner;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.inference.Inference;
import umwelt.learning.Update;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Variable;
import umwelt.planning.InformationGain;
import umwelt.planning.PlannedModalities;
import umwelt.planning.dense.DenseTree;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;

/**
 * The dense tree of an agent that learns a map, its endings and its masks, against the general
 * search that the plain version vouches for.
 */
class MappingTest {
  @Seeded
  void givesTheProbabilitiesOfTheGeneralSearch(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int states = 9 + random.nextInt(6);
    int views = random.nextBoolean() ? states : 4;
    List<String> place = List.of("place");
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(Variable.numbered("place", states))
            .transition("place", place, List.of("a", "b", "c"), (given, next) -> next.add(0, 1))
            .modality(
                Variable.numbered("view", views),
                place,
                (given, seen) -> seen.add(given[0] % views, 1))
            .modality(
                Variable.numbered("reward", 2), place, (given, seen) -> seen.add(given[0] / 7, 1))
            .build()
            .prefer(
                "reward",
                random.doubles(2).toArray(),
                random.doubles(2).toArray(),
                random.doubles(2).toArray())
            .learnB("place", Prior.flat(0.01 + random.nextDouble()));
    ActiveInference agent =
        new ActiveInference(
            AgentDesign.builder(model, 12)
                .inference(RandomModels.oneOf(Inference.values(), random))
                .informationGain(
                    random.nextBoolean() ? InformationGain.PER_STEP : InformationGain.PER_MODALITY)
                .horizon(1 + random.nextInt(3))
                .precision(8 * random.nextDouble())
                .discount(random.nextBoolean() ? 1 : random.nextDouble())
                .novelty(random.nextBoolean())
                .habits(random.doubles(3).toArray())
                .update(Update.STEP)
                .build());
    PlannedModalities senses = GeneralSearch.senses(model.structure(), new int[] {0, 1});
    DenseTree tree = GeneralSearch.dense(agent, senses);
    boolean masked = random.nextInt(3) == 0;
    for (int step = 0; step < 20; step++) {
      int state = random.nextInt(states);
      agent.observe(new int[] {state % views, state / 7}, 0);
      agent.allow(masked ? new boolean[] {state % 2 == 0, true, state % 3 == 0} : new boolean[0]);
      GeneralSearch.assertSameDecision(tree, agent, senses);
      agent.took(random.nextInt(3));
      if (step % 5 == 4) {
        agent.observe(new int[] {state % views, state / 7}, 0);
        agent.learn(random.nextBoolean() ? EpisodeEnd.TERMINATED : EpisodeEnd.TRUNCATED);
      }
    }
  }
}
