package umwelt.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.fitting.summary.FitResults;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Folder;
import umwelt.testing.Runs;

/** The results of an independent calculation, within the tolerances that came with them. */
class ReferenceFitsTest {
  @TempDir Path folder;

  @Test
  void theWorkedExampleGivesItsProbabilities() throws IOException {
    Bandit bandit = new Bandit(folder);
    new Folder(folder).with("three.csv", Bandit.THREE_TRIALS);
    FitResults plain =
        bandit.forgetting("").fit(folder.resolve("three.csv"), folder.resolve("out"));
    assertThat(new Runs(folder.resolve("out")).csv("trials.csv").numbers("probability"))
        .containsExactly(new double[] {0.5, 0.660756, 0.526292}, within(1e-6));
    assertThat(plain.fits().get(0).logLikelihood())
        .isCloseTo(-1.749417, within(1e-6))
        .isEqualTo(plain.fits().get(0).logEvidence());
    assertThat(
            bandit
                .fit(
                    bandit.forgetting("populations.forgetting.planning.lapse = 0.1"),
                    Bandit.THREE_TRIALS)
                .fits()
                .get(0)
                .logLikelihood())
        .isCloseTo(-1.779055, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"., forgetting", "t-maze, mice"})
  void likelihoodsAtFixedSettings(String place, String population) throws IOException {
    Path files = Bandit.CASE.resolve(place);
    assertThat(expected(files).get("fixed")).isNotEmpty();
    for (JsonNode point : expected(files).get("fixed")) {
      Fitting fitting = Fitting.load(files.resolve("scenario.conf"));
      point
          .get("settings")
          .properties()
          .forEach(
              setting ->
                  fitting.set(
                      "populations." + population + "." + setting.getKey(), setting.getValue()));
      assertThat(
              fitting
                  .fit(files.resolve("choices.csv"), Files.createTempDirectory(folder, "fit"))
                  .fits())
          .filteredOn(fit -> fit.population().equals(population))
          .hasSize(point.get("log_likelihood").size())
          .allSatisfy(
              fit ->
                  assertThat(fit.logLikelihood())
                      .isCloseTo(
                          point.get("log_likelihood").get(fit.participant()).asDouble(),
                          within(1e-5)));
    }
  }

  @Test
  void estimatesEvidenceAndTheComparison() throws IOException {
    JsonNode expected = expected(Bandit.CASE);
    FitResults results =
        Fitting.load(Bandit.CASE.resolve("fit.conf"))
            .fit(Bandit.CASE.resolve("choices.csv"), folder);

    assertThat(results.fits())
        .hasSize(36)
        .allSatisfy(
            fit -> {
              JsonNode reference =
                  expected.get("fits").get(fit.population()).get(fit.participant());
              assertThat(fit.logLikelihood())
                  .isCloseTo(reference.get("log_likelihood").asDouble(), within(0.01));
              assertThat(fit.logEvidence())
                  .isCloseTo(reference.get("log_evidence").asDouble(), within(0.01));
            });
    assertThat(results.estimates())
        .hasSize(12 * 9)
        .allSatisfy(
            estimate -> {
              JsonNode reference =
                  expected
                      .get("fits")
                      .get(estimate.population())
                      .get(estimate.participant())
                      .get("parameters")
                      .get(estimate.setting());
              assertThat(estimate.transformed())
                  .isCloseTo(reference.get("transformed").asDouble(), within(0.002));
              assertThat(estimate.transformedSd())
                  .isCloseTo(reference.get("transformed_sd").asDouble(), within(0.002));
              assertThat(estimate.low() / reference.get("low").asDouble())
                  .isCloseTo(1, within(0.006));
              assertThat(estimate.high() / reference.get("high").asDouble())
                  .isCloseTo(1, within(0.006));
            });
    JsonNode three = expected.get("comparison_of_three");
    assertThat(results.comparison())
        .hasSize(3)
        .allSatisfy(
            share -> {
              int k = List.of("forgetting", "steady", "lapsing").indexOf(share.population());
              assertThat(share.expectedFrequency())
                  .isCloseTo(three.get("expected_frequency").get(k).asDouble(), within(0.005));
              assertThat(share.exceedance())
                  .isCloseTo(three.get("exceedance").get(k).asDouble(), within(0.005));
              assertThat(share.protectedExceedance())
                  .isCloseTo(three.get("protected_exceedance").get(k).asDouble(), within(0.005));
            });
  }

  @Test
  void anUnderflowIsNeverNaNAndNamesItsEpisode() {
    Bandit bandit = new Bandit(folder);
    FitResults results =
        bandit.fit(
            bandit.forgetting("populations.forgetting.planning.precision = 2000"),
            Bandit.choices(1));
    assertThat(results.fits().get(0).logLikelihood()).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(results.fits().get(0).problem())
        .matches("the choice in episode \\d+ has probability 0. Give planning.lapse .*");
  }

  private static JsonNode expected(Path files) throws IOException {
    return RunFolder.json().readTree(files.resolve("expected.json").toFile());
  }
}
