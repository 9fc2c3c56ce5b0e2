package umwelt.world.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.formats.rules.Script;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Source;
import umwelt.results.rows.Job;
import umwelt.store.Replay;
import umwelt.store.StoredRun;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

/**
 * What is kept, changed by others, indexed, drawn by weight or done one at a time. In the tables a
 * semicolon ends a line.
 */
class RememberingWorldsTest {
  private static final String FOUR =
      """
      steps = 3
      parameters.n = 4
      world { type = rules, file = a.world, agents = n }
      populations.a { size = 4, type = script, script = "action is go" }
      """;

  @TempDir Path root;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
              kept shared number s; s starts at 100; s becomes s - 10; measure m: s                        | 80 60 40
              kept number x; between episodes, x becomes x + episode; measure m: x                          | 0 1 3
              kept number x; between episodes, when episode is 2, x becomes 9; measure m: x                 | 0 0 9
              kept number x, y; between episodes, y becomes new x + 1; between episodes, x becomes x + 5; measure m: y | 0 6 11
              kept number x; measure wins: seat + step, in total; between episodes, x changes by wins; measure m: x | 0 7 14
              kept shared number x; measure x: x + 1; between episodes, x becomes 2 * measured x; measure m: x | 0 2 6
              kept number x; reward is 3; between episodes, x becomes measured reward + reward; measure m: x | 0 9 9
              kept number x; number y; x becomes x + 1; y starts at 10 * x; measure m: y                    | 0 20 40
              kept factor f: 0 to 3; f starts 0; between episodes, f becomes f + 1; measure m: f            | 0 1 2
              trait gene; gene starts at 7; between episodes, gene becomes 2 * gene; measure m: gene        | 7 14 28
                    factor for: in, out; for starts in or in; number median, measured, fresh; when for is in or out, measured becomes 1; measure m: measured + median | 1 1 1
          number kept, trait, episode, between, phases; kept changes by 1; episode becomes 5; measure m: kept + episode | 7 7 7
          """)
  void theFirstSeatMeasuresInEachEpisode(String rules, String byEpisode) {
    assertThat(run(rules, "episodes=3").episodes().where("agent", 0).numbers("m"))
        .containsExactly(numbers(byEpisode));
  }

  /** After two moves. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          number w; w of seat 1 changes by -seat; w becomes w + 1; measure m: w                         | -18 2 2 2
          number w; w of partner changes by seat; w changes by 100; measure m: w                        | 204 202 208 206
          number w, v; v becomes new w; when seat > 2, w of seat (seat - 2) changes by 3; measure m: v  | 6 6 0 0
          shared number s; when action is go, s changes by 1; s changes by 100; measure m: s            | 208 208 208 208
          for k in 1 to n - 1:;  number q[k];  q[k] becomes seat of seat (seat + k); measure m: q[1] + 10 * q[n - 1] | 42 13 24 31
          for k in 1 to n: number q[k]; for k in 1 to n: q[k] starts at k * seat; measure m: sum(q[k] for k in 2 to n) | 9 18 27 36
          measure m: max(k * seat for k in 1 to 1) + mean(sum(j * k for j in 1 to k) for k in 1 to 2)   | 4.5 5.5 6.5 7.5
          for c in red, blue: number seen[c]; seen[blue] starts at seat; for k in 1 to 0: junk; measure m: seen[blue] | 1 2 3 4
          phases: give, fine; number x; when phase is fine, x becomes x + 10 * round; measure m: x + round + (phase is give) | 13 13 13 13
          measure m: median(seat ^ 2 over others) + median(seat over everyone)                          | 11.5 11.5 6.5 6.5
          measure m: most(seat over others by -abs(seat - 2.2)) + 10 * least(seat over everyone where seat > 1 by seat) | 22 23 22 22
          measure m: drawn(seat over others by seat is 3 + (my seat is 3)) | 3 3 4 3
          measure m: round(atan2(sin(seat), cos(seat)) * 100)                                           | 100 200 300 -228
          measure m: binomial(seat, 1) + poisson(0) + exponential(0)                                    | 1 2 3 4
          """)
  void theSeatsMeasure(String rules, String bySeat) {
    assertThat(run(rules).episodes().numbers("m")).containsExactly(numbers(bySeat));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          poisson(3)                                       | 3    | 3
          poisson(900)                                     | 900  | 900
          binomial(10, 0.8)                                | 8    | 1.6
          binomial(1000, 0.3)                              | 300  | 210
          exponential(2)                                   | 2    | 4
          drawn(seat over everyone by seat)                | 3    | 1
          most(seat over others by 0)                      | 2.5  | 1.25
          """)
  void aDrawHasItsMeanAndVariance(String draw, double mean, double variance) {
    double[] values =
        run("measure m: " + draw, "populations.a.size=6000", "steps=1").episodes().numbers("m");
    assertThat(Arrays.stream(values).average().orElseThrow())
        .isCloseTo(mean, within(4 * Math.sqrt(variance / values.length)));
    assertThat(Arrays.stream(values).map(x -> (x - mean) * (x - mean)).average().orElseThrow())
        .isCloseTo(variance, within(0.15 * variance));
  }

  @Test
  void allAgreeOnWhoHasTheMost() {
    Rows rows =
        run(
                "number won; won is (seat is most(seat over everyone by seat > 1)); measure m:"
                    + " sum(won over everyone); measure w: won",
                "episodes=60")
            .episodes();
    assertThat(rows.numbers("m")).containsOnly(1);
    assertThat(rows.where("agent", 0).numbers("w")).containsOnly(0);
    assertThat(rows.where("agent", 3).numbers("w")).containsOnly(0, 1);
  }

  @Test
  void partnersAreDrawnAmongNeighboursAndLastThroughARound() {
    Rows rows =
        run(
                "phases: a, b; number met; when phase is a, met becomes seat of partner; when"
                    + " known(seat of partner), measure far: (seat of partner - seat) mod 2 is 0,"
                    + " in total; when phase is b and known(seat of partner), measure same: met is"
                    + " seat of next partner, at its lowest; measure m: seat of partner is seat mod"
                    + " 4 + 1, on average",
                "steps=401",
                "world.network=ring",
                "world.partners=neighbours")
            .episodes();
    assertThat(rows.numbers("far")).containsOnly(0);
    assertThat(rows.numbers("same")).containsOnly(1);
    assertThat(rows.mean("m")).isCloseTo(0.5, within(0.01));
    assertThat(rows.where("agent", 0).mean("m")).isCloseTo(0.5, within(0.12));
  }

  @Test
  void oneAtATimeEachSeesWhatTheOthersHaveJustDone() {
    Rows rows =
        run(
                "shared number stock; stock starts at 2; stock becomes stock + 1; number got;"
                    + " modality left: no, yes; left is stock > 0; when left is no, the agent"
                    + " cannot go; when action is go, stock changes by -1; got changes by action is"
                    + " go; measure all: sum(got over everyone); measure stock: stock; measure saw:"
                    + " left, at its lowest",
                "world.turns=one-at-a-time",
                "episodes=20")
            .episodes();
    assertThat(rows.numbers("all")).containsOnly(3);
    assertThat(rows.numbers("stock")).containsOnly(1);
    assertThat(rows.where("agent", 0).numbers("saw")).containsOnly(0, 1);
  }

  @Test
  void agentsMayLeaveAtTheirTurn() {
    Rows rows =
        run(
                "shared number taken; when acting, taken changes by 1; when taken >= 6, the agent"
                    + " leaves; measure m: taken; measure last: step + 0 * seat",
                "world.turns=one-at-a-time",
                "steps=9")
            .episodes();
    assertThat(rows.numbers("m")).containsOnly(6);
    assertThat(rows.numbers("last")).containsExactlyInAnyOrder(2, 2, 3, 3);
  }

  /**
   * A group that draws is tallied anew each time, so it is the reference for the totals that are
   * kept up.
   */
  @ParameterizedTest
  @CsvSource({"sum", "mean", "variance", "median", "min", "max", "most"})
  void totalsKeepUpWithEachTurn(String statistic) {
    String group =
        statistic
            + "(x over others where x is not 3 and seat mod 2 is my seat mod 2%s"
            + (statistic.equals("most") ? " by x)" : ")");
    Rows rows =
        run(
                "number x, off; x starts at seat; x becomes whole(-5, 9) with probability 0.98,"
                    + " otherwise 1e12; x of seat (seat + 2) changes by 1; let exact = "
                    + group.formatted(" and uniform(0, 1) < 2")
                    + "; off becomes max(off, abs("
                    + group.formatted("")
                    + " - exact) / max(1, abs(exact))); measure m: off; measure k: known(exact)",
                "world.turns=one-at-a-time",
                "parameters.n=14",
                "populations.a.size=14",
                "steps=40")
            .episodes();
    assertThat(rows.numbers("k")).containsOnly(1);
    assertThat(Arrays.stream(rows.numbers("m")).max().orElseThrow()).isLessThan(1e-10);
  }

  @Test
  void aScriptLearnsAcrossEpisodes() {
    String script =
        """
        populations.a.script=\"""for a in go, stay:
          kept number q[a]
          when action is a, q[a] becomes q[a] + rate * (reward - q[a])
        action by softmax(a: 50 * q[a] for a in go, stay)
        when episode is 1, action is stay\"""\
        """;
    Rows rows =
        run(
                "reward is (action is stay) - 0.5; measure m: action is stay",
                script,
                "steps=2",
                "episodes=5",
                "populations.a.parameters.rate={uniform=[0.8,0.9]}")
            .episodes();
    assertThat(rows.numbers("m")).containsOnly(1);
  }

  @Test
  void aScriptsMeasuresHaveColumnsInAnyWorld() {
    String scenario =
        """
        steps = 3, episodes = 2, trace = 1
        populations.a { size = 1, type = script, script = a.script }
        populations.b { size = 1, type = random }
        """;
    Folder folder =
        world("measure own: step")
            .with(
                "a.script",
                "kept number n\nn changes by 1\naction is any\nmeasure seen: n, in total");
    for (String world : List.of("world.type = t-maze", "world { type = rules, file = a.world }")) {
      Runs run = folder.run(scenario + world);
      assertThat(run.episodes().where("population", "a").numbers("seen")).containsExactly(5, 11);
      assertThat(run.episodes().where("population", "b").texts("seen")).containsOnly("");
      assertThat(run.csv("steps.csv").where("population", "a").texts("measure_seen"))
          .containsExactly("", "2", "3", "", "5", "6");
    }
    folder
        .with("a.script", "action is any\nmeasure own: 1")
        .refusal(scenario + "world { type = rules, file = a.world }")
        .hasMessageContaining("needs a name that no other column");
  }

  @Test
  void explainUsesTheTraitOfItsEpisode() {
    Runs run =
        world(
                "measure b: bias; trait bias; bias starts at 0; between episodes, bias becomes bias + 1; modality m:"
                    + " go, stay; m is go")
            .with(
                "a.model",
                """
            factor f: go, stay
            actions: go, stay
            f starts go
            f becomes the action
            unobserved modality u: go, stay
            u shows the f
            prefer u: go bias
            """)
            .run(
                "steps = 2, episodes = 4, world { type = rules, file = a.world }, populations.a {"
                    + " size = 2, model = a.model, planning.precision = 1 }");
    Replay.Replayed replayed =
        assertDoesNotThrow(
            () -> {
              StoredRun stored = StoredRun.open(run.folder(), List.of(), warning -> {});
              return Replay.of(stored, stored.subjects(Job.FIRST, "a"), 1, 4);
            });
    assertThat(
            replayed.explanation().orElseThrow().decisions().get(0).actions().get(0).probability())
        .isCloseTo(1 / (1 + Math.exp(-3)), within(1e-12));
  }

  @Test
  void aScriptHasMeasuresAndASoftmax() {
    Script script =
        Script.read(
            new Source("a.script", note -> {}),
            """
            kept number q
            q changes by reward
            measure error: reward - previous q, in total
            between episodes, q becomes q / 2 + error
            action by softmax(a: q, c: 800)
            """,
            ParameterValues.NONE,
            List.of(),
            List.of("a", "b", "c"));
    Script.Execution episode = script.begin(0, 2, Map.of("q", 790.0));
    episode.observe(new int[0], 0);
    assertThat(episode.probabilities())
        .containsExactly(
            new double[] {1 / (1 + Math.exp(10)), 0, 1 / (1 + Math.exp(-10))}, within(1e-15));
    episode.observe(new int[0], 10);
    episode.observe(new int[0], 20);
    assertThat(episode.stepMeasures()).containsExactly(-780);
    assertThat(episode.measures()).containsExactly(-1560);
    assertThat(episode.finish()).isEqualTo(Map.of("q", 410.0 - 1560));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          number x; between episodes, x becomes 1                          | :3: x starts afresh in each episode
          kept number x; between episodes, x is 1                          | :3: a rule between episodes says what a kept variable becomes
          kept number x; x is 1                                            | :3: x is worked out anew at each step
          kept lasting number x                                            | :2: a kept variable starts only once
          factor f: a, b; f of partner changes by 1                        | :3: only a number can change by an amount
          number x; x of partner becomes 1                                 | :3: expected "changes by"
          number x; x changes by new x                                     | :3: the rules for x need the very value
          measure wins: seat; number x; x becomes wins                     | :4: "wins" is not a name
          phases: a, b; phase becomes a                                    | :3: the phases follow each other by themselves
          for k in 1 to 3:;  number q[k];  q[k] becomes q[k + 1]           | :4: "q[4]" is not a name
          for k in 1 to 3:;number q[k]                                     | :2: nothing stands under this "for"
          for k in 1 to m: number q[k]                                     | :2: "m" is not a name
          for k in 1 to 1e9: number q[k]                                   | :2: k has more than
          measure m: most(seat over others)                                | :2: expected "by"
          measure m: drawn(seat over others by 2 - seat)                   | draws with a weight of -1
          measure m: binomial(2.5, 0.5 + 0 * step)                         | with 2.5 trials
          """)
  void aMistakeNamesItsLineAndCause(String rules, String message) {
    world(rules).refusal(FOUR).hasMessageStartingWith("a.world:").hasMessageContaining(message);
  }

  private static double[] numbers(String text) {
    return Stream.of(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private Runs run(String rules, String... overrides) {
    return Runs.run(world(rules).load(FOUR, overrides), root);
  }

  private Folder world(String rules) {
    return new Folder(root)
        .with("a.world", "actions: go, stay\n" + rules.replace("; ", "\n").replace(";", "\n"));
  }
}
