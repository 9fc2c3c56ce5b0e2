package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Inference;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;

class SharedStepsTest {
  private static final int STEPS = 5;

  @Seeded
  void anAgentFindsInTheCachesJustWhatItWouldCompute(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).next();
    AgentBuilder builder =
        AgentDesign.builder(model.build(), STEPS)
            .horizon(1 + random.nextInt(2))
            .inference(RandomModels.oneOf(Inference.values(), random));
    AgentDesign first = builder.build();
    List<AgentDesign> designs = List.of(first, builder.precision(3).buildLike(first));
    long[] lives = random.longs(24, 0, 8).toArray();
    List<Object> computed = new ArrayList<>();
    List<Object> found = new ArrayList<>();
    for (int i = 0; i < lives.length; i++) {
      computed.add(live(designs.get(i % 2), model, lives[i], true));
    }
    for (int i = 0; i < lives.length; i++) {
      found.add(live(designs.get(i % 2), model, lives[i], false));
    }
    assertThat(found).isEqualTo(computed);
  }

  @Test
  void anAgentThatLearnsNothingKeepsOnlyItsLatestSteps() {
    Random random = new Random(1);
    DenseModel model = new RandomModels(random).next();
    ActiveInference agent =
        Trace.sample(model, 50, random).feed(AgentDesign.builder(model.build(), 50).horizon(1));
    assertThat(agent.history().isWhole()).isFalse();
    assertThatThrownBy(agent::hindsight).hasMessageContaining("only its latest steps");
  }

  /**
   * All that an agent shows of itself in an episode with waits, masks and unseen outcomes.
   *
   * @param afresh whether it keeps its whole history, and the caches are emptied before each use
   */
  private static List<Object> live(
      AgentDesign design, DenseModel model, long seed, boolean afresh) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    ActiveInference agent = new ActiveInference(design);
    if (afresh) {
      agent.history().keepWhole();
    }
    List<Object> shown = new ArrayList<>();
    for (int[] seen : Trace.arbitrary(model, STEPS, random).observations()) {
      Arrays.setAll(seen, m -> random.nextInt(3) == 0 ? BeliefSpace.UNSEEN : seen[m]);
      if (afresh) {
        design.releaseScratch();
      }
      agent.observe(seen, 0);
      shown.add(Arrays.deepToString(agent.beliefs()) + agent.latestSurprise());
      boolean[] mask = new boolean[random.nextInt(3) == 0 ? model.actions.length : 0];
      for (int i = 0; i < mask.length; i++) {
        mask[random.nextInt(mask.length)] = true;
      }
      agent.allow(mask);
      if (agent.horizon() > 0 && random.nextInt(4) > 0) {
        shown.add(Arrays.toString(agent.actionProbabilities()) + agent.act(random));
      } else {
        agent.pass();
      }
    }
    shown.add(agent.learn(EpisodeEnd.COMPLETED));
    return shown;
  }
}
