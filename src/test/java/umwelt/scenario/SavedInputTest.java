package umwelt.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.agent.AgentDesign;
import umwelt.model.GenerativeModel;
import umwelt.scenario.condition.Population;
import umwelt.testing.Runs;

/** A scenario means the same however it was typed and saved, and wherever it is read. */
class SavedInputTest {
  private static final String CLEAN =
      """
      name = "Café"
      steps = 3
      world { type = t-maze, right-probability = 0.5 }
      populations.a {
        size = 1000
        preferences.reward { reward = 2, loss = -4 }
        inference.type = fixed-point
        planning { type = sophisticated, precision = 2 }
      }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void inAnyEncodingWithWindowsLineEnds(String charset, boolean marked) throws IOException {
    byte[] bytes =
        ((marked ? "\uFEFF" : "") + CLEAN.replace("\n", "\r\n")).getBytes(Charset.forName(charset));
    assertThat(load(Files.write(folder.resolve("s.conf"), bytes)).bundle().scenario())
        .isEqualTo(Runs.parse(CLEAN).bundle().scenario());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      "Café"      | “Café”
      "Café"      | 'Café'
      0.5         | .5
      0.5         | 1/2
      0.5         | 5E-1
      1000        | 1_000
      1000        | 1e3
      1000        | +1000.0
      -4          | −4
      steps =     | STEPS\u00A0:\t
      fixed-point | Fixed_Point
      t-maze      | T Maze
      loss        | Loss
      """)
  void inAnySpelling(String clean, String typed) {
    assertThat(meaning(Runs.parse(CLEAN.replace(clean, typed))))
        .isEqualTo(meaning(Runs.parse(CLEAN)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tr-TR", "de-DE", "ar-EG"})
  void inAnyLocale(String tag) {
    String typed =
        CLEAN.replace("fixed", "FIXED").replace("precision", "PRECISION").replace("1000", "20")
            + "trace = 1, sweep.world.cue-validity = [0.75, 1]";
    Map<String, String> expected = Runs.run(Runs.parse(typed), folder).csvFiles();
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      assertThat(Runs.run(Runs.parse(typed), folder).csvFiles()).isEqualTo(expected);
      assertThatThrownBy(() -> Runs.parse(typed, "steps=0"))
          .hasMessageContaining("between 1 and 1000000");
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"NFC", "NFD"})
  void underAPathWithSpacesAndAccents(String form) throws IOException {
    assumeTrue(
        Charset.forName(System.getProperty("sun.jnu.encoding")).equals(UTF_8),
        "Java can name such files only in a UTF-8 locale");
    Path maps =
        Files.createDirectories(
            folder.resolve(Normalizer.normalize("mes données", Normalizer.Form.valueOf(form))));
    Files.writeString(maps.resolve("lac.map"), "SFG");
    Path file =
        Files.writeString(
            folder.resolve("scénario 1.conf"),
            """
        steps = 2, populations.a.size = 1
        world { type = grid, map = "mes données\\\\lac.map" }
        """);
    assertThat(load(file).name()).isEqualTo("scénario 1");
    assertThat(load(file).condition(0).schedule().first().layout().orElseThrow().maps())
        .containsExactly(List.of("S.G"));
  }

  @Test
  void insideAMarkdownFence() throws IOException {
    Path file =
        Files.writeString(folder.resolve("s.conf"), "```hocon\n" + CLEAN + "steps = 3\n```\n");
    assertThat(meaning(load(file))).isEqualTo(meaning(Runs.parse(CLEAN)));
    assertThat(load(file).notes()).singleElement().asString().contains("s.conf:11: steps");
  }

  private static Experiment load(Path file) {
    return Experiment.load(file, List.of(), List.of());
  }

  private static List<Object> meaning(Experiment experiment) {
    Population population = experiment.condition(0).populations().get(0);
    AgentDesign design = population.design().orElseThrow();
    GenerativeModel model = design.model();
    return List.of(
        experiment.name(),
        experiment.condition(0).steps(),
        population.size(),
        design.inference(),
        model.table(model.structure().slotD(1)).get(0, 0),
        Arrays.deepToString(model.preferences().given(1)));
  }
}
