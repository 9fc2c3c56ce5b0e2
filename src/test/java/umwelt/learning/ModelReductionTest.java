package umwelt.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.testing.Close.assertClose;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.inference.Inference;
import umwelt.model.Dirichlet;
import umwelt.model.GenerativeModel;
import umwelt.model.Sparse;
import umwelt.model.Table;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Runs;
import umwelt.testing.Seeded;

class ModelReductionTest {
  private static final ModelReduction ANY_GAIN = new ModelReduction(Set.of(), 1, 0);

  @Test
  void theChangeOfFreeEnergyFavoursThePriorThatTheCountsAgreeWith() {
    double[] prior = {1, 1};
    double[] reduced = {4, 1};
    assertClose(ModelReduction.freeEnergyChange(prior, new double[] {9, 1}, reduced), -Math.log(3));
    assertThat(ModelReduction.freeEnergyChange(prior, new double[] {5, 5}, reduced))
        .isCloseTo(0.451985, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "11 1 1, 0, 11 1 1, 1 1 1",
    "41 1 1, -6.713324, 43 0 0, 3 0 0",
    "41 1.2 4, -0.722635, 41.5 0 4.5, 1.5 0 1.5",
    "101 3 1.5, -1.493685, 103 0 0, 3 0 0"
  })
  void aColumnLosesItsRareEntriesIfTheThresholdAllows(
      String given, double change, String counts, String prior) {
    Dirichlet column = counted(3, numbers(given));
    column.reduce(new ModelReduction(Set.of(), 1, 1e-6 - change)::reducedPrior);
    assertClose(entries(column), numbers(given));
    column.reduce(new ModelReduction(Set.of(), 1, -1e-6 - change)::reducedPrior);
    assertClose(entries(column), numbers(counts));
    column.forget(0);
    assertClose(entries(column), numbers(prior));
  }

  @Test
  void aLongColumnKeepsItsZerosThroughLearningAndSaving() throws IOException {
    Dirichlet first = counted(12, new double[] {200, 1, 90});
    first.reduce(ANY_GAIN::reducedPrior);
    first.commit();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    first.save(new DataOutputStream(bytes));
    Dirichlet loaded = counted(12, new double[0]);
    loaded.load(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    for (Dirichlet each : List.of(first, loaded, first.copy())) {
      for (int column = 0; column < 2; column++) {
        add(each, 5, column, 1);
      }
      each.commit();
      assertClose(entries(each), 205, 0, 95, 0, 0, 0, 0, 0, 0, 0, 0, 0);
      assertClose(each.mean().get(2, 0), 95 / 300.0);
      assertClose(each.mean().get(5, 1), 2 / 13.0);
    }
  }

  @Seeded
  void aReducedAgentPlansAsOneThatWasGivenItsCounts(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).learning().next();
    Inference inference = RandomModels.oneOf(Inference.values(), random);
    ActiveInference reduced =
        new ActiveInference(
            AgentDesign.builder(model.build(), 3)
                .inference(inference)
                .novelty(true)
                .rate(200)
                .reduction(ANY_GAIN)
                .build());
    for (int episode = 0; episode < 3; episode++) {
      List<int[]> seen = umwelt.testing.Trace.sample(model, 3, random).observations();
      GenerativeModel given = model.build();
      for (int slot : given.learnedSlots()) {
        Table counts = reduced.tables().counts(slot).counts();
        given = given.withCounts(slot, counts);
      }
      ActiveInference fresh =
          new ActiveInference(
              AgentDesign.builder(given, 3).inference(inference).novelty(true).build());
      for (int step = 0; step < 2; step++) {
        reduced.observe(seen.get(step), 0);
        fresh.observe(seen.get(step), 0);
        assertThat(reduced.actionProbabilities())
            .containsExactly(fresh.actionProbabilities(), within(1e-7));
        fresh.took(reduced.act(random));
      }
      reduced.observe(seen.get(2), 0);
      reduced.learn(EpisodeEnd.COMPLETED);
    }
  }

  @Test
  void theShippedStudyGainsAtTheEpisodeThatItNames(@TempDir Path folder) {
    Runs.Rows rows =
        Runs.run(Runs.shipped("studies/reduction", "parameters.learners=40"), folder).episodes();
    ToDoubleBiFunction<String, Integer> error =
        (population, episode) ->
            rows.where("population", population).where("episode", episode).mean("model_error");
    assertThat(error.applyAsDouble("reducing", 19))
        .isCloseTo(error.applyAsDouble("counting", 19), within(0.01));
    assertThat(error.applyAsDouble("reducing", 60))
        .isLessThan(error.applyAsDouble("counting", 60) / 2);
  }

  @ParameterizedTest
  @CsvSource({
    "every=100, has only 60 episodes",
    "'episodes=[5,61]', never comes",
    "threshold=1, no episode is named"
  })
  void itSaysWhereItCanDoNothing(String key, String reason) {
    assertThat(
            Runs.shipped("studies/reduction", "populations.counting.learning.reduction." + key)
                .warnings())
        .singleElement()
        .asString()
        .contains(reason);
  }

  /** Two flat columns, of which the first has been counted up to these. */
  private static Dirichlet counted(int rows, double[] counts) {
    Table prior = Table.flat(rows, 2, 1);
    Dirichlet column = new Dirichlet(prior, prior.normalised());
    IntStream.range(0, counts.length).forEach(row -> add(column, row, 0, counts[row] - 1));
    column.commit();
    return column;
  }

  private static void add(Dirichlet counts, int row, int column, double amount) {
    Sparse only = new Sparse();
    only.setCertain(row);
    counts.add(column, only, amount);
  }

  private static double[] entries(Dirichlet counts) {
    double[] entries = new double[counts.mean().rows()];
    counts.counts().column(0, entries, 0);
    return entries;
  }

  private static double[] numbers(String text) {
    return Stream.of(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
