package umwelt.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import umwelt.agent.Agent;
import umwelt.agent.AgentDesign;
import umwelt.formats.Models;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Variable;
import umwelt.testing.Runs;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.sampled.SampledWorld;

/**
 * One action that moves several factors, and a rule on another's new value, against the same model
 * with its factors merged.
 */
class CoupledFactorsTest {
  private static final String APART =
      """
      factor flow: off, on
      factor valve: shut, open
      actions: shut, open
      valve becomes the action with probability 0.9, otherwise stays
      when valve becomes shut, flow becomes off with probability 0.8
      when valve becomes open and valve is shut and action is open, flow becomes on with probability 0.7
      modality sound: off, on
      sound is the flow with probability 0.75
      prefer sound: on 2
      """;

  private final GenerativeModel apart = Runs.parseModel("a.model", APART);

  @Test
  void beliefsAndPlansAreThoseOfTheMergedModel() {
    Agent one = AgentDesign.builder(apart, 5).build().newAgent();
    Agent other = AgentDesign.builder(merged(), 5).build().newAgent();
    assertThat(apart.actions()).containsExactly("shut", "open");
    int[] sounds = {0, 1, 1, 0};
    for (int step = 0; step < sounds.length; step++) {
      assertThat(one.observe(sounds[step])).isCloseTo(other.observe(sounds[step]), within(1e-12));
      assertThat(one.deliberate().actions().get(1).probability())
          .isCloseTo(other.deliberate().actions().get(1).probability(), within(1e-12));
      one.take(step % 2);
      other.take(step % 2);
    }
    for (int step = 0; step < sounds.length; step++) {
      double[] joint = other.smoothed("both")[step];
      assertThat(one.smoothed("valve")[step][1]).isCloseTo(joint[1] + joint[3], within(1e-12));
    }
  }

  @Test
  void itsTableIsLearnedByTheNewValueAndExported() {
    GenerativeModel model =
        Runs.parseModel(
                "a.model",
                """
        factor valve: shut, open
        factor flow: off, on
        actions: shut, open
        valve starts shut
        flow starts off
        valve becomes the action
        when valve becomes any and action is any, flow becomes any
        modality flow: off, on
        flow is the flow
        """)
            .learnB("flow", Prior.flat(1));
    Agent agent = AgentDesign.builder(model, 2).build().newAgent();
    agent.observe(0);
    agent.take(1);
    agent.observe(1);
    agent.learn();
    GenerativeModel exported = Runs.parseModel("a.json", Models.json(agent.model()));
    assertThat(exported.structure().isLike(model.structure())).isTrue();
    assertThat(exported.probabilities("B[flow]", 0, 1, 1)).containsExactly(1 / 3.0, 2 / 3.0);
    assertThat(exported.probabilities("B[flow]", 0, 0, 1)).containsExactly(0.5, 0.5);
  }

  @Test
  void aWorldThatDrawsFromItMovesTheFactorsInOrder() {
    GenerativeModel model =
        Runs.parseModel(
            "a.model",
            "factor copy: a, b\nfactor coin: a, b\ncoin becomes any\ncopy becomes the new coin\nmodality same: no, yes\nsame is (copy is the coin)");
    Episode episode =
        new SampledWorld(model).begin(Seating.of(List.of("")), new SplittableRandom(1));
    int[] outcomes = new int[1];
    for (int step = 0; step < 50; step++) {
      episode.act(new int[1]);
      episode.observe(0, outcomes);
      assertThat(outcomes).containsExactly(1);
    }
  }

  @Test
  void inferenceThatCannotFollowItIsRefused() {
    assertThatThrownBy(() -> AgentDesign.builder(apart, 2).inference(Inference.MEAN_FIELD).build())
        .hasMessageContaining("only exact inference");
  }

  /** A state is flow times 2 plus valve. */
  private static GenerativeModel merged() {
    return GenerativeModel.builder()
        .factor(Variable.numbered("both", 4))
        .modality(
            Variable.of("sound", "off", "on"),
            List.of("both"),
            (given, sound) -> {
              sound.add(given[0] / 2, 0.75);
              sound.add(1 - given[0] / 2, 0.25);
            })
        .transition(
            "both",
            List.of("both"),
            List.of("shut", "open"),
            (given, next) -> {
              int valve = given[0] % 2;
              for (int after = 0; after < 2; after++) {
                double moves = (after == given[1] ? 0.9 : 0) + (after == valve ? 0.1 : 0);
                int flow = given[0] / 2;
                double on = after == 0 ? 0.2 : valve == 0 && given[1] == 1 ? 0.7 : flow;
                next.add(after, moves * (1 - on));
                next.add(2 + after, moves * on);
              }
            })
        .build()
        .prefer("sound", new double[] {0, 2});
  }
}
