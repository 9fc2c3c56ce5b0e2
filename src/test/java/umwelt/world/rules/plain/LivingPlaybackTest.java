package umwelt.world.rules.plain;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.cli.Invocation;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.simulation.Run;
import umwelt.testing.Runs;

/** The recorder follows every kind of living world, and changes nothing in it. */
class LivingPlaybackTest {
  @TempDir Path home;

  @Test
  void randomLivingWorldsArePlayedWhole() throws IOException {
    for (long seed = 0; seed < 25 * Long.getLong("umwelt.rules", 1); seed++) {
      RandomLivingWorld world = new RandomLivingWorld(seed, false);
      Path folder = Files.createDirectory(home.resolve("seed" + seed));
      for (Map.Entry<String, String> file : world.files().entrySet()) {
        Files.writeString(folder.resolve(file.getKey()), file.getValue());
      }
      Path scenario = Files.writeString(folder.resolve("a.conf"), world.scenario());
      Path seen = folder.resolve("seen");
      Path unseen = folder.resolve("unseen");

      Invocation run = Invocation.of(scenario, "--out", seen);
      new Run(Experiment.load(scenario, List.of(), List.of()), unseen, 1).execute();

      assertThat(run.exitCode()).as("seed %d: %s", seed, run.err()).isZero();
      assertThat(seen.resolve(RunFolder.PLAYBACK))
          .as("seed %d: %s", seed, run.err())
          .content()
          .startsWith("{\"whole\":true")
          .contains("\"packed\"");
      assertThat(new Runs(seen).csvFiles()).isEqualTo(new Runs(unseen).csvFiles());
    }
  }
}
