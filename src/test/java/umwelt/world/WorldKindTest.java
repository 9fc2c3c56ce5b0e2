package umwelt.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.model.GenerativeModel;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

class WorldKindTest {
  @Test
  void aKindInAServiceFileRunsWithItsDefaultsAndChanges(@TempDir Path folder) {
    Experiment coins =
        Runs.parse(
            """
        steps = 2, episodes = 2, populations.a.size = 5
        world { type = coin, bias = 0, changes = [{ episode = 2, bias = 1 }] }
        """);
    Rows rows = Runs.run(coins, folder).episodes();
    assertThat(rows.where("episode", 1).mean("heads")).isEqualTo(0);
    assertThat(rows.where("episode", 2).mean("heads")).isEqualTo(1);
  }

  @Test
  void itsKeysAreCheckedLikeAnyOthers() {
    assertThatThrownBy(() -> Play.world("type = coin, biass = 1"))
        .hasMessage("scenario:1: world.biass: unknown key. Did you mean bias?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"agent", "world", "surprise", "pruned", ""})
  void aMeasureCannotTakeTheNameOfAnotherColumn(String name) {
    assertThatThrownBy(() -> Play.world("type = coin, measure = \"" + name + "\""))
        .hasMessageStartingWith(
            "scenario:1: world.type: its measure \"" + name + "\" needs a name");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type = t-maze, others = true",
        "type = grid, map = \"S*/.G\", capacity = 5000, neighbours = true, marks = 2"
      })
  void theDefaultModelDoesNotGrowWithTheCrowd(String keys) {
    List<List<Integer>> sizes = new ArrayList<>();
    for (int agents : new int[] {2, 2000}) {
      GenerativeModel model =
          Runs.parse(
                  "steps = 2, world {" + keys + "}",
                  "populations.a.size=" + agents,
                  "world.agents=" + agents)
              .condition(0)
              .populations()
              .get(0)
              .design()
              .orElseThrow()
              .model();
      sizes.add(
          IntStream.range(0, model.structure().slots())
              .mapToObj(slot -> model.table(slot).rows() * model.table(slot).columns())
              .toList());
    }
    assertThat(sizes.get(1)).isNotEmpty().isEqualTo(sizes.get(0));
  }
}
