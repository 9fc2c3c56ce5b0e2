package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.fitting.data.DataReader;
import umwelt.fitting.data.Recordings;
import umwelt.testing.Folder;
import umwelt.testing.LivingScenario;
import umwelt.testing.Runs;

/** The commands that read a run, on a world whose agents come and go. */
class LivingCommandsTest {
  @TempDir static Path root;
  private static Runs run;

  @BeforeAll
  static void run() {
    run = Runs.run(LivingScenario.FULL.load(root, "record=all"), root);
  }

  @ParameterizedTest
  @ValueSource(strings = {"counters", "learners", "tabular"})
  void aChildIsExplainedByItsNumberAloneAndWithTheWorldsSteps(String population)
      throws IOException {
    CSVRecord life = lives(population).between("born_step", 3, 5).records().get(0);
    Object[] command = {
      "explain", run.folder(), "--agent", life.get("agent"), "--episode", life.get("born_episode")
    };

    assertThat(Invocation.of(command).out())
        .contains(
            "matches its row",
            "one of the %s, a child of agent %s, born at step %s"
                .formatted(population, life.get("parent"), life.get("born_step")),
            "\nStep " + life.get("born_step") + "\n")
        .doesNotContain("Step 1\n", "Step 2\n");
    JsonNode json =
        new ObjectMapper()
            .readTree(
                Invocation.of(Stream.concat(Stream.of(command), Stream.of("--json")).toArray())
                    .out());
    Runs.Rows steps =
        run.csv("steps.csv")
            .where("replicate", 0)
            .where("agent", life.get("agent"))
            .where("episode", life.get("born_episode"));
    assertThat(json.get("first_step").asText()).isEqualTo(life.get("born_step"));
    assertThat(json.get("steps").size()).isEqualTo(steps.size());
    if (population.equals("learners")) {
      assertThat(json.at("/steps/0/surprise").asDouble())
          .isCloseTo(Double.parseDouble(steps.texts("surprise").get(0)), within(1e-9));
    }
  }

  @Test
  void theDeadAreExplainedUpToTheirDeath() {
    CSVRecord life =
        lives("learners").where("parent", "").where("died_episode", 1).records().stream()
            .filter(row -> !row.get("died_step").equals("7"))
            .findFirst()
            .orElseThrow();

    assertThat(explain("learners", life.get("agent"), 1).out())
        .contains("matches its row", "It has died by step " + life.get("died_step"));
    assertThat(explain("learners", life.get("agent"), 2).err())
        .contains("of learners died in episode 1, so it has no episode 2");
  }

  @Test
  void aWrongNumberOrEpisodeIsNamed() {
    String child = lives("learners").where("born_episode", 3).texts("agent").get(0);

    assertThat(explain("", child, 2).err())
        .contains("of learners was born in episode 3, so it has no episode 2");
    assertThat(explain("tabular", child, 3).err()).contains("is one of learners, not of tabular");
    assertThat(explain("", "1000099999", 1).err())
        .contains("no agent of this condition and replicate had that number");
    assertThat(explain("tabular", "99000000001", 1).err())
        .contains("no agent of this condition and replicate had that number");
    assertThat(explain("tabular", "6", 1).err())
        .contains("go from 0 to 5, and children have numbers such as 1000000001");
  }

  @Test
  void exportGivesTheCountsOfSurvivors(@TempDir Path own) throws IOException {
    // Each step adds 1 to the counts of the sign, which begin with 4 in all.
    Runs heirless =
        Runs.run(
            new LivingScenario(
                    LivingScenario.FULL
                        .world()
                        .replaceAll("the child keeps the counts|between episodes.*", ""),
                    LivingScenario.FULL.scenario())
                .load(
                    own,
                    "record=all",
                    "replicates=1",
                    "populations.learners.messages.send=nothing"),
            own);
    Runs.Rows learners = heirless.csv("lives.csv").where("population", "learners");
    List<String> survivors = learners.where("died_episode", "").texts("agent");
    Runs.Rows steps = heirless.csv("steps.csv").where("population", "learners");
    ToDoubleFunction<String> seen =
        agent ->
            steps.where("agent", agent).size()
                - steps.where("agent", agent).where("sign", "").size();
    String child = survivors.get(survivors.size() - 1);

    assertThat(child).hasSize(10);
    assertThat(counts(Invocation.of("export", heirless.folder(), "--agent", child)))
        .isCloseTo(4 + seen.applyAsDouble(child), within(1e-6));
    assertThat(counts(Invocation.of("export", heirless.folder(), "--population", "learners")))
        .isCloseTo(4 + survivors.stream().mapToDouble(seen).average().orElseThrow(), within(1e-6));
    assertThat(
            Invocation.of(
                    "export",
                    heirless.folder(),
                    "--population",
                    "learners",
                    "--agent",
                    learners.texts("agent").get(0))
                .err())
        .contains("the counts of the dead are not kept");
  }

