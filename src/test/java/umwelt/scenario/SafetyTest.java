package umwelt.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.agent.AgentDesign;
import umwelt.inference.Inference;
import umwelt.model.BadInputException;
import umwelt.planning.InformationGain;
import umwelt.testing.Runs;

/** What a scenario from a stranger can and cannot reach. */
class SafetyTest {
  private static final String SOUND = "steps = 3, world.type = t-maze, populations.a.size = 2\n";

  @TempDir Path root;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "include \"../outside.conf\"",
        "include \"ROOT/outside.conf\"",
        "include required(file(\"ROOT/outside.conf\"))",
        "include \"URL\"",
        "include \"parts/climbs.conf\"",
        "include classpath(\"reference.conf\")",
        "include \"defaults\"",
        "include \"missing\""
      })
  void nothingOutsideItsFolderIsIncluded(String line) {
    assertThatThrownBy(() -> load(line))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching(
            ".*\\.conf:[12]: (cannot include .* neither a file under the scenario's folder nor a preset.*)");
  }

  @ParameterizedTest
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "links need privileges")
  @CsvSource({"link.conf,outside.conf,link.conf", "link,.,link/outside.conf"})
  void norThroughALink(String link, String target, String included) throws IOException {
    Files.createSymbolicLink(
        Files.createDirectories(root.resolve("own")).resolve(link), root.resolve(target));
    assertThatThrownBy(() -> load("include \"" + included + "\""))
        .hasMessageContaining("s.conf:2: cannot include");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      include url("URL")             | a scenario cannot include a URL
      include required(url("URL"))   | a scenario cannot include a URL
      name = ${PATH}                 | never the environment
      name = ${java.home}            | never the environment
      akka.loglevel = DEBUG          | akka: unknown key
      world.type = umwelt.world.CoinKind | is not a type of world
      include "s.conf"               | 64 includes at most. Does a file include itself?
      """)
  void noUrlVariableSettingOrClassIsFollowed(String line, String message) {
    assertThatThrownBy(() -> load(line))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching("[^ ]*s\\.conf:2: (?!.*s\\.conf:2).*")
        .hasMessageContaining(message);
  }

  @Test
  void anOptionalVariableIsAbsentAndAnOverrideIncludesNothing() throws IOException {
    assertThat(load("name = a${?PATH}").name()).isEqualTo("a");
    assertThatThrownBy(() -> Runs.parse(SOUND, "world={ include \"tiger.conf\" }"))
        .hasMessageContaining("nothing can be included");
  }

  @Test
  void nestedIncludesAreRelativeToTheirOwnFile() throws IOException {
    assertThat(load("include \"parts/first\"").condition(0).episodes()).isEqualTo(7);
  }

  @Test
  void thePresetIsFoundBesideAFolderOfItsNameAndYieldsToLaterKeys() throws IOException {
    Files.createDirectories(root.resolve("own/pymdp"));
    Experiment experiment = load("populations.a { include \"pymdp\"\nplanning.precision = 16 }");
    AgentDesign design = experiment.condition(0).populations().get(0).design().orElseThrow();
    assertThat(design.inference()).isEqualTo(Inference.MEAN_FIELD);
    assertThat(design.planning().informationGain()).isEqualTo(InformationGain.PER_MODALITY);
    assertThat(design.planning().horizon()).isEqualTo(1);
    assertThat(design.planning().precision()).isEqualTo(16);
    assertThat(experiment.bundle().scenario()).contains("action = best", "when = step");
    assertThat(experiment.notes()).isEmpty();
  }

  /** The file outside is sound, so only the guard stands between it and the scenario. */
  private Experiment load(String line) throws IOException {
    Path outside = Files.writeString(root.resolve("outside.conf"), "episodes = 5");
    Path parts = Files.createDirectories(root.resolve("own/parts"));
    Files.writeString(parts.resolve("climbs.conf"), "include \"../../outside.conf\"");
    Files.writeString(parts.resolve("first.conf"), "include \"second.conf\"");
    Files.writeString(parts.resolve("second.conf"), "episodes = 7");
    String text =
        line.replace("ROOT", root.toString().replace('\\', '/'))
            .replace("URL", outside.toUri().toString());
    return Experiment.load(
        Files.writeString(root.resolve("own/s.conf"), SOUND + text), List.of(), List.of());
  }
}
