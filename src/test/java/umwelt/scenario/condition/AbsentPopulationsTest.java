package umwelt.scenario.condition;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.testing.Folder;
import umwelt.testing.Runs;

class AbsentPopulationsTest {
  private static final String SCENARIO =
      """
      parameters { foxes = 0, greed = 0.5 }
      episodes = 2, steps = 4
      world { type = rules, file = a.world, agents { hares = 3, foxes = foxes } }
      populations.hares { size = 12, type = random }
      populations.foxes { size = 4 * foxes, type = q-learning, role = hunter, q-learning.rate = greed }
      """;

  @TempDir Path root;

  @Test
  void aPopulationOfSizeZeroIsAbsentWithoutAWarning() {
    Runs run = folder().run(SCENARIO, "summary.baseline.population=foxes");

    assertThat(run.episodes().texts("population")).hasSize(24).containsOnly("hares");
    assertThat(run.episodes().numbers("foxes")).containsOnly(0);
    assertThat(Invocation.of("explain", run.folder(), "--episode", 2).out())
        .contains("matches its row");
    assertThat(folder().load(SCENARIO, "parameters.gred=1").warnings())
        .singleElement()
        .asString()
        .contains("parameters.gred has no effect");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aSweepComparesWhatBothConditionsHave(int baseline) {
    Runs run =
        folder()
            .run(
                SCENARIO + "sweep.parameters.foxes = [0, 2]",
                "summary.baseline.condition=" + baseline);

    Runs.Rows summary = run.csv("summary.csv").where("measure", "foxes");
    assertThat(summary.texts("population")).containsExactly("hares", "foxes", "hares");
    assertThat(summary.where("population", "foxes").texts("paired")).containsExactly("");
    assertThat(summary.where("paired", 1).numbers("final_difference"))
        .containsExactly(baseline == 0 ? 2 : -2);
    assertThat(run.csv("worlds.csv").where("condition", 0).numbers("size_foxes")).containsOnly(0);
  }

  @Test
  void sizesThatDisagreeAreRefused() {
    folder()
        .refusal(SCENARIO, "populations.foxes.size=4")
        .hasMessageContaining("world.agents.foxes: must be at least 1, not 0. To leave");
    folder()
        .refusal(SCENARIO, "populations.hares.size=0")
        .hasMessageContaining("size: must be at least 1, since there are no other agents");
    folder()
        .refusal(SCENARIO + "world.changes = [{ episode = 2, parameters.foxes = 1 }]")
        .hasMessageContaining("would alter the size of foxes");
  }

  private Folder folder() {
    return new Folder(root)
        .with(
            "a.world",
            """
        actions: go, stay
        shared measure foxes: count(everyone where population is foxes)
        role hare
          reward is count(hunters)
        role hunter
          reward is 1
        """);
  }
}
