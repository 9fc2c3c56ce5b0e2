package umwelt.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import umwelt.agent.QLearning;
import umwelt.agent.RandomActions;
import umwelt.engine.failure.RunEnd;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.scenario.Experiment;
import umwelt.scenario.Passivation;
import umwelt.store.files.RunListener;
import umwelt.testing.Folder;
import umwelt.testing.LivingScenario;
import umwelt.testing.Runs;

/** A world whose agents come and go gives the same bytes however its run goes. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LivingRunsTest {
  @TempDir Path root;

  /** -Dumwelt.worlds=200 runs it at length. */
  static Stream<LivingScenario> worlds() {
    return Stream.concat(
        Stream.of(LivingScenario.FULL),
        LongStream.range(0, Long.getLong("umwelt.worlds", 4)).mapToObj(LivingScenario::random));
  }

  @ParameterizedTest
  @MethodSource("worlds")
  void threadsInterruptionsAndLengtheningChangeNoByte(LivingScenario living) throws IOException {
    Experiment experiment = living.load(root, "record=1", "trace=4", "summary.split=vigour");
    Map<String, String> whole = Runs.run(experiment, root, 1).csvFiles();
    assertThat(whole.get("lives.csv")).contains(",1000000001,");
    assertThat(Runs.run(experiment, root, 3).csvFiles()).isEqualTo(whole);

    Path folder = root.resolve("grown");
    for (int episodes : new int[] {1, 2}) {
      assertThat(
              resume(
                      folder,
                      living.load(
                          root,
                          "record=1",
                          "trace=4",
                          "summary.split=vigour",
                          "episodes=" + episodes))
                  .execute())
          .isEqualTo(new RunEnd.Finished());
    }
    assertThat(resume(folder, experiment).execute()).isEqualTo(new RunEnd.Finished());
    assertThat(new Runs(folder).csvFiles()).isEqualTo(whole);

    Path stopped = root.resolve("stopped");
    // The first batch is one episode, so its checkpoint lies within a job.
    assertThat(resume(stopped, experiment).listen(failingAt(0)).execute())
        .isInstanceOf(RunEnd.Failed.class);
    Run run = resume(stopped, experiment);
    run.interrupt();
    assertThat(run.execute()).isEqualTo(new RunEnd.Interrupted());
    assertThat(resume(stopped, experiment).listen(failingAt(1)).execute())
        .isInstanceOf(RunEnd.Failed.class);
    // As after a kill, the logs then go on past the checkpoint.
    Files.delete(stopped.resolve("checkpoints/latest.checkpoint"));
    assertThat(resume(stopped, experiment).execute()).isEqualTo(new RunEnd.Finished());
    assertThat(new Runs(stopped).csvFiles()).isEqualTo(whole);
  }

  @ParameterizedTest
  @MethodSource("worlds")
  void aWorldsRowsDependNeitherOnOtherWorldsNorOnWhatIsRecorded(LivingScenario living) {
    Experiment few = living.load(root, "parameters.worlds=2", "replicates=1");
    Experiment many = living.load(root, "parameters.worlds=8");
    assertThat(Passivation.applies(few.condition(0))).isFalse();
    assertThat(Passivation.applies(many.condition(0))).isTrue();
    Runs alone = Runs.run(few, root);
    Runs passivated = Runs.run(many, root);
    for (String file : List.of("episodes.csv", "lives.csv", "worlds.csv")) {
      assertThat(
              passivated.csv(file).where("replicate", 0).between("world", 0, 1).records().stream()
                  .map(CSVRecord::toList))
          .isEqualTo(alone.csv(file).records().stream().map(CSVRecord::toList).toList());
    }
    for (String setting : List.of("trace=all", "record=all")) {
      assertThat(
              Runs.run(living.load(root, "parameters.worlds=2", "replicates=1", setting), root)
                  .csvFiles())
          .containsAllEntriesOf(
              only(
                  alone,
                  "episodes.csv",
                  "lives.csv",
                  "worlds.csv",
                  "curves.csv",
                  "quantiles.csv",
                  "summary.csv"));
    }
  }

  @ParameterizedTest
  @MethodSource("worlds")
  void anAgentThatFailsOnceLeavesNoTrace(LivingScenario living) throws IOException {
    assertRecovers(living.load(root, "record=1"), 12);
  }

  @Test
  void norDoesOneThatFailsAfterRowsWereSentAhead() throws IOException {
    Experiment experiment =
        new Folder(root)
            .with(
                "a.world",
                """
            actions: go
            the agent is replaced by a child
            the agent unlinks from drawn(seat over neighbours)
            the agent links to drawn(seat over strangers)
            """)
            .load(
                """
            episodes = 1, steps = 250, populations.a { size = 100, type = random }
            world { type = rules, file = a.world, agents = 100, network = ring }
            """);
    // A run is full at 262,144 numbers, which some 19,000 of these lives make.
    assertRecovers(experiment, 23_000);
  }

  @Test
  void theLibraryGivesEveryRowWithItsLongNumber() {
    LivingScenario.FULL.load(root);
    Path folder = root.resolve("run");
    List<String> given;
    try (Stream<Result> results = Simulation.load(root.resolve("s.conf")).stream(folder)) {
      given =
          results
              .map(
                  row ->
                      row.id()
                          + " "
                          + row.agent()
                          + " "
                          + row.world()
                          + " "
                          + (int) row.measure("living"))
              .toList();
    }
    assertThat(given)
        .contains("1000000001 -1 0 " + new Runs(folder).csv("worlds.csv").texts("living").get(0))
        .isEqualTo(
            new Runs(folder)
                .episodes().records().stream()
                    .map(
                        row ->
                            String.join(
                                " ",
                                row.get("agent"),
                                row.get("agent").length() > 9 ? "-1" : row.get("agent"),
                                row.get("world"),
                                row.get("living")))
                    .toList());
  }

  private void assertRecovers(Experiment experiment, int lesson) throws IOException {
    AtomicInteger lessons = new AtomicInteger();
    Path folder = root.resolve("disturbed");
    Runnable once = () -> RecoveryTest.failIf(lessons.incrementAndGet() == lesson);
    Run run =
        new Run(experiment, folder, 2)
            .fitted(
                agent ->
                    agent instanceof QLearning || agent instanceof RandomActions
                        ? new RecoveryTest.Faulty(agent, once)
                        : agent);

    assertThat(run.execute()).isEqualTo(new RunEnd.Finished());
    assertThat(new RunFolder(folder).status().notes()).anyMatch(note -> note.contains("replaying"));
    assertThat(new Runs(folder).csvFiles()).isEqualTo(Runs.run(experiment, root).csvFiles());
  }

  private static Map<String, String> only(Runs run, String... files) {
    Map<String, String> texts = run.csvFiles();
    texts.keySet().retainAll(List.of(files));
    return texts;
  }

  private static RunListener failingAt(int replicate) {
    return new RunListener() {
      @Override
      public void written(Batch batch, long rows, long statistics) {
        RecoveryTest.failIf(batch.job().replicate() == replicate);
      }
    };
  }

  private static Run resume(Path folder, Experiment experiment) {
    return new Run(experiment, folder, 1).resume(true).checkpointEvery(Duration.ZERO);
  }
}
