package umwelt.formats.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.formats.Models.column;
import static umwelt.formats.Models.json;
import static umwelt.formats.Models.read;
import static umwelt.formats.Models.refusal;
import static umwelt.formats.Models.with;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.formats.ModelFiles;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;

public class ModelJsonTest {
  public static final String MODEL =
      """
      {"labels": {"factors": ["place"], "states": [["home", "away"]],
        "controls": [["stay", "go", "toss"]], "modalities": ["light"], "outcomes": [["off", "dim", "on"]]},
       "A": [[[0.5, 0.0],
              [0.25, 0.1],
              [0.25, 0.9]]],
       "B": [[[[1, 0, 0.5],
               [0, 1, 0.5]],
              [[0, 1, 0.5], [1, 0, 0.5]]]],
       "C": [[-1, 0, 1000]],
       "D": [[0.75, 0.25]]}
      """;

  static Stream<Path> cases() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/cases"))) {
      return files.filter(file -> file.endsWith("model.json")).sorted().toList().stream();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void keepsEveryArrayOfACaseAndReadsItsOwnOutputBack(Path file) throws IOException {
    String text = Files.readString(file);
    String written = json(read("model.json", text));
    JsonNode before = new ObjectMapper().readTree(text);
    JsonNode after = new ObjectMapper().readTree(written);
    Comparator<JsonNode> close =
        (a, b) ->
            a.equals(b)
                    || (a.isNumber()
                        && b.isNumber()
                        && Math.abs(a.asDouble() - b.asDouble()) < 1e-12)
                ? 0
                : 1;
    for (Map.Entry<String, JsonNode> key : before.properties()) {
      for (int i = 0; i < key.getValue().size(); i++) {
        if (!before.path("p" + key.getKey()).path(i).isArray() && !key.getValue().get(i).isNull()) {
          assertThat(key.getValue().get(i).equals(close, after.get(key.getKey()).get(i)))
              .as("%s[%d]", key.getKey(), i)
              .isTrue();
        }
      }
    }
    assertThat(json(read("model.json", written))).isEqualTo(written);
  }

  @Test
  void readsPymdpsAxes() {
    GenerativeModel model = read("m.json", MODEL);
    assertThat(model.structure().actionLabels()).containsExactly("stay", "go", "toss");
    assertThat(column(model.table(0), 1)).containsExactly(0, 0.1, 0.9);
    assertThat(column(model.table(1), 3)).containsExactly(0, 1);
    assertThat(column(model.table(2), 0)).containsExactly(0.75, 0.25);
  }

