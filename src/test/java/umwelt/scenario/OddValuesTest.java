package umwelt.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.model.BadInputException;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.files.Bundle;
import umwelt.scenario.text.Hocon;
import umwelt.scenario.text.Tree;
import umwelt.testing.Runs;
import umwelt.world.Play;

/**
 * Whatever stands at any key, a scenario is refused with its place, or can be stored and played.
 */
class OddValuesTest {
  private static final List<String> VALUES =
      List.of(
          "null",
          "0",
          "-1",
          "1e-320",
          "1e12",
          "x",
          "\"\"",
          "[]",
          "[[]]",
          "[null]",
          "[{}]",
          "{}",
          "{ \"\" = 1 }",
          "{ choice = [0, 1] }",
          "{ log-normal = [1, 1e100] }");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type = t-maze, portions = 1, changes = [{ episode = 2 }]",
        "type = grid, maps { a = [SG], b = [SH] }, start = [0, 0], capacity = 2",
        "type = game, payoffs = [[1, 2], [3, 4]], second-payoffs = [[1, 2], [3, 4]]",
        "type = model, file = tiger.pomdp, reward.reward.0 = 1"
      })
  void inAWorld(String keys) {
    tryAll("steps = 3, populations.a.size = 2, world {" + keys + "}", "world");
  }

  @ParameterizedTest
  @ValueSource(strings = {"populations", "summary", "sweep", "seed", "name", "trace"})
  void elsewhere(String key) {
    tryAll(
        """
        steps = 3, world.type = t-maze, sweep.replicates = [1], summary { measure = reward, criterion = 1 }
        populations.a {
          size = 1, model = t-maze.model, preferences.reward.loss = -1
          planning { horizon = 2, habits.cue = 2 }
          learning { A.cue { prior = model, strength = 1 }, E.strength = 1 }
        }
        """,
        key);
  }

  private static void tryAll(String text, String key) {
    Tree stored = Hocon.read("stored", Runs.parse(text).bundle().scenario());
    for (String path : paths(key, stored.get(key)).toList()) {
      for (String value : VALUES) {
        assertThatCode(() -> load(text, path + "=" + value))
            .as(path + "=" + value)
            .doesNotThrowAnyException();
      }
    }
  }

  private static void load(String text, String override) {
    Experiment experiment;
    try {
      experiment = Runs.parse(text, override);
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageMatching("(?s)(--set|scenario)(:\\d+)?: [a-z].*");
      return;
    }
    Bundle bundle = experiment.bundle();
    assertThat(Experiment.of(bundle, List.of()).bundle().changeFrom(bundle)).isEmpty();
    Scenario scenario = experiment.condition(0);
    scenario.populations().forEach(population -> population.newAgent(scenario.streams(0), 0));
    int agents = scenario.assignment().seating(0).agents();
    new Play(scenario.schedule().first(), agents).act(new int[agents]);
  }

  private static Stream<String> paths(String path, Tree tree) {
    return Stream.concat(
        Stream.of(path),
        tree.children().keySet().stream()
            .filter(key -> tree.is(Tree.Kind.SECTION))
            .flatMap(key -> paths(path + "." + key, tree.get(key))));
  }
}
