package umwelt.world.tmaze;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.world.Play;
import umwelt.world.World;

class TMazeTest {
  private static final String SURE = "type = t-maze, right-probability = 1, reward-probability = 1";

  @ParameterizedTest
  @ValueSource(strings = {"absorbing", "open"})
  void drawsWhatItsModelSays(String arms) {
    World maze =
        Play.world(
            "type = t-maze, reward-probability = 0.8, cue-validity = 0.9, right-probability = 0.3, arms = "
                + arms);
    Play.assertFollowsItsModel(maze, 10_000, 3);
  }

  @Test
  void anAbsorbingArmHoldsAndPaysAtEachStep() {
    Play play = new Play(Play.world(SURE), 1).act("cue");
    assertThat(play.seen(0, "cue")).isEqualTo("right");
    assertThat(play.act("right").act("left").seen(0, "location")).isEqualTo("right");
    assertThat(play.measure(0, "reward")).isEqualTo(2);
    assertThat(play.measure(0, "visited_cue")).isEqualTo(1);
    assertThat(play.measure(0, "success")).isEqualTo(1);
  }

  @Test
  void successIsWhereTheEpisodeEnds() {
    Play play =
        new Play(Play.world(SURE + ", arms = open"), 1).act("right").act("left").act("left");
    assertThat(play.measure(0, "reward")).isEqualTo(-1);
    assertThat(play.measure(0, "visited_cue")).isEqualTo(0);
    assertThat(play.measure(0, "success")).isEqualTo(0);
  }

  @Test
  void anAgentSeesTheOthersButNotItself() {
    Play play = new Play(Play.world(SURE + ", others = true"), 4);
    assertThat(play.seen(0, "others")).isEqualTo("neither");
    play.act("left", "right", "cue", "center");
    assertThat(IntStream.range(0, 4).mapToObj(seat -> play.seen(seat, "others")))
        .containsExactly("right", "left", "neither", "neither");
    assertThat(play.act("left", "right", "left", "center").seen(3, "others")).isEqualTo("left");
  }

  @Test
  void portionsGoToAnySeatAlikeAndSpareNoLoss() {
    World maze = Play.world(SURE + ", portions = 2");
    RandomGenerator random = new SplittableRandom(1);
    int[] fed = new int[5];
    for (int episode = 0; episode < 5000; episode++) {
      Play play =
          new Play(maze, 6, random).act("right", "right", "right", "right", "right", "left");
      assertThat(IntStream.range(0, 5).mapToDouble(play::reward).sum()).isEqualTo(2);
      assertThat(play.seen(5, "reward")).isEqualTo("loss");
      Arrays.setAll(fed, seat -> fed[seat] + (int) play.reward(seat));
    }
    Arrays.stream(fed).forEach(count -> Play.assertFrequency("fed", count, 5000, 0.4));
  }

  @Test
  void theTypedModelEqualsTheBuiltInMaze() {
    GenerativeModel typed = Play.world("type = model, file = t-maze.model").model();
    GenerativeModel builtIn = Play.world("type = t-maze").model();
    Structure structure = builtIn.structure();
    assertThat(typed.structure().factors()).isEqualTo(structure.factors());
    assertThat(typed.structure().modalities()).isEqualTo(structure.modalities());
    assertThat(typed.structure().actionLabels()).isEqualTo(structure.actionLabels());
    for (int slot = 0; slot < structure.slots(); slot++) {
      assertThat(typed.table(slot).columns()).isEqualTo(structure.columns(slot));
      for (int column = 0; column < structure.columns(slot); column++) {
        assertThat(typed.table(slot).distance(column, builtIn.table(slot)))
            .as(structure.describe(slot, column))
            .isLessThan(1e-12);
      }
    }
  }
}