  @Test
  void fillsInWhatIsLeftOut() {
    GenerativeModel model =
        read(
            "m.json",
            "{pA: [[[[1], [6]], [[3], [2]]]], B: [[[1,0],[0,1]], [[[1]]]], C: [[[1,2,3],[4,5,6]]]}");
    assertThat(model.structure().factors())
        .containsExactly(Variable.numbered("factor0", 2), Variable.numbered("factor1", 1));
    assertThat(model.structure().actions()).isEqualTo(1);
    assertThat(model.learnedSlots()).containsExactly(0);
    assertThat(column(model.table(0), 1)).containsExactly(0.75, 0.25);
    assertThat(column(model.table(3), 0)).containsExactly(0.5, 0.5);
    assertThat(read("m.json", json(model)).preferences().given(0))
        .isDeepEqualTo(new double[][] {{1, 4}, {2, 5}, {3, 6}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "home"        | “home”
          "home"        | 'home'
          "D"           | d
          [0.75, 0.25]  | [.75, 1 / 4,] /* start */
          [-1, 0, 1000] | [−1, -0, 1_000]
          1000]],       | 1e3]], // it's "bright
          "C"           | "pA": None, "C"
          [["home", "away"]] | {"place": ["home", "away"]}
          [["home", "away"]] | ["home", "away"]
          """)
  void takesWhatPeopleSave(String clean, String typed) {
    assertThat(json(read("m.json", with(MODEL, clean, typed))))
        .isEqualTo(json(read("m.json", MODEL)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [0, 1, 0.5]], | [0, 0.9, 0.5]], | 7 | B[place], from away under action go, sums to 0.9
          [0.25, 0.1]   | [0.25, NaN]   | 4 | A[light], when place is away, entry dim: NaN is not a finite
          [0.25, 0.1]   | [0.25, 1e999] | 4 | not a finite number
          [0.25, 0.1]   | [0.25, -0.1]  | 4 | entry dim is -0.1
          [0.25, 0.1]   | [0.25]        | 4 | A[light] is ragged: the list at [1] has length 1
          [0.25, 0.1]   | [0.25, [0.1]] | 4 | mixes numbers and lists
          [0.25, 0.1]   | [0.25 0.1]    | 4 | comma missing
          [0.25, 0.1],  | [0.25, 0.1]   | 5 | a comma is missing between two rows
          [0.25, 0.1]   | [0,25, 0,1]   | 4 | decimal commas
          [0.75, 0.25]  | [0,75, 0,25]  | 10 | decimal commas
          [[0.75, 0.25]] | [0.75, 0.25] | 10 | D is a list of lists
          [[0.75, 0.25]] | [[1], [1]]   | 10 | D has 2 items, but needs one for each factor
          "D"           | "pD": [[0, 0]], "D" | 10 | pD[place] has no count above 0
          "labels"      | "lables"      | 1 | Did you mean labels?
          "away"        | "home"        | 1 | twice
          "away"]       | "away]        | 1 | closing quote
          1000]]        | 1e13]]        | 9 | C[light] must lie between
          [[-1, 0, 1000]] | [[[1, 2, 3], [1, 2, 3]]] | 9 | transposed
          "C"           | "A_dependencies": [[1]], "C" | 9 | 1 is not the index of a factor
          0.25]]}       | 0.25]]        | 11 | ends too early
          """)
  void namesTheFault(String clean, String typed, int line, String message) {
    refusal("m.json", with(MODEL, clean, typed))
        .hasMessageStartingWith("m.json:" + line + ": ")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{A: [[[0.5, 0.25, 0.25], [0, 0.1, 0.9]]], B: [[[1, 0], [0, 1]]]}",
        "{A: [[[0.9, 0.1], [0.3, 0.7]]], B: [[[1, 0], [0, 1]]]}",
        "{A: [[[1, 0], [0, 1]]], B: [[[[1,0],[0,1]], [[0,1],[1,0]], [[1,1],[0,0]]]]}"
      })
  void recognisesTransposedAxes(String text) {
    refusal("m.json", text).hasMessageContaining("transposed");
  }

  @Test
  void normalisesRoundedColumnsWithOneNote() {
    List<String> notes = new ArrayList<>();
    String text =
        "{A: [[[0.33, 0.999999], [0.33, 0], [0.33, 0]]], B: [[[1, 0], [0, 1]]],\nD: [[0.3000000119, 0.6999999]]}";
    GenerativeModel model = ModelFiles.read("m.json", text, notes::add);
    assertThat(model.table(0).get(0, 0)).isCloseTo(1 / 3.0, within(1e-15));
    assertThat(model.table(2).sum(0)).isCloseTo(1, within(1e-15));
    assertThat(notes)
        .singleElement()
        .asString()
        .startsWith("m.json:1: A[modality0]")
        .contains("0.99;", "1 more");
  }

  @Test
  void theLaterOfTwoKeysWins() {
    List<String> notes = new ArrayList<>();
    GenerativeModel model =
        ModelFiles.read("m.json", with(MODEL, "\"C\"", "d: [[1, 0]], C"), notes::add);
    assertThat(model.table(2).get(0, 0)).isEqualTo(0.75);
    assertThat(notes).containsExactly("m.json:10: D is given twice; this later one is used");
  }

  @Test
  void refusesDeepNesting() {
    refusal("m.json", "{A: " + "[".repeat(100_000)).hasMessageContaining("nested more than");
    refusal("m.json", "{labels: ".repeat(100_000)).hasMessageContaining("nested more than");
  }

  @Test
  void tellsAModelFromAScenario() {
    assertThat(ModelFiles.isModel("m.json", MODEL)).isTrue();
    assertThat(ModelFiles.isModel("m.json", "{\"A\": [[1] [")).isTrue();
    assertThat(ModelFiles.isModel("s.json", "{\"world\": {\"A\": 1}, \"seed\": 1}")).isFalse();
    assertThat(ModelFiles.isModel("s.conf", "seed = 1\nworld { type = model }")).isFalse();
  }
}
