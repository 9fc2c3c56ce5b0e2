package umwelt.formats.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.formats.Models;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.testing.Examples;

class HistoryFileTest {
  static final Structure STRUCTURE =
      new Structure(
          List.of(Variable.numbered("hand", 2), Variable.numbered("foot", 2)),
          List.of(
              Variable.of("action", "rest", "wave"), Variable.of("action", "stand", "hop", "kick")),
          List.of(Variable.of("light", "off", "on"), Variable.of("pay", "-1", "10", "0")),
          List.of(new int[] {0}, new int[] {1}),
          List.of(new int[] {0}, new int[] {1}));

  @Test
  void readsIndicesLabelsAndNames() {
    String text =
        """
        {"observations": [[1, 0], [" OFF ", "0"], {"pay": "10", "light": "on"}],
         "Actions": [2, "wave+stand", ["wave", 1]]}
        """;
    HistoryFile history = HistoryFile.read("h.json", text, STRUCTURE, 4);
    assertThat(history.observations())
        .containsExactly(new int[] {1, 0}, new int[] {0, 2}, new int[] {1, 1});
    assertThat(history.actions()).containsExactly(2, 3, 4);
  }

  @Test
  void takesBareValuesForOneModality() {
    Structure one = Models.read("m.json", ModelJsonTest.MODEL).structure();
    HistoryFile history =
        HistoryFile.read("h.json", "{observations: [on, 1], actions: [go]}", one, 2);
    assertThat(history.observations()).containsExactly(new int[] {2}, new int[] {1});
  }

  @Test
  void anOutcomeThatIsNeverSeenMayBeLeftOut() {
    GenerativeModel maze = Examples.tMaze().withUnobserved("reward");
    String text =
        "{observations: [[cue, left], {location: 1, cue: 1}, [2, null, 1], [2, loss, 0]], actions: [0, 0, 0]}";
    assertThat(HistoryFile.read("h.json", text, maze, 4, note -> {}).observations())
        .containsExactly(
            new int[] {3, 0, 1}, new int[] {1, 0, 1}, new int[] {2, 0, 1}, new int[] {2, 2, 0});
    assertThatThrownBy(
            () -> HistoryFile.read("h.json", "{observations: [cue]}", maze, 4, note -> {}))
        .hasMessageEndingWith("needs one for each modality: location, cue");
  }

  @Test
  void theKeyUnobservedSaysWhichThoseAre() {
    String json = "{A: [[[1], [0]], [[0], [1]]], B: [[[1]]], unobserved: [modality0]}";
    HistoryFile history =
        HistoryFile.read(
            "h.json", "{observations: [1]}", Models.read("m.json", json), 2, note -> {});
    assertThat(history.observations()).containsExactly(new int[] {0, 1});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {}                                               | at least one observation
          {observations: [[0,0],[0,0],[0,0]]}              | an episode has 2 steps
          {observations: [[0,0],[0,0]], actions: [0, 0]}   | and 2 actions, but needs 1:
          {observations: [[0,0],[0,0]]}                    | and 0 actions, but needs 1:
          {observations: [[0]]}                            | one for each modality: light, pay
          {observations: [{light: on}]}                    | an outcome of pay
          {observations: [[of, 0]]}                        | Did you mean off?
          {observations: [[0, 10]]}                        | For the label, write "10"
          {observations: [[0.5, 0]]}                       | 0.5 is not the index
          {observations: [[0,0]], actions: [6]}            | indices run from 0 to 5
          {observations: [[0,0]], actions: [[1]]}          | one for each factor: hand, foot
          {observation: []}                                | Did you mean observations?
          """)
  void namesTheFault(String text, String message) {
    assertThatThrownBy(() -> HistoryFile.read("h.json", "\n" + text, STRUCTURE, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("h.json:2: ")
        .hasMessageContaining(message);
  }
}
