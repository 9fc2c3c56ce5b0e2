package umwelt.planning.planner;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Inference;
import umwelt.model.Column;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Tables;
import umwelt.model.Variable;
import umwelt.planning.InformationGain;
import umwelt.planning.PlannedModalities;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;

/**
 * Plans in which what is certain is cut off from its context, against the general search that the
 * plain version vouches for.
 */
class CertainPartsTest {
  @Seeded
  void givesTheProbabilitiesOfTheGeneralSearch(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    GenerativeModel model = maze(random);
    Inference inference = RandomModels.oneOf(Inference.values(), random);
    ActiveInference agent =
        new ActiveInference(
            AgentDesign.builder(model, 5)
                .inference(inference)
                .informationGain(
                    random.nextBoolean() ? InformationGain.PER_STEP : InformationGain.PER_MODALITY)
                .horizon(1 + random.nextInt(4))
                .precision(8 * random.nextDouble())
                .discount(random.nextBoolean() ? 1 : random.nextDouble())
                .novelty(random.nextBoolean())
                .habits(random.doubles(6).toArray())
                .build());
    BeliefSpace space = BeliefSpace.of(model.structure(), inference);
    PlannedModalities senses = GeneralSearch.senses(model.structure(), new int[] {0, 1, 2}, 3);
    Planner planner = new Planner(space, senses, agent.planning(), new Tables(model));

    for (int step = 0; step < 8; step++) {
      agent.observe(new int[] {random.nextInt(3), random.nextInt(2), random.nextInt(10), 0}, 0);
      GeneralSearch.assertPlannerAgrees(planner, agent, senses);
      agent.took(random.nextInt(6));
      if (step == 3) {
        agent.observe(new int[4], 0);
        agent.learn(EpisodeEnd.COMPLETED);
      }
    }
  }

  private static GenerativeModel maze(Random random) {
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(Variable.numbered("hidden", 3))
            .factor(Variable.numbered("room", 4))
            .factor(Variable.numbered("secret", 2))
            .factor(Variable.numbered("door", 2))
            .initial("room", 0, 1, 0, 0)
            .initial("door", 1, 0)
            .transition(
                "room",
                List.of("door", "room"),
                List.of("a", "b", "c"),
                (given, next) -> next.add(random.nextInt(4), 1))
            .transition(
                "door",
                List.of("door"),
                List.of("keep", "flip"),
                (given, next) -> next.add(given[0] ^ given[1], 1))
            .modality(
                Variable.numbered("sight", 3),
                List.of("secret", "room", "hidden"),
                (given, seen) -> fill(seen, 3, given[1] == 0 ? new Random(1) : random))
            .modality(
                Variable.numbered("sound", 2),
                List.of("door", "hidden"),
                (given, seen) -> fill(seen, 2, random))
            .modality(
                Variable.numbered("smell", 10),
                List.of("room"),
                (given, seen) -> fill(seen, 10, random))
            .modality(
                Variable.numbered("pay", 2),
                List.of("room", "secret"),
                (given, seen) -> seen.add(random.nextInt(2), 1))
            .build()
            .withUnobserved("pay")
            .prefer("pay", random.doubles(2).toArray())
            .prefer("smell", random.doubles(10).toArray())
            .prefer(
                "sight",
                IntStream.range(0, 1 + random.nextInt(4))
                    .mapToObj(step -> random.doubles(3).toArray())
                    .toArray(double[][]::new));
    return random.nextBoolean() ? model.learnA("sight", Prior.model(2)) : model;
  }

  private static void fill(Column column, int rows, Random random) {
    double[] weights = random.doubles(rows, 0.05, 1).toArray();
    double total = Arrays.stream(weights).sum();
    IntStream.range(0, rows).forEach(row -> column.add(row, weights[row] / total));
  }
}
