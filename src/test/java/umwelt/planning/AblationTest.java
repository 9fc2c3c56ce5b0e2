package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.inference.BeliefSpace;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.testing.Folder;
import umwelt.testing.RandomModels;
import umwelt.testing.Runs;
import umwelt.testing.Seeded;

class AblationTest {
  /** The actions come from whichever method is quickest, and the policies from the graph. */
  @Seeded
  void anAblationTakesAwayOneTermAndLeavesTheOthers(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    GenerativeModel drawn = new RandomModels(random).next().build();
    GenerativeModel model = drawn.learn(0, Prior.model(2));
    boolean informed = random.nextBoolean();
    boolean utility = !informed && random.nextBoolean();
    Deliberation whole = decide(AgentDesign.builder(model, 3).novelty(true));

    Deliberation ablated =
        decide(
            AgentDesign.builder(model, 3)
                .novelty(true)
                .utility(utility)
                .informationGain(informed ? InformationGain.PER_STEP : InformationGain.NONE));

    double[] marginal = new double[ablated.actions().size()];
    for (int p = 0; p < whole.policies().size(); p++) {
      Terms all = whole.policies().get(p).terms();
      Deliberation.Option left = ablated.policies().get(p);
      assertThat(left.terms().informationGain())
          .isCloseTo(informed ? all.informationGain() : 0, within(1e-11));
      assertThat(left.terms().utility()).isCloseTo(utility ? all.utility() : 0, within(1e-11));
      assertThat(left.terms().novelty()).isCloseTo(all.novelty(), within(1e-11));
      marginal[left.actions().get(0)] += left.probability();
    }
    assertThat(Decision.probabilities(ablated.actions())).containsExactly(marginal, within(1e-11));
  }

  @Test
  void withoutInformationGainTheCueIsWorthNothing(@TempDir Path folder) {
    Runs.Rows steps =
        new Folder(folder)
            .run(
                "steps = 3, trace = 1, world.type = t-maze, populations.p { size = 1, planning { horizon = 1, information-gain = none } }")
            .csv("steps.csv")
            .where("step", 1);

    assertThat(steps.mean("p_cue")).isEqualTo(0.25);
  }

  private static Deliberation decide(AgentBuilder builder) {
    ActiveInference agent = new ActiveInference(builder.build());
    int[] nothing = new int[agent.design().model().modalities().size()];
    Arrays.fill(nothing, BeliefSpace.UNSEEN);
    agent.observe(nothing, 0);
    return agent.deliberate(1000);
  }
}
