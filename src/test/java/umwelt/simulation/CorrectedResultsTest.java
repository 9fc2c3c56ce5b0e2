package umwelt.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;

/** Results that the first release got wrong, end to end. */
class CorrectedResultsTest {
  private static final String CHARGED =
      """
      factor place: a, b, c
      factor battery: full, low
      actions for place: go, rest
      actions for battery: go, rest
      modality place: a, b, c
      modality battery: full, low
      place starts a
      battery starts full
      when action is go and place is a, place becomes b
      when action is go and place is b, place becomes c
      when action is go, battery becomes low
      when action is rest, battery becomes full
      place shows the place
      battery shows the battery
      prefer place: c 3
      prefer battery: low -2
      """;

  private static final String NOW_OR_LATER =
      """
      discount: 0.5
      states: home w1 w2 done
      actions: now later
      observations: o
      start: home
      T: * : * : done 1
      T: later : home
      0 1 0 0
      T: * : w1
      0 0 1 0
      O: * uniform
      R: now : home : * : * 10
      R: * : w2 : * : * 12
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"policies", "sophisticated", "backward"})
  void noSearchPlansWithAnActionOfHabitZero(String search) throws IOException {
    Files.writeString(folder.resolve("m.model"), CHARGED);
    Runs run =
        run(
            "steps = 3, world { type = model, file = m.model, reward { place.c = 3, battery.low = -2 } }\n"
                + "populations.a { size = 20, planning { habits { \"go+rest\" = 0, \"rest+go\" = 0 }, action = best, precision = 16, type = "
                + search
                + " } }");
    assertThat(run.episodes().numbers("reward")).containsOnly(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"policies", "sophisticated", "backward"})
  void aDiscountMakesTheSoonerRewardWinAndIsMeasured(String search) throws IOException {
    Files.writeString(folder.resolve("d.pomdp"), NOW_OR_LATER);
    String scenario =
        "steps = 5, world { type = model, file = d.pomdp }, populations.a { size = 1, planning { action = best, type = "
            + search
            + " } }\n";
    Runs.Rows rows = run(scenario + "sweep.populations.a.planning.discount = [0.5, 1]").episodes();

    assertThat(rows.numbers("reward")).containsExactly(10, 12);
    assertThat(rows.numbers("discounted_reward")).containsExactly(10, 3);
    assertThat(run(scenario).csvFiles().get("episodes.csv")).doesNotContain("discounted");
    assertThat(Experiment.parse(scenario, folder, List.of(), List.of()).warnings())
        .singleElement()
        .asString()
        .contains("planning.discount", "0.5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "action-precision = 8",
        "action-precision = 0",
        "action = best",
        "action = best, precision = 0"
      })
  void tracesAndExplainShowTheOddsThatActionsAreDrawnWith(String choice) throws IOException {
    Runs run =
        run(
            "steps = 3, trace = all, world.type = t-maze, populations.a { size = 1000, preferences.reward { reward = 2, loss = -4 }, planning { "
                + choice
                + " } }");
    Runs.Rows first = run.csv("steps.csv").where("step", 1);

    double shown = first.mean("p_cue");
    assertThat(first.where("action", "cue").size() / 1000.0)
        .isCloseTo(shown, within(4 * Math.sqrt(shown * (1 - shown) / 1000) + 0.001));
    JsonNode explained =
        new ObjectMapper()
            .readTree(Invocation.of("explain", run.folder(), "--episode", 1, "--json").out());
    assertThat(explained.at("/steps/0/action_probabilities/3").doubleValue())
        .isCloseTo(shown, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4})
  void aRollingListOfPoliciesMeansTheSameInAnyEpisode(int steps) {
    Runs run =
        run(
            "steps = "
                + steps
                + ", trace = 1, world.type = t-maze, populations.a { size = 1, planning { precision = 0, rolling = true\n"
                + "policies = [ { actions = [cue, left], weight = 98 }, { actions = [left, cue], weight = 2 } ] } }");
    assertThat(run.csv("steps.csv").between("step", 1, steps - 1).numbers("p_cue"))
        .hasSize(steps - 1)
        .containsOnly(new double[] {0.98}, within(1e-12));
  }

  @Test
  void aPlanTooLargeForTheGraphIsTracedAndExplained() {
    String rows =
        "[\"S" + ".".repeat(23) + "\"" + (", \"" + ".".repeat(24) + "\"").repeat(23) + "]";
    String scenario =
        "steps = 11, world { type = grid, goal = [23, 23], map = "
            + rows
            + " }\n"
            + "populations.a { size = 1, planning { horizon = 7, novelty = true }, learning { B.location { prior = flat, strength = 0.01 }, when = step } }\n";
    Runs traced = run(scenario + "trace = 1");

    assertThat(traced.csv("steps.csv").between("step", 1, 10).numbers("G_up"))
        .hasSize(10)
        .doesNotContain(Double.NaN);
    assertThat(Invocation.of("explain", traced.folder(), "--episode", 1).out())
        .contains("matches its row", "Step 11");
  }

  @ParameterizedTest
  @ValueSource(strings = {"random", "q-learning"})
  void aBaselineIsExplained(String type) {
    Runs run =
        run(
            "episodes = 3, steps = 3, world.type = t-maze, populations.a { size = 2, type = "
                + type
                + " }");
    assertThat(Invocation.of("explain", run.folder(), "--episode", 3, "--agent", 1).out())
        .contains("matches its row", "chances", "takes");
  }

  private Runs run(String scenario) {
    return Runs.run(Experiment.parse(scenario, folder, List.of(), List.of()), folder);
  }
}
