package umwelt.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.engine.failure.RunEnd;
import umwelt.results.rows.Batch;
import umwelt.results.rows.Job;
import umwelt.scenario.Experiment;
import umwelt.scenario.Passivation;
import umwelt.simulation.Run;
import umwelt.store.files.RunListener;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;
import umwelt.testing.Scenarios;

/** What worlds keep outlives their actors, and what they measure is written for all of them. */
class SavedWorldsTest {
  @TempDir Path root;

  @ParameterizedTest
  @ValueSource(strings = {"world.redeal=false", "world.redeal=true", "world.turns=one-at-a-time"})
  void theBytesAreTheSameHoweverTheRunGoes(String setting) throws IOException {
    Map<String, String> whole = Runs.run(pond(setting, "replicates=12"), root, 1).csvFiles();
    assertThat(whole).containsKeys("worlds.csv", "step-curves.csv");
    assertThat(Runs.run(pond(setting, "replicates=12"), root, 2).csvFiles()).isEqualTo(whole);

    Path folder = root.resolve("grown");
    for (int episodes : new int[] {1, 3}) {
      resume(folder, pond(setting, "replicates=12", "episodes=" + episodes)).execute();
    }
    // The first batch is one episode, so its checkpoint lies within a job.
    assertThat(resume(folder, pond(setting, "replicates=12")).listen(failingAt(0)).execute())
        .isInstanceOf(RunEnd.Failed.class);
    Run run = resume(folder, pond(setting, "replicates=12"));
    run.interrupt();
    assertThat(run.execute()).isEqualTo(new RunEnd.Interrupted());
    assertThat(resume(folder, pond(setting, "replicates=12")).listen(failingAt(5)).execute())
        .isInstanceOf(RunEnd.Failed.class);
    // As after a kill, the logs then go on past the checkpoint.
    Files.delete(folder.resolve("checkpoints/latest.checkpoint"));
    resume(folder, pond(setting, "replicates=12")).execute();

    assertThat(new Runs(folder).csvFiles()).isEqualTo(whole);
    assertThat(
            Invocation.of(
                    "explain",
                    folder,
                    "--population",
                    "fishers",
                    "--agent",
                    9,
                    "--replicate",
                    7,
                    "--episode",
                    6)
                .out())
        .contains("matches its row");
  }

  @Test
  void aSeatsVariablesFollowItsAgentAndSharedOnesStay() throws IOException {
    Experiment experiment = pond("world.redeal=true", "replicates=1", "record=all");
    Runs run = Runs.run(experiment, root);
    Rows own = run.episodes().where("population", "fishers").where("agent", 3);
    Rows first = run.csv("steps.csv").where("episode", 5).where("step", 1);
    Rows before = run.csv("worlds.csv").where("episode", 4);

    assertThat(Set.copyOf(own.texts("world"))).hasSizeGreaterThan(1);
    assertThat(Set.copyOf(own.texts("skill"))).hasSize(1);
    assertThat(first.where("population", "fishers").texts("measure_wealth"))
        .isEqualTo(
            run.episodes().where("episode", 4).where("population", "fishers").texts("wealth"));
    for (int world = 0; world < 7; world++) {
      assertThat(first.where("world", world).numbers("measure_stock"))
          .containsOnly(before.where("world", world).mean("stock") + 1);
    }

    StoredRun stored = StoredRun.open(run.folder(), List.of(), warning -> {});
    Replay.Replayed replayed = Replay.of(stored, stored.subjects(Job.FIRST, "fishers"), 3, 5);
    assertThat(replayed.confirmed()).isTrue();
    assertThat(replayed.world()).isEqualTo((int) own.where("episode", 5).mean("world"));
    for (String kept : List.of("wealth", "stock")) {
      assertThat(replayed.values()[replayed.measures().indexOf(kept)])
          .isEqualTo(own.where("episode", 5).mean(kept));
    }
  }