  @Test
  void aRunThatDiesOutIsSummedUpAndReported(@TempDir Path own) {
    LivingScenario.FULL.load(own);
    Path folder = own.resolve("run");
    Invocation ran =
        Invocation.of(
            own.resolve("s.conf"),
            "--out",
            folder,
            "--set",
            "parameters.deaths=0.9",
            "--set",
            "record=1",
            "--set",
            "summary.split=vigour");

    assertThat(ran.out())
        .contains("Mean wealth over all who lived", "Finished 8 episodes")
        .containsOnlyOnce("living")
        .contains("counters and 2 others");
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("\"omissions\":[]", "\"playback\":{\"whole\":true", "\"living\":true");
    assertThat(Invocation.of("export", folder, "--population", "learners").err())
        .contains("learners had died out");
    assertThat(Invocation.of("plot", folder, "--out", own.resolve("a.svg")).exitCode()).isZero();
  }

  @Test
  void aSampleHoldsNoChildButEachCanBeExplained(@TempDir Path own) {
    Runs sample = Runs.run(LivingScenario.FULL.load(own, "written-agents=100"), own);
    String child = lives("tabular").where("born_episode", 2).texts("agent").get(0);

    assertThat(sample.episodes().size()).isEqualTo(run.episodes().between("agent", 0, 8).size());
    assertThat(sample.csvFiles().get("curves.csv")).isEqualTo(run.csvFiles().get("curves.csv"));
    assertThat(Invocation.of("explain", sample.folder(), "--agent", child, "--episode", 2).out())
        .contains("no rows in episodes.csv to check it against", "one of the tabular");
  }

  @Test
  void oneEpisodeIsDrawnByStep(@TempDir Path own) {
    LivingScenario.FULL.load(own);

    assertThat(
            Invocation.of(own.resolve("s.conf"), "--out", own.resolve("run"), "--set", "episodes=1")
                .out())
        .contains("Mean living over worlds", "● counters and 2 others")
        .containsPattern("1 +step +7")
        .doesNotContain("○");
  }

  @Test
  void aFigureSaysWhatItsMeansAreOver() {
    for (String measure : List.of("living", "wealth")) {
      Invocation.of(
          "plot", run.folder(), "--measure", measure, "--out", root.resolve(measure + ".svg"));
    }

    assertThat(root.resolve("living.svg"))
        .content()
        .contains("mean over worlds")
        .doesNotContain("learners");
    assertThat(root.resolve("wealth.svg"))
        .content()
        .contains("mean over all who lived", "learners");
  }

  @Test
  void checkTellsOfTheSpaceTheLimitAndWhatChanges() {
    assertThat(Invocation.of("check", root.resolve("s.conf")).out())
        .contains(
            "a grid of 5 × 5 that wraps, with chebyshev distance and room for 2 agents on a cell",
            "30 agents in a world",
            "lives.csv will list them",
            "link-changes.csv will say how",
            "Each birth adds");
    assertThat(
            Invocation.of("check", root.resolve("living.world"), "--set", "parameters.deaths=0.1")
                .out())
        .contains("is a valid world", "was tried on a grid of 20 × 20");
    new Folder(root)
        .with("flock.world", "actions: go\nx changes by 0.5\nmeasure near: count(others within 2)")
        .with("wrong.world", "actions: go\ncell number grass\ngrass becomes gras");
    assertThat(Invocation.of("check", root.resolve("flock.world")).out())
        .contains("was tried on a plane");
    assertThat(Invocation.of("check", root.resolve("wrong.world")).err())
        .contains("wrong.world:3", "gras");
  }

  @Test
  void aFitSaysWhatItCannotKnowOfChildren() throws IOException {
    List<String> warnings = new ArrayList<>();
    Recordings data =
        new DataReader(LivingScenario.FULL.load(root, "record=all"), warnings::add)
            .read(run.folder());

    assertThat(data.participants()).hasSize(run.csv("lives.csv").size());
    assertThat(warnings).anyMatch(warning -> warning.contains("a fit takes each as new at step 1"));
  }

  @Test
  void aRecoveryIsRefusedBeforeItRuns() {
    assertThat(
            Invocation.of("recover", root.resolve("s.conf"), "--out", root.resolve("recovery"))
                .err())
        .contains("a recovery needs the same participants throughout");
  }

  private static double counts(Invocation exported) throws IOException {
    double sum = 0;
    for (JsonNode outcome : new ObjectMapper().readTree(exported.out()).at("/pA/0")) {
      for (JsonNode count : outcome) {
        sum += count.asDouble();
      }
    }
    return sum;
  }

  private static Runs.Rows lives(String population) {
    return run.csv("lives.csv").where("replicate", 0).where("population", population);
  }

  private static Invocation explain(String population, String agent, int episode) {
    return Invocation.of(
        "explain",
        run.folder(),
        "--population=" + population,
        "--agent",
        agent,
        "--episode",
        episode);
  }
}
