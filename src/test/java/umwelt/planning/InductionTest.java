package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.model.Column;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.testing.Folder;
import umwelt.testing.RandomModels;
import umwelt.testing.Runs;
import umwelt.testing.Seeded;
import umwelt.testing.Vectors;

/** The figures of the corridor come from an independent calculation. */
class InductionTest {
  private static final double[] CELL_ONE = {0, 1, 0, 0, 0};

  @Test
  void aDistantGoalSteersOneStep() {
    Deliberation decision = first(corridor(CELL_ONE).horizon(1).inductiveDepth(4)).deliberate(0);

    assertThat(energies(decision.actions()))
        .containsExactly(new double[] {6.907755, 1.381551}, within(1e-6));
    assertThat(decision.actions().get(1).probability()).isCloseTo(0.996035, within(1e-6));
  }

  @Test
  void theTargetIsTheSameAtEveryStepOfAPlan() {
    assertThat(
            energies(
                first(corridor(CELL_ONE).horizon(2).inductiveDepth(4)).deliberate(100).policies()))
        .containsExactly(new double[] {13.815511, 12.710270, 7.184065, 1.657861}, within(1e-6));
  }

  @Test
  void aGoalBeyondTheDepthCostsNothing() {
    assertThat(
            energies(
                first(corridor(CELL_ONE).horizon(2).inductiveDepth(3)).deliberate(100).policies()))
        .containsOnly(0);
  }

  @Test
  void theLikeliestStateChoosesTheTarget() {
    assertThat(energies(first(corridor(0, 0.6, 0.4, 0, 0).horizon(1)).deliberate(100).actions()))
        .containsExactly(new double[] {6.355135, 0.828931}, within(1e-6));
  }

  /** On a one-way ring the nearest cell to the goal is the one before it, not the one after. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void pathsFollowMovesTowardsTheGoal(int start) {
    GenerativeModel ring =
        model(
            Vectors.of(4, cell -> cell == start ? 1 : 0),
            (given, next) -> next.add((given[0] + given[1]) % 4, 1));

    assertThat(
            energies(
                first(AgentDesign.builder(ring, 5).goals("cell", 0).utility(false).horizon(1))
                    .deliberate(0)
                    .actions()))
        .containsExactly(new double[] {-Math.log(0.001), 0}, within(1e-12));
  }

  @Seeded
  void theBackwardPassGivesTheMeansOfThePolicies(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    ActiveInference agent =
        first(
            corridor(Vectors.normalised(Vectors.of(5, cell -> 0.01 + random.nextDouble())))
                .horizon(1 + random.nextInt(4))
                .discount(0.5 + random.nextDouble() / 2)
                .precision(random.nextDouble()));
    Deliberation decision = agent.deliberate(100);
    InductiveCosts costs = agent.inductiveCosts();

    for (int action = 0; action < 2; action++) {
      double mass = 0;
      double cost = 0;
      for (int p = 0; p < costs.byPolicy().length; p++) {
        Deliberation.Option policy = decision.policies().get(p);
        double share = policy.actions().get(0) == action ? policy.probability() : 0;
        mass += share;
        cost += share * costs.byPolicy()[p];
      }
      assertThat(decision.actions().get(action).probability()).isCloseTo(mass, within(1e-12));
      assertThat(costs.byAction()[action])
          .isCloseTo(cost / mass, within(1e-10))
          .isCloseTo(energies(decision.actions())[action], within(1e-10));
    }
  }

  @Test
  void pathsAreFoundAgainAsBIsLearned(@TempDir Path folder) {
    String maze =
        """
        episodes = 30, steps = 14, summary.measure = success
        world { type = grid, map = ["S....G"] }
        populations.p {
          size = 20
          planning { horizon = 1, precision = 4, inductive { goals.location = r0c5, threshold = 0.5 } }
          learning.B.location { prior = flat, strength = 0.01 }
        }
        """;
    Runs.Rows guided = new Folder(folder).run(maze).episodes();

    // An agent must stumble on the goal once. Then only an untried move can lure it from its path.
    List<String> afterFirstSuccess =
        IntStream.range(0, 20)
            .boxed()
            .flatMap(
                agent ->
                    guided.where("agent", agent).texts("success").stream()
                        .dropWhile("0"::equals)
                        .skip(1))
            .toList();
    assertThat(guided.where("episode", 1).mean("success")).isLessThan(0.5);
    assertThat(afterFirstSuccess).hasSizeGreaterThan(100);
    assertThat(java.util.Collections.frequency(afterFirstSuccess, "0"))
        .isLessThan(afterFirstSuccess.size() / 50);
  }

  @ParameterizedTest
  @EnumSource(names = {"SOPHISTICATED", "BACKWARD"})
  void otherSearchesAreRefused(Search search) {
    assertThatThrownBy(corridor(CELL_ONE).search(search)::build)
        .hasMessageContaining("planning.type = policies");
  }

  /** Left and right succeed with 0.8, and nothing else enters G. */
  private static AgentBuilder corridor(double... start) {
    GenerativeModel model =
        model(
            start,
            (given, next) -> {
              next.add(Math.max(0, Math.min(4, given[0] + 2 * given[1] - 1)), 0.8);
              next.add(given[0], 0.2);
            });
    return AgentDesign.builder(model, 6).goals("cell", 4).utility(false);
  }

  private static GenerativeModel model(double[] start, BiConsumer<int[], Column> moves) {
    return GenerativeModel.builder()
        .factor(Variable.numbered("cell", start.length))
        .initial("cell", start)
        .modality(Variable.numbered("nothing", 2), List.of("cell"), (given, seen) -> seen.add(0, 1))
        .transition("cell", List.of("cell"), List.of("left", "right"), moves::accept)
        .build();
  }

  private static ActiveInference first(AgentBuilder builder) {
    ActiveInference agent = new ActiveInference(builder.build());
    agent.observe(new int[] {0}, 0);
    return agent;
  }

  private static double[] energies(List<Deliberation.Option> options) {
    return options.stream()
        .mapToDouble(option -> option.terms().expectedFreeEnergy() + 0.0)
        .toArray();
  }
}
