package umwelt.formats.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Source;
import umwelt.model.Variable;

class ScriptSeatsTest {
  private static final double[] VALUES = {0.1, 0.45, 0.5, 0.9};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "action is red with probability p",
        "action is red; when p > 0.48, action is blue with probability p * p",
        "let both = exp(p) / 4 + p / 9; action is red with probability both; when level > 1, action is blue with probability both",
        "kept number n; n starts at p; when level > p * 2, n changes by p; between episodes, n becomes n / 2; action by softmax(red: n, blue: p ^ 2)",
        "number n; when p < 0.5, n becomes level / (p - 0.45); action is red with probability sigmoid(n); when n > 30, action is heard",
        "factor f: red, blue; f starts red; when p * step > 1, f becomes heard; action is the f with probability min(1, 2 * p)",
        "action is red with probability if(known(previous level), max(p, 0.47), 1 - p)"
      })
  void seatsSideBySideChooseAsEachWouldAlone(String rules) {
    List<Script> scripts = scripts(rules.replace("; ", "\n"));
    IntFunction<ScriptSeats> together = Script.sideBySide(scripts).orElseThrow();
    List<Map<String, Double>> kept = new ArrayList<>(Collections.nCopies(VALUES.length, Map.of()));
    Random random = new Random(1);
    ScriptSeats before = null;
    for (int episode = 1; episode < 6; episode++) {
      ScriptSeats seats = together.apply(episode);
      if (before != null) {
        seats.keepFrom(before);
      }
      List<Script.Execution> alone = new ArrayList<>();
      for (Script script : scripts) {
        alone.add(script.begin(0, episode, kept.get(alone.size())));
      }
      for (int step = 0; step < 8; step++) {
        int[] outcomes = {random.nextInt(3) - 1, random.nextInt(4) - 1};
        int action = random.nextInt(2);
        seats.observe(outcomes, 0);
        alone.forEach(one -> one.observe(outcomes, 0));
        assertThat(seats.probabilities())
            .isEqualTo(
                alone.stream()
                    .flatMapToDouble(one -> Arrays.stream(one.probabilities()))
                    .toArray());
        seats.took(action);
        alone.forEach(one -> one.took(action));
      }
      seats.finish();
      kept = alone.stream().map(Script.Execution::finish).toList();
      before = seats;
    }
  }

  private static List<Script> scripts(String text) {
    Map<Object, Object> parsed = new HashMap<>();
    List<Variable> modalities =
        List.of(
            new Variable("heard", List.of("red", "blue")),
            new Variable("level", List.of("0", "1", "2")));
    return Arrays.stream(VALUES)
        .mapToObj(
            value ->
                Script.read(
                    new Source("a.script", note -> {}),
                    text,
                    new ParameterValues() {
                      @Override
                      public List<String> names() {
                        return List.of("p");
                      }

                      @Override
                      public Object value(String name) {
                        return value;
                      }

                      @Override
                      public boolean isDrawn(String name) {
                        return true;
                      }

                      @Override
                      public Map<Object, Object> parsedFiles() {
                        return parsed;
                      }
                    },
                    modalities,
                    List.of("red", "blue")))
        .toList();
  }
}
