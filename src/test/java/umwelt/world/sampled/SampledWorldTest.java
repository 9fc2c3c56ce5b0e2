package umwelt.world.sampled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.world.Play;

class SampledWorldTest {
  private static final String MAZE = "type = model, file = t-maze.model";

  @ParameterizedTest
  @ValueSource(strings = {"t-maze.model", "tiger.pomdp"})
  void drawsWhatItsModelSays(String file) {
    Play.assertFollowsItsModel(Play.world("type = model, file = " + file), 10_000, 3);
  }

  @Test
  void aModalityNamedRewardPaysByItsLabels() {
    Play tiger =
        new Play(Play.world("type = model, file = tiger.pomdp"), 1).act("listen").act("listen");
    assertThat(tiger.measure(0, "reward")).isEqualTo(-2);
    Play maze = new Play(Play.world(MAZE), 40).act(IntStream.range(0, 40).map(seat -> 1).toArray());
    assertThat(
            IntStream.range(0, 40)
                .mapToObj(seat -> maze.seen(seat, "reward") + " " + maze.reward(seat))
                .distinct())
        .containsExactlyInAnyOrder("reward 1.0", "loss -1.0");
  }

  @Test
  void givenWorthsReplaceTheImpliedOnes() {
    Play play = new Play(Play.world(MAZE + ", reward.location { center = 0.25, cue = 2 }"), 1);
    assertThat(play.act("cue").act("left").measure(0, "reward")).isEqualTo(2.25);
  }

  @Test
  void anUnknownOutcomeIsRefused() {
    assertThatThrownBy(() -> Play.world(MAZE + ", reward.reward.los = -1"))
        .hasMessage(
            "scenario:1: world.reward.reward.los: \"los\" is not an outcome of reward. Did you mean loss?");
  }
}
