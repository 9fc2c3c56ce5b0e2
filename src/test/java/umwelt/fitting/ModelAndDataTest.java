package umwelt.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.fitting.summary.FitResults;
import umwelt.model.BadInputException;
import umwelt.testing.Folder;
import umwelt.testing.Runs;

/** A fit says so where its model and its data do not meet. In the texts, ~ ends a line. */
class ModelAndDataTest {
  private static final String ARMS =
      """
      factor arm: start, left, right
      actions: left, right
      modality reward: none, reward, loss
      arm starts at start
      arm becomes the action
      reward is none
      when arm is left or right, reward is reward or loss
      prefer reward: reward 1, loss -1
      """;
  private static final String WIN_STAY =
      script(
          "when reward is reward, action is the action with probability 0.9~"
              + "when reward is loss and action is left, action is right with probability 0.9");
  private static final String STAYS =
      "trial,action,reward~1,left,reward~2,left,loss~3,right,reward~4,right,reward";
  private static final String LEARNER = "learning.A.reward { prior = model, strength = 2 }";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "factor side: left, right~action is the side",
        "number bias~bias starts uniform(0, 1)~action is left with probability bias",
        "action is left with probability sigmoid(normal(0, 1))",
        "factor side: left, right~side starts left~side becomes right with probability 0.5~action is the side"
      })
  void aScriptThatDrawsIsRefused(String rules) {
    assertThatThrownBy(() -> fit(script(rules), "data.columns.episode = trial", STAYS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("populations.a.script: script:", "random", "Give each factor");
    assertThat(folder.resolve("fit")).doesNotExist();
  }

  @Test
  void aScriptThatForgetsIsToldHowToRemember() throws IOException {
    assertThat(fit(WIN_STAY, "data.columns.episode = trial", STAYS).warnings())
        .satisfiesExactly(
            text -> assertThat(text).contains("2 of the 2 rules", "lines 1, 2", "kept number"),
            text -> assertThat(text).contains("no better than chance for participant d"));
  }

  @Test
  void anOutcomeMayFollowTheChoiceInItsRowOfAStep() throws IOException {
    FitResults results =
        fit(
            WIN_STAY,
            "steps = 6, data { columns { step = trial, episode = none }, after = reward, trial = step }",
            STAYS.replace("~4,", "~4,NA,~5,"));
    assertThat(results.fits().get(0).logLikelihood())
        .isCloseTo(Math.log(0.5 * 0.9 * 0.9 * 0.9), within(1e-12));
    assertThat(results.warnings()).isEmpty();
    Runs.Rows trials = new Runs(folder.resolve("fit")).csv("trials.csv");
    assertThat(trials.texts("step")).containsExactly("1", "2", "3", "4", "5", "6");
    assertThat(trials.texts("action")).containsExactly("left", "left", "right", "", "right", "");
    assertThat(trials.texts("probability")).containsExactly("0.5", "0.9", "0.9", "", "0.9", "");
  }

  @Test
  void everyRowOfTheDataHasARowOfTrials() throws IOException {
    fit(LEARNER, "", "episode,action,reward~1,,~2,left,reward~3,NA,loss~4,left,loss~5,,");
    Runs.Rows trials = new Runs(folder.resolve("fit")).csv("trials.csv");
    assertThat(trials.texts("episode")).containsExactly("1", "2", "3", "4", "5");
    assertThat(trials.texts("reward")).containsExactly("", "reward", "loss", "loss", "");
    assertThat(trials.texts("surprise").stream().map(String::isEmpty))
        .containsExactly(true, false, true, false, true);
  }

  @Test
  void outcomesThatTheModelRulesOutAreCountedAndAResumedFitSaysTheSame() throws IOException {
    String data = "episode,action,reward~1,left,reward~2,left,none~3,left,~4,left,none";
    FitResults results = fit(LEARNER, "", data);
    assertThat(new Runs(folder.resolve("fit")).csv("fits.csv").texts("impossible"))
        .containsExactly("2");
    assertThat(results.warnings())
        .satisfiesExactly(
            text -> assertThat(text).contains("d.csv:4: 1 choice of 4 without any outcome"),
            text -> assertThat(text).contains("rules out 2 outcomes", "episode 2 of d", "is none"));
    Path moved = new Folder(folder).with("else/d.csv", data.replace('~', '\n')).root();
    assertThat(
            Fitting.load(folder.resolve("s.conf"))
                .resume()
                .fit(moved.resolve("else/d.csv"), folder.resolve("fit")))
        .isEqualTo(results);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      policies = [[left, left], [right, right]] | '' | 0.5
      policies = [[left, left], [left, right], [right, right]] | '' | 0.333333333333
      policies = [[left, left], [right, right]], lapse = 0.2 | '' | 0.45
      habits.right = 0 | '' | 1
      horizon = 2 | '' | 0.25
      horizon = 2 | data.allowed = offer | 0.5
      """)
  void anAgentWithoutPrecisionIsAtChance(String planning, String data, double both)
      throws IOException {
    FitResults results =
        fit(
            "planning { precision = 0, " + planning + " }",
            "steps = 3\n" + data,
            "episode,step,offer,action,reward~1,1,left/right,left,none~1,2,left,left,reward~1,3,,,loss");
    assertThat(List.of(results.fits().get(0).chance(), results.fits().get(0).meanProbability()))
        .allSatisfy(value -> assertThat(value).isCloseTo(Math.sqrt(both), within(1e-9)));
    assertThat(results.warnings()).singleElement().asString().contains("no better than chance");
  }

  @Test
  void oneParticipantAboveChanceSparesAModelTheWarningAndChanceItselfGetsNone() throws IOException {
    assertThat(
            fit(
                    script("action is left with probability 0.8"),
                    "populations.b { size = 1, type = random }",
                    "participant,episode,action,reward~p,1,left,loss~q,1,right,loss")
                .warnings())
        .isEmpty();
  }

  @Test
  void spmsBetaIsNotTakenForThePrecision() {
    assertThatThrownBy(() -> fit("planning.beta = 4", "", STAYS))
        .hasMessageContaining("SPM's beta is 1 / precision");
  }

  private static String script(String rules) {
    return "type = script, script = \"" + rules.replace("~", "\\n") + "\"";
  }

  private FitResults fit(String population, String lines, String data) throws IOException {
    new Folder(folder)
        .with("arms.model", ARMS)
        .with("task.conf", "steps = 2, world { type = model, file = arms.model }")
        .with(
            "s.conf",
            "include \"task.conf\"\npopulations.a { size = 1, %s }\n%s"
                .formatted(population, lines));
    return Fitting.load(folder.resolve("s.conf"))
        .fit(
            Files.writeString(folder.resolve("d.csv"), data.replace('~', '\n')),
            folder.resolve("fit"));
  }
}
