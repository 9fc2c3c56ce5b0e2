package umwelt.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertClose;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Experience;
import umwelt.agent.Explanation;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.testing.Close;
import umwelt.testing.DenseModel;
import umwelt.testing.Paths;
import umwelt.testing.PlainFilter;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

class FilterTest {
  @Seeded
  void exactFilteringMatchesTheSumOverPaths(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).next();
    Trace trace = Trace.sample(model, Paths.affordableSteps(model), random);
    Explanation explanation =
        trace.explain(AgentDesign.builder(model.build(), trace.steps()).horizon(1));
    double before = 1;
    for (int step = 0; step < trace.steps(); step++) {
      Paths paths = new Paths(model, trace.first(step + 1));
      Explanation.Perception perception = explanation.perceptions().get(step);
      assertClose(perception.belief(), model.marginals(paths.smoothed[step]), Close.EXACT);
      assertClose(perception.surprise(), -Math.log(paths.evidence / before));
      assertClose(perception.freeEnergy(), perception.surprise());
      assertThat(perception.impossible()).isFalse();
      before = paths.evidence;
    }
  }

  @Seeded
  void fixedPointMatchesThePlainIteration(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    check(new RandomModels(random).next(), Inference.FIXED_POINT, random);
  }

  @Seeded
  void meanFieldMatchesThePlainIteration(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    check(new RandomModels(random).withoutZeros().next(), Inference.MEAN_FIELD, random);
  }

  @Seeded
  void anEpisodeSumsItsSurpriseAndInformationGain(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).next();
    Trace trace = Trace.sample(model, 3, random);
    PlainFilter filter = new PlainFilter(model, Inference.EXACT);
    Experience experience =
        trace.feed(AgentDesign.builder(model.build(), 3)).learn(EpisodeEnd.COMPLETED);
    assertClose(experience.surprise(), -Math.log(new Paths(model, trace).evidence));
    assertClose(
        experience.informationGain(),
        Vectors.sum(
            3,
            t ->
                Vectors.divergence(
                    filter.belief(trace.first(t + 1)), filter.prior(trace.first(t + 1)))));
  }

  @Test
  void aFailureToConvergeIsReported() {
    // Two factors known to agree multiply their prior odds into each other at every sweep.
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(Variable.numbered("x", 2))
            .factor(Variable.numbered("y", 2))
            .initial("x", 0.5001, 0.4999)
            .modality(
                Variable.of("same", "yes", "no"),
                List.of("x", "y"),
                (given, seen) -> seen.add(given[0] ^ given[1], 1))
            .build();
    Trace trace = new Trace(List.of(new int[] {0}), List.of());
    AgentBuilder builder = AgentDesign.builder(model, 1);
    assertThat(trace.feed(builder).learn(EpisodeEnd.COMPLETED).unconverged()).isZero();
    builder.inference(Inference.FIXED_POINT);
    assertThat(trace.feed(builder).learn(EpisodeEnd.COMPLETED).unconverged()).isOne();
    assertThat(trace.explain(builder).perceptions().get(0).converged()).isFalse();
  }

  private static void check(DenseModel model, Inference inference, Random random) {
    Trace trace = Trace.sample(model, 4, random);
    Explanation explanation =
        trace.explain(AgentDesign.builder(model.build(), 4).inference(inference).horizon(1));
    PlainFilter filter = new PlainFilter(model, inference);
    for (int step = 0; step < trace.steps(); step++) {
      int[] seen = trace.observations().get(step);
      double[] prior = filter.prior(trace.first(step + 1));
      double[] q = filter.condition(prior, seen);
      Explanation.Perception perception = explanation.perceptions().get(step);
      assertClose(perception.belief(), model.marginals(q), Close.EXACT);
      double surprise = -Math.log(filter.evidence(prior, seen));
      if (inference == Inference.MEAN_FIELD) {
        double f =
            Vectors.divergence(q, prior)
                - Vectors.sum(q.length, s -> q[s] * Math.log(model.likelihood(seen, s)));
        assertClose(perception.freeEnergy(), f);
        assertClose(perception.surprise(), f);
        assertThat(perception.freeEnergy()).isGreaterThan(surprise - Close.EXACT);
      } else {
        assertClose(perception.surprise(), surprise);
      }
    }
  }
}
