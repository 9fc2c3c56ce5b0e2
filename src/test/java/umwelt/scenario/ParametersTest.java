package umwelt.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.cli.Invocation;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

class ParametersTest {
  private static final String WORLD =
      "model \"a.model\"\nactions: a, b\nfactor pick: a, b\npick becomes the action\nmodality seen: a, b\nseen is the pick\nmeasure prize: prize\nmeasure b: pick is b";
  private static final String MODEL =
      "actions: a, b\nfactor pick: a, b\npick becomes the action\nmodality seen: a, b\nseen is the pick with probability 0.9\nprefer seen: b prize";
  private static final String SCENARIO =
      """
      parameters { base = 2, prize = 2 * base, choice = best, groups = 3 }
      episodes = 4
      steps = max(1, groups - 2) + 1
      world { type = rules, file = a.world }
      populations.a { size = groups*2, planning.action = choice, learning.A.seen.prior = model }
      """;

  @TempDir Path root;

  @Test
  void anOverrideAndASweepReachKeysRulesAndModels() {
    Rows rows =
        folder().run(SCENARIO, "parameters.groups=5", "sweep.parameters.base=[3, -1]").episodes();
    assertThat(rows.size()).isEqualTo(2 * 4 * 10);
    assertThat(rows.where("condition", 0).numbers("prize")).containsOnly(6);
    assertThat(rows.where("condition", 0).numbers("b")).containsOnly(1);
    assertThat(rows.where("condition", 1).numbers("b")).containsOnly(0);
  }

  @Test
  void aChangeReachesTheAgentsWhoKeepTheirCountsAlsoAfterResuming() throws IOException {
    String changed = SCENARIO + "world.changes = [ { episode = base + 1, parameters.prize = -4 } ]";
    Runs whole = folder().run(changed);
    assertThat(whole.episodes().where("agent", 0).numbers("b")).containsExactly(1, 1, 0, 0);
    JsonNode counts =
        RunFolder.json()
            .readTree(Invocation.of("export", whole.folder(), "--agent", 0).out())
            .at("/pA/0");
    assertThat(
            Stream.of("/0/0", "/0/1", "/1/0", "/1/1")
                .mapToDouble(at -> counts.at(at).asDouble())
                .sum())
        .isCloseTo(2 + 4 * 2, within(1e-9));
    assertThat(Invocation.of("explain", whole.folder(), "--episode", 3).out())
        .contains("takes     a");

    Runs grown = Runs.run(folder().load(changed, "episodes=2"), root);
    assertThat(Invocation.of(grown.folder(), "--resume", "--set", "episodes=4").exitCode())
        .isZero();
    assertThat(grown.csvFiles()).isEqualTo(whole.csvFiles());
  }

  @Test
  void aSubstitutionFollowsSweepsAndChanges() {
    Experiment experiment =
        Runs.parse(
            """
        parameters { p = 0, gamma = 1 }
        episodes = 2, steps = 3
        world { type = t-maze, right-probability = ${parameters.p}, changes = [ { episode = 2, parameters.p = 1 } ] }
        populations.a { size = 1, planning.precision = ${parameters.gamma} * 2 }
        sweep.parameters.gamma = [1, 3]
        """);
    for (Experiment read : List.of(experiment, Experiment.of(experiment.bundle(), List.of()))) {
      assertThat(read.warnings()).isEmpty();
      assertThat(
              read.condition(1).populations().get(0).design().orElseThrow().planning().precision())
          .isEqualTo(6);
      assertThat(read.condition(1).schedule().at(1).model().probabilities("D[context]"))
          .containsExactly(0, 1);
      assertThat(read.condition(1).schedule().at(2).model().probabilities("D[context]"))
          .containsExactly(1, 0);
    }
  }

  @Test
  void aPopulationsOwnParameterMayBeDrawn() {
    Runs run =
        folder()
            .run(
                SCENARIO,
                "populations.a.parameters.base={ choice = [-1, 1] }",
                "parameters.groups=3",
                "episodes=1",
                "populations.a.size=40",
                "populations.a.learning=null");
    double[] drawn = run.csv("agents.csv").numbers("parameters.base");
    assertThat(drawn).contains(-1, 1);
    assertThat(run.episodes().numbers("b"))
        .containsExactly(Arrays.stream(drawn).map(base -> base > 0 ? 1 : 0).toArray());
    assertThat(run.episodes().numbers("prize")).containsOnly(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      steps=gruops + 1                        | steps: "gruops" is not a number or a parameter. Did you mean groups?
      steps=groups / 2                        | 1.5 is not a whole number
      steps=choice                            | "best" is not a number
      parameters.base=prize + 1               | is defined by itself
      parameters.base=1 / (groups - 3)        | divided by 0
      parameters.base=[1, 2]                  | use sweep
      parameters.base={ uniform = [1, 2] }    | it is drawn for each agent
      world.changes=[{ episode = 2, parameters.groups = 4 }] | would alter steps, the size of a
      world.changes=[{ episode = 2, parameters.bsae = 4 }]   | Did you mean base?
      """)
  void aMistakeIsNamed(String override, String message) {
    folder().refusal(SCENARIO, override).hasMessageContaining(message);
  }

  @Test
  void oneThatNothingUsesGetsAWarning() {
    assertThat(folder().load(SCENARIO, "parameters.prise=3").warnings())
        .singleElement()
        .asString()
        .contains("parameters.prise has no effect", "Did you mean prize?");
  }

  @Test
  void oneThatEveryPopulationOverridesSaysSo() {
    assertThat(folder().load(SCENARIO, "populations.a.parameters.choice=sample").warnings())
        .singleElement()
        .asString()
        .contains("parameters.choice has no effect", "each population that uses it has its own")
        .doesNotContain("Did you mean");
  }

  @Test
  void oneThatOnlyAnotherPopulationUsesIsNeitherASlipNorTheScenarios() {
    String both =
        """
        populations.a { parameters.sharpness = 2, planning.precision = sharpness }
        populations.b { size = 2, parameters.sharpness = 3 }
        """;
    assertThat(folder().load(SCENARIO + both, "parameters.choice=sample").warnings())
        .singleElement()
        .asString()
        .contains("populations.b.parameters.sharpness has no effect")
        .endsWith("Use it, or leave it out");
  }

  private Folder folder() {
    return new Folder(root).with("a.world", WORLD).with("a.model", MODEL);
  }
}
