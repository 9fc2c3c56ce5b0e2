package umwelt.scenario.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;
import umwelt.world.Play;
import umwelt.world.Seating;

class WorldAssignmentTest {
  @Test
  void populationsAreKeptApartAndALeftoverIsNoted() {
    Experiment experiment = maze("agents = 3");
    assertThat(worlds(experiment)).containsExactly("a0 a1 a2", "a3", "b4 b5", "c6 c7");
    assertThat(experiment.notes())
        .containsExactly(
            "the agents of a do not divide evenly: 1 of their 2 worlds is full, with 3 agents, and the last holds 1");
  }

  @Test
  void groupsHoldSoManyOfEach() {
    Experiment experiment = maze("agents = [{ c = 1, a = 2 }, { b = 2 }]");
    assertThat(worlds(experiment)).containsExactly("a0 a1 c6", "a2 a3 c7", "b4 b5");
    assertThat(experiment.notes()).isEmpty();
  }

  @Test
  void aPopulationThatRunsOutLeavesItsSeatsEmpty() {
    Experiment experiment = maze("agents { a = 1, b = 1, c = 2 }");
    assertThat(worlds(experiment)).containsExactly("a0 b4 c6 c7", "a1 b5", "a2", "a3");
    assertThat(experiment.notes())
        .singleElement()
        .asString()
        .contains("a and b and c do not divide evenly");
  }

  @Test
  void anAgentLeftAloneByKeepingApartIsNoted() {
    assertThat(maze("agents = 2", "populations.b.size=1").notes())
        .singleElement()
        .asString()
        .contains("the one agent of b is alone");
  }

  @Test
  void redealingChangesPartnersButKeepsEachWorldsMix(@TempDir Path folder) {
    Experiment experiment = maze("agents { a = 2, b = 1, c = 1 }, redeal = true", "episodes=400");
    Runs run = Runs.run(experiment, folder, 1);
    Rows rows = run.episodes();
    for (int episode = 1; episode <= 10; episode++) {
      assertThat(rows.where("episode", episode).where("world", 0).texts("population"))
          .containsExactly("a", "a", "b", "c");
    }
    double[] first = rows.where("population", "a").where("agent", 0).numbers("world");
    double[] other = rows.where("population", "b").where("agent", 0).numbers("world");
    Play.assertFrequency(
        "together",
        (int) IntStream.range(0, 400).filter(e -> first[e] == other[e]).count(),
        400,
        0.5);
    assertThat(Runs.run(experiment, folder, 4).csvFiles()).isEqualTo(run.csvFiles());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      agents { a = 1, b = 1 }                        | world.agents: say how many of c
      agents { a = 1, b = 1, cc = 1 }                | world.agents.cc: "cc" is not a population. Did you mean c?
      agents = [{ a = 1, b = 1 }, { b = 1, c = 1 }]  | world.agents[1].b: a population can be in only one group
      agents = 0                                     | world.agents: must lie between 1 and
      """)
  void namesTheFault(String keys, String message) {
    assertThatThrownBy(() -> maze(keys)).hasMessageStartingWith("scenario:1: " + message);
  }

  private static Experiment maze(String keys, String... overrides) {
    return Runs.parse(
        "world { type = t-maze, "
            + keys
            + " }, steps = 2, populations { a.size = 4, b.size = 2, c.size = 2 }",
        overrides);
  }

  /** Each world's seats, as the population and the number in the row of all agents. */
  private static List<String> worlds(Experiment experiment) {
    WorldAssignment assignment = experiment.condition(0).assignment();
    List<String> worlds = new ArrayList<>();
    for (int world = 0; world < assignment.worlds(); world++) {
      int[] seats = assignment.seats(world);
      Seating seating = assignment.seating(world);
      assertThat(Arrays.stream(seats).map(assignment::worldOf).toArray())
          .hasSize(seating.agents())
          .containsOnly(world);
      worlds.add(
          IntStream.range(0, seats.length)
              .mapToObj(seat -> seating.population(seat) + seats[seat])
              .collect(Collectors.joining(" ")));
    }
    return worlds;
  }
}
