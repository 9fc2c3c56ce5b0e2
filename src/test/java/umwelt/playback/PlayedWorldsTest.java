package umwelt.playback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Job;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Scenario;
import umwelt.simulation.Run;
import umwelt.testing.Folder;
import umwelt.testing.Runs;

/** Recording a world changes no row, and gives what running it again gives. */
class PlayedWorldsTest {
  @TempDir Path home;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "predators",
        "rewiring",
        "evolution",
        "sharing",
        "transmission",
        "flock",
        "cascade"
      })
  void whatIsRecordedInARunIsWhatAReplayRecords(String study) throws IOException {
    Path scenario = Path.of("scenarios/studies", study + ".conf");
    assertThat(Invocation.of(scenario, "--out", home.resolve("seen"), "--threads", 2).exitCode())
        .isZero();
    Path file = home.resolve("seen").resolve(RunFolder.PLAYBACK);
    String recorded = Files.readString(file);
    assertThat(recorded).startsWith("{\"whole\":true").contains("\"packed\"");

    Files.delete(file);
    assertThat(Invocation.of("report", home.resolve("seen")).err()).isEmpty();
    assertThat(file).hasContent(recorded);

    new Run(Experiment.load(scenario, List.of(), List.of()), home.resolve("unseen"), 1).execute();
    assertThat(new Runs(home.resolve("seen")).csvFiles())
        .isEqualTo(new Runs(home.resolve("unseen")).csvFiles());
  }

  @Test
  void aResumedRunPlaysItsEarlierEpisodesToo() throws IOException {
    Path scenario = Path.of("scenarios/studies/evolution.conf");
    Invocation.of(scenario, "--out", home.resolve("whole"), "--set", "episodes=6");
    Invocation.of(scenario, "--out", home.resolve("parts"), "--set", "episodes=3");
    Invocation.of(scenario, "--out", home.resolve("parts"), "--set", "episodes=6", "--resume");
    assertThat(home.resolve("parts").resolve(RunFolder.PLAYBACK))
        .hasSameBinaryContentAs(home.resolve("whole").resolve(RunFolder.PLAYBACK));
  }

  @Test
  void aLongRunKeepsItsEndsAndSaysWhatItLeavesOut() throws IOException {
    Experiment experiment =
        new Folder(home)
            .with("a.world", "actions: a, b")
            .load(
                "episodes = 40, steps = 50, world { type = rules, file = a.world, agents = 8 }, populations.a { size = 8, type = random }");
    Scenario scenario = experiment.condition(0);
    WorldRecorder recorder =
        new WorldRecorder(
            scenario,
            new Job(0, 0),
            0,
            FrameChoice.of(scenario, 0, Set.of()),
            new Allowance(1 << 20, 60, 130));
    new Run(experiment, home.resolve("run"), 1).observed((job, world) -> recorder).execute();

    Playback playback = recorder.playback().orElseThrow();
    assertThat(playback.frames())
        .hasSizeBetween(20, 60)
        .extracting(frame -> frame.episode() + "/" + frame.step())
        .startsWith("1/1")
        .endsWith("40/50");
    assertThat(playback.choice().thinning())
        .matches("Thinned to one episode in \\d+ and one step in \\d+\\.");
    assertThat(playback.notes()).singleElement().asString().contains("one agent in 4");
  }

  @Test
  void shadesKeepLabelsExactlyAndNumbersWithinTwoPercent() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      double range = Math.pow(10, random.nextDouble(-6, 9));
      double low = random.nextGaussian() * range * 10;
      double[] values = random.doubles(trial % 2 == 0 ? 100 : 3000, low, low + range).toArray();
      Shades shades = Shades.of(values.length, i -> values[i], null);
      assertThat(IntStream.range(0, values.length).mapToDouble(shades::at).toArray())
          .containsExactly(values, within(0.02 * range));
    }
    Shades labels = Shades.of(3000, i -> i == 1 ? Double.NaN : i % 252, null);
    assertThat(new double[] {labels.at(0), labels.at(1), labels.at(251)})
        .containsExactly(0, Double.NaN, 251);
  }
}
