package umwelt.world.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.fitting.data.DataReader;
import umwelt.formats.rules.Script;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.GenerativeModel;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

/**
 * The edges of the rule language: the first step, ties, large and small numbers, and names that are
 * alike. In the tables a semicolon ends a line.
 */
class RuleEdgesTest {
  private static final String FOUR =
      """
      steps = 4
      parameters { N = 10, Seats = 7 }
      world { type = rules, file = a.world, agents = 4 }
      populations.a { size = 4, type = script, script = "action is go" }
      """;

  @TempDir Path root;

  /** A dash is an empty cell. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          reward is if(action is go, 1, -5); measure m: reward                 | 0 1 1 1
          reward is 2; number n; n becomes n + reward; measure m: n            | 0 0 2 4
          measure m: reward                                                    | 0 0 0 0
          reward is 1; when seat > 2, the agent leaves; measure m: sum(reward over everyone) | 0 2 2 2
          measure m: previous step                                             | - 1 2 3
          let late = step > 2; measure m: previous late                        | - 0 0 1
          measure m: previous count(everyone)                                  | - 4 4 4
          number n; n becomes new step + 10 * new round; measure m: n          | 0 22 33 44
          let n = 2; measure m: N + n                                          | 12 12 12 12
          number n; measure m: N                                               | 10 10 10 10
          let k = 1; let K = 2; measure m: k + 10 * K                          | 21 21 21 21
          number pos; pos starts at N + 1; let n = pos - 1; measure m: n       | 10 10 10 10
          let big = if(seat is 1, exp(40), seat); measure m: sum(big over others) | 9 9 9 9
          let big = if(seat is 1, 1e200, seat); measure m: 3 * variance(big over others where my seat is 1) | 2 2 2 2
          measure m: (1 / (step - 2)) ^ 0                                      | 1 - 1 1
          measure m: whole(step + 0.2, step + 0.4)                             | - - - -
          measure m: whole(0.1 * 3 * 10, 3)                                    | 3 3 3 3
          measure m: 1 / (1 + exp(800 * step)) + min(1, exp(800))              | 1 1 1 1
          measure m: if(step > 9, 2 * exp(800), 1e17 mod 3)                    | 1 1 1 1
          """)
  void theFirstSeatMeasures(String rules, String byStep) {
    Rows rows = run(rules, "record=all").csv("steps.csv").where("agent", 0);
    assertThat(rows.texts("measure_m").stream().mapToDouble(Numerals::parseOrNaN).toArray())
        .containsExactly(
            Stream.of(byStep.split(" ", -1)).mapToDouble(Numerals::parseOrNaN).toArray(),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          number pa, qB; pa becomes uniform(0, 1); qB becomes uniform(0, 1); measure m: pa < qB    | 0.5
          factor pa: a, b; factor qB: a, b; measure m: pa is the qB                                | 0.5
          measure m: whole(1, 4) is 1 or 2 or 3                                                    | 0.75
          when uniform(0, 1) < 0.5, the agent cannot go or run; measure m: action is stay          | 0.5
          factor f: go, stay, run; f starts go; the agent waits; f becomes the action with probability 0.5; measure m: f is go | 1
          factor c: red, blue; c starts red; when seat > 2, c starts blue; measure m: commonest(c over everyone) is red | 0.5
          """)
  void drawsHaveTheirChances(String rules, double chance) {
    assertThat(run(rules, "populations.a.size=4000").episodes().mean("m"))
        .isCloseTo(chance, within(0.05));
  }

  @Test
  void aNameThatDoesNotDrawLeavesAnothersDrawsAlone() {
    String drawing = "number qB; qB becomes uniform(0, 1); measure m: qB";
    assertThat(run("number pa; pa becomes 1; " + drawing).episodes().texts("m"))
        .isEqualTo(run(drawing).episodes().texts("m"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          shared measure m: share(everyone where c is commonest(c over everyone))                  | 0.5
          number won; won is (c is commonest(c over everyone)); measure m: mean(won over everyone) | 0.5
          measure m: count(others where seat is my commonest(seat over others))                    | 1
          """)
  void aTieIsBrokenOnce(String rules, double value) {
    assertThat(
            run(
                    "factor c: red, blue; c starts red; when seat > 2, c starts blue; " + rules,
                    "episodes=30")
                .episodes()
                .numbers("m"))
        .containsOnly(value);
  }

  @Test
  void aLastingStartRepeatsWhateverItReads() {
    Rows rows =
        run(
                "lasting number same; number fresh; fresh starts at uniform(0, 1); same starts at"
                    + " fresh + seat of partner; measure m: same; measure f: fresh",
                "episodes=5",
                "world.partners=each-episode")
            .episodes()
            .where("agent", 0);
    assertThat(new HashSet<>(rows.texts("m"))).hasSize(1);
    assertThat(new HashSet<>(rows.texts("f"))).hasSize(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          number n; n starts 1e100; n becomes n * n                            | :4: n, for seat 1 at step 2, overflows
          factor f: u, v; f becomes v with probability exp(800) / (1 + exp(800 * step)) | :3: f, for seat 1 at step 1, overflows
          measure m: variance(1e200 * seat over everyone)                      | :2: m, at step 4, overflows
          measure m: 1e308, in total                                           | :2: the total of m, at step 3, overflows
          measure m: ln(exp(800 * step))                                       | :2: m, at step 4, overflows
          measure m: normal(0, 0 - step)                                       | :2: m, for seat 1 at step 4, draws from normal(...) with a standard deviation of -4
          number x; ; x starts at x + 1                                        | :4: the rules for x need the very value that they give. Start one
          number x, y; x is y; y is x                                          | :3: the rules for x, y each need another's value first, on lines 3, 4
          reward is (1 - 0,35) * step                                          | decimal comma
          reward is uniform(0,5, 1)                                            | decimal comma
          when seat =< 2, reward is 1                                          | Write <=
          when seat => 2, reward is 1                                          | Write >=
          when seat <> 2, reward is 1                                          | Write "is not"
          when seat > 2 && step > 1, reward is 1                               | Write "and"
          when !acting, reward is 1                                            | Write "not"
          reward is step % 2                                                   | Write "mod"
          """)
  void aFaultNamesItsLineAndCause(String rules, String message) {
    world(rules).refusal(FOUR).hasMessageStartingWith("a.world:").hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          measure m: if(1 / (step - step) > 0, 1, 2)                           | :2: the condition of this if(...) can have no value
          measure m: seat of seat (seat / 2)                                   | :2: a seat's number here can have a fraction
          lasting number stock; stock becomes stock - 1                        | :3: stock goes back to its start in each episode
          measure m: sum(weight over others)                                   | :2: weight is always 1 here
          measure m: seats                                                     | :2: "seats" is read as the parameter Seats
          measure m: max(0, 0,5)                                               | :2: "0,5" is read as two numbers
          number n, x; n is step; x becomes new n                              | :4: n is worked out after the move
          number x; when acting, x starts 1                                    | :3: who acts is worked out after the start
          number reward; reward is 1                                           | :2: a number named reward pays the agents nothing
          let x = 1; number x                                                  | :3: the number x hides the let
          """)
  void whatIsLikelyNotMeantGetsAWarning(String rules, String message) {
    assertThat(world(rules).load(FOUR).notes())
        .singleElement()
        .asString()
        .startsWith("a.world" + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          reward is if(action is go, 1, -1)
          measure m: if(action is go, 1, -1), on average
          measure m: if(known(previous step) and previous step > 1, 1, 2), at its lowest
          measure m: seat of seat (seats / 7 * 2) + max(0,1)
          """)
  void whatIsPlainGetsNone(String rules) {
    assertThat(world(rules.replace("seats", "Seats")).load(FOUR).notes()).isEmpty();
  }

  @Test
  void whatStaysWithTheSeatGetsAWarning() {
    assertThat(
            world("lasting number t; t starts uniform(0, 1); measure m: t")
                .load(FOUR, "world.redeal=true")
                .notes())
        .singleElement()
        .asString()
        .contains("world.redeal", "stays with the seat");
    assertThat(
            world("when seat > 2, the agent leaves; measure m: seat of partner")
                .load(FOUR, "world.partners=each-round")
                .notes())
        .singleElement()
        .asString()
        .contains("world.partners", "one that has left");
  }

  @Test
  void aFitIsWarnedOfBansThatItsDataDoNotShow() {
    for (String rule : List.of("when step > 1, the agent cannot run", "reward is 0")) {
      List<String> warnings = new ArrayList<>();
      new DataReader(
              world(rule)
                  .load(
                      "steps = 2, world { type = rules, file = a.world }, populations.a { size = 1,"
                          + " type = random }"),
              warnings::add)
          .read("d.csv", Map.of("d.csv", "participant,episode,action\nann,1,go\n"));
      assertThat(warnings.stream().anyMatch(text -> text.contains("data.allowed")))
          .isEqualTo(rule.contains("cannot"));
    }
  }

  @Test
  void aScriptIsWarnedOfItsFirstStep() {
    String script =
        "populations.a.script=\"\"\"number side\n"
            + "%s\n"
            + "action is go with probability sigmoid(side)\"\"\"";
    Folder folder = world("measure m: 1");
    assertThat(folder.load(FOUR, script.formatted("side becomes if(action is go, 1, -1)")).notes())
        .singleElement()
        .asString()
        .startsWith("script:2: the condition of this if");
    assertThat(
            folder
                .load(
                    FOUR,
                    script.formatted("when known(action), side becomes if(action is go, 1, -1)"))
                .notes())
        .isEmpty();
    assertThat(folder.load(FOUR, script.formatted("side becomes side + previous side")).notes())
        .singleElement()
        .asString()
        .contains("reaches no further back");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          left with probability sigmoid(25)                                    | 25
          left with probability sigmoid(300), otherwise right                  | 300
          left with probability 1 / (1 + exp(-50))                             | 50
          left with probability exp(30) / (exp(30) + exp(-30))                 | 60
          left with probability 1 - exp(-100)                                  | 100
          left with probability 0.5, left with probability 0.5 - exp(-25)      | 25
          left with probability 0.7, left with 0.2, left with 0.1              | Infinity
          left with probability 0.7 + 0.2 + 0.1                                | Infinity
          """)
  void aSmallRemainderIsKeptInScriptsAndModels(String result, double surprise) {
    Script.Execution script =
        Script.read(
                new Source("a.script", note -> {}),
                "action is " + result,
                ParameterValues.NONE,
                List.of(),
                List.of("left", "right"))
            .begin(0);
    script.observe(new int[0], 0);
    GenerativeModel model =
        Runs.parseModel("a.model", "factor f: x\nmodality m: left, right\nm is " + result);
    for (double right : new double[] {script.probabilities()[1], model.table(0).get(1, 0)}) {
      assertThat(right).isCloseTo(Math.exp(-surprise), withinPercentage(0.01));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "' + step', 9000, 36004",
    "' * 1', 9000, 4",
    "' and step', 9000, 1",
    "' of seat 1', 400, 4"
  })
  void aLongRuleWithinTheLimitsRuns(String part, int times, double value) {
    assertThat(run("measure m: step" + part.repeat(times)).episodes().numbers("m"))
        .containsOnly(value);
  }

  @Test
  void soDoLongListsAndChains() {
    String numbers =
        IntStream.range(0, 999)
            .mapToObj(
                i ->
                    "number n"
                        + i
                        + "; n"
                        + i
                        + " is "
                        + (i < 998 ? "n" + (i + 1) : "0")
                        + " + 1; ")
            .collect(Collectors.joining());
    assertThat(
            run(numbers
                    + "measure m: max(n0"
                    + ", step".repeat(9000)
                    + ") + (step is 0"
                    + " or 0".repeat(9000 / 10)
                    + ")")
                .episodes()
                .numbers("m"))
        .containsOnly(999);
  }

  @Test
  void aRuleThatIsTooDeepIsRefused() {
    String lets =
        IntStream.range(0, 45)
            .mapToObj(
                i ->
                    "let a" + i + " = " + "abs(".repeat(55) + "a" + (i + 1) + ")".repeat(55) + "; ")
            .collect(Collectors.joining());
    world(lets + "let a45 = step; measure m: a0")
        .refusal(FOUR)
        .hasMessageContaining("nested more than 200 deep");
    world("measure m: step" + " of seat 1".repeat(3000))
        .refusal(FOUR)
        .hasMessageContaining("a.world:2: this is nested more than 500 deep");
  }

  @Test
  void aRoleMayWaitForAnothersNewValue() {
    String populations =
        "steps = 2, world { type = rules, file = a.world }, populations { spies { size = 1, type ="
            + " random }, wolves { size = 1, type = random } }";
    Rows rows =
        world(
                "number n; role wolf; n becomes sum(new n over spies) + 1; role spy; n becomes 5;"
                    + " every role; measure m: n + count(wolves)")
            .run(populations)
            .episodes();
    assertThat(rows.numbers("m")).containsExactly(6, 7);
    world("number n; role wolf; n becomes new n of spy; role spy; n becomes new n of wolf")
        .refusal(populations)
        .hasMessageContaining(
            "a.world:4: the rules for n need the very value that they give, on lines 4, 6");
  }

  @Test
  void aQuotedLabelMayHoldAWordProcessorsSpace() {
    assertThat(
            run("factor f: fine, \"not good\"; f starts \"not\u00A0good\"; measure m: f is not"
                    + " fine")
                .episodes()
                .numbers("m"))
        .containsOnly(1);
  }

  @Test
  void aSpreadThatOverflowsIsLeftEmpty() {
    Runs run = run("measure m: 1e200 * seat");
    assertThat(run.csv("curves.csv").where("measure", "m").texts("sd")).containsOnly("");
    assertThat(run.csvFiles().values()).noneMatch(text -> text.contains("Infinity"));
  }

  private Runs run(String rules, String... overrides) {
    return Runs.run(world(rules).load(FOUR, overrides), root);
  }

  private Folder world(String rules) {
    return new Folder(root).with("a.world", "actions: go, stay, run\n" + rules.replace(";", "\n"));
  }
}
