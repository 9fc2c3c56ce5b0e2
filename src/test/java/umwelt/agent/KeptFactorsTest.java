package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertClose;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import umwelt.formats.Models;
import umwelt.inference.Inference;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Variable;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

/** Kept and fresh factors, against calculations by hand. In the tables a semicolon ends a line. */
class KeptFactorsTest {
  private static final String DAYS =
      """
      kept factor season: dry, wet
      between episodes, season stays with probability 0.9
      factor day: dry, wet
      day starts the season with probability 0.8
      modality sky: dry, wet
      sky shows the day
      """;
  private static final String WORLD =
      """
      model "a.model"
      shared factor season: dry, wet
      modality sky: dry, wet
      sky is wet
      measure wet: belief(season is wet)
      """;
  private static final String SCENARIO =
      """
      episodes = 3, steps = 2
      world { type = rules, file = a.world }
      populations.a.size = 1
      """;

  @TempDir Path root;

  @ParameterizedTest
  @EnumSource(Inference.class)
  void whatAStartShowsReachesTheNextEpisode(Inference inference) {
    Agent agent =
        AgentDesign.builder(Models.read("a.model", DAYS), 1)
            .inference(inference)
            .build()
            .newAgent();
    double wet = 0.5;
    for (int episode = 0; episode < 3; episode++) {
      assertClose(agent.belief("season")[1], wet);
      double evidence = 0.8 * wet + 0.2 * (1 - wet);
      double informed = 0.8 * wet / evidence;
      assertClose(agent.observe(1), -Math.log(evidence));
      assertClose(agent.belief("season")[1], inference == Inference.EXACT ? informed : wet);
      assertClose(agent.smoothed("season")[0][1], informed);
      agent.learn();
      wet = 0.9 * informed + 0.1 * (1 - informed);
    }
  }

  @ParameterizedTest
  @EnumSource(Inference.class)
  void bothUpperTablesLearnFromWhatAStartShows(Inference inference) {
    GenerativeModel model = Models.read("a.model", DAYS).learnK("season", Prior.model(1));
    Agent agent =
        AgentDesign.builder(model, 1).inference(inference).twoStepJoint(true).build().newAgent();
    for (int episode = 0; episode < 2; episode++) {
      agent.observe(1);
      agent.learn();
    }
    // After two wet days, the seasons wet, dry and wet, wet have these probabilities.
    double evidence = 0.74 * 0.8 + 0.26 * 0.2;
    double dries = 0.8 * 0.1 * 0.2 / evidence;
    double stays = 0.8 * 0.9 * 0.8 / evidence;
    assertClose(
        agent.model().probabilities("K[season]", 1)[0], (0.1 + dries) / (1 + dries + stays));

    Agent other =
        AgentDesign.builder(model.learnD("day", Prior.model(1)), 1)
            .inference(inference)
            .build()
            .newAgent();
    other.observe(1);
    other.learn();
    assertClose(other.model().probabilities("D[day]", 0), 0.8 / 1.2, 0.4 / 1.2);
  }

  @Test
  void aKeptFactorWithoutARuleStaysInAModelBuiltInJava() {
    Variable coin = Variable.of("coin", "a", "b");
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(coin)
            .keep("coin")
            .modality(
                coin,
                List.of("coin"),
                (given, seen) -> {
                  seen.addToAll(0.25);
                  seen.add(given[0], 0.5);
                })
            .build();
    Agent agent = AgentDesign.builder(model, 1).build().newAgent();
    for (int episode = 0; episode < 2; episode++) {
      agent.observe(0);
      agent.learn();
    }
    assertClose(agent.belief("coin"), 0.9, 0.1);
  }

  @Test
  void anImpossibleChangeOfAKeptFactorIsAcceptedAndCarried() {
    GenerativeModel model =
        Models.read("a.model", "kept factor f: a, b\nmodality m: a, b\nm shows the f")
            .learnK("f", Prior.model(1));
    Agent agent = AgentDesign.builder(model, 1).twoStepJoint(true).build().newAgent();
    for (int outcome : new int[] {0, 1}) {
      assertClose(agent.observe(outcome), Math.log(2));
      agent.learn();
    }
    assertClose(agent.belief("f"), 0, 1);
  }

  /** The move after episode 2 is under that episode's parameters, as a world's is. */
  @Test
  void theBeliefSurvivesAChangeOfParameters() {
    Rows rows =
        new Folder(root)
            .with("a.world", WORLD)
            .with("a.model", Models.with(DAYS, "0.9", "lasts"))
            .run(
                SCENARIO
                    + "parameters.lasts = 1, world.changes = [{ episode = 2, parameters.lasts = 0"
                    + " }]")
            .episodes();
    assertClose(rows.numbers("wet"), 0.8, 16 / 17.0, 0.2);
  }

  @Test
  void evidenceAboutAKeptFactorPassesThroughAStart() {
    Rows rows =
        new Folder(root)
            .with("a.world", WORLD)
            .with("a.model", DAYS)
            .run(
                SCENARIO,
                "episodes=1",
                "world.agents=2",
                "populations.a.size=2",
                "populations.a.messages.send=evidence")
            .episodes();
    assertClose(rows.numbers("wet"), 16 / 17.0, 16 / 17.0);
  }

