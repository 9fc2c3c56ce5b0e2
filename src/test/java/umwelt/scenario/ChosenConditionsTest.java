package umwelt.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.simulation.Simulation;
import umwelt.testing.Runs;

/** Sweeps that list their conditions, and sweeps over the user's own keys. */
class ChosenConditionsTest {
  private static final String BASE =
      "steps = 3, episodes = 2, world.type = t-maze, populations.p { size = 5, preferences.reward.reward = 2 }\n";

  @TempDir Path folder;

  @Test
  void eachEntryIsAConditionAndWhatItLeavesOutHolds() {
    Experiment experiment =
        Runs.parse(
            BASE
                + "sweep = [ { world.cue-validity = 0.6, name = dim }, { \"populations.p.planning.precision\" = 4, seed = 5 }, {} ]");

    assertThat(experiment.sweptKeys())
        .containsExactly("name", "populations.p.planning.precision", "seed", "world.cue-validity");
    assertThat(experiment.sweptValues(0)).containsExactly("dim", "1", "1", "0.6");
    assertThat(experiment.sweptValues(1)).endsWith("4", "5", "1");
    assertThat(precisions(experiment, 0)).containsExactly(1.0, 4.0, 1.0);
    assertThat(experiment.condition(1).seed()).isEqualTo(5);
  }

  @Test
  void anEntryMayChangeTheWorldsTypeAndThePopulations() {
    Experiment experiment =
        Runs.parse(
            BASE
                + "sweep = [ { populations.q { size = 1, type = random } }, { world { type = grid, map = [SG] } } ]");
    assertThat(experiment.condition(0).populations()).hasSize(2);
    assertThat(experiment.condition(1).worldType()).isEqualTo("grid");
    assertRunsTheSameOnceStored(experiment);
  }

  @Test
  void anOverrideTakesAKeyOutOfEveryEntryAndAnotherSweepIsCrossedWithThem() {
    Experiment experiment =
        Runs.parse(
            BASE + "sweep = [ { steps = 3, seed = 1 }, { steps = 4, seed = 2 } ]",
            "seed=9",
            "sweep.populations.p.planning.precision=[1, 2]");
    assertThat(experiment.sweptKeys()).containsExactly("populations.p.planning.precision", "steps");
    assertThat(precisions(experiment, 0)).containsExactly(1.0, 2.0, 1.0, 2.0);
    assertThat(experiment.condition(3).steps()).isEqualTo(4);
    assertThat(experiment.condition(3).seed()).isEqualTo(9);
    assertRunsTheSameOnceStored(experiment);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gamma = 1, planner.precision = ${gamma}, sweep.gamma = [2, 4]",
        "gamma = 1, planner.precision = ${gamma}, sweep = [ { gamma = 2 }, { gamma = 4 } ]",
        "planner.horizon = 2, sweep.planner.precision = [2, 4]",
        "planner.horizon = 2, sweep.planner = [ { precision = 2 }, { precision = 4, horizon = 1 } ]"
      })
  void aKeyOfTheUsersOwnReachesAllThatSubstitutesIt(String more) {
    Experiment experiment =
        Runs.parse(
            BASE
                + more
                + "\npopulations.p.planning = ${planner}, populations.q { size = 2, planning = ${planner} { action-precision = 2 } }");
    assertThat(precisions(experiment, 0)).containsExactly(2.0, 4.0);
    assertThat(precisions(experiment, 1)).containsExactly(2.0, 4.0);
    assertThat(experiment.warnings()).isEmpty();
    assertRunsTheSameOnceStored(experiment);
  }

  @Test
  void itCanBeSetToo() {
    Experiment experiment =
        Runs.parse(
            BASE + "gamma = 1, populations.p.planning.precision = ${gamma}, sweep.gamma = [2, 4]",
            "gamma=7");
    assertThat(precisions(experiment, 0)).containsExactly(7.0);
  }

  @Test
  void itCanBePartOfAFilesNameAndTheRunGrows() throws IOException {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    String model = Files.readString(Path.of("scenarios/t-maze.model"));
    Files.writeString(folder.resolve("sure.model"), model);
    Files.writeString(folder.resolve("noisy.model"), model.replace("0.98", "0.6"));
    Path file =
        Files.writeString(
            inner.resolve("s.conf"),
            BASE
                + "kind = sure, world { type = model, file = \"../\"${kind}\".model\" }, sweep.kind = [sure, noisy]");
    Simulation.load(file).run(folder.resolve("run"));
    Simulation.load(folder.resolve("run/scenario.conf"))
        .set("episodes", 3)
        .resume()
        .run(folder.resolve("run"));

    Simulation.load(file).set("episodes", 3).run(folder.resolve("anew"));
    assertThat(new Runs(folder.resolve("run")).csvFiles())
        .isEqualTo(new Runs(folder.resolve("anew")).csvFiles());
    assertThat(new Runs(folder.resolve("run")).csv("conditions.csv").texts("kind"))
        .containsExactly("sure", "noisy");
  }

  @Test
  void oneThatNothingUsesAnyMoreIsRefused() {
    assertThatThrownBy(() -> Runs.parse(BASE + "n = 3, steps = ${n}, sweep.n = [3, 4]", "steps=5"))
        .hasMessageContaining("sweep.n: nothing takes its value");
  }

  private void assertRunsTheSameOnceStored(Experiment experiment) {
    Experiment stored = Experiment.of(experiment.bundle(), List.of());
    assertThat(stored.bundle().changeFrom(experiment.bundle())).isEmpty();
    assertThat(Runs.run(stored, folder).csvFiles())
        .isEqualTo(Runs.run(experiment, folder).csvFiles());
  }

  private static List<Double> precisions(Experiment experiment, int population) {
    return IntStream.range(0, experiment.conditions())
        .mapToObj(
            c ->
                experiment
                    .condition(c)
                    .populations()
                    .get(population)
                    .design()
                    .orElseThrow()
                    .planning()
                    .precision())
        .toList();
  }
}