  @Test
  void aPassivatedPopulationKeepsItsWorlds() {
    String[] settings = {
      "replicates=1",
      "steps=2",
      "episodes=17",
      "written-agents=7",
      "populations.fishers.size=22000",
      "populations.idlers.size=11000"
    };
    assertThat(Passivation.applies(pond(settings).condition(0))).isTrue();

    assertThat(Runs.run(pond(settings), root).csvFiles().get("episodes.csv"))
        .isEqualTo(Runs.run(pond(Arrays.copyOf(settings, 4)), root).csvFiles().get("episodes.csv"));
  }

  @Test
  void everyWorldHasItsRowsAndCountsInTheCurves() {
    Runs all = Runs.run(pond("record=all"), root);
    Runs none = Runs.run(pond("written-agents=none", "trace=0"), root);
    Runs some = Runs.run(pond("record=2"), root);

    assertThat(none.csvFiles().get("worlds.csv"))
        .startsWith("condition,replicate,world,episode,stock,seasons,fishers,idlers\n0,0,0,1,")
        .contains(",1,2,1\n0,0,1,1,")
        .hasLineCount(1 + 2 * 6 * 7)
        .isEqualTo(all.csvFiles().get("worlds.csv"));
    assertThat(none.csv("worlds.csv").texts("stock"))
        .isEqualTo(all.episodes().where("population", "idlers").texts("stock"));
    Rows recorded = curve(all, "stock");
    assertThat(recorded.texts("episode")).containsExactly("1", "1", "1", "1", "6", "6", "6", "6");
    for (Rows overWorlds : List.of(curve(none, "stock"), curve(some, "stock (all worlds)"))) {
      for (String column : List.of("step", "n", "mean", "sd", "ci_low", "ci_high")) {
        assertThat(overWorlds.numbers(column))
            .containsExactly(recorded.numbers(column), within(1e-9));
      }
    }
    assertThat(curve(some, "stock").numbers("n")).containsOnly(4);
  }

  @Test
  void aMeasureKeepsItsNameBesideAPopulation() {
    Runs run =
        new Folder(root)
            .with("a.world", "actions: go\nshared measure ants: 5")
            .run(
                "steps = 2, world { type = rules, file = a.world, agents { ants = 1, world = 2,"
                    + " size_ants = 3 } }\n"
                    + "populations { ants { size = 1, type = random }, world { size = 2, type ="
                    + " random }, size_ants { size = 3, type = random } }");

    assertThat(run.csvFiles().get("worlds.csv"))
        .isEqualTo(
            """
            condition,replicate,world,episode,ants,size_size_ants,size_ants,size_world
            0,0,0,1,5,1,3,2
            """);
  }

  @ParameterizedTest
  @CsvSource({
    "Infinity, Infinity, true",
    "-Infinity, Infinity, false",
    "3, Infinity, false",
    "Infinity, 3, false",
    "'', NaN, true",
    "'', 0, false",
    "0, NaN, false"
  })
  void aValueThatIsNotFiniteMatchesOnlyItself(String cell, double value, boolean same) {
    assertThat(StoredRows.difference(List.of("m"), new double[] {value}, List.of(cell)).isEmpty())
        .isEqualTo(same);
  }

  private static RunListener failingAt(int replicate) {
    return new RunListener() {
      @Override
      public void written(Batch batch, long rows, long statistics) {
        if (batch.job().replicate() == replicate) {
          throw new IllegalStateException("planted");
        }
      }
    };
  }

  private static Rows curve(Runs run, String measure) {
    return run.csv("step-curves.csv").where("population", "idlers").where("measure", measure);
  }

  private static Run resume(Path folder, Experiment experiment) {
    return new Run(experiment, folder, 1).resume(true).checkpointEvery(Duration.ZERO);
  }

  private Experiment pond(String... overrides) {
    return new Folder(root)
        .with("pond.world", Scenarios.POND_WORLD)
        .load(Scenarios.POND, overrides);
  }
}
