package umwelt.world.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.scenario.condition.Scenario;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.WorldTables;

/**
 * What the plain evaluator cannot judge: odds, large worlds, and values known by hand. Each world
 * of {@link LivingFiles} gives its measure m for seat 1 or for all.
 */
class LivingWorldsTest {
  private static final int WORLDS = 3000;

  /** After one move. The outcomes are written as value:odds. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # Rivals for a cell, for a child's cell, and for the world's last place.
          3 | tight | the agent starts at cell(seat mod 2, seat > 1); the agent moves to cell(0, 0); shared measure m: sum(seat over everyone where not blocked) | 1:1 2:1 3:1
          3 | tight; world.turns = one-at-a-time | the agent starts at cell(seat mod 2, seat > 1); the agent moves to cell(0, 0); shared measure m: sum(seat over everyone where cell is 1) | 1:1 2:1 3:1
          3 | world.space { size = [4, 1], capacity = 2 } | the agent starts at cell(seat, 0); the agent moves to cell(0, 0); shared measure m: sum(seat over everyone where blocked) | 1:1 2:1 3:1
          3 | tight | the agent has a child, with cell = drawn(cell over empty cells); shared measure m: sum(seat * children over everyone) | 1:1 2:1 3:1
          3 | world.most-agents = 4 | the agent has seat children; shared measure m: sum(seat * children over everyone) | 1:1 2:2 3:3
          # First cells.
          1 | map | measure m: cell | 1:1 2:1 3:1 4:1 6:1 7:1 8:1 9:1
          3 | tight | shared measure m: sum(cell over empty cells) | 1:1 2:1 3:1 4:1
          3 | tight | the agent starts at drawn(cell over cells); measure m: cell | 1:1 2:1 3:1 4:1
          2 | tight | the agent starts at drawn(cell over cells by if(cell is 1, 2, cell is 2)); measure m: cell | 1:1 2:1
          1 | plane | measure m: floor(x / 2.5) + 2 * floor(y / 2.5) | 0:1 1:1 2:1 3:1
          # Draws among cells. On the larger grid, most trials find none of the three.
          1 | map | the agent starts at cell(0, 0); the agent moves to drawn(cell over empty cells); measure m: cell | 2:1 3:1 4:1 6:1 7:1 8:1 9:1
          1 | world.space.size = 20 | the agent moves to drawn(cell over cells where cell mod 130 is 0); measure m: cell | 130:1 260:1 390:1
          97 | world.space { size = 10, capacity = 1 } | the agent starts at cell((seat + 2) mod 10, floor((seat + 2) / 10)); when seat is 1, the agent moves to drawn(cell over empty cells); measure m: cell | 1:1 2:1 3:1
          1 | world.space { size = 2, wrap = true } | the agent starts at cell(0, 0); the agent moves to drawn(cell over other cells within 5); measure m: cell | 2:1 3:1 4:1
          1 | map | the agent starts at cell(1, 0); the agent moves to drawn(cell over cells beside by cell); measure m: cell | 1:1 3:3
          1 | map | the agent starts at cell(1, 0); the agent moves to most(cell over cells within 1 by y); measure m: cell | 4:1 6:1
          # Draws among agents.
          6 | ring | when seat is 1, the agent links to drawn(seat over strangers); measure m: sum(seat over neighbours) - 8 | 3:1 4:1 5:1
          6 | ring | when seat is 4, the agent dies; measure m: drawn(seat over strangers) | 3:1 5:1
          90 | ring | measure m: drawn(seat over strangers where seat > 87) | 88:1 89:1
          3 | none | trait t; t starts at seat; the agent is replaced by a child of drawn(seat over everyone by t); measure m: t | 1:1 2:2 3:3
          1 | none | trait t: 0, 1; t starts 0; the agent has 2 children, with t = any with probability 0.5, otherwise stays; shared measure m: sum(t over everyone) | 0:9 1:6 2:1
          """)
  void chanceHasTheOddsThatTheManualGives(int agents, String settings, String rules, String odds) {
    Scenario scenario = scenario(agents, settings, rules);
    Map<Double, Integer> counts = new TreeMap<>();
    IntStream.range(0, WORLDS)
        .forEach(seed -> counts.merge(measure(scenario, seed, 1), 1, Integer::sum));
    Map<Double, Double> expected =
        Stream.of(odds.split(" ", -1))
            .map(outcome -> outcome.split(":", -1))
            .collect(
                Collectors.toMap(pair -> Double.valueOf(pair[0]), pair -> Double.valueOf(pair[1])));
    double sum = expected.values().stream().mapToDouble(each -> each).sum();
    assertThat(counts).containsOnlyKeys(expected.keySet());
    counts.forEach(
        (value, count) -> {
          double p = expected.get(value) / sum;
          assertThat((double) count)
              .as("how often m is " + value)
              .isCloseTo(p * WORLDS, within(4 * Math.sqrt(WORLDS * p * (1 - p))));
        });
  }

  /** After two moves, or as many as the settings' steps allow. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # Crowded cells: 400 agents on one, 200 on the next.
          600 | world.space.size = 3 | the agent starts at cell(seat > 400, 0); shared measure m: sum(count(everyone here) + count(others beside) over everyone) | 360000
          600 | world.space.size = 3 | the agent starts at cell(seat > 400, 0); when seat > 500, the agent moves north; number n; n becomes new count(everyone here) - count(everyone here); shared measure m: sum(abs(n) over everyone) + sum(count(others here) over everyone) | 179400
          600 | world.space { size = 3, capacity = 250 } | the agent starts at cell(seat mod 3, 0); the agent moves to cell(0, 0); shared measure m: count(everyone where blocked) | 350
          # The last agent finds the last free cell.
          3600 | world.space { size = 60, capacity = 1 } | the agent starts at drawn(cell over cells); shared measure m: count(empty cells) | 0
          # Few agents in a huge space, in lines that cross its edge.
          200 | world.space { size = 2000, wrap = true } | the agent starts at cell(seat - 100, 1999); the agent moves northeast; shared measure m: sum(count(others beside) + count(others within 3) over everyone where y is 1) | 1586
          200 | world.space { type = plane, size = 1e6, wrap = true } | x starts at (seat - 100) / 2; y starts at 0; y changes by -1; shared measure m: sum(count(others within 1) over everyone where y is 999998) | 794
          200 | world.space { type = plane, size = 1e6 } | x starts at seat; y starts at 5; x changes by 1e6; shared measure m: sum(count(others within 0) over everyone) | 39800
          # The past of those who have died.
          3 | none | number w; w becomes w + seat; when step is 2 and seat is 3, the agent dies; measure m: previous (w of seat 3) + 10 * previous most(seat over others by w) + 100 * known(w of seat 3) | 33
          3 | none | number w; w becomes w + 1; when step is 2, the agent is replaced by a child, with w = 7; measure m: previous (w of seat 2) + 10 * (w of seat 2) | 71
          # At its turn, an agent knows its partner of the move before, as it does when all move at once.
          40 | steps = 4; world { turns = one-at-a-time, partners = each-round } | number met, same; met becomes seat of partner; same becomes met is previous (seat of partner); shared measure m: sum(same over everyone) | 40
          # Whoever dies in a move is still among its new values.
          3 | none | number n; when step is 2 and seat > 1, the agent dies; n becomes 10 * new count(everyone) + new count(everyone where alive); measure m: n | 31
          # Weights.
          3 | world.network.links = [[1, 2, 5], [1, 3, 2]] | measure m: 10 * most(weight over neighbours by weight) + least(weight over followers by -seat) + 100 * drawn(weight over neighbours by seat is 2) | 552
          # Agents that share a cell, some of which give no value.
          4 | world.space.size = 3 | the agent starts at cell(seat > 3, 0); measure m: mean(1 / (seat - 2) over everyone here) + share(everyone here where seat > 1) * 3 | 2
          2 | world.space.size = 3 | the agent starts at cell(seat - 1, 0); when seat is 1, measure m: sum(exp(800 * (seat - 1)) over everyone here) | 1
          3 | ring | the agent links to neighbours with weight 2 * weight; the agent links to others; measure m: sum(weight over neighbours) | 8
          3 | world.network.links = [[1, 2, 5], [2, 3]] | the agent unlinks from neighbours; the agent links to others; measure m: sum(weight over neighbours) | 2
          600 | ring | when seat is 600, the agent links to seat 1 with weight 5; when seat is 1, the agent links to seat 600 with weight 7; measure m: sum(weight over neighbours) | 8
          # One that has left keeps its cell, and can die.
          2 | tight | the agent starts at cell(seat - 1, 0); when seat is 2, the agent leaves; when seat is 1, the agent moves east; when step is 2, the agent kills seat 2; measure m: 10 * blocked + seats | 11
          """)
  void aWorldGivesWhatWasWorkedOutByHand(int agents, String settings, String rules, double m) {
    Scenario scenario = scenario(agents, "steps = 3; " + settings, rules);
    assertThat(measure(scenario, 0, scenario.steps() - 1)).isEqualTo(m);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cell",
        "cells",
        "here",
        "beside",
        "within",
        "x",
        "y",
        "empty",
        "mark",
        "wall",
        "alive",
        "children",
        "strangers",
        "distance",
        "direction",
        "blocked",
        "child",
        "moves",
        "dies",
        "kills",
        "has",
        "links",
        "north"
      })
  void aWordOfLivingWorldsCanStillBeTheFilesOwn(String word) {
    String[][] files = {
      {
        "none",
        "number W; W starts at seat; W of partner changes by 1; measure m: W + sum(W over others where W > 2)",
        "10"
      },
      {
        "none",
        "factor W: has, dies; W starts has; when W is has, W becomes dies; measure m: W is dies",
        "1"
      },
      {
        "none",
        "factor f: b, W; f starts b; when f is b or W, f becomes W; measure m: count(everyone where f is W)",
        "3"
      },
      {"parameters.W = 2", "factor f: 0 to the W; f becomes W; measure m: f + seat of seat W", "4"},
      {"none", "let W = seat + 1; measure m: W + count(everyone where W > 2)", "4"},
      {
        "world.agents { a = 2, b = 1 }, populations { a { size = 2, role = W }, b { size = 1, type = random, role = fox } }",
        "role W; role fox; every role; measure m: count(other W) + seat of W + (role is W)",
        "3"
      }
    };
    for (String[] file : files) {
      String settings = file[0].replace("W", word);
      String rules = file[1].replace("W", word);
      assertThat(measure(LivingFiles.load(settings, rules).condition(0), 0, 2))
          .as(rules)
          .isEqualTo(Double.parseDouble(file[2]));
    }
  }

  private static Scenario scenario(int agents, String settings, String rules) {
    String sizes = "world.agents = " + agents + ", populations.a.size = " + agents;
    return LivingFiles.load(settings + "; " + sizes, rules).condition(0);
  }

  /** Every agent rests. With two roles, the last seat has the second. */
  private static double measure(Scenario scenario, int seed, int moves) {
    SharedWorld world = (SharedWorld) scenario.schedule().first();
    int[] roles = new int[scenario.assignment().seating(0).agents()];
    roles[roles.length - 1] = world.roles().size() - 1;
    SplittableRandom random = new SplittableRandom(seed);
    SharedEpisode episode =
        (SharedEpisode)
            world
                .instance(scenario.assignment().seating(0), roles, moves + 1, random)
                .begin(random, 1, WorldTables.empty(IntStream.range(0, roles.length).toArray()));
    for (int move = 0; move < moves; move++) {
      int[] actions =
          new int[episode.living() == null ? roles.length : episode.living().lives().size()];
      Arrays.fill(actions, 1);
      for (int seat : episode.beginTurns()) {
        episode.beginTurn(seat);
        episode.endTurn(seat, 1);
      }
      episode.act(actions);
    }
    double[] measures = new double[world.measures().size()];
    episode.measure(0, measures);
    return measures[world.measures().indexOf("m")];
  }

  @Test
  void aStartAmongNoCellsGetsAWarning() {
    assertThat(remarks("the agent starts at drawn(cell over cells where x > 7)"))
        .singleElement()
        .asString()
        .contains("a.world:2: this start can give no cell");
    assertThat(remarks("when seat is 1, the agent starts at cell(0, 0)")).isEmpty();
  }

  private static List<String> remarks(String rules) {
    Scenario scenario = scenario(3, "tight", rules);
    return ((SharedEpisode)
            scenario
                .schedule()
                .first()
                .begin(scenario.assignment().seating(0), new SplittableRandom(1)))
        .remarks();
  }
}
