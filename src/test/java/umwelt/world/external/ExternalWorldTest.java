package umwelt.world.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.engine.failure.RunEnd;
import umwelt.formats.ModelFiles;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;
import umwelt.simulation.Run;
import umwelt.testing.Runs;
import umwelt.world.Seating;
import umwelt.world.World;

class ExternalWorldTest {
  private static final String SCENARIO =
      "episodes = 3, steps = 6, trace = all, world.type = external, populations.a.size = 40\n";

  @TempDir Path folder;
  private ExternalKind kind;

  @BeforeEach
  void prepare() {
    List<String> command = new ArrayList<>(MockWorld.java(MockWorld.class));
    command.add(folder.resolve("log").toString());
    kind =
        new ExternalKind(
            command, Duration.ofSeconds(60), text -> ModelFiles.read("m.json", text, note -> {}));
  }

  /** Spares each test the wait that a process gets to end by itself. */
  @AfterEach
  void end() throws IOException {
    ProcessHandle.of(Long.parseLong(log().get(0))).ifPresent(ProcessHandle::destroyForcibly);
    kind.close();
  }

  @Test
  void givesTheSameBytesOnAnyNumberOfThreads() throws IOException {
    Path one = finished("", 1);
    Path four = finished("", 4);
    for (String file : List.of("episodes.csv", "steps.csv", "curves.csv")) {
      assertThat(four.resolve(file)).hasSameBinaryContentAs(one.resolve(file));
    }
    assertThat(column(one, "reward")).contains(0.0, 1.0, 2.0);
    assertThat(column(finished("seed = 2", 2), "reward")).isNotEqualTo(column(one, "reward"));
  }

