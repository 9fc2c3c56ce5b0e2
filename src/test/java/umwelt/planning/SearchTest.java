package umwelt.planning;

import static umwelt.testing.Close.assertClose;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.inference.Inference;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

class SearchTest {
  @Seeded
  void sophisticatedMatchesThePlainTree(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    check(
        new RandomModels(random).learning().next(),
        Inference.EXACT,
        Search.SOPHISTICATED,
        0,
        random);
  }

  @Seeded
  void sophisticatedWithFactorisedBeliefsMatchesThePlainTree(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    check(new RandomModels(random).next(), Inference.FIXED_POINT, Search.SOPHISTICATED, 0, random);
    check(
        new RandomModels(random).withoutZeros().next(),
        Inference.MEAN_FIELD,
        Search.SOPHISTICATED,
        0,
        random);
  }

  @Seeded
  void pruningMatchesThePlainTreeAndReportsWhatItDropped(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    check(
        new RandomModels(random).generic().next(),
        Inference.EXACT,
        Search.SOPHISTICATED,
        0.4 * random.nextDouble(),
        random);
  }

  @Seeded
  void backwardMatchesThePlainTree(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    Inference inference = random.nextBoolean() ? Inference.EXACT : Inference.FIXED_POINT;
    check(new RandomModels(random).learning().next(), inference, Search.BACKWARD, 0, random);
  }

  @Seeded
  void backwardEqualsSophisticatedWhereTheStateIsObserved(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).observed().next();
    Trace trace = Trace.sample(model, 1, random);
    AgentBuilder builder = AgentDesign.builder(model.build(), 7).precision(2);
    assertClose(
        trace.feed(builder.search(Search.BACKWARD)).actionProbabilities(),
        trace.feed(builder.search(Search.SOPHISTICATED)).actionProbabilities());
  }

  private static void check(
      DenseModel model, Inference inference, Search search, double prune, Random random) {
    int branches =
        search == Search.BACKWARD ? model.states.length : Vectors.product(model.outcomes);
    InformationGain gain =
        random.nextBoolean() ? InformationGain.PER_STEP : InformationGain.PER_MODALITY;
    Decision decision = new Decision(model, inference, gain, branches, random);
    double discount = random.nextBoolean() ? 1 : random.nextDouble();
    ActiveInference agent =
        decision.trace.feed(decision.builder.search(search).prune(prune).discount(discount));
    PlainSearch.Values expected =
        new PlainSearch(
                decision.energy, search, decision.precision, prune, decision.habits, discount)
            .of(decision.belief, decision.step, decision.horizon);

    List<Deliberation.Option> options = agent.deliberate(Integer.MAX_VALUE).actions();
    assertClose(
        options.stream().mapToDouble(o -> o.terms().expectedFreeEnergy()).toArray(), expected.g());
    assertClose(
        options.stream().mapToDouble(o -> o.terms().pruned()).toArray(), expected.dropped());
    double[] q =
        Vectors.softmax(
            Vectors.of(
                options.size(),
                a -> Math.log(decision.habits[a]) - decision.precision * expected.g()[a]));
    assertClose(agent.actionProbabilities(), q);
    if (prune > 0 && decision.step == 0) {
      agent.act(random);
      assertClose(
          agent.learn(EpisodeEnd.COMPLETED).pruned(),
          Vectors.sum(q.length, a -> q[a] * expected.dropped()[a]));
    }
  }
}
