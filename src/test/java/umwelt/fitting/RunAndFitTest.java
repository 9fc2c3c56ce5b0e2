package umwelt.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.fitting.summary.FitResults;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;

/** A fit takes the same step as a run, so each must reproduce the other. */
class RunAndFitTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "planning { lapse = 0.2, action-precision = 2, novelty = true }, learning { A.cue.strength = 0.5, retention = 0.9, when = step }",
        "planning { type = sophisticated, lapse = 0.3, habits.center = 0 }, learning { D.context.strength = 1, E.strength = 2 }",
        "planning { policies = [[cue, left], [cue, right]], lapse = 0.3 }",
        "type = q-learning, q-learning.epsilon = 0.3",
        "type = script, script = \"action is left with probability 0.7, otherwise cue\""
      })
  void aRunsOwnStepsGetTheProbabilitiesThatTheyWereDrawnWith(String settings) throws IOException {
    String scenario =
        "episodes = 12, steps = 3, trace = all, world.type = t-maze, populations.mice { size = 3, preferences.reward { reward = 2, loss = -3 }, "
            + settings
            + " }";
    Runs run = Runs.run(Runs.parse(scenario), folder);
    FitResults results = Fitting.parse(scenario).fit(run.folder(), folder.resolve("fit"));
    assertThat(results.fits()).hasSize(3);
    for (int agent = 0; agent < 3; agent++) {
      double drawn =
          run.csv("steps.csv").where("agent", agent).between("step", 1, 2).records().stream()
              .mapToDouble(row -> Math.log(Double.parseDouble(row.get("p_" + row.get("action")))))
              .sum();
      assertThat(results.fits().get(agent).participant()).isEqualTo("mice-" + agent);
      assertThat(results.fits().get(agent).logLikelihood()).isCloseTo(drawn, within(1e-9));
    }
  }

  @Test
  void runsDrawLapsesEvenlyAndSharesByTheirLogits() {
    Runs run =
        Runs.run(
            Runs.parse(
                "steps = 2, record = all, world.type = t-maze, populations.mice { size = 4000, planning { habits { center = 0, left = 0, right = 0 }, lapse { logit-normal = [0.4, 0.5] } } }"),
            folder);
    double[] lapses = run.csv("agents.csv").numbers("planning.lapse");
    double[] logits =
        Arrays.stream(lapses).map(p -> Math.log(p / (1 - p)) - Math.log(0.4 / 0.6)).toArray();
    assertThat(Arrays.stream(logits).average().orElseThrow()).isCloseTo(0, within(0.03));
    assertThat(Math.sqrt(Arrays.stream(logits).map(x -> x * x).average().orElseThrow()))
        .isCloseTo(0.5, within(0.02));
    assertThat(run.csv("steps.csv").where("action", "left").size() / 4000.0)
        .isCloseTo(Arrays.stream(lapses).average().orElseThrow() / 4, within(0.02));
  }

  @Test
  void theFittedScenarioHasAnAgentAtEachParticipantsEstimates() throws IOException {
    Bandit bandit = new Bandit(folder);
    Path data = Files.writeString(folder.resolve("d.csv"), Bandit.choices(3));
    FitResults results =
        bandit
            .forgetting(
                "parameters.win { normal = [1, 0.3] }\npopulations.forgetting { learning.rate { log-normal = [1, 1] }, preferences.reward { reward = win, loss = [0, { normal = [-1, 0.2] }] } }")
            .fit(data, folder.resolve("fit"));
    Experiment fitted = Experiment.load(folder.resolve("fit/fitted.conf"), List.of(), List.of());
    assertThat(fitted.warnings()).isEmpty();
    Runs.Rows agents = Runs.run(fitted, folder).csv("agents.csv");
    for (String setting :
        List.of("parameters.win", "learning.rate", "preferences.reward.loss[1]")) {
      assertThat(agents.numbers(setting))
          .hasSize(3)
          .containsExactly(
              results.estimates().stream()
                  .filter(row -> row.setting().equals(setting))
                  .mapToDouble(FitResults.SettingEstimate::estimate)
                  .toArray());
    }
  }

  @Test
  void aRecoveryFindsTheSettingsAndTheModelsOfItsAgents() throws IOException {
    FitResults results = Fitting.load(Path.of("scenarios/bandit-fit.conf")).recover(20, folder);
    assertThat(results.recovery())
        .hasSize(3)
        .allSatisfy(
            row -> {
              assertThat(row.participants()).isEqualTo(20);
              assertThat(row.correlation()).isGreaterThan(0.6);
              assertThat(row.coverage()).isGreaterThan(0.75);
            });
    assertThat(results.confusion())
        .filteredOn(cell -> cell.population().equals(cell.truePopulation()))
        .hasSize(2)
        .allMatch(cell -> cell.share() >= 0.75);
    assertThat(
            results.estimates().stream()
                .filter(
                    row -> row.setting().equals("learning.retention") && !Double.isNaN(row.truth()))
                .mapToDouble(FitResults.SettingEstimate::truth)
                .toArray())
        .containsExactly(
            new Runs(folder.resolve("simulated"))
                .csv("agents.csv")
                .where("population", "forgetting")
                .numbers("learning.retention"));
  }

  @Test
  void aScenarioMayStillUseTheNameDataForAKeyOfItsOwn() {
    assertThat(
            Runs.parse(
                    "data { n = 7 }, steps = 2, world.type = t-maze, populations.a.size = ${data.n}")
                .condition(0)
                .assignment()
                .agents())
        .isEqualTo(7);
  }

  @Test
  void aParameterThatOnlyTheWorldsModelUsesPointsToTheKeyModel() {
    assertThat(Runs.shipped("bandit-fit", "populations.steady.model=null").warnings())
        .singleElement()
        .asString()
        .contains("steady.parameters.left-pays", "model = FILE");
  }
}
