package umwelt.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.cli.Invocation;
import umwelt.testing.Folder;

/** Groups, sessions, conditions and checks. */
class StudyDesignTest {
  private static final String HEADER = "participant,patient,episode,action,reward";
  private static final String RATE = "parameters.rate";
  private static final String BETA = "parameters.beta";
  @TempDir Path root;
  private Study study;

  @BeforeEach
  void open() {
    study = new Study(root);
  }

  /** The figures are those of the same expectation maximisation, written with NumPy and SciPy. */
  @Test
  void theGroupsEffectsAreThoseOfAnIndependentFit() {
    assertThat(study.fit("o", Study.DATA, "covariates = patient").exitCode()).isZero();
    List<Map<String, String>> rows = study.table("o/group.csv");
    assertThat(rows)
        .extracting(row -> row.get("term"))
        .containsExactly("mean", "sd", "patient", "mean", "sd", "patient");
    assertThat(
            rows.stream().mapToDouble(row -> Double.parseDouble(row.get("transformed"))).toArray())
        .containsExactly(
            new double[] {-1.039668, 0.712405, 1.329333, 1.263027, 0.797991, -0.660146},
            within(1e-5));
    assertThat(study.number("o/group.csv", "transformed_sd", RATE, "patient"))
        .isCloseTo(0.366293, within(1e-5));
    assertThat(study.number("o/group.csv", "transformed_sd", BETA, "mean"))
        .isCloseTo(0.245300, within(1e-5));
  }

  @Test
  void aCategoryInASecondTableGivesTheSameEffect() {
    Path people =
        study.file(
            "people.csv",
            "id;kind",
            IntStream.rangeClosed(1, 24)
                .mapToObj(n -> (25 - n) + ";" + (n % 2 == 1 ? "ill" : "well")));
    study.fit("o", Study.DATA, "covariates = kind, reference.kind = well", "--covariates", people);
    assertThat(study.number("o/group.csv", "transformed", RATE, "kind"))
        .isCloseTo(1.329333, within(1e-5));
  }

  @Test
  void learningStartsAgainInEachSessionWithTheSettingsOfItsCondition() {
    List<String[]> rows = Study.rows(2);
    Path data =
        study.file(
            "d.csv",
            "day,drug,episode,action,reward",
            rows.stream()
                .map(
                    row ->
                        String.join(
                            ",",
                            row[0],
                            row[1].equals("0") ? "placebo" : "drug",
                            row[2],
                            row[3],
                            row[4])));
    study.fit(
        "o",
        data,
        "session = day, condition = drug, reference.drug = placebo, by-condition = rate");
    double placebo = study.number("o/by-condition.csv", "estimate", "placebo");
    double drug = study.number("o/by-condition.csv", "estimate", "drug");
    double beta = study.number("o/estimates.csv", "estimate", BETA);
    assertThat(study.number("o/fits.csv", "log_likelihood"))
        .isCloseTo(
            Study.likelihood(rows.subList(0, 120), placebo, beta, 0)
                + Study.likelihood(rows.subList(120, 240), drug, beta, 0),
            within(1e-9));
    assertThat(study.number("o/estimates.csv", "estimate", RATE + ": drug - placebo"))
        .isCloseTo(Math.log(drug / (1 - drug) * (1 - placebo) / placebo), within(1e-9));
    assertThat(study.number("o/estimates.csv", "low", RATE + ": drug - placebo")).isPositive();
  }

  @Test
  void laterTrialsAreScoredAtTheEstimatesOfTheEarlierOnes() {
    List<String[]> rows = Study.rows(1);
    study.fit(
        "all",
        study.file("d.csv", HEADER, rows.stream().map(row -> String.join(",", row))),
        "held-out = 0.25");
    study.fit(
        "early",
        study.file("e.csv", HEADER, rows.stream().limit(90).map(row -> String.join(",", row))),
        "");
    assertThat(study.number("all/held-out.csv", "choices")).isEqualTo(30);
    assertThat(study.number("all/held-out.csv", "log_likelihood"))
        .isCloseTo(
            Study.likelihood(
                rows,
                study.number("early/estimates.csv", "estimate", RATE),
                study.number("early/estimates.csv", "estimate", BETA),
                90),
            within(1e-5));
  }

  @Test
  void aSessionIsScoredAtTheEstimatesOfTheOthers() {
    List<String[]> rows = Study.rows(2);
    study.fit(
        "all",
        study.file(
            "d.csv",
            HEADER.replace("participant", "day"),
            rows.stream().map(row -> String.join(",", row))),
        "session = day, held-out = sessions");
    study.fit(
        "first",
        study.file("e.csv", HEADER, rows.stream().limit(120).map(row -> String.join(",", row))),
        "");
    assertThat(study.number("all/held-out.csv", "log_likelihood", "2"))
        .isCloseTo(
            Study.likelihood(
                rows.subList(120, 240),
                study.number("first/estimates.csv", "estimate", RATE),
                study.number("first/estimates.csv", "estimate", BETA),
                0),
            within(1e-4));
  }

