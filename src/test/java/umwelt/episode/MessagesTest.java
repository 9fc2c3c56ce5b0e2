package umwelt.episode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Folder;
import umwelt.testing.Runs;

class MessagesTest {
  private static final String MODEL =
      """
      factor truth: a, b
      modality signal: a, b
      signal is the truth with probability 0.8
      """;

  /** Seat 1 always sees b, and the others a. */
  private static final String WORLD =
      """
      model "a.model"
      shared factor truth: a, b
      modality signal: a, b
      signal is a
      when seat is 1, signal is b
      measure odds: ln(belief(truth is a) / belief(truth is b)) / ln(4)
      """;

  private static final String SCENARIO =
      "steps = 2, world { type = rules, file = a.world, agents = 3 }, populations.a.size = 3";

  @TempDir Path root;

  /** Log odds, in units of one signal, after two steps. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      nothing    | 1   | complete                       | -2 2 2
      evidence   | 1   | complete                       | 2 2 2
      experience | 1   | complete                       | 2 2 2
      beliefs    | 1   | complete                       | 4 4 4
      evidence   | 0.5 | complete                       | 0 2 2
      experience | 0.5 | star                           | 0 1 1
      beliefs    | 1   | { type = ring, directed = true } | 2 0 4
      """)
  void aMessageMovesABeliefAsTheManualSays(String send, String trust, String network, String odds) {
    Runs run =
        Runs.run(
            folder()
                .load(
                    SCENARIO,
                    "populations.a.messages.send=" + send,
                    "populations.a.messages.trust=" + trust,
                    "world.network=" + network),
            root);
    assertThat(run.episodes().numbers("odds"))
        .containsExactly(
            Stream.of(odds.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"evidence", "experience"})
  void aCrowdsPooledMessagesGiveTheSameBelief(String send) {
    Runs run =
        folder()
            .run(
                SCENARIO,
                "populations.a.messages.send=" + send,
                "world.agents=40",
                "populations.a.size=40");
    assertThat(Arrays.stream(run.episodes().numbers("odds")).boxed())
        .allSatisfy(odds -> assertThat(odds).isCloseTo(2 * 38, within(1e-9)));
  }

  @Test
  void explainShowsWhatWasHeardAndLooksBackWithIt() throws IOException {
    Runs run = folder().run(SCENARIO, "populations.a.messages.send=evidence");
    assertThat(Invocation.of("explain", run.folder(), "--episode", 1).out())
        .containsSubsequence(
            "alone     truth: a 0.200, b 0.800",
            "hears     seat 2, evidence: truth a 0.800, b 0.200",
            "believes  truth: a 0.800");
    JsonNode json =
        RunFolder.json()
            .readTree(Invocation.of("explain", run.folder(), "--episode", 1, "--json").out());
    assertThat(json.at("/steps/0/heard/1/seat").asInt()).isEqualTo(3);
    assertThat(json.at("/smoothed/0/0/0").asDouble()).isCloseTo(16 / 17.0, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"step", "episode"})
  void anAgentLearnsFromWhatAScriptDidAndSaw(String when) throws IOException {
    Runs run =
        new Folder(root)
            .with(
                "a.world",
                "actions: stay, go\nfactor place: home, away\nplace starts home\nwhen action is go, place becomes away\nmodality place: home, away\nplace is the place\nmeasure away: place is away")
            .with(
                "a.model",
                "actions: stay, go\nfactor place: home, away\nplace starts home\nwhen action is any, place becomes any\nmodality place: home, away\nplace is the place")
            .run(
                """
            steps = 3, episodes = 2
            world { type = rules, file = a.world, agents { pupil = 1, teacher = 1 } }
            populations.teacher { size = 1, type = script, script = "action is go", messages.send = experience }
            populations.pupil { size = 1, model = a.model, planning.habits.go = 0, learning { B.place.prior = flat, when = %s } }
            """
                    .formatted(when));
    JsonNode counts =
        RunFolder.json()
            .readTree(
                Invocation.of(
                        "explain", run.folder(), "--population", "pupil", "--episode", 1, "--json")
                    .out())
            .at("/counts/B/0");
    assertThat(counts.toString()).isEqualTo("[[[3.0,1.0],[1.0,1.0]],[[1.0,2.0],[1.0,2.0]]]");
  }

  @Test
  void messagesThatNobodyCanUseGetAWarning() {
    assertThat(folder().load(SCENARIO, "populations.a.messages.trust=2").warnings())
        .singleElement()
        .asString()
        .contains("no population sends messages");
    assertThat(
            folder()
                .load(SCENARIO, "populations.a.messages.send=beliefs", "world.agents=1")
                .warnings())
        .singleElement()
        .asString()
        .contains("alone in its world");
    folder()
        .refusal(SCENARIO, "populations.a.messages.send=beliefs", "populations.a.type=random")
        .hasMessageContaining("only an active inference agent has beliefs");
  }

  private Folder folder() {
    return new Folder(root).with("a.world", WORLD).with("a.model", MODEL);
  }
}
