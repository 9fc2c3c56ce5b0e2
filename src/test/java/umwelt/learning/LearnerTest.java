package umwelt.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.testing.Close.assertClose;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.inference.Inference;
import umwelt.inference.Smoothing;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.testing.Close;
import umwelt.testing.DenseModel;
import umwelt.testing.Examples;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;

class LearnerTest {
  @Seeded
  void learningAtTheEpisodesEndMatchesThePlainRules(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    check(new RandomModels(random).learning().next(), Inference.EXACT, Update.EPISODE, random);
  }

  @Seeded
  void learningAtEachStepMatchesThePlainRules(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    check(new RandomModels(random).learning().next(), Inference.EXACT, Update.STEP, random);
  }

  @Seeded
  void factorisedBeliefsLearnTheSameAboutUnlinkedFactors(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    Inference inference = random.nextBoolean() ? Inference.FIXED_POINT : Inference.MEAN_FIELD;
    check(
        new RandomModels(random).unlinked().learning().next(),
        inference,
        RandomModels.oneOf(Update.values(), random),
        random);
  }

  @Test
  void nothingIsLearnedAboutAModalityThatIsNotSeen() {
    GenerativeModel model = Examples.tMaze().learnA("cue", Prior.flat(1));
    Trace trace = new Trace(List.of(new int[] {0, 0, 0}), List.of());
    Table blind = trace.explain(AgentDesign.builder(model, 1).blindTo("cue")).learned().a(2);
    assertClose(blind.get(0, 0), 0.5);
    assertClose(trace.explain(AgentDesign.builder(model, 1)).learned().a(2).get(0, 0), 0.6);
  }

  @Seeded
  void modelErrorIsTheMeanTotalVariationOfLearnedColumns(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).learning().next();
    Tables learned =
        Trace.sample(model, 3, random).explain(AgentDesign.builder(model.build(), 3)).learned();
    double sum = 0;
    int columns = 0;
    for (int slot : model.learned()) {
      double[][] now = DenseModel.dense(learned.table(slot));
      for (int c = 0; c < now.length; c++, columns++) {
        for (int r = 0; r < now[c].length; r++) {
          sum += Math.abs(now[c][r] - model.tables[slot][c][r]) / 2;
        }
      }
    }
    assertThat(new ModelError(model.build(), model.build(), List.of()).of(learned))
        .isCloseTo(sum / columns, within(Close.EXACT));
    assertThat(new ModelError(model.build(), Examples.tMaze(), List.of()).of(learned)).isNaN();
  }

  private static void check(DenseModel model, Inference inference, Update when, Random random) {
    Learning learning =
        new Learning(
            when,
            2 * random.nextDouble(),
            random.nextInt(5) * 0.25,
            Smoothing.FORWARD_BACKWARD,
            random.nextBoolean(),
            random.nextBoolean(),
            when == Update.STEP ? 1 : 1 + random.nextInt(3),
            new Learning.Rates(
                2 * random.nextDouble(), 2 * random.nextDouble(), 2 * random.nextDouble()));
    AgentDesign design =
        AgentDesign.builder(model.build(), 3)
            .inference(inference)
            .update(when)
            .rate('A', learning.rates().a())
            .rate('B', learning.rates().b())
            .rate('D', learning.rates().d())
            .retention(learning.retention())
            .twoStepJoint(learning.twoStepJoint())
            .expectedLog(learning.expectedLog())
            .rounds(learning.rounds())
            .build();
    ActiveInference agent = new ActiveInference(design);
    PlainLearner plain = new PlainLearner(model, learning);
    for (int episode = 0; episode < 3; episode++) {
      Trace trace = Trace.sample(model, episode == 0 ? 3 : 1 + random.nextInt(3), random);
      trace.feed(agent).learn(EpisodeEnd.COMPLETED);
      plain.learn(trace);
      DenseModel expected = model.withCounts(plain.counts, false);
      for (int slot : model.learned()) {
        assertClose(
            DenseModel.dense(agent.tables().counts(slot).counts()),
            plain.counts[slot],
            Close.EXACT);
        assertClose(
            DenseModel.dense(agent.tables().table(slot)), expected.tables[slot], Close.EXACT);
      }
    }
    Tables fresh = new ActiveInference(design).tables();
    for (int slot : model.learned()) {
      assertClose(DenseModel.dense(fresh.table(slot)), model.tables[slot], Close.EXACT);
    }
  }
}