  @Test
  void endsEachAgentsEpisodeWhenTheProcessSays() throws IOException {
    Path run = finished("world { agents = 2, options.seats = 2 }", 2);
    assertThat(column(run, "length")).startsWith(2.0, 3.0, 2.0, 3.0);
    assertThat(log()).anyMatch(line -> line.contains("\"actions\":[null,"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type = random",
        "type = q-learning",
        "planning.type = policies",
        "planning.type = backward",
        "planning.information-gain = trajectory"
      })
  void takesOnlyTheActionsThatTheProcessAllows(String agents) throws IOException {
    Runs.Rows steps =
        new Runs(finished("world.options.seat.allowed = [1], populations.a." + agents, 2))
            .csv("steps.csv")
            .where("step", 1);
    assertThat(steps.texts("action")).containsOnly("tails");
    assertThat(steps.numbers("p_heads")).containsOnly(0);
  }

  @Test
  void sendsAnOptionThatIsNullUnlessSetTakesItAway() throws IOException {
    Experiment.parse(
        SCENARIO + "world.options { a = null, b = 1, c = 2 }",
        folder,
        List.of("world.options.b=null", "world.options.d=null", "world.options={c = null}"),
        List.of(kind));
    assertThat(log().get(1)).contains("{\"a\":null,\"c\":null,\"d\":null}");
  }

  @Test
  void describesEachSetOfOptionsOnce() throws IOException {
    Path run =
        finished(
            """
            populations.a.size = 1
            world.changes = [ { episode = 3, options.bonus = 9 } ]
            sweep.world.options.bonus = [1, 2, 3, 4, 5, 6]
            """,
            2);
    assertThat(column(run, "bonus")).startsWith(1.0, 1.0, 9.0, 2.0, 2.0, 9.0).endsWith(6.0, 9.0);
    assertThat(log()).filteredOn(line -> line.contains("describe")).hasSize(7);
  }

  @Test
  void sendsOptionsWithTheirTypes() throws IOException {
    load("world.options { a = 1, b = [0.5, true, x], c.d = \"4x4\", e = \"007\" }");
    assertThat(log().get(1))
        .contains("{\"a\":1,\"b\":[0.5,true,\"x\"],\"c\":{\"d\":\"4x4\"},\"e\":\"007\"}");
  }

  @Test
  void putsWaitingWorldsIntoOneLine() throws IOException {
    ExternalWorld world = (ExternalWorld) world("");
    List<CompletionStage<Void>> answers = new ArrayList<>();
    // Holding the channel stands for a busy process.
    synchronized (world.batcher().channel()) {
      for (int i = 0; i < 50; i++) {
        answers.add(
            world.begin(Seating.of(List.of("a")), new SplittableRandom(i)).pending().orElseThrow());
      }
    }
    answers.forEach(answer -> answer.toCompletableFuture().join());
    assertThat(log()).filteredOn(line -> line.contains("\"step\"")).hasSizeBetween(1, 2);
  }

  @Test
  void usesWorldNumbersAgain() throws IOException {
    finished("populations.a.size = 1", 1);
    for (String line : log().subList(2, log().size())) {
      JsonNode worlds = new ObjectMapper().readTree(line).get("worlds");
      assertThat(worlds.findValuesAsText("world")).containsExactly("0");
    }
  }

  @Test
  void withoutAModelTakesTheObservationAsTheState() {
    World world =
        world(
            "world.options.describe.modalities = "
                + "[ { name = x, outcomes = [a, b] }, { name = y, outcomes = 3 } ]");
    assertThat(world.model().structure().factors().get(0).label(5)).isEqualTo("b+2");
    assertThat(world.model().table(0).get(1, 5)).isEqualTo(1);
    assertThat(world.model().table(1).get(2, 5)).isEqualTo(1);
    assertThat(world.model().learnedSlots()).containsExactly(world.model().structure().slotB(0));
    assertThat(world.approximateTables()).containsExactly("A[x]", "A[y]", "B[state]", "D[state]");
    assertThat(world.isReplayable()).isFalse();
  }

  @Test
  void takesTheModelThatTheProcessGives() {
    World world =
        world(
            "world.options.describe.model { A = [[[0.9, 0.2], [0.1, 0.8]]],"
                + " B = [[[[1, 0], [0, 1]], [[0, 1], [1, 0]]]] }");
    assertThat(world.model().table(0).get(0, 1)).isEqualTo(0.2);
    assertThat(world.approximateTables()).isEmpty();
  }

  @Test
  void refusesWorldsThatAreNotFull() throws IOException {
    assertThatThrownBy(() -> load("world.options.seats = 3"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("world.agents: must be 3");
    assertThat(failure("world { agents = 3, options.seats = 3 }"))
        .contains("seats 3 agents, but this world has 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          protocol = 2               | "protocol" must be 1
          actions = 0                | "actions" must be labels, or a number
          measures = [surprise]      | "surprise" needs a name of its own
          model { A = [[[1]]], B = [[[[1]]]] } | its modalities have [2] outcomes
          modalities = [ { name = a, outcomes = 999 }, { name = b, outcomes = 999 } ] | Give it a model
          """)
  void refusesAnUnfitDescription(String change, String message) {
    assertThatThrownBy(() -> load("world.options.describe { " + change + " }"))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fault = die              | ended with exit code 3
          fault = mute             | closed its standard output
          fault = print            | but got loading...
          step.error = "no luck"   | failed: no luck
          step.id = 1              | an object with "id": 2
          step.worlds = []         | "worlds", a list of
          seat.observation = [2]   | from 0 to 1 for coin, but got 2
          seat.observation = [0.5] | from 0 to 1 for coin, but got 0.5
          seat.observation = 0     | "observation", a list of 1
          seat.reward = much       | for "reward", but got "much"
          seat.over = 1            | true or false for "over"
          seat.truncated = 1       | true or false for "truncated"
      seat.allowed = [2]       | for "allowed" a list of actions, each from 0 to 1
      seat.measures.other = 1  | only the measures [bonus]
          """)
  void failsTheRunAndEndsTheProcess(String option, String message) throws IOException {
    assertThat(failure("world.options." + option)).contains("the world's process", message);
    assertThat(ProcessHandle.of(Long.parseLong(log().get(0)))).isEmpty();
  }

  private Experiment load(String more) {
    return Experiment.parse(SCENARIO + more, folder, List.of(), List.of(kind));
  }

  private World world(String more) {
    return load(more).condition(0).schedule().first();
  }

  private Path finished(String more, int threads) throws IOException {
    Path run = folder.resolve("run" + threads);
    assertThat(new Run(load(more), run, threads).execute()).isInstanceOf(RunEnd.Finished.class);
    return run;
  }

  private String failure(String more) throws IOException {
    RunEnd ending = new Run(load(more), folder.resolve("run"), 2).execute();
    assertThat(ending).isInstanceOf(RunEnd.Failed.class);
    return ((RunEnd.Failed) ending).cause();
  }

  private List<String> log() throws IOException {
    return Files.readAllLines(folder.resolve("log"));
  }

  private static List<Double> column(Path run, String name) throws IOException {
    List<String> lines = Files.readAllLines(run.resolve("episodes.csv"));
    int index = List.of(lines.get(0).split(",", -1)).indexOf(name);
    return lines.stream().skip(1).map(line -> Double.valueOf(line.split(",", -1)[index])).toList();
  }
}
