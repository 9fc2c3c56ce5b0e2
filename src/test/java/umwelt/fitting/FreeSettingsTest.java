package umwelt.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.fitting.summary.FitResults;
import umwelt.model.BadInputException;

/** Which settings can be free, under which priors, and the warnings about them. */
class FreeSettingsTest {
  private static final String PRECISION = "planning.precision { log-normal = [2, 1] }\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      learning.rate { log-normal = [1, 1] }, learning.A.reward.strength { log-normal = [2, 1] } | cannot be told apart, since only their ratio acts
      planning.precision { log-normal = [2, 1] }, planning.action-precision { log-normal = [1, 1] } | cannot be told apart, since only their product acts
      planning.precision { log-normal = [2, 1] }, preferences.reward.reward { normal = [1, 1] } | since precision only scales the preferences
      planning.precision { log-normal = [2, 5] }, planning.action-precision { log-normal = [1, 5] } | have a correlation beyond ±0.95 for p01
      preferences.reward.none { normal = [0, 1] } | none changes the probability of no recorded choice
      learning.retention { normal = [0.8, 0.5] } | reaches beyond the setting's limits
      """)
  void warns(String settings, String warning) {
    assertThat(fit(settings).warnings()).anyMatch(text -> text.contains(warning));
  }

  @Test
  void noveltyTellsTheRateFromTheStrength() {
    assertThat(
            fit("planning.novelty = true, learning.rate { log-normal = [1, 1] }, learning.A.reward.strength { log-normal = [2, 1] }")
                .warnings())
        .noneMatch(text -> text.contains("cannot be told apart"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      planning.action = best | step function
      learning.rounds { uniform = [1, 3] } | a whole number cannot be searched
      planning.precision { choice = [1, 3] } | a list of values cannot be searched
      learning.A.reward.prior = random | prior: random counts cannot be fitted
      type = q-learning, q-learning.rate { uniform = [0, 1] } | step function
      planning.lapse { logit-normal = [1, 1] } | needs a median above 0 and below 1
      """)
  void refuses(String settings, String cause) {
    assertThatThrownBy(() -> fit(settings))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({"uniform, 0.5, 6", "log-uniform, 0.5, 12"})
  void theEvidenceUnderAnEvenPriorIsTheMeanLikelihood(String shape, double low, double high) {
    double evidence =
        fit("planning.precision { " + shape + " = [" + low + ", " + high + "] }")
            .fits()
            .get(0)
            .logEvidence();
    double mean =
        IntStream.range(0, 20)
            .mapToDouble(i -> (i + 0.5) / 20)
            .map(
                u ->
                    shape.equals("uniform")
                        ? low + u * (high - low)
                        : low * Math.pow(high / low, u))
            .map(
                precision ->
                    Math.exp(
                        fit("planning.precision = " + precision).fits().get(0).logLikelihood()))
            .average()
            .orElseThrow();
    assertThat(evidence).isCloseTo(Math.log(mean), within(0.06));
  }

  @Test
  void aParameterFitsLikeTheSettingThatItFeeds() {
    FitResults direct = fit(PRECISION);
    FitResults through =
        fit("parameters.half { log-normal = [1, 1] }, planning.precision = \"2 * half\"");
    assertThat(through.estimates().get(0).setting()).isEqualTo("parameters.half");
    assertThat(2 * through.estimates().get(0).estimate())
        .isCloseTo(direct.estimates().get(0).estimate(), within(1e-4));
    assertThat(through.fits().get(0).logEvidence())
        .isCloseTo(direct.fits().get(0).logEvidence(), within(1e-4));
  }

  @Test
  void aFitThatEndsOnALimitHasEstimatesButNoEvidence() {
    Bandit bandit = new Bandit(folder);
    FitResults results =
        bandit.fit(
            bandit.forgetting(
                "populations.forgetting { planning.lapse { normal = [0.1, 0.3] }, planning.habits.right = 0.01 }"),
            "episode,action,reward\n"
                + IntStream.rangeClosed(1, 30)
                    .mapToObj(e -> e + ",left,reward\n")
                    .collect(Collectors.joining()));
    assertThat(results.estimates().get(0).estimate()).isCloseTo(0, within(1e-3));
    assertThat(results.estimates().get(0).low()).isNaN();
    assertThat(results.fits().get(0).logEvidence()).isNaN();
    assertThat(results.fits().get(0).problem()).contains("on a limit");
  }

  @Test
  void aFailedFitCostsTheOthersNothing() {
    Bandit bandit = new Bandit(folder);
    Fitting fitting =
        bandit.forgetting(
            "populations.forgetting { planning.habits.right = 0\n"
                + PRECISION
                + "}\npopulations.chance { size = 1, type = random }");
    FitResults results =
        bandit.fit(fitting, Bandit.THREE_TRIALS + "q,1,left,loss\nq,2,left,loss\nr,1,NA,NA\n");
    assertThat(results.fits())
        .extracting(FitResults.ParticipantFit::problem)
        .satisfiesExactly(
            problem -> assertThat(problem).isEmpty(),
                problem -> assertThat(problem).contains("episode 3 has probability 0"),
            problem -> assertThat(problem).isEmpty(), problem -> assertThat(problem).isEmpty(),
            problem -> assertThat(problem).contains("no choice"),
                problem -> assertThat(problem).contains("no choice"));
    assertThat(results.fits().get(0).logEvidence()).isCloseTo(3 * Math.log(0.5), within(1e-12));
    assertThat(results.comparison())
        .extracting(FitResults.ModelShare::participants)
        .containsExactly(1, 1);
    assertThat(results.warnings())
        .anyMatch(text -> text.endsWith("the comparison leaves out p, r"));
  }

  private FitResults fit(String settings) {
    Bandit bandit = new Bandit(folder);
    return bandit.fit(
        bandit.forgetting("populations.forgetting {\n" + settings + "\n}"), Bandit.choices(1));
  }
}
