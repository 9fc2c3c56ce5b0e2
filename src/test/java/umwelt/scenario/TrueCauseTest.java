package umwelt.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.formats.ModelFiles;
import umwelt.formats.json.HistoryFile;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.testing.Runs;

/** A mistake is named for what it is, or read where its meaning is plain. */
class TrueCauseTest {
  private static final String SOUND = "steps = 3, world.type = t-maze, populations.a.size = 2\n";
  private static final String LAMP = "{\"A\": %s, \"B\": %s %s}";
  private static final String A = "[[0.9, 0.2], [0.1, 0.8]]";
  private static final String B = "[[[1, 0], [0, 1]], [[0, 1], [1, 0]]]";
  private static final String BODY = "T: * identity\nO: * uniform\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      world {~  arms = open~~populations.b {~  size = 1~} | scenario:2: the { on this line is never closed. Is a } missing before line 5?
      world { arms = open | scenario:2: the { on this line is never closed. Add a }
      seed = 2 } | scenario:2: this } closes nothing
      sweep.seed = [1, 2~trace = 1 | scenario:2: the [ on this line is not closed before line 3
      populations.a.gamma = 4 | populations.NAME.planning.precision
      populations.a.planning.policy_len = 4 | populations.NAME.planning.horizon
      populations.a.learning.lr_pA = 4 | populations.NAME.learning.rate
      populations.a.learning.forgetting = 0.1 | learning.retention, which is 1 less
      populations.a.learning.A.cue.lr_pA = 4 | populations.NAME.learning.rate
      populations.a.C = [1, 2] | populations.NAME.preferences
      trials = 4 | episodes, at the top level
      world { type = grid, map = \"""S,.,~,.,G\""" } | row 1, column 3 (counting from 1): this cell is empty
      world { type = grid, map = ["ABC", "S.G"] } | If this row is a header
      world { type = grid, map = ["S01", "00G"] } | write . and #
      world { type = grid, map = maze.xlsx } | maze.xlsx: no such file
      """)
  void inAScenario(String more, String message) {
    assertThatThrownBy(() -> Runs.parse(SOUND + more.replace('~', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [1, 2,5]   | 2,5 parts two entries, so the list is read as 3 values: 1, 2, 5
      [1,5, 2]   | write 1.5
      [0.5, 2,5] | write 2.5
      [1,05]     | write 1.05
      [1,2,5]    |
      [1, 2, 5]  |
      [0.1,0.2, 3] |
      """)
  void aCommaThatLooksDecimalGetsAWarning(String list, String warning) {
    String key = "sweep.populations.a.planning.precision";
    for (Experiment experiment :
        List.of(Runs.parse(SOUND + key + " = " + list), Runs.parse(SOUND, key + "=" + list))) {
      assertThat(experiment.notes())
          .hasSize(warning == null ? 0 : 1)
          .allMatch(note -> note.contains(warning));
    }
  }

  @Test
  void aWordProcessorsHyphenIsAHyphen() {
    assertThat(
            Runs.parse(
                    SOUND + "world.type = t\u2011maze",
                    "world.cue\u2011validity=0.5",
                    "populations.a.type=q\u2010learning")
                .condition(0)
                .populations()
                .get(0)
                .design())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"'{\\rtf1\\ansi', rich text", "'PK\3\4x', a spreadsheet", "%PDF-1.7, a PDF"})
  void aFileOfAnotherFormatIsNamed(String opening, String format) {
    assertThatThrownBy(() -> Text.decode(opening.getBytes(UTF_8))).hasMessageContaining(format);
  }

  @Test
  void inAJsonModel() {
    String a = "[" + A + "]";
    String b = "[" + B + "]";
    assertThatThrownBy(() -> read("m.json", LAMP.formatted(a, b, ", \"E\": [0.5, 0.5]")))
        .hasMessageContaining("planning.habits");
    assertThatThrownBy(() -> read("m.json", LAMP.formatted(a, b, ", \"Q\": 1")))
        .hasMessageContaining("Choose from");
    assertThatThrownBy(() -> read("m.json", LAMP.formatted(A, b, "")))
        .hasMessageContaining("A is one array");
    assertThatThrownBy(() -> read("m.json", LAMP.formatted(a, B, "")))
        .hasMessageContaining("B is one array");
    for (String printed :
        List.of(
            "array(%s)",
            "np.array(%s)", "Array(%s,\n dtype=float32)", "((0.9, np.float64(0.2)), (0.1, 0.8))")) {
      assertThat(
              read("m.json", LAMP.formatted("[" + printed.replace("%s", A) + "]", b, ""))
                  .probabilities("A[modality0]", 1))
          .containsExactly(0.2, 0.8);
    }
  }

  @Test
  void inAHistory() {
    Structure maze = Runs.parse(SOUND).condition(0).schedule().first().model().structure();
    assertThat(
            HistoryFile.read(
                    "h", "{\"observations\": [(0, 0, 1), (3, 0, 0)], \"actions\": (3,)}", maze, 3)
                .observations())
        .containsExactly(new int[] {0, 0, 1}, new int[] {3, 0, 0});
    assertThatThrownBy(
            () -> HistoryFile.read("h", "location,reward,cue\ncenter,none,left", maze, 3))
        .hasMessageContaining("looks like a table");
  }

  @Test
  void labelsMayStandInBrackets() {
    GenerativeModel model =
        read(
            "m.model",
            "factor f: [dry, wet]\nmodality m: {\"dry\", \"wet\"} # seen\nfactor g: [a], [b]\nm shows the f");
    assertThat(model.factors())
        .containsExactly(Variable.of("f", "dry", "wet"), Variable.of("g", "[a]", "[b]"));
    assertThat(model.modalities().get(0).values()).containsExactly("dry", "wet");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      values: rewards~states: 2~actions: 1~observations: 2~start: 1~BODY R: * : * : * : * -1 | 1
      values: costs~discount:~states: 2~actions: 1~observations: 2~start: 1~BODY R: * : * : * : * 1 | 1
      states: 2~actions: 1~observations: 2~start exclude: 0~BODY R:*:*:*:*-1 | 1
      states: 2~start: 0 1~actions: 1~observations: x,y~BODY R: * : * : * : * -1~discount: 0.9 | 1
      states: Uniform, Skewed~actions: 1~observations: 2~start: Uniform~BODY R: * : * : * : * -1 | Uniform
      """)
  void pomdpsAsTheyAreFound(String text, String start) {
    GenerativeModel model = read("m.pomdp", text.replace('~', '\n').replace("BODY", BODY));
    assertThat(model.factors().get(0).values())
        .filteredOn(label -> label.endsWith("at start"))
        .containsExactly(start + " at start");
    assertThat(model.modalities().get(0).size()).isEqualTo(3);
    assertThat(model.modalities().get(1).values()).containsExactly("-1", "0");
  }

  private static GenerativeModel read(String name, String text) {
    return ModelFiles.read(name, text, note -> {});
  }
}
