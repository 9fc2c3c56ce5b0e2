package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Folder;

/** What export writes after a run, and what a later run makes of it. */
class LearnedModelsTest {
  private static final String MAZE =
      "episodes = 5, steps = 3, world.type = t-maze, populations.p.size = 3\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"episode", "step"})
  void eachKindOfTableIsLearnedAtItsOwnRate(String when) throws IOException {
    JsonNode model =
        export(
            "populations.p.learning { A.reward.prior = flat, B.location.prior = flat, D.location.prior = flat, rate = 3, rates { A = 2, B = 0.5 }, when = "
                + when
                + " }");

    // Five episodes have 15 observations, 10 moves and 5 starts.
    assertThat(sum(model.path("pA").path(1))).isCloseTo(3 * 8 + 2 * 15, within(1e-9));
    assertThat(sum(model.path("pB").path(0))).isCloseTo(4 * 16 + 0.5 * 10, within(1e-9));
    assertThat(sum(model.path("pD").path(0))).isCloseTo(4 + 3 * 5, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"habits.cue = 3 | 22", "policies = [[cue, left], [left, left]] | 9"})
  void learnedHabitsAreExportedAndLearnedFurther(String planning, double total) throws IOException {
    JsonNode first = export("populations.p { learning.E.strength = 2, planning." + planning + " }");
    double gained = planning.startsWith("habits") ? 10 : 5;
    Files.writeString(folder.resolve("learned.json"), first.toString());

    JsonNode second = export("populations.p.model = learned.json");

    assertThat(sum(first.path("pE"))).isCloseTo(total, within(1e-9));
    assertThat(sum(second.path("pE"))).isCloseTo(total + gained, within(1e-9));
    assertThat(second.path("pE_policies")).isEqualTo(first.path("pE_policies"));
    assertThat(export("populations.p { model = learned.json, planning.habits.left = 2 }").has("pE"))
        .isFalse();
  }

  @Test
  void habitsOfTheWrongLengthAreRefusedWithTheirLine() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("m.json"), "{\"A\": [[[1]]], \"B\": [[[[1, 1]]]],\n\"pE\": [1, 2, 3]}");

    assertThat(Invocation.of("check", file).err())
        .contains("m.json:2", "pE needs a list of 2 counts, one for each action");
  }

  private JsonNode export(String lines) throws IOException {
    return RunFolder.json()
        .readTree(Invocation.of("export", new Folder(folder).run(MAZE + lines).folder()).out());
  }

  private static double sum(JsonNode numbers) {
    return numbers.isArray()
        ? numbers.valueStream().mapToDouble(LearnedModelsTest::sum).sum()
        : numbers.asDouble();
  }
}
