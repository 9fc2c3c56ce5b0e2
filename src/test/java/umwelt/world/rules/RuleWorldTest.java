package umwelt.world.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.formats.source.Numerals;
import umwelt.scenario.Experiment;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

/** What the statements of a world's rules mean. */
class RuleWorldTest {
  private static final String FIVE =
      """
      steps = 3
      parameters { half = 0.5, mode = in-order }
      world { type = rules, file = a.world, agents = 5, network { links = [[1, 2, 3], [3, 2], [2, 4]], directed = true } }
      populations.a { size = 5, type = script, script = "action is go" }
      """;
  private static final String STATE =
      """
      number x
      x starts at seat ^ 2
      x becomes x + 1
      factor side: left, right
      side starts left
      when seat > 3, side starts right
      actions: stay, go
      """;

  @TempDir Path root;

  /** After two moves, x is 3, 6, 11, 18 and 27. A dash is an empty cell. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x                                            | 3 6 11 18 27
      previous x                                   | 2 5 10 17 26
      -2^2+x*half-1/2                              | -3 -1.5 1 4.5 9
      x mod 4 + max(0,1,seat - 3)                  | 4 3 4 3 5
      if(mode is in-order, 1, 2) * 50%             | .5 .5 .5 .5 .5
      x is 3 or 11 or seat >= 5                    | 1 0 1 0 1
      x is at least 11 and not side is right       | 0 0 1 0 0
      count(others where side is left)             | 2 2 2 3 3
      share(others where side is my side)          | .5 .5 .5 .25 .25
      count(everyone where x > my x)               | 4 3 2 1 0
      sum(x over others)                           | 62 59 54 47 38
      mean(x over everyone where side is right)    | 22.5 22.5 22.5 22.5 22.5
      variance(x over others where seat <= 3)      | 6.25 16 2.25 98/9 98/9
      min(x over others) + max(x over others)      | 33 30 30 30 21
      commonest(side over everyone) is left        | 1 1 1 1 1
      drawn(seat over others where side is right) is not seat | 1 1 1 1 1
      count(neighbours)                            | 0 2 0 1 0
      sum(weight * x over neighbours)              | 0 20 0 6 0
      mean(x over followers)                       | 6 18 6 - -
      sum(count(neighbours) over neighbours)       | 0 0 0 2 0
      x of seat (seat + 1)                         | 6 11 18 27 3
      (x - my x) of partner                        | 3 -3 7 -7 -
      known(x of partner) or 1 / 0 > 1             | 1 1 1 1 -
      previous sum(x over everyone)                | 60 60 60 60 60
      population is a and action is go             | 1 1 1 1 1
      x, on average                                | 2.5 5.5 10.5 17.5 26.5
      x, in total                                  | 5 11 21 35 53
      x, at its lowest                             | 1 4 9 16 25
      step + seats, at its highest                 | 8 8 8 8 8
      """)
  void aMeasureHasItsValue(String value, String bySeat) {
    Runs run = Runs.run(world(STATE + "measure m: " + value).load(FIVE), root);
    assertThat(run.episodes().texts("m").stream().mapToDouble(Numerals::parseOrNaN).toArray())
        .containsExactly(
            Stream.of(bySeat.split(" ", -1)).mapToDouble(Numerals::parseOrNaN).toArray(),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      when sied is left, x becomes 1               | Did you mean side?
      side becomes lefft                           | Did you mean left?
      x becomes count(nieghbours)                  | Did you mean neighbours?
      x becomes cuont(others)                      | Did you mean count?
      x becomes (x + 1                             | a closing bracket
      x becomes side + 1                           | the labels of side are not numbers
      x becomes sum(x)                             | "over" and a group
      x becomes share(others)                      | "where" and a condition
      x becomes 1 if side is left                  | a condition goes first
      x becomes mode                               | the parameter is "in-order"
      x is 3                                       | cannot also start or become
      payoff is 3                                  | is called reward
      prefer side: left 1                          | preferences belong to the agents
      measure m: side                              | Write a condition
      measure m: x, on avarage                     | Did you mean on average?
      shared measure m: x                          | belongs to no one seat
      modality m: a, b                             | m has no rule
      let y = y + 1                                | defined by itself
      let unused = 1 +                             | expected a number
      the agent sleeps                             | "waits", "leaves"
      the agent cannot fly                         | "fly" is not an action
      the agent cannot stay or go                  | no action left
      side becomes left with probability x / 2     | side, for seat 2 at step 1, has a probability of 2
      side becomes 3                               | "3" is not a value of side
      model "models/a.model"                       | in the same folder
      unobserved modality m: a, b                  | of an agent's model
      """)
  void aMistakeIsNamedWithItsLine(String line, String message) {
    world(STATE + line)
        .refusal(FIVE)
        .hasMessageStartingWith("a.world:8: ")
        .hasMessageContaining(message);
  }

  @Test
  void aLabelThatIsMissingIsFoundBeforeTheRun() {
    world("modality n: 0 to 3\nn is count(others)\nactions: go")
        .refusal(FIVE)
        .hasMessageContaining(
            "a.world:2: n, for seat 1 at step 1, would be 4, which n does not have");
  }

  @Test
  void rulesThatNeedEachOthersNewValuesAreRefused() {
    world("number a, b\na becomes new b\nb becomes new a")
        .refusal(FIVE)
        .hasMessageContaining("the rules for a, b each need another's value first");
  }

  @Test
  void aMoveSeesNewValuesOnlyWhereItAsks() {
    Rows rows =
        run("""
        actions: go
        number late, early, x
        late becomes sum(new x over others)
        early becomes sum(x over others)
        x becomes x + seat
        measure late: late
        measure early: early
        """)
            .episodes();
    assertThat(rows.numbers("late")).containsExactly(28, 26, 24, 22, 20);
    assertThat(rows.numbers("early")).containsExactly(14, 13, 12, 11, 10);
  }

  @Test
  void whatIsLeftOfAProbabilityGoesToTheOtherLabelsOrTheWeakerRule() {
    Rows rows =
        run(
                """
        actions: go
        factor f: a, b, c
        number n
        f starts b with probability half
        n starts at 7
        n starts at 1 or 3 with probability 0.2
        measure a: f is a
        measure b: f is b
        measure n: n
        """,
                "populations.a.size=5000")
            .episodes();
    assertThat(rows.mean("a")).isCloseTo(0.25, within(0.025));
    assertThat(rows.mean("b")).isCloseTo(0.5, within(0.025));
    assertThat(rows.mean("n")).isCloseTo(6, within(0.12));
  }

  @Test
  void onlyALastingStartIsTheSameInEveryEpisode() {
    Rows rows =
        run(
                "actions: go\nlasting number kept\nnumber fresh\nkept starts normal(0, 1)\nfresh starts normal(0, 1)\nmeasure kept: kept\nmeasure fresh: fresh",
                "episodes=3")
            .episodes();
    assertThat(new HashSet<>(rows.texts("kept"))).hasSize(5);
    assertThat(new HashSet<>(rows.texts("fresh"))).hasSize(15);
  }

  @ParameterizedTest
  @CsvSource({"together, 10, 11", "in-order, 2, 3", "random-order, 2, 3"})
  void eachSeatHasOneTurnInARound(String turns, int acted, int round) {
    Rows rows =
        run(
                "actions: go\nmeasure acted: acted, in total\nmeasure round: round\nwhen acting, measure first: step, at its lowest",
                "steps=11",
                "world.turns=" + turns,
                "populations.a.size=50")
            .episodes();
    assertThat(rows.numbers("acted")).containsOnly(acted);
    assertThat(rows.numbers("round")).containsOnly(round);
    assertThat(new HashSet<>(rows.where("agent", 0).texts("first"))).hasSize(1);
    boolean bySeat =
        IntStream.range(0, 50).allMatch(agent -> rows.numbers("first")[agent] == agent % 5 + 1);
    assertThat(bySeat).isEqualTo(turns.equals("in-order"));
  }

  @Test
  void agentsLeaveAndEpisodesEnd() {
    Rows rows =
        run(
                "actions: go\nwhen step is seat, the agent leaves\nwhen step is 4, the episode ends\nreward is 1\nmeasure last: step + 0 * seat",
                "steps=9")
            .episodes();
    assertThat(rows.numbers("last")).containsExactly(1, 2, 3, 4, 4);
    assertThat(rows.numbers("reward")).containsExactly(0, 1, 2, 3, 3);
  }

  @Test
  void aForbiddenActionIsNeverTaken() {
    Rows rows =
        run("actions: stay, go, run\nwhen seat <= 2, the agent cannot go or run\nmeasure stays: action is stay, on average")
            .episodes();
    assertThat(rows.numbers("stays")).containsExactly(1, 1, 0, 0, 0);
  }

  @Test
  void partnersAreMutualAndOfTheOtherRole() {
    Rows rows =
        world(
                """
        number met
        met becomes seat of partner
        role left
          actions: l
        role right
          actions: r
        every role
          measure mutual: (met of seat met) is seat and role of partner is not role, on average
          measure again: seat of next partner is met, on average
        """)
            .run(
                """
        steps = 200
        world { type = rules, file = a.world, agents { left = 4, b = 4 }, partners = each-round }
        populations { left { size = 4, type = random }, b { size = 4, type = random, role = right } }
        """)
            .episodes();
    assertThat(rows.numbers("mutual")).containsOnly(1);
    assertThat(rows.mean("again")).isCloseTo(0.25, within(0.07));
  }

  @Test
  void stepCurvesAreTheMeansOfTheRecordedRows() {
    Runs run =
        run(
            "actions: go\nnumber x\nx becomes x + normal(1, 1)\nmeasure x: x",
            "record=all",
            "populations.a.size=40",
            "replicates=2");
    Rows curve = run.csv("step-curves.csv").where("step", 3);
    Rows whole = run.csv("curves.csv").where("measure", "x");
    assertThat(run.csv("steps.csv").size()).isEqualTo(240);
    for (String column : List.of("n", "mean", "sd", "ci_low")) {
      assertThat(curve.mean(column)).isCloseTo(whole.mean(column), within(1e-12));
    }
  }

  @Test
  void anAgentWithoutAModelCanLearnWhatItsActionsBring() {
    Rows rows =
        world("actions: a, b\nmodality reward: 0, 1\nreward is 0\nwhen action is b, reward is 1")
            .run(
                """
        steps = 40
        world { type = rules, file = a.world }
        populations.a { size = 20, planning { horizon = 1, precision = 16, novelty = true }, learning { B.reward.prior = flat, when = step } }
        """)
            .episodes();
    assertThat(rows.mean("reward")).isGreaterThan(30);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      modality lihgt: off, on  | actions: stay, go | which the world does not show. Did you mean light?
      modality light: off, dim | actions: stay, go | may show light as on
      modality light: off, on  | actions: stay, goo | Did you mean go?
      """)
  void aModelThatDoesNotFitIsRefused(String modality, String actions, String message) {
    world("actions: stay, go\nmodality light: off, on\nlight is on")
        .with(
            "a.model",
            "factor f: x\n"
                + modality
                + "\n"
                + actions
                + "\nwhen action is stay, f stays\n"
                + modality.split("[ :]", -1)[1]
                + " is off")
        .refusal(
            "steps = 2, world { type = rules, file = a.world }, populations.a { size = 1, model = a.model }")
        .hasMessageContaining(message);
  }

  @Test
  void aWorldInAnotherFolderIsStoredWithItsModel() {
    Experiment experiment =
        new Folder(root)
            .with("worlds/a.world", "model \"a.model\"\nmodality m: x\nm is x\nmeasure one: 1")
            .with("worlds/a.model", "factor f: x\nmodality m: x\nm is x")
            .load(
                "steps = 1, world { type = rules, file = \"worlds/../worlds/a.world\" }, populations.a.size = 1");
    assertThat(Experiment.of(experiment.bundle(), List.of()).bundle().files())
        .containsOnlyKeys("inputs/a.world", "inputs/a.model");
  }

  private Runs run(String rules, String... overrides) {
    return Runs.run(world(rules).load(FIVE, overrides), root);
  }

  private Folder world(String rules) {
    return new Folder(root).with("a.world", rules);
  }
}
