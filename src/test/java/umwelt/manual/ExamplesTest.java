package umwelt.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.agent.Agent;
import umwelt.agent.AgentDesign;
import umwelt.fitting.Fitting;
import umwelt.fitting.summary.FitResults;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Variable;
import umwelt.simulation.Result;
import umwelt.simulation.Simulation;
import umwelt.testing.Runs;

/** The examples of docs/library.md. */
class ExamplesTest {
  @TempDir Path folder;

  @Test
  void anAgentWithoutAkka() {
    Variable lamp = Variable.of("lamp", "off", "on");
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(lamp)
            .modality(lamp, List.of("lamp"), (given, seen) -> seen.add(given[0], 1))
            .transition("lamp", List.of(), lamp.values(), (given, next) -> next.add(given[0], 1))
            .build()
            .prefer("lamp", new double[] {0, 3})
            .learnD("lamp", Prior.flat(1));
    Agent agent = AgentDesign.builder(model, 2).precision(4).build().newAgent();
    agent.observe(0);
    int action = agent.act(new SplittableRandom(1));
    agent.observe(action);
    agent.learn();

    assertThat(model.actions().get(action)).isEqualTo("on");
    assertThat(agent.model().probabilities("D[lamp]")).containsExactly(2 / 3.0, 1 / 3.0);
    assertThatThrownBy(() -> model.probabilities("B[lamp]", 2))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void aSimulationWithAStreamOfResults() {
    double success;
    Simulation simulation =
        Simulation.load(Path.of("scenarios/t-maze-cue-meaning.conf")).set("episodes", 5);
    try (Stream<Result> results = simulation.stream(folder)) {
      success = results.mapToDouble(row -> row.measure("success")).average().orElseThrow();
    }

    assertThat(success).isEqualTo(new Runs(folder).episodes().mean("success"));
  }

  @Test
  void aStreamClosedEarlyLeavesARunThatCanBeResumed() throws IOException {
    Simulation simulation =
        Simulation.parse("episodes = 300, steps = 3, world.type = t-maze, populations.p.size = 50");
    try (Stream<Result> results = simulation.stream(folder)) {
      assertThat(results.skip(52).findFirst().map(row -> List.of(row.episode(), row.agent())))
          .contains(List.of(2, 2));
    }

    simulation.resume().run(folder);

    assertThat(new Runs(folder).episodes().size()).isEqualTo(15_000);
  }

  @Test
  void aFit() throws IOException {
    FitResults results =
        Fitting.load(Path.of("scenarios/bandit-fit.conf"))
            .fit(Path.of("scenarios/bandit-choices.csv"), folder);
    FitResults.ModelShare forgetting = results.comparison().get(0);

    assertThat(forgetting.population()).isEqualTo("forgetting");
    assertThat(forgetting.protectedExceedance()).isGreaterThan(0.5);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void aWorldOfOnesOwn() throws IOException {
    Simulation.parse(
            """
            steps = 11, world { type = coin, bias = 0.9 }
            populations.gamblers { size = 100, preferences.result { win = 4, loss = -4 } }
            """)
        .world(new CoinWorld())
        .run(folder);

    assertThat(new Runs(folder).episodes().mean("reward")).isBetween(7.0, 8.7);
  }

  @Test
  void theManualShowsThisVeryCode() throws IOException {
    Path here = Path.of("src/test/java/umwelt/manual");
    String code =
        squeezed(
            Files.readString(here.resolve("ExamplesTest.java"))
                + Files.readString(here.resolve("CoinWorld.java")));

    assertThat(
            Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/library.md")))
                .results())
        .hasSize(5)
        .allSatisfy(example -> assertThat(code).contains(squeezed(example.group(1))));
  }

  private static String squeezed(String text) {
    return text.replaceAll("\\s+", "");
  }
}
