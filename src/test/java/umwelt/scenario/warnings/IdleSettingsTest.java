package umwelt.scenario.warnings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;

class IdleSettingsTest {
  private static final String MAZE =
      "episodes = 5, steps = 4, world.type = t-maze, populations.a { size = 4, preferences.reward.reward = 2 }\n";
  private static final String LEARNS = "populations.a.learning.A.cue.prior = flat\n";
  private static final String GRID = "world { type = grid, map = [\"S.G\"] }\n";
  private static final String GAME =
      "world { type = game, payoffs = [[3, 1], [4, 2]] }, populations.a.preferences = null\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      summary.reached = below | summary.reached has no effect | summary.criterion
      summary.baseline.population = a | summary.baseline has no effect | sweep
      summary.measure = model_error | model_error is always empty | another measure
      world.redeal = true | world.redeal has no effect | world.agents
      world.agents = 9 | world.agents has no effect | NAME = 1
      world.cue-validity = 0.7, populations.a.blind = cue | world.cue-validity has no effect | blind
      world.arms = open, steps = 2 | world.arms has no effect | Raise steps
      world.others = true | world.others has no effect | world.agents
      world { agents = 2, portions = 2 } | world.portions has no effect | Lower it
      world.changes = [{ episode = 6, cue-validity = 0.5 }] | world.changes[0] has no effect | Raise episodes
      world.changes = [{ episode = 2, cue-validity = 1 }] | world.changes[0] has no effect | another value
      GRID world.regrowth = 0.5 | world.regrowth has no effect | *
      GRID world.layout = map | world.layout has no effect | world.maps
      GRID world.capacity = 1 | world.capacity has no effect | world.agents
      GRID world.marks = 2 | world.marks has no effect | world.agents
      GRID world.expect.blocked = 0.3 | world.expect.blocked has no effect | world.capacity
      GRID world.changes = [{ episode = 2, regrowth = 1 }] | world.changes[0].regrowth has no effect | *
      GRID world.map = ["S.."], populations.a.preferences = null | reward is always 0 | G, H or *
      GRID world.map = ["123", "S.G"] | first row is read as cue cells | header
      GRID world.map = ["S.1G", ".11.", "...."] | digits are read as cue cells | write #
      GAME world.changes = [{ episode = 3, payoffs = [[9, 8], [1, 0]] }] | world.changes[0].payoffs changes the measure | no agent can notice
      GAME world { agents = 1, second-payoffs = [[3, 1], [4, 2]] } | world.second-payoffs has no effect | world.agents = 2
      world { type = model, file = t-maze.model, reward.cue.left = 0 } | reward is always 0 | world.reward
      world { type = model, file = t-maze.model, agents = 2 } | world.agents has no effect | never meet
      populations.b { size = 1, type = random, planning.habits.cue = 0 } | populations.b.planning.habits has no effect | type = active-inference
      populations.b { size = 1, type = q-learning, preferences.reward.loss = -1 } | populations.b.preferences has no effect | q-learning
      populations.b { size = 1, type = q-learning, q-learning { epsilon = 1, rate = 0.5 } } | q-learning.rate has no effect | epsilon
      populations.a.q-learning.rate = 0.5 | populations.a.q-learning has no effect | type = q-learning
      populations.a.blind = reward | preferences.reward has no effect | blind
      populations.a.preferences.cue { left = 1, right = 1 } | preferences.cue has no effect | Prefer one
      populations.a.preferences.cue.left = [5, 0] | preferences.cue has no effect | after the first step
      populations.a.preferences.cue.left = [1, 2, 3, 4, 5] | preferences.cue has 5 values | raise steps
      populations.a.inference.smoothing = variational | inference.smoothing has no effect | learning.A
      populations.a.planning.horizon = 4 | planning.horizon has no effect above 3 | raise steps
      populations.a.planning { horizon = 1, type = backward } | planning.type has no effect | planning.horizon
      populations.a.planning { horizon = 1, discount = 0.5 } | planning.discount changes no choice | planning.horizon
      populations.a.planning { horizon = 1, action = best, precision = 4 } | planning.precision has no effect | sample
      populations.a.planning { horizon = 3, policies = [[cue], [left]] } | planning.horizon has no effect | longer
      populations.a.planning.precision = 0 | preferences has no effect | planning.precision
      populations.a.planning.habits.cue = 1 | planning.habits has no effect | different weights
      populations.a.planning.past-actions = inferred | past-actions has no effect | planning.habits
      populations.a.planning.rolling = true | planning.rolling has no effect | planning.policies
      populations.a.learning.rate = 2 | learning.rate has no effect | learning.A
      populations.a.learning.retention { uniform = [0.5, 1] } | learning.retention has no effect | learning.A
      populations.a.learning.when = step | learning.when has no effect | learning.A
      sweep.populations.a.learning.rounds = [1, 2] | learning.rounds has no effect | learning.A
      LEARNS populations.a.learning.transitions = joint | learning.transitions has no effect | learning.B
      LEARNS populations.a.learning { rate = 0, retention = 0.5 } | learning.retention has no effect | learning.rate
      LEARNS populations.a.blind = cue | learning.A.cue learns nothing | blind
      LEARNS episodes = 1 | learning changes no choice | learning.when = step
      episodes = 1, populations.a.learning.E.strength = 1 | learning.E has no effect | Raise episodes
      populations.a.learning.B.location.prior = model | learning.B.location learns nothing | prior = flat
      populations.a.learning { D.context.prior = flat, when = step } | learns D[context] from the first observation | when = episode
      sweep.seed = [1, 2, 1] | conditions 0 and 2 are the same | replicates
      populations.b = ${populations.a}, sweep.populations.a.size = [1, 2] | populations.b.size does not follow populations.a.size | ${NAME}
      """)
  void eachGetsOneWarningThatSaysWhatToWrite(String more, String what, String instead) {
    assertThat(warnings(more)).singleElement().asString().contains(what, instead);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "populations.a { include \"pymdp\", planning.precision = 16 }",
        "populations.a.learning.rate = 1.0",
        "LEARNS episodes = 1, populations.a.learning.when = step",
        "LEARNS populations.a.learning { D.location.prior = flat, when = step }",
        "GRID populations.a.preferences.reward.loss = -4",
        "GRID world { regrowth = 0.5, map = [\"S*G\"] }",
        "sweep.populations.a.type = [active-inference, random]",
        "world.others = true, sweep.world.agents = [1, 2]",
        "GAME populations.a.type = q-learning, world.changes = [{ episode = 3, payoffs = [[9, 8], [1, 0]] }]",
        "populations.b = ${populations.a} { size = 7 }, sweep.populations.a.size = [1, 2]"
      })
  void whatCanTakeEffectGetsNone(String more) {
    assertThat(warnings(more)).isEmpty();
  }

  @Test
  void noShippedScenarioGetsOneAndNorDoesItsStoredCopy() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("scenarios"))) {
      List<Path> scenarios = files.filter(file -> file.toString().endsWith(".conf")).toList();
      assertThat(scenarios).hasSizeGreaterThan(11);
      for (Path file : scenarios) {
        Experiment experiment =
            Runs.shipped(Path.of("scenarios").relativize(file).toString().replace(".conf", ""));
        assertThat(experiment.notes()).isEmpty();
        assertThat(experiment.warnings()).isEmpty();
        assertThat(Experiment.of(experiment.bundle(), List.of()).warnings()).isEmpty();
      }
    }
  }

  @Test
  void anOverrideThatMissesItsPopulationNamesTheLikelyOne() {
    assertThat(Runs.shipped("t-maze-cue-meaning", "populations.learner.size=10").warnings())
        .singleElement()
        .asString()
        .contains("adds a population", "Did you mean learners?");
    assertThat(Runs.shipped("tiger", "populations.randon=null").warnings())
        .singleElement()
        .asString()
        .contains("no such population", "Did you mean random?");
    assertThat(Runs.shipped("tiger", "populations.others.size=10").warnings()).isEmpty();
  }

  @Test
  void checkAndRunBothWarnAndTheFolderKeepsIt(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("s.conf"), MAZE + "world.others = true");
    String warning = "warning: " + file + ":2: world.others has no effect";

    assertThat(Invocation.of("check", file).err()).contains(warning);
    assertThat(Invocation.of(file, "--out", folder.resolve("run"), "--world-timeout", 5).err())
        .contains(warning, "--world-timeout has no effect");
    assertThat(folder.resolve("run/run.json")).content().contains("world.others has no effect");
  }

  private static List<String> warnings(String more) {
    return Runs.parse(
            MAZE + more.replace("LEARNS", LEARNS).replace("GRID", GRID).replace("GAME", GAME))
        .warnings();
  }
}
