package umwelt.world.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.model.GenerativeModel;
import umwelt.model.Table;
import umwelt.testing.Runs;
import umwelt.world.Play;
import umwelt.world.World;

class GridTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "map = [SFFF, FHFH, FFFH, HFFG], slip = 2/3",
        "map = [\"..#\", \"G.H\"], slip = 0.2, location-noise = 0.3, absorbing = false",
        "maps { a = [\"S1#\", \"2.G\"], b = [\"S1.\", \"H#2\"] }, slip = 0.1"
      })
  void drawsWhatItsModelSays(String keys) {
    Play.assertFollowsItsModel(grid(keys), 20_000, 8);
  }

  @Test
  void aSlipperyLakeSendsAThirdEachWayButBack() {
    GenerativeModel model = grid("map = [FFF, FSF, FFF], slip = 2/3").model();
    Table moves = model.table(model.structure().slotB(0));
    int upFromTheMiddle = 4 * 5;
    assertThat(
            IntStream.range(0, 9).mapToDouble(to -> 3 * moves.get(to, upFromTheMiddle)).toArray())
        .containsExactly(new double[] {0, 1, 0, 1, 0, 1, 0, 0, 0}, within(1e-12));
  }

  @Test
  void wallsAndEdgesStopAndAGoalHolds() {
    Play play = new Play(grid("map = [\"S#\", \".G\"]"), 1).act("right").act("up").act("left");
    assertThat(play.seen(0, "location")).isEqualTo("r0c0");
    assertThat(play.act("down").act("right").act("left").seen(0, "location")).isEqualTo("r1c1");
    assertThat(Stream.of("reward", "success", "explored").map(name -> play.measure(0, name)))
        .containsExactly(2.0, 1.0, 3.0);
  }

  @Test
  void onlyAGridWithACapacityMeasuresBlockedMoves() {
    assertThat(grid("map = [SG], neighbours = true").measures())
        .containsExactly("reward", "success", "explored");
    assertThat(grid("map = [\"S1*\"], capacity = 1").measures())
        .containsExactly("reward", "success", "explored", "blocked", "cues", "food");
  }

  @Test
  void aCuePointsToTheNextAndTheLastNamesTheMap() {
    Play play = new Play(grid("maps { a = [S12FG], b = [S1F2H] }, layout = b"), 1);
    assertThat(Stream.of(1, 2, 3).map(step -> play.act("right").seen(0, "cue")))
        .containsExactly("go-r0c3", "none", "map-b");
    assertThat(play.measure(0, "cues")).isEqualTo(2);
  }

  @Test
  void neighboursAreInTheSameCellOrTheNext() {
    Play play = new Play(grid("map = [FSFF], neighbours = true"), 3);
    assertThat(play.seen(0, "neighbours")).isEqualTo("several");
    play.act("left", "right", "right");
    assertThat(List.of(play.seen(0, "neighbours"), play.seen(1, "neighbours")))
        .containsExactly("none", "one");
    assertThat(play.act("stay", "left", "stay").seen(1, "neighbours")).isEqualTo("several");
  }

  @Test
  void aMarkIsSensedOnlyByOthersAndFades() {
    for (int walker = 0; walker < 2; walker++) {
      World corridor = grid("map = [SFF], marks = 3");
      Play play = new Play(corridor, 2);
      List<String> sensed = new ArrayList<>();
      for (String moves :
          List.of("right stay", "right stay", "stay right", "stay stay", "stay stay")) {
        String[] pair = moves.split(" ", -1);
        sensed.add(play.act(pair[walker], pair[1 - walker]).seen(1 - walker, "mark"));
      }
      assertThat(sensed).containsExactly("marked", "marked", "marked", "marked", "none");
      assertThat(play.seen(walker, "mark")).isEqualTo("none");
    }
  }

  @Test
  void foodIsConservedAndNoCellIsOverfull() {
    World field = grid("map = [\"*.*.\", \".*..\", \"*..*\"], capacity = 2, regrowth = 0");
    RandomGenerator random = new SplittableRandom(3);
    Play play = new Play(field, 14, random);
    for (int step = 0; step < 500; step++) {
      int[] held = new int[12];
      IntStream.range(0, 14).forEach(seat -> held[play.state(seat)[0]]++);
      assertThat(Arrays.stream(held).max().orElseThrow()).isLessThanOrEqualTo(2);
      assertThat(
              IntStream.range(0, 14).mapToDouble(seat -> play.measure(seat, "food")).sum()
                  + play.stocked())
          .isEqualTo(5);
      play.act(random.ints(14, 0, 5).toArray());
    }
    assertThat(play.stocked()).isZero();
  }

  @Test
  void aPatchFeedsOneAgentAtItsRateOfRegrowthAndAnySeatAlike() {
    Play play = new Play(grid("map = [\"S*\"], regrowth = 0.3"), 3);
    for (int step = 0; step < 10_000; step++) {
      play.act("right", "right", "right");
      assertThat(play.reward(0) + play.reward(1) + play.reward(2)).isLessThanOrEqualTo(1);
    }
    for (int seat = 0; seat < 3; seat++) {
      Play.assertFrequency("meals", (int) play.measure(seat, "food"), 10_000, 0.1);
    }
  }

  @Test
  void noSeatIsFavouredAtTheStartOrInAConflict() {
    World cross = grid("map = [\"#S#\", \"S.S\", \"#S#\"], capacity = 1");
    int[] inwards = {1, 3, -1, 2, 0};
    int[] wins = new int[4];
    int[] atTheTop = new int[4];
    RandomGenerator random = new SplittableRandom(5);
    for (int episode = 0; episode < 10_000; episode++) {
      Play play = new Play(cross, 4, random);
      Arrays.setAll(atTheTop, seat -> atTheTop[seat] + (play.state(seat)[0] == 0 ? 1 : 0));
      play.act(IntStream.range(0, 4).map(seat -> inwards[play.state(seat)[0]]).toArray());
      Arrays.setAll(wins, seat -> wins[seat] + 1 - (int) play.measure(seat, "blocked"));
    }
    assertThat(Arrays.stream(wins).sum()).isEqualTo(10_000);
    IntStream.concat(Arrays.stream(wins), Arrays.stream(atTheTop))
        .forEach(count -> Play.assertFrequency("seat", count, 10_000, 0.25));
  }

  @Test
  void aCrowdThatCannotStartIsRefused() {
    assertThatThrownBy(
            () ->
                Runs.parse(
                    "world { type = grid, map = [SSF], capacity = 2, agents = 5 }, steps = 2, populations.a.size = 5"))
        .hasMessageContaining("world.agents: this world has room for 4 agents, not 5");
  }

  private static World grid(String keys) {
    return Play.world("type = grid, " + keys);
  }
}
