package umwelt.world;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.agent.Explanation;
import umwelt.formats.ModelFiles;
import umwelt.formats.json.ModelJsonWriter;
import umwelt.model.Endings;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.results.rows.Job;
import umwelt.scenario.Experiment;
import umwelt.simulation.Run;
import umwelt.store.LearnedCounts;
import umwelt.store.Replay;
import umwelt.store.StoredRun;
import umwelt.testing.Runs;

/** A world written in Java, whose episodes end early. */
class EpisodeEndTest {
  private static final String LEARNERS =
      "episodes = 60, steps = 9, world.type = corridor\n"
          + "populations.a { size = 4, preferences.reward.reward = 4, planning { action = best, precision = 4 }, learning.B.place { prior = flat, strength = 0.05 } }";

  @TempDir Path folder;

  /** A hole, the start, two floors and a goal. It keeps the array of actions that it was given. */
  private record Corridor(boolean truncates) implements WorldKind, World {
    private static final int GOAL = 4;

    @Override
    public String type() {
      return "corridor";
    }

    @Override
    public World configure(Settings settings) {
      return this;
    }

    @Override
    public List<String> measures() {
      return List.of("reward", "first_action");
    }

    @Override
    public GenerativeModel model() {
      Variable place = Variable.numbered("place", GOAL + 1);
      return GenerativeModel.builder()
          .factor(place)
          .initial("place", 0, 1, 0, 0, 0)
          .transition(
              "place",
              List.of("place"),
              List.of("left", "right"),
              (given, next) ->
                  next.add(Math.max(0, Math.min(GOAL, given[0] + 2 * given[1] - 1)), 1))
          .modality(place, List.of("place"), (given, seen) -> seen.add(given[0], 1))
          .modality(
              Variable.of("reward", "none", "reward"),
              List.of("place"),
              (given, seen) -> seen.add(given[0] / GOAL, 1))
          .build();
    }

    @Override
    public Episode begin(Seating seating, RandomGenerator random) {
      return new Episode() {
        private final List<int[]> kept = new ArrayList<>();
        private int place = 1;

        @Override
        public double observe(int seat, int[] outcomes) {
          outcomes[0] = place;
          outcomes[1] = place / GOAL;
          return outcomes[1];
        }

        @Override
        public void act(int[] actions) {
          kept.add(actions);
          place += 2 * actions[0] - 1;
        }

        @Override
        public void measure(int seat, double[] measures) {
          measures[0] = place == GOAL ? 1 : 0;
          measures[1] = kept.get(0)[0];
        }

        @Override
        public boolean isOver(int seat) {
          return place == 0 || place == GOAL;
        }

        @Override
        public boolean isTruncated(int seat) {
          return truncates;
        }
      };
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"policies", "sophisticated", "backward"})
  void aLearnerStopsRunningForTheHole(String search) throws IOException {
    Runs.Rows late =
        run(false, "populations.a.planning.type=" + search).episodes().between("episode", 41, 60);
    assertThat(late.mean("reward")).isGreaterThan(0.9);
  }

  @Test
  void butATruncatedStateStaysWorthExploring() throws IOException {
    Runs.Rows late =
        run(true, "populations.a.preferences=null", "populations.a.planning.type=backward")
            .episodes()
            .between("episode", 41, 60);
    assertThat(late.mean("reward")).isLessThan(0.1);
  }

  @Test
  void whatWasLearnedOfEndingsIsResumedExplainedAndExported() throws IOException {
    Experiment whole = experiment(false);
    Path grown = Runs.run(experiment(false, "episodes=20"), folder).folder();
    new Run(whole, grown, 1).resume(true).execute();
    assertThat(new Runs(grown).csvFiles()).isEqualTo(Runs.run(whole, folder).csvFiles());

    StoredRun stored = StoredRun.open(grown, List.of(new Corridor(false)), warning -> {});
    StoredRun.Subjects subjects = stored.subjects(Job.FIRST, "a");
    Explanation explanation = Replay.of(stored, subjects, 0, 60).explanation().orElseThrow();
    assertThat(explanation.decisions()).hasSameSizeAs(explanation.actions());

    StringWriter json = new StringWriter();
    ModelJsonWriter.write(new LearnedCounts(stored, subjects).mean(), json);
    Endings endings = ModelFiles.read("m.json", json.toString(), note -> {}).task().endings();
    assertThat(IntStream.range(0, 5).mapToDouble(place -> endings.probability(place, 1)).toArray())
        .containsExactly(1, 0, 0, 0, 1);
  }

  @Test
  void theEngineLeavesTheWorldsArrayOfActionsAlone() throws IOException {
    assertThat(
            run(false, "episodes=1", "populations.a.planning.habits.left=0")
                .episodes()
                .numbers("first_action"))
        .containsOnly(1);
  }

  private Runs run(boolean truncates, String... overrides) {
    return Runs.run(experiment(truncates, overrides), folder);
  }

  private Experiment experiment(boolean truncates, String... overrides) {
    return Experiment.parse(LEARNERS, folder, List.of(overrides), List.of(new Corridor(truncates)));
  }
}
