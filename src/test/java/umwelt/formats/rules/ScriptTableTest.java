package umwelt.formats.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Source;
import umwelt.model.Variable;

class ScriptTableTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | action is heard
          true  | action is red; when level > 1, action is heard with probability level / 4
          true  | when not known(level), action is blue; when heard is red, action is red
          true  | action by softmax(red: level, blue: 1)
          false | action is previous heard
          false | let late = step > 3; when late, action is heard
          false | action is red with probability 1 / step
          false | action by softmax(red: step, blue: 1)
          false | when uniform(0, 1) < 0.5, action is heard
          false | when reward > 0, action is heard
          false | when episode is 2, action is heard
          false | when action is red, action is blue
          false | number n; n changes by 1; when n > 2, action is heard
          false | action is heard; measure high: level
          """)
  void aScriptIsLookedUpOnlyWhereThatChangesNothing(boolean lookedUp, String rules) {
    Script script = read(rules.replace("; ", "\n"));
    Script.Execution quick = script.begin(7, 2, Map.of());
    Script.Execution plain = script.interpret(7, 2, Map.of());
    assertThat(quick instanceof Script.Interpreted).isEqualTo(!lookedUp);
    Random random = new Random(1);
    for (int step = 0; step < 60; step++) {
      int[] outcomes = {random.nextInt(3) - 1, random.nextInt(4) - 1};
      for (Script.Execution execution : List.of(quick, plain)) {
        execution.observe(outcomes, step % 2);
      }
      assertThat(quick.probabilities()).isEqualTo(plain.probabilities());
      assertThat(quick.appliedLines()).isEqualTo(plain.appliedLines());
      quick.took(step % 2);
      plain.took(step % 2);
    }
  }

  @Test
  void aFaultNamesTheStepAtWhichTheAgentMetIt() {
    Script.Execution execution = read("action is red with probability level").begin(0);
    execution.observe(new int[] {0, 0}, 0);
    execution.observe(new int[] {0, 0}, 0);
    execution.observe(new int[] {0, 2}, 0);
    assertThatThrownBy(execution::probabilities).hasMessageContainingAll("a.script:1", "at step 3");
  }

  private static Script read(String text) {
    return Script.read(
        new Source("a.script", note -> {}),
        text,
        ParameterValues.NONE,
        List.of(Variable.of("heard", "red", "blue"), Variable.of("level", "1", "2", "3")),
        List.of("red", "blue"));
  }
}
