package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Inference;
import umwelt.learning.Update;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.planning.planner.GeneralSearch;
import umwelt.planning.planner.Planner;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;

/** Agents on one thread share a plan graph, so what it holds must never change a result. */
class WarmGraphTest {
  @Seeded
  void aWarmGraphDecidesBitForBitAsAColdOne(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    RandomModels models = new RandomModels(random);
    DenseModel model = (random.nextBoolean() ? models.learning() : models).next();
    AgentBuilder builder = AgentDesign.builder(model.build(), 4).novelty(true).horizon(2);
    switch (random.nextInt(6)) {
      case 0 -> builder.search(Search.SOPHISTICATED).prune(0.1 * random.nextInt(2));
      case 1 -> builder.search(Search.BACKWARD).horizon(3);
      case 2 -> builder.informationGain(InformationGain.TRAJECTORY);
      case 3 -> builder.inference(Inference.MEAN_FIELD).horizon(3);
      case 4 -> builder.update(Update.STEP).learnHabits(1);
      default -> builder.horizon(3);
    }
    AgentDesign shared = builder.build();
    List<ActiveInference> agents =
        List.of(
            new ActiveInference(shared),
            new ActiveInference(shared),
            new ActiveInference(builder.precision(3).buildLike(shared)));
    for (int episode = 0; episode < 2; episode++) {
      List<Trace> traces = agents.stream().map(agent -> Trace.sample(model, 4, random)).toList();
      for (int step = 0; step < 3; step++) {
        for (int i = 0; i < agents.size(); i++) {
          ActiveInference agent = agents.get(i);
          agent.observe(traces.get(i).observations().get(step), 0);
          if (random.nextInt(8) == 0) {
            agent.deliberate(Integer.MAX_VALUE);
          }
          assertThat(agent.actionProbabilities()).containsExactly(cold(agent));
          agent.took(traces.get(i).actions().get(step));
        }
      }
      agents.forEach(agent -> agent.learn(RandomModels.oneOf(EpisodeEnd.values(), random)));
    }
  }

  private static double[] cold(ActiveInference agent) {
    Structure structure = agent.design().model().structure();
    BeliefSpace space = BeliefSpace.of(structure, agent.design().inference());
    double[] probabilities = new double[structure.actions()];
    new Planner(
            space,
            GeneralSearch.senses(
                structure, IntStream.range(0, structure.modalityCount()).toArray()),
            agent.planning(),
            new Tables(agent.design().model()))
        .plan(agent, probabilities);
    return probabilities;
  }
}
