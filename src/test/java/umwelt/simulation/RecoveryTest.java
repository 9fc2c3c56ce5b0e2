package umwelt.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Experience;
import umwelt.agent.QLearning;
import umwelt.agent.SimulatedAgent;
import umwelt.engine.failure.RunEnd;
import umwelt.model.GenerativeModel;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.scenario.Experiment;
import umwelt.store.files.RunListener;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;
import umwelt.world.Episode;
import umwelt.world.Layout;
import umwelt.world.Seating;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;
import umwelt.world.tmaze.TMazeKind;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RecoveryTest {
  private static final String MAZE =
      "episodes = 20, steps = 3, world.type = t-maze, populations.p.size = 30";

  @TempDir Path scratch;

  @Test
  void anAgentThatFailsOnceIsReplayedWithoutATrace() throws IOException {
    AtomicInteger episodes = new AtomicInteger();
    Runnable once = () -> failIf(episodes.incrementAndGet() == 45);
    Run run = new Run(Runs.parse(Scenarios.MIXED), folder(), 2).checkpointEvery(Duration.ZERO);

    RunEnd ending =
        run.fitted(agent -> agent instanceof QLearning ? new Faulty(agent, once) : agent).execute();

    assertThat(ending).isEqualTo(new RunEnd.Finished());
    assertThat(new RunFolder(folder()).status().notes())
        .anyMatch(note -> note.contains("replaying"));
    assertThat(new Runs(folder()).csvFiles()).isEqualTo(undisturbed(Scenarios.MIXED));
  }

  @Test
  void anAgentThatFailsAgainEndsTheRunAndLeavesItResumable() throws IOException {
    Run run =
        new Run(Runs.parse(MAZE + ", populations.q { size = 1, type = q-learning }"), folder(), 2)
            .fitted(
                agent -> {
                  AtomicInteger episodes = new AtomicInteger();
                  Runnable seventh = () -> failIf(episodes.incrementAndGet() == 7);
                  return agent instanceof QLearning ? new Faulty(agent, seventh) : agent;
                });

    assertThat(((RunEnd.Failed) run.execute()).cause())
        .contains("agent 0 of population q failed in episode 7", "planted");
    assertThat(new RunFolder(folder()).status().status()).isEqualTo("failed");
    assertResumes(MAZE + ", populations.q { size = 1, type = q-learning }");
  }

  @Test
  void aWorldThatFailsOnceIsReplayedWithoutATrace() throws IOException {
    AtomicInteger begun = new AtomicInteger();

    RunEnd ending =
        new Run(mazeThat(() -> failIf(begun.incrementAndGet() == 333)), folder(), 2).execute();

    assertThat(ending).isEqualTo(new RunEnd.Finished());
    assertThat(begun.get()).isGreaterThan(20 * 30);
    assertThat(new Runs(folder()).csvFiles()).isEqualTo(undisturbed(MAZE));
  }

  @Test
  void evenAnErrorInAWorldEndsTheRunCleanly() throws IOException {
    Runnable overflow =
        () -> {
          throw new StackOverflowError();
        };

    assertThat(((RunEnd.Failed) new Run(mazeThat(overflow), folder(), 2).execute()).cause())
        .matches("world \\d+ failed in episode 1: java.lang.StackOverflowError.*");
    assertResumes(MAZE);
  }

  @Test
  void aSlowWriterLosesNoRow() throws IOException {
    RunListener slow =
        new RunListener() {
          @Override
          public void written(Batch batch, long rows, long statistics) {
            LockSupport.parkNanos(Duration.ofMillis(40).toNanos());
          }
        };
    String many = MAZE + ", replicates = 25";

    assertThat(new Run(Runs.parse(many), folder(), 2).listen(slow).execute())
        .isEqualTo(new RunEnd.Finished());
    assertThat(new Runs(folder()).csvFiles()).isEqualTo(undisturbed(many));
  }

  private void assertResumes(String scenario) throws IOException {
    assertThat(new Run(Runs.parse(scenario), folder(), 1).resume(true).execute())
        .isEqualTo(new RunEnd.Finished());
    assertThat(new Runs(folder()).csvFiles()).isEqualTo(undisturbed(scenario));
  }

  private Map<String, String> undisturbed(String scenario) {
    return Runs.run(Runs.parse(scenario), scratch).csvFiles();
  }

  private Path folder() {
    return scratch.resolve("disturbed");
  }

  static void failIf(boolean now) {
    if (now) {
      throw new IllegalStateException("planted");
    }
  }

  private static Experiment mazeThat(Runnable atEachBeginning) {
    WorldKind kind =
        new WorldKind() {
          @Override
          public String type() {
            return "t-maze";
          }

          @Override
          public World configure(Settings settings) {
            return new FaultyWorld(new TMazeKind().configure(settings), atEachBeginning);
          }
        };
    return Experiment.parse(MAZE, Path.of(""), List.of(), List.of(kind));
  }

  private record FaultyWorld(World real, Runnable fault) implements World {
    @Override
    public GenerativeModel model() {
      return real.model();
    }

    @Override
    public List<String> measures() {
      return real.measures();
    }

    @Override
    public Optional<Layout> layout() {
      return real.layout();
    }

    @Override
    public Episode begin(Seating seating, RandomGenerator random) {
      fault.run();
      return real.begin(seating, random);
    }
  }

  record Faulty(SimulatedAgent real, Runnable fault) implements SimulatedAgent {
    @Override
    public void observe(int[] outcomes, double reward) {
      real.observe(outcomes, reward);
    }

    @Override
    public int act(RandomGenerator random) {
      return real.act(random);
    }

    @Override
    public Experience learn(EpisodeEnd end) {
      fault.run();
      return real.learn(end);
    }

    @Override
    public void allow(boolean[] mask) {
      real.allow(mask);
    }

    @Override
    public double discount() {
      return real.discount();
    }

    @Override
    public double[] actionProbabilities() {
      return real.actionProbabilities();
    }

    @Override
    public void save(DataOutput out) throws IOException {
      real.save(out);
    }

    @Override
    public void load(DataInput in) throws IOException {
      real.load(in);
    }
  }
}
