package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.cli.Invocation;
import umwelt.model.GenerativeModel;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.RandomStreams;
import umwelt.testing.Folder;

/** Levels, and inferring them, against a calculation that uses none of the product's code. */
class TheoryOfMindTest {
  private static final double PRECISION = 2;

  /** A game of chicken. Swerving pays 1, and going on pays 4 if the other swerves and −3 if not. */
  private static final String MODEL =
      """
      factor level: 0, 1, 2
      factor mine: swerve, on
      factor theirs: swerve, on
      actions: swerve, on
      theirs becomes the action at level level
      mine becomes the action
      modality theirs: swerve, on
      theirs shows the theirs
      unobserved modality payoff: -3, 1, 4
      payoff is if(mine is swerve, 1, if(theirs is swerve, 4, -3))
      prefer payoff by payoff / 4
      """;

  @TempDir Path root;

  @Test
  void anAgentInfersTheOthersLevelFromItsPlay() throws IOException {
    List<String> seen = List.of("on", "on", "swerve", "on", "swerve", "swerve");
    Folder folder =
        new Folder(root)
            .with("a.model", MODEL)
            .with(
                "a.world",
                "actions: swerve, on\nmodality theirs: swerve, on\ntheirs is action of partner")
            .with(
                "h.json",
                "{observations: ["
                    + seen.stream()
                        .map(label -> "['" + label + "']")
                        .collect(Collectors.joining(","))
                    + "], actions: [0, 1, 1, 0, 1]}");
    folder.load(
        "steps = 9, world { type = rules, file = a.world, agents = 2 }, populations.a { size = 2, model = a.model, planning { horizon = 1, precision = 2 } }");
    JsonNode steps =
        RunFolder.json()
            .readTree(
                Invocation.of(
                        "explain",
                        root.resolve("s.conf"),
                        "--history",
                        root.resolve("h.json"),
                        "--json")
                    .out())
            .get("steps");

    double[] goesOn = new double[3];
    for (int level = 0; level < 3; level++) {
      goesOn[level] = answer(level == 0 ? 0.5 : goesOn[level - 1]);
    }
    double[] belief = {1 / 3.0, 1 / 3.0, 1 / 3.0};
    for (int step = 1; step < seen.size(); step++) {
      boolean on = seen.get(step).equals("on");
      Arrays.setAll(belief, level -> belief[level] * (on ? goesOn[level] : 1 - goesOn[level]));
      double total = Arrays.stream(belief).sum();
      Arrays.setAll(belief, level -> belief[level] / total);
      for (int level = 0; level < 3; level++) {
        assertThat(steps.get(step).at("/belief/0/" + level).asDouble())
            .isCloseTo(belief[level], within(1e-12));
      }
      double expected =
          IntStream.range(0, 3).mapToDouble(level -> belief[level] * goesOn[level]).sum();
      assertThat(steps.get(step).at("/action_probabilities/1").asDouble())
          .isCloseTo(answer(expected), within(1e-12));
    }
  }

  @Test
  void theOtherMayHaveAModelOfItsOwnAndEachAgentItsOwnPrecision() {
    Experiment experiment =
        new Folder(root)
            .with(
                "keeper.model",
                "factor hand: left, right\nfactor coin: left, right\nactions: left, right\nhand becomes the action\nunobserved modality hit: no, yes\nhit is (hand is the coin)\nprefer hit: yes 1")
            .with(
                "a.model",
                """
            factor coin: left, right
            factor theirs: left, right
            coin starts right
            the other has the model "keeper.model"
            the other knows coin
            theirs becomes the action at level 0
            modality theirs: left, right
            theirs shows the theirs
            """)
            .with("a.world", "modality theirs: left, right\ntheirs is any")
            .load(
                "steps = 2, world { type = rules, file = a.world }, populations.a { size = 3, model = a.model, planning.precision.uniform = [1, 4] }");
    Population population = experiment.condition(0).populations().get(0);
    for (int agent = 0; agent < 3; agent++) {
      RandomStreams streams = experiment.condition(0).streams(0);
      GenerativeModel model =
          ((ActiveInference) population.newAgent(streams, agent)).design().model();
      assertThat(model.probabilities("B[theirs]", 1, 0, 0)[1])
          .isCloseTo(1 / (1 + Math.exp(-population.drawnValues(streams, agent)[0])), within(1e-12));
    }
    assertThat(experiment.bundle().files()).containsKey("keeper.model");
  }

  /** How likely an agent is to go on, if it expects the other to with this probability. */
  private static double answer(double other) {
    return 1 / (1 + Math.exp(-PRECISION * (4 * (1 - other) - 3 * other - 1) / 4));
  }
}
