package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static umwelt.testing.Close.assertDistribution;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import umwelt.inference.Inference;
import umwelt.learning.Update;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Prior;
import umwelt.model.Variable;
import umwelt.planning.InformationGain;
import umwelt.planning.Search;
import umwelt.planning.Selection;
import umwelt.testing.Close;
import umwelt.testing.DenseModel;
import umwelt.testing.Examples;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

class ScaleTest {
  private static final int SIDE = 20;

  @Seeded
  void tinyAndHugeCountsStayFinite(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel dense = new RandomModels(random).next();
    GenerativeModel model = dense.build();
    for (int slot = 0; slot < dense.tables.length; slot++) {
      double strength = new double[] {1e-9, 1e-9, 1e-3, 1e9}[random.nextInt(4)];
      model =
          model.learn(slot, random.nextBoolean() ? Prior.flat(strength) : Prior.model(strength));
    }
    for (Inference inference : Inference.values()) {
      AgentBuilder builder =
          AgentDesign.builder(model, 3)
              .inference(inference)
              .novelty(true)
              .expectedLog(random.nextBoolean())
              .twoStepJoint(random.nextBoolean())
              .update(RandomModels.oneOf(Update.values(), random));
      ActiveInference agent = new ActiveInference(builder.build());
      for (int episode = 0; episode < 3; episode++) {
        assertFinite(agent, Trace.sample(dense, 3, random));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void manyTinyExpectedLogWeightsDoNotMakeAnythingImpossible(Inference inference) {
    ModelBuilder builder = GenerativeModel.builder();
    for (int i = 0; i < 5; i++) {
      builder.factor(Variable.numbered("f" + i, 2));
      builder.modality(Variable.numbered("m" + i, 2), List.of("f0"), Examples::copy);
    }
    GenerativeModel model = builder.build();
    for (int slot = 0; slot < model.structure().slots(); slot++) {
      model = model.learn(slot, Prior.flat(1e-9));
    }
    ActiveInference agent =
        new ActiveInference(
            AgentDesign.builder(model, 2).inference(inference).expectedLog(true).build());
    assertThat(
            assertFinite(agent, new Trace(List.of(new int[5], new int[5]), List.of(0)))
                .impossible())
        .isZero();
  }

  @ParameterizedTest
  @EnumSource
  void episodesOfTenThousandStepsStayFinite(Inference inference) {
    for (long seed = 0; seed < 4; seed++) {
      Random random = RandomModels.stream(seed);
      DenseModel model = new RandomModels(random).learning().next();
      AgentBuilder builder =
          AgentDesign.builder(model.build(), 10_000)
              .inference(inference)
              .horizon(1)
              .twoStepJoint(seed % 2 == 0)
              .expectedLog(seed < 2);
      assertFinite(new ActiveInference(builder.build()), Trace.sample(model, 10_000, random));
    }
  }

  @Test
  void twentyFactorsNeedMeanFieldInference() {
    AgentBuilder builder = AgentDesign.builder(twentyFactors(), 5).horizon(1);
    assertThatThrownBy(builder::build)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("mean-field", "per-modality");
    Agent agent =
        builder
            .inference(Inference.MEAN_FIELD)
            .informationGain(InformationGain.PER_MODALITY)
            .selection(Selection.BEST)
            .build()
            .newAgent();
    agent.observe(new int[20]);
    assertThat(agent.belief("f19")[0]).isGreaterThan(0.5);
    assertThat(agent.act(new Random(1))).isEqualTo(2);
    assertThatThrownBy(builder.search(Search.BACKWARD)::build)
        .hasMessageStartingWith("planning.type");
  }

  @ParameterizedTest
  @EnumSource
  void findsTheOnlyShortEnoughWayAcrossAKnownGrid(Search search) {
    int goal = 10 * SIDE + 10;
    Agent agent =
        AgentDesign.builder(grid(goal), 21)
            .search(search)
            .precision(16)
            .selection(Selection.BEST)
            .build()
            .newAgent();
    Random random = new Random(1);
    int cell = 0;
    for (int step = 0; step < 20; step++) {
      agent.observe(cell);
      cell = moved(cell, agent.act(random));
    }
    assertThat(cell).isEqualTo(goal);
  }

  private static Experience assertFinite(ActiveInference agent, Trace trace) {
    agent.history().keepWhole();
    for (int step = 0; step < trace.steps(); step++) {
      agent.observe(trace.observations().get(step), 0);
      if (step + 1 < trace.steps()) {
        assertDistribution(agent.actionProbabilities());
        agent.took(trace.actions().get(step));
      }
    }
    Arrays.stream(agent.beliefs()).forEach(Close::assertDistribution);
    Arrays.stream(agent.hindsight().beliefs()[0]).forEach(Close::assertDistribution);
    Experience experience = agent.learn(EpisodeEnd.COMPLETED);
    assertThat(experience.surprise() + experience.informationGain()).isFinite();
    for (int slot : agent.design().model().learnedSlots()) {
      Arrays.stream(DenseModel.dense(agent.tables().table(slot)))
          .forEach(Close::assertDistribution);
    }
    return experience;
  }

  /** A chain: each modality shows its own factor, or now and then the next one. */
  private static GenerativeModel twentyFactors() {
    ModelBuilder builder = GenerativeModel.builder();
    for (int i = 0; i < 20; i++) {
      builder.factor(Variable.numbered("f" + i, 10));
      builder.modality(
          Variable.numbered("m" + i, 10),
          List.of("f" + i, "f" + (i + 1) % 20),
          (given, seen) -> {
            seen.addToAll(0.01);
            seen.add(given[0], 0.8);
            seen.add(given[1], 0.1);
          });
    }
    builder.transition(
        "f0",
        List.of("f0"),
        List.of("stay", "one", "two"),
        (given, next) -> next.add((given[0] + given[1]) % 10, 1));
    return builder.build().prefer("m0", Vectors.of(10, outcome -> outcome == 2 ? 4 : 0));
  }

  private static GenerativeModel grid(int goal) {
    Variable cell = Variable.numbered("cell", SIDE * SIDE);
    return GenerativeModel.builder()
        .factor(cell)
        .transition(
            "cell",
            List.of("cell"),
            List.of("up", "down", "left", "right", "stay"),
            (given, next) -> next.add(moved(given[0], given[1]), 1))
        .modality(cell, List.of("cell"), Examples::copy)
        .build()
        .prefer("cell", Vectors.of(cell.size(), outcome -> outcome == goal ? 4 : 0));
  }

  private static int moved(int cell, int action) {
    int row = cell / SIDE + (action == 0 ? -1 : action == 1 ? 1 : 0);
    int column = cell % SIDE + (action == 2 ? -1 : action == 3 ? 1 : 0);
    return row < 0 || column < 0 || row == SIDE || column == SIDE ? cell : row * SIDE + column;
  }
}