  @ParameterizedTest
  @EnumSource(Inference.class)
  void aFreshFactorLearnsOneFrequency(Inference inference) {
    GenerativeModel model =
        Models.read(
                "a.model",
                """
                fresh factor theirs: a, b
                factor mine: a, b
                actions: a, b
                mine becomes the action
                modality heard: a, b
                heard shows the theirs
                """)
            .learnB("theirs", Prior.flat(1));
    Agent agent =
        AgentDesign.builder(model, 5)
            .inference(inference)
            .horizon(1)
            .novelty(true)
            .build()
            .newAgent();
    agent.observe(1);
    for (int word : new int[] {0, 0, 1, 0}) {
      // Counts of (1, 1) have the weight ln 2 + ψ(2) − ψ(3).
      assertClose(agent.deliberate().actions().get(0).terms().novelty(), Math.log(2) - 0.5);
      agent.take(0);
      agent.observe(word);
    }
    agent.learn();
    assertClose(agent.model().probabilities("B[theirs]", 0), 4 / 6.0, 2 / 6.0);
    agent.observe(1);
    assertClose(
        agent.deliberate().actions().get(0).terms().novelty(),
        4 / 6.0 * (Math.log(6 / 4.0) - 1 / 5.0 - 1 / 6.0)
            + 2 / 6.0 * (Math.log(3) - 1 / 3.0 - 1 / 4.0 - 1 / 5.0 - 1 / 6.0));
  }

  @Test
  void phasesFollowEachOtherInAModel() {
    Agent agent =
        AgentDesign.builder(
                Models.read("a.model", "phases: ask, tell, rest\nmodality m: a, b\nm is any"), 4)
            .build()
            .newAgent();
    for (int step = 0; step < 3; step++) {
      agent.observe(0);
      assertThat(agent.belief("phase")[step]).isEqualTo(1);
      agent.take(0);
    }
    agent.observe(0);
    assertClose(agent.belief("phase"), 1, 0, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fresh factor g: a, b; g stays                                        | :8: g is fresh
          fresh factor g: a, b; g becomes a with 0.5, otherwise stays          | :8: g is fresh
          fresh factor g: a, b; when g is a, g becomes b                       | :8: g is fresh
          between episodes, season becomes new day                             | :7: day is not kept
          actions: dry, wet; between episodes, season becomes the action       | :8: no action is taken between episodes
          kept factor g: dry, wet; between episodes, g becomes new season; between episodes, season becomes new g | each need another's value first
          """)
  void aMistakeNamesItsLineAndCause(String rules, String message) {
    Models.refusal("a.model", DAYS + rules.replace("; ", "\n")).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          populations.a.learning.K.day.prior=flat        | learning.K.day: day is not a kept factor
          populations.a.inference.smoothing=variational  | knows nothing of waiting, of messages, of kept factors
          world={type=model,file=a.model}                | cannot keep season
          """)
  void aSettingThatCannotWorkIsRefused(String setting, String message) {
    new Folder(root)
        .with("a.world", WORLD)
        .with("a.model", DAYS)
        .refusal(SCENARIO, setting)
        .hasMessageContaining(message);
  }

  @Test
  void onlyTheStartOfAKeptFactorIsIdleToLearn() {
    assertThat(
            new Folder(root)
                .with("a.world", WORLD)
                .with("a.model", DAYS)
                .load(
                    SCENARIO
                        + "populations.a.learning { K.season.prior = flat, D.season.prior = flat,"
                        + " D.day.prior = model, transitions = joint, rates.B = 2 }")
                .warnings())
        .singleElement()
        .asString()
        .contains("learning.D.season", "starts only once");
  }

  @Test
  void theOddballStudyMeetsAPlainCalculation() {
    Rows rows =
        Runs.run(
                Runs.shipped(
                    "studies/oddball", "parameters.listeners=3", "parameters.block_length=20"),
                root)
            .episodes();
    for (int agent = 0; agent < 3; agent++) {
      Rows own = rows.where("agent", agent);
      double block = 0.5;
      double ys = 0;
      double tones = 0;
      for (int episode = 1; episode <= 40; episode++) {
        Rows row = own.where("episode", episode);
        boolean ends = !row.texts("local_deviant").get(0).isEmpty();
        double y = (1 + ys) / (2 + tones);
        double ending = 0.8 * block + 0.2 * (1 - block);
        double local = -Math.log(ends ? y : 1 - y);
        double global = -Math.log(ends ? ending : 1 - ending);
        assertClose(row.mean(ends ? "local_deviant" : "local_standard"), local);
        assertClose(
            row.mean(ends == (episode > 20) ? "global_standard" : "global_deviant"), global);
        assertClose(row.mean("surprise"), local + global - 3 * Math.log(1 - y));
        block = ends ? 0.8 * block / ending : 0.2 * block / (1 - ending);
        assertClose(row.mean("knows_block"), episode > 20 ? block : 1 - block);
        block = 0.98 * block + 0.02 * (1 - block);
        // The tone that would come after the last is never heard, and counts as it was expected.
        ys = 0.95 * ys + (ends ? 1 : 0) + y;
        tones = 0.95 * tones + 5;
      }
    }
  }
}
