package umwelt.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import umwelt.scenario.text.Hocon;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.TreeWriter;
import umwelt.testing.Runs;

/**
 * Each line of keys.txt is a key and its default, then perhaps the keywords that it takes. The keys
 * of networks and of data are pinned by the scenarios and the fits that use them.
 */
class ScenarioKeysTest {
  private static final String MAZE = "steps = 3, world.type = t-maze, populations.a.size = 1";
  private static final String RULES =
      """
      steps = 3, parameters.meanings = 2
      world { type = rules, file = "studies/signalling.world" }
      populations.a { size = 1, role = sender, script = "action is 1", messages.about = [cue] }
      populations.receiver.size = 1
      """;

  @Test
  void everyReleasedKeyHasItsReleasedDefault() throws IOException {
    Tree defaults = Hocon.read("defaults", Files.readString(Path.of("conf/defaults.conf")));
    assertThat(flattened("", defaults))
        .containsAll(
            Released.lines("keys.txt").stream()
                .map(line -> line.replaceFirst(" # .*", ""))
                .toList());
  }

  @Test
  void everyReleasedKeywordIsStillTaken() throws IOException {
    int tried = 0;
    for (String line : Released.lines("keys.txt")) {
      String key =
          line.split(" ", -1)[0]
              .replaceFirst("^population", "populations.a")
              .replaceFirst("^worlds\\.[a-z-]+", "world")
              .replaceFirst("^scenario.", "");
      String scenario = line.matches(".*(rules|messages|script).*") ? RULES : MAZE;
      for (String keyword :
          line.contains(" # ") ? line.split(" # ", -1)[1].split(" ", -1) : new String[0]) {
        String stored = Runs.parse(scenario, key + "=" + keyword).bundle().scenario();
        assertThat(stored).contains(key.replaceFirst(".*\\.", "") + " = " + keyword);
        tried++;
      }
    }
    assertThat(tried).isEqualTo(45);
  }

  static List<String> flattened(String path, Tree tree) {
    if (!tree.is(Tree.Kind.SECTION) || tree.children().isEmpty()) {
      return List.of(path + " = " + TreeWriter.inline(tree));
    }
    List<String> lines = new ArrayList<>();
    tree.children()
        .forEach(
            (key, child) ->
                lines.addAll(flattened(path.isEmpty() ? key : path + "." + key, child)));
    return lines;
  }
}
