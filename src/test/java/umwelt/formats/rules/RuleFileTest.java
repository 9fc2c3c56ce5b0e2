package umwelt.formats.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.formats.Models.column;
import static umwelt.formats.Models.json;
import static umwelt.formats.Models.read;
import static umwelt.formats.Models.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.formats.ModelFiles;
import umwelt.formats.source.Numerals;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Table;

class RuleFileTest {
  static final String HEAD =
      """
      factor place: a, b, c
      factor goal: b, c
      modality light: off, dim, on
      light is off
      """;

  @Test
  void theShippedMazeIsThePapers() throws IOException {
    GenerativeModel maze =
        read("t-maze.model", Files.readString(Path.of("scenarios/t-maze.model")));
    Structure structure = maze.structure();
    assertThat(structure.actionLabels()).containsExactly("center", "right", "left", "cue");
    assertThat(IntStream.range(0, 5).mapToObj(slot -> structure.given(slot).factors()))
        .containsExactly(
            new int[] {0}, new int[] {0, 1}, new int[] {0, 1}, new int[] {0}, new int[] {1});
    Table[] expected = {
      Table.ofDense(4, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1),
      dense(3, "1 1 0 0 0 0 1 1  0 0 .98 .02 .02 .98 0 0  0 0 .02 .98 .98 .02 0 0"),
      dense(2, ".5 .5 .5 .5 .5 .5 1 0  .5 .5 .5 .5 .5 .5 0 1"),
      dense(
          4,
          """
          1 0 0 0  0 0 0 0  0 0 0 0  1 0 0 0
          0 1 0 0  1 1 1 1  0 0 0 0  0 1 0 0
          0 0 1 0  0 0 0 0  1 1 1 1  0 0 1 0
          0 0 0 1  0 0 0 0  0 0 0 0  0 0 0 1
          """),
      dense(2, "1 0 0 1"),
      dense(4, "1 0 0 0"),
      dense(2, ".5 .5")
    };
    for (int slot = 0; slot < expected.length; slot++) {
      for (int c = 0; c < expected[slot].columns(); c++) {
        assertThat(column(maze.table(slot), c))
            .as(structure.describe(slot, c))
            .containsExactly(column(expected[slot], c), within(1e-15));
      }
    }
    assertThat(maze.preferences().given(1)).isDeepEqualTo(new double[][] {{2, 3, 1}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          at b                                              | 0 1 0
          a or c                                            | .5 0 .5
          a, b or c with probability 1                      | 1/3 1/3 1/3
          anywhere                                          | 1/3 1/3 1/3
          a with probability 0.9                            | .9 .05 .05
          a with probability 0                              | 0 .5 .5
          a with 90%, otherwise c                           | .9 0 .1
          a with probability 1 / 4 and b with probability .5 | .25 .5 .25
          a or b with probability 0.2, else c               | .1 .1 .8
          a with probability 0.7, otherwise any             | .8 .1 .1
          """)
  void placesTheRemainingProbability(String typed, String expected) {
    GenerativeModel model = read("m.model", HEAD + "place starts " + typed);
    assertThat(column(model.table(model.structure().slotD(0)), 0))
        .containsExactly(column(dense(3, expected), 0), within(1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          place is b and goal is c            | 3
          place is a, b or c and goal is b    | 0 2 4
          place is not a or c and goal is *   | 2 3
          place is the goal                   | 2 5
          place is not the goal               | 0 1 3 4
          place is goal                       | 2 5
          place is a or goal is b             | 0 1 2 4
          place is a or b and goal is b       | 0 2
          not (place is a or goal is b)       | 3 5
          (place is b)+(goal is c)>=1         | 1 2 3 5
          goal is c and place is not a and place is not b | 5
          """)
  void matchesConditions(String conditions, String columns) {
    Table light = read("m.model", HEAD + "when " + conditions + ", light is on").table(0);
    assertThat(IntStream.range(0, 6).filter(c -> light.get(2, c) == 1).mapToObj(Integer::toString))
        .containsExactly(columns.split(" ", -1));
  }

  @Test
  void controlsSeveralFactors() {
    GenerativeModel model =
        read(
            "m.model",
            HEAD
                + """
                actions for goal: keep, b, c
                actions: rest, chase
                when action is chase, place becomes the goal with probability 0.75, otherwise stays
                when action is keep, goal stays
                otherwise, goal becomes the action
                """);
    Structure structure = model.structure();
    assertThat(structure.actionLabels()).hasSize(6).startsWith("rest+keep", "rest+b");
    assertThat(structure.given(structure.slotB(0)).factors()).containsExactly(0, 1);
    assertThat(column(model.table(structure.slotB(0)), 2)).containsExactly(1, 0, 0);
    assertThat(column(model.table(structure.slotB(0)), 3)).containsExactly(0.25, 0, 0.75);
    assertThat(column(model.table(structure.slotB(1)), 0)).containsExactly(1, 0);
    assertThat(column(model.table(structure.slotB(1)), 2)).containsExactly(0, 1);
  }

  @Test
  void preferencesVaryByStep() {
    String lines =
        "prefer light from step 4: off -1\nprefer light: on 1\nprefer light at steps 2 to 3: on = 5, dim 2";
    assertThat(read("m.model", HEAD + lines).preferences().given(0))
        .isDeepEqualTo(new double[][] {{0, 0, 1}, {0, 2, 5}, {0, 2, 5}, {-1, 0, 1}});
  }

  @Test
  void keepsNoiseOverManyValuesSparse() {
    String text =
        "factor x: 1 to 1000\nmodality y: 1 to 1000\ny shows the x with probability 0.9\nwhen x is 1, y is 1 with probability 0";
    Table table = read("m.model", text).table(0);
    assertThat(table.listed()).isEqualTo(2 * 999);
    assertThat(table.floor(0)).isZero();
    assertThat(table.get(7, 7)).isCloseTo(0.9, within(1e-15));
    assertThat(table.get(8, 7)).isCloseTo(0.1 / 999, within(1e-15));
  }

  @Test
  void takesWhatPeopleSave() {
    String typed =
        """
        LIGHT Is “off”   # used before it is declared
        Factor\tplace: a,b,
            'c'
        factor "goal" = b, c
        MODALITY light:
            off, dim, on
        IF Place IS b THEN light is on WITH PROBABILITY 5e−1""";
    assertThat(json(read("m.txt", typed)))
        .isEqualTo(
            json(read("M.MODEL", HEAD + "when place is b, light is on with probability 0.5")));
    assertThat(ModelFiles.isModel("m.txt", typed)).isTrue();
    assertThat(ModelFiles.isModel("s.txt", "factor = 2\nworld { type = grid }")).isFalse();
  }

  @Test
  void notesRoundingAndRulesWithNoEffect() {
    List<String> notes = new ArrayList<>();
    GenerativeModel model =
        ModelFiles.read(
            "m.model", HEAD + "light is off with 0.33, dim with 0.33, on with 0.33", notes::add);
    assertThat(model.table(0).get(0, 0)).isCloseTo(1 / 3.0, within(1e-15));
    assertThat(notes).hasSize(2);
    assertThat(notes.get(0)).startsWith("m.model:5: the rule for light sums to 0.99");
    assertThat(notes.get(1)).startsWith("m.model:4: this rule has no effect");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          when plase is a, light is on             | Did you mean place?
          wehn place is a, light is on             | not a word that starts a line
          facter size: big, small                  | Did you mean factor?
          factor size: big small                   | a comma between labels
          factor size: "big                        | closing quote
          factor goal: x                           | declared twice
          factor size: 1 to 2000000000             | more than 100,000 values
          light is onn                             | Did you mean on?
          place is a                               | place becomes
          light becomes on                         | light is a modality
          place becomes gaol                       | "gaol" is not a value of place
          goal becomes the place                   | B[goal], from b when place is a, would be a
          light is the goal                        | no label in common
          when place is a light is on              | a comma after the conditions
          when place is a or gaol is b, light is on | Did you mean goal?
          when action is go, light is on           | not on the action
          place becomes the action                 | place has no actions
          actions: go, stop                        | no rule uses these actions
          when goal is b, place starts at a        | start independently
          light is on with probability 0,9         | decimal comma
          light is on with probability 90          | between 0 and 1
          light is on with 0.9, off with 0.9       | sums to 1.8
          goal starts b with 0.5, c with 0.4       | sums to 0.9
          goal stays with 0.5, b or c with 0.25    | sums to 0.75
          goal stays with 0.5, b with 0.25         | B[goal], from c, has probability left over
          modality bell: quiet, loud               | A[bell] has no rule
          prefer light at step 0: on 1             | from 1 to
          prefer light: on                         | expected a log preference
          """)
  void namesTheFault(String line, String message) {
    refusal("m.model", HEAD + line)
        .hasMessageStartingWith("m.model:5: ")
        .hasMessageContaining(message);
  }

  private static Table dense(int rows, String entries) {
    return Table.ofDense(
        rows,
        Pattern.compile("\\s+").splitAsStream(entries).mapToDouble(Numerals::parse).toArray());
  }
}
