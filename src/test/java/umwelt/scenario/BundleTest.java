package umwelt.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import umwelt.formats.source.Text;
import umwelt.scenario.files.Bundle;
import umwelt.testing.Runs;

class BundleTest {
  @TempDir Path folder;

  static Stream<String> shipped() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("scenarios"))) {
      return files
          .map(file -> Path.of("scenarios").relativize(file).toString())
          .filter(name -> name.endsWith(".conf"))
          .map(name -> name.replace(".conf", ""))
          .toList()
          .stream();
    }
  }

  @ParameterizedTest
  @MethodSource("shipped")
  void aShippedScenarioLoadsWithoutNotesAndItsBundleReadsBackTheSame(String name) {
    Experiment experiment = Runs.shipped(name);
    Bundle again = Experiment.of(experiment.bundle(), List.of()).bundle();
    assertThat(experiment.notes()).isEmpty();
    assertThat(again.scenario()).isEqualTo(experiment.bundle().scenario());
    assertThat(again.files().keySet()).isEqualTo(experiment.bundle().files().keySet());
  }

  @Test
  void theStoredScenarioRunsAgainAfterItsSourcesAreGone() throws IOException {
    Path sources = Files.createDirectories(folder.resolve("my sources"));
    Files.copy(Path.of("scenarios/t-maze.model"), folder.resolve("the maze.model"));
    Files.writeString(
        sources.resolve("agent.conf"), "size = 3, planning.precision.uniform = [1, 4]");
    Path file =
        Files.writeString(
            sources.resolve("s.conf"),
            """
        steps = 3, episodes = 2, trace = all
        world { type = model, file = '../the maze.model' }
        populations."a, \\"b\\".c" { include "agent" }
        sweep.seed = [1, 18446744073709551615]
        """);
    Runs first = Runs.run(Experiment.load(file, List.of("episodes=3"), List.of()), folder);
    Files.delete(folder.resolve("the maze.model"));
    Files.delete(sources.resolve("agent.conf"));
    Experiment stored = Experiment.load(first.folder().resolve(Bundle.FILE), List.of(), List.of());
    assertThat(first.episodes().size()).isEqualTo(18);
    assertThat(Runs.run(stored, folder).csvFiles()).isEqualTo(first.csvFiles());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      episodes=99                             |
      world.right-probability=19/20           |
      populations.flexible.learning.rate=2    | populations.flexible.learning.rate was 1, and is now 2
      populations.flexible.planning.horizon=1 | populations.flexible.planning.horizon was not set, and is now 1
      name=null model                         | name was "Reversal learning", and is now "null model"
      world.changes=[{episode=34, right-probability=0.05}] | world.changes[0].episode was 33, and is now 34
      """)
  void aChangeIsNamedByItsKey(String override, String change) {
    Bundle earlier = Runs.shipped("t-maze-reversal").bundle();
    assertThat(Runs.shipped("t-maze-reversal", override).bundle().changeFrom(earlier).orElse(null))
        .isEqualTo(change);
  }

  @Test
  void everyBitOfASeedIsAChangeButNotItsSpelling() {
    Bundle earlier = Runs.shipped("tiger", "seed=9007199254740992").bundle();
    assertThat(Runs.shipped("tiger", "seed=9007199254740993").bundle().changeFrom(earlier))
        .isPresent();
    assertThat(Runs.shipped("tiger", "seed=9_007_199_254_740_992").bundle().changeFrom(earlier))
        .isEmpty();
  }

  @Test
  void aChangedFileIsNamedButNotOneSavedWithOtherLineEnds() {
    Bundle earlier = Runs.shipped("tiger").bundle();
    String text = Text.decode(earlier.files().get("tiger.pomdp"));
    assertThat(with(earlier, text.replace("\n", "\r\n")).changeFrom(earlier)).isEmpty();
    assertThat(with(earlier, text.replace("-100", "-99")).changeFrom(earlier))
        .hasValue("the file tiger.pomdp has changed");
  }

  private static Bundle with(Bundle bundle, String tiger) {
    return new Bundle(bundle.scenario(), Map.of("tiger.pomdp", tiger.getBytes(UTF_8)));
  }
}
