package umwelt.formats.pomdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.cli.Invocation;
import umwelt.formats.Models;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

class DecPomdpTest {
  /**
   * A lookout sees which door hides the prize. The team is paid when it points and the runner opens
   * that door.
   */
  private static final String FILE =
      """
      agents: lookout runner
      discount: 1
      values: reward
      states: left right
      start:
      uniform
      actions:
      rest point
      wait open-left open-right
      observations:
      dim bright
      1
      T: * :
      identity
      O: * : left : dim * : 1
      O: * * : right :
      0.25 0.75
      R: point open-left : left : * : * : 6
      R: 5 : right : 6
      R: rest * : * : * : * : -1
      """;

  private static final String SCENARIO =
      "steps = 3, world { type = model, file = a.dpomdp }, populations.a.size = 2";

  @TempDir Path root;

  @Test
  void randomPlayersEarnTheMeanRewardAsATeam() {
    Rows rows =
        folder(FILE)
            .run(SCENARIO, "populations.a.type=random", "populations.a.size=8000")
            .episodes();
    assertThat(rows.mean("reward")).isCloseTo(2 * (6 / 6.0 - 0.5), within(0.2));
    assertThat(rows.where("world", 7).texts("reward"))
        .hasSize(2)
        .containsOnly(rows.where("agent", 14).texts("reward").get(0));
  }

  @Test
  void eachSeatPlansInItsOwnTermsAgainstARandomPartner() throws IOException {
    Runs run = folder(FILE).run(SCENARIO, "populations.a.planning.horizon=1");
    JsonNode lookout = decision(run, 0);
    JsonNode runner = decision(run, 1);
    assertThat(lookout).hasSize(2);
    assertThat(runner).hasSize(3);
    assertThat(lookout.at("/1/utility").asDouble() - lookout.at("/0/utility").asDouble())
        .isCloseTo(2 + 1, within(1e-12));
    assertThat(runner.at("/2/utility").asDouble() - runner.at("/0/utility").asDouble())
        .isCloseTo(1.5, within(1e-12));
  }

  @Test
  void populationsCanTakeTheirSeatsByRole() {
    Rows rows =
        folder(FILE)
            .run(
                """
        steps = 2, world { type = model, file = a.dpomdp, agents { a = 1, b = 1 } }
        populations.a { size = 200, role = runner, type = script, script = "action is open-right" }
        populations.b { size = 200, role = 1, type = script, script = "action is point" }
        """)
            .episodes();
    assertThat(rows.numbers("reward")).containsOnly(0, 6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      R: point open-left : left | R: point : left        | a.dpomdp:18: expected an action for each of the 2 agents
      R: point open-left : left | R: point open : left   | "open" is not an action of agent 2
      R: 5 :                    | R: 6 :                 | indices run from 0 to 5
      dim bright                | ''                     | observations has 1 line, but needs one for each of the 2 agents
      0.25 0.75                 | 0.25 0.25              | sums to 0.5
      """)
  void aMistakeIsNamed(String part, String replacement, String message) {
    folder(Models.with(FILE, part, replacement)).refusal(SCENARIO).hasMessageContaining(message);
  }

  @Test
  void aTeamMustBeWhole() {
    folder(FILE)
        .refusal(SCENARIO, "populations.a.size=3")
        .hasMessageContaining("the file is for 2 agents, but a world would have 1");
  }

  private static JsonNode decision(Runs run, int agent) throws IOException {
    return RunFolder.json()
        .readTree(
            Invocation.of("explain", run.folder(), "--agent", agent, "--episode", 1, "--json")
                .out())
        .at("/steps/0/by_action");
  }

  private Folder folder(String text) {
    return new Folder(root).with("a.dpomdp", text);
  }
}
