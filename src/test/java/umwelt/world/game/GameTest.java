package umwelt.world.game;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;
import umwelt.world.Play;

class GameTest {
  private static final String DILEMMA = "type = game, payoffs = [[3, 1], [4, 2]]";
  private static final String UNEQUAL = DILEMMA + ", second-payoffs = [[30, 10], [40, 20]]";

  @Test
  void eachPlayerSeesAndIsPaidFromItsOwnSide() {
    Play play = new Play(Play.world(UNEQUAL), 2);
    assertThat(play.reward(0)).isEqualTo(0);
    play.act("cooperate", "defect");
    assertThat(List.of(play.seen(0, "outcome"), play.seen(1, "outcome")))
        .containsExactly("CD", "DC");
    assertThat(List.of(play.reward(0), play.reward(1))).containsExactly(1.0, 40.0);
    play.act("defect", "defect");
    assertThat(play.measure(1, "reward")).isEqualTo(60);
    assertThat(play.measure(0, "share_cooperate")).isEqualTo(0.5);
    assertThat(play.measure(1, "share_defect")).isEqualTo(1);
  }

  @Test
  void aLonePlayerMeetsChanceAsItsModelAssumes() {
    Play.assertFollowsItsModel(Play.world(DILEMMA), 2000, 10);
  }

  @Test
  void outcomesAreSpeltOutWhereInitialsClash() {
    Play play = new Play(Play.world(DILEMMA + ", actions = [stag, stay], start = stag-stay"), 2);
    assertThat(play.seen(1, "outcome")).isEqualTo("stag-stay");
  }

  @Test
  void playersPreferTheirPayoffsUnlessToldOtherwise() {
    Experiment game = game(DILEMMA, "populations.b.preferences.outcome.CC=7");
    assertThat(preferences(game, 0)).containsExactly(3, 1, 4, 2);
    assertThat(preferences(game, 1)).containsExactly(7, 0, 0, 0);
  }

  @Test
  void aPopulationWithItsOwnSeatPrefersThatSeatsPayoffs() {
    Experiment game = game(UNEQUAL + ", agents { b = 1, a = 1 }");
    assertThat(preferences(game, 0)).containsExactly(3, 1, 4, 2);
    assertThat(preferences(game, 1)).containsExactly(30, 10, 40, 20);
    assertThat(game.notes()).isEmpty();
  }

  @Test
  void aPopulationInBothUnequalSeatsPrefersNothingAndIsTold() {
    Experiment game = game(UNEQUAL, "populations.b.preferences.outcome.CC=7");
    assertThat(preferences(game, 0)).containsOnly(0);
    assertThat(game.notes())
        .singleElement()
        .asString()
        .startsWith("populations.a: it prefers nothing");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      payoffs = [[3, 1]]         | world.payoffs: needs 2 rows
      payoffs = 3                | world.payoffs: needs 2 rows
      payoffs = [[3, 1], [4]]    | world.payoffs[1]: needs 2 numbers
      actions = [hawk, hawk]     | world.actions: must be a list of 2 to 50 different names
      actions { a = x, b = y }   | world.actions: must be a list
      start = CX                 | world.start: "CX" is not an outcome
      agents { a = 2, b = 1 }    | world.agents: this world has room for 2 agents, not 3
      """)
  void namesTheFault(String keys, String message) {
    assertThatThrownBy(() -> game(DILEMMA + ", " + keys))
        .hasMessageStartingWith("scenario:1: " + message);
  }

  private static Experiment game(String keys, String... overrides) {
    return Runs.parse(
        "world {" + keys + "}, steps = 2, populations { a.size = 2, b.size = 2 }", overrides);
  }

  private static double[] preferences(Experiment game, int population) {
    return game.condition(0)
        .populations()
        .get(population)
        .design()
        .orElseThrow()
        .model()
        .preferences()
        .given(0)[0];
  }
}