  @Test
  void aPredictiveCheckPassesTheTrueModelAndFailsPeopleWhoAlternate() {
    study.fit("true", Study.DATA, "predictions = 40");
    study.fit(
        "false",
        study.file(
            "d.csv",
            HEADER,
            Study.rows(6).stream()
                .map(
                    row ->
                        String.join(
                            ",",
                            row[0],
                            row[1],
                            row[2],
                            Integer.parseInt(row[2]) % 2 == 0 ? "left" : "right",
                            row[4]))),
        "predictions = 40");
    assertThat(inside(study.table("true/predictions.csv"))).isGreaterThan(0.85);
    assertThat(inside(study.table("true/checks.csv"))).isGreaterThan(0.85);
    assertThat(inside(study.table("false/checks.csv", "repeats after reward is reward"))).isZero();
  }

  @Test
  void dataWithoutActionsGiveRegressors() {
    new Folder(root)
        .with("tone.world", "modality tone: low, high\ntone is any\nactions: wait")
        .with(
            "a.script",
            "kept number rate\nrate starts at 0.5\nnumber error\nwhen step is 2, error becomes (tone is high) - rate\nrate changes by 0.5 * new error\nwhen step is 2, measure error: error\naction is wait")
        .with(
            "a.model",
            "kept factor tone: low, high\nmodality tone: low, high\ntone shows the tone with probability 0.8")
        .with(
            "p.conf",
            "steps = 2, world { type = rules, file = tone.world }, data { columns.action = none, keep = onset }\npopulations.delta { type = script, script = a.script }\npopulations.bayes.model = a.model");
    Path data = study.file("d.csv", "episode,tone,onset", Stream.of("1,high,0.5", "2,low,2.5"));
    assertThat(
            Invocation.of("fit", root.resolve("p.conf"), "--data", data, "--out", root.resolve("o"))
                .err())
        .doesNotContain("error:");
    assertThat(study.number("o/trials.csv", "error", "delta", "2.5")).isEqualTo(-0.75);
    String[] lines = Bandit.read(root.resolve("o/trials.csv")).split("\n", -1);
    assertThat(lines[0]).endsWith("predicted_tone_low,predicted_tone_high,error,onset");
    assertThat(lines[2]).matches(".*,0\\.3(2|19999|20000).*,0\\.6(8|79999|80000).*,,2\\.5");
  }

  @Test
  void aRecoveryFindsALargeEffectAndSeldomOneThatIsNotThere() {
    Path scenario =
        study.scenario("covariates = patient, simulate { studies = 6, effects.rate.patient = 3 }");
    Invocation.of("recover", scenario, "--participants", 20, "--out", root.resolve("o"));
    assertThat(study.number("o/power.csv", "power", RATE, "patient")).isEqualTo(1);
    assertThat(study.number("o/power.csv", "power", BETA, "patient")).isLessThan(0.4);
  }

  @Test
  void aRecoveryFindsADifferenceWithinEachPerson() {
    Path scenario =
        study.scenario(
            "group = true, session = day, condition = drug, by-condition = beta, simulate { conditions = [off, on], effects.beta.on = -1 }");
    assertThat(
            Invocation.of("recover", scenario, "--participants", 30, "--out", root.resolve("o"))
                .err())
        .doesNotContain("rror");
    assertThat(study.number("o/group.csv", "transformed", BETA + ": on - off", "mean"))
        .isCloseTo(-1, within(0.5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      covariates = patent | patient
      covariates = episode | episode
      held-out = sessions | there are no sessions
      held-out = 2 | above 0 and below 1
      condition = patient, by-condition = rte | rte is not a free setting
      predictions = 5 | at least 20
      keep = rt | rt
      """)
  void aDesignThatCannotBeMetIsRefused(String keys, String message) {
    Invocation refused = study.fit("o", Study.DATA, keys);
    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains(message);
  }

  private static double inside(List<Map<String, String>> rows) {
    return rows.stream()
        .mapToInt(
            row ->
                Double.parseDouble(row.get("low")) <= Double.parseDouble(row.get("recorded"))
                        && Double.parseDouble(row.get("recorded"))
                            <= Double.parseDouble(row.get("high"))
                    ? 1
                    : 0)
        .average()
        .orElseThrow();
  }
}
