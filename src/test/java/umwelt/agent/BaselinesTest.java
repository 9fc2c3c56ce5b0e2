package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.testing.Close.assertClose;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.episode.AgentStates;
import umwelt.testing.Vectors;

class BaselinesTest {
  private final Random random = new Random(1);

  @Test
  void qLearningTakesTheDelayedRewardUnlessItIsShortSighted() {
    assertClose(afterChoosingNowOrLater(0.9), 0.1, 0.9);
    assertClose(afterChoosingNowOrLater(0.4), 0.9, 0.1);
  }

  @Test
  void qLearningSharesItsGreedAmongTies() {
    QLearning agent =
        new QLearning(new QLearning.Parameters(new int[] {2, 1}, 3, 0.5, 1, 0.3, Double.NaN, 1));
    agent.observe(new int[] {0, 0}, 0);
    int tried = agent.act(random);
    agent.observe(new int[] {1, 0}, 0);
    agent.learn(EpisodeEnd.COMPLETED);
    // It is blind to the second modality, so this is the state it has just been disappointed in.
    agent.observe(new int[] {0, 5}, 0);
    assertClose(agent.actionProbabilities(), Vectors.of(3, a -> a == tried ? 0.1 : 0.45));
    agent.observe(new int[] {1, 0}, 0);
    assertClose(agent.actionProbabilities(), 1 / 3.0, 1 / 3.0, 1 / 3.0);
  }

  @Test
  void randomActionsAreUniform() {
    RandomActions agent = new RandomActions(4);
    double[] shares = new double[4];
    for (int i = 0; i < 10_000; i++) {
      shares[agent.act(random)] += 1e-4;
    }
    assertClose(agent.actionProbabilities(), 0.25, 0.25, 0.25, 0.25);
    assertThat(shares).containsExactly(agent.actionProbabilities(), within(0.02));
    assertThat(agent.learn(EpisodeEnd.COMPLETED).surprise()).isNaN();
  }

  /** Action 0 pays 1 at once, and action 1 pays 2 a step later. */
  private double[] afterChoosingNowOrLater(double discount) {
    QLearning agent =
        new QLearning(
            new QLearning.Parameters(new int[] {3}, 2, 0.5, discount, 0.2, Double.NaN, 0));
    for (int episode = 0; episode < 500; episode++) {
      agent.observe(new int[] {0}, 0);
      int first = agent.act(random);
      agent.observe(new int[] {1 + first}, 1 - first);
      agent.act(random);
      agent.observe(new int[] {0}, 2 * first);
      agent.learn(EpisodeEnd.COMPLETED);
    }
    agent.observe(new int[] {0}, 0);
    return agent.actionProbabilities();
  }

  @ParameterizedTest
  @CsvSource({"TRUNCATED, 0", "TERMINATED, 1", "COMPLETED, 1"})
  void qLearningExpectsMoreOnlyAfterATruncation(EpisodeEnd end, int preferred) {
    QLearning agent =
        new QLearning(new QLearning.Parameters(new int[] {2}, 2, 1, 0.9, 0, Double.NaN, 10));
    agent.observe(new int[] {0}, 0);
    agent.allow(new boolean[] {true, false});
    assertThat(agent.act(new SplittableRandom(1))).isZero();
    agent.observe(new int[] {1}, 2);
    agent.allow(new boolean[0]);
    agent.learn(end);

    // The action is now worth 2 + 0.9 × 10 or just 2, and the other still 10.
    agent.observe(new int[] {0}, 0);
    assertThat(agent.actionProbabilities()[preferred]).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 0"})
  void qLearningRemembersAMaskUntilItIsLifted(boolean lifted, int preferred) throws IOException {
    QLearning.Parameters settings =
        new QLearning.Parameters(new int[] {2}, 2, 1, 0.9, 0, Double.NaN, 10);
    QLearning before = new QLearning(settings);
    before.observe(new int[] {1}, 0);
    before.allow(new boolean[] {true, false});
    before.took(0);
    before.observe(new int[] {1}, 0);
    if (lifted) {
      before.allow(new boolean[0]);
    } else {
      before.maskUnknown();
    }
    before.learn(EpisodeEnd.TERMINATED);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    before.save(new DataOutputStream(saved));
    QLearning agent = AgentStates.load(new QLearning(settings), saved.toByteArray());

    agent.observe(new int[] {0}, 0);
    agent.took(0);
    agent.observe(new int[] {1}, 2);
    agent.maskUnknown();
    agent.learn(EpisodeEnd.TRUNCATED);

    // The way there is worth 2, or 2 + 0.9 × 10 if the untried action counts. The other is 10.
    agent.observe(new int[] {0}, 0);
    agent.allow(new boolean[0]);
    assertThat(agent.actionProbabilities()[preferred]).isEqualTo(1);
  }

  @Test
  void aSoftmaxWeighsTheAllowedActionsByTheirValues() {
    QLearning agent = new QLearning(new QLearning.Parameters(new int[] {1}, 3, 0.5, 1, 0.3, 2, 0));
    agent.observe(new int[1], 0);
    agent.took(1);
    agent.observe(new int[1], 1);
    agent.learn(EpisodeEnd.COMPLETED);
    agent.observe(new int[1], 0);
    agent.allow(new boolean[] {true, true, false});
    assertThat(agent.actionProbabilities())
        .containsExactly(
            new double[] {1 / (1 + Math.E), Math.E / (1 + Math.E), 0},
            org.assertj.core.api.Assertions.within(1e-12));
  }
}
