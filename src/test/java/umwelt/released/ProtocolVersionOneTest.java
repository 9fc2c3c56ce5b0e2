package umwelt.released;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.cli.Invocation;
import umwelt.testing.Runs;
import umwelt.world.external.MockWorld;

/** The jar holds its side of each released conversation, with a server that knows only that. */
class ProtocolVersionOneTest {
  static final String SCENARIO =
      "seed = 3, episodes = 2, steps = 4, trace = 1, populations.a { size = 1, type = random }\n"
          + "world { type = external, options { id = FrozenLake-v1, desc = [SG], is_slippery = false } }";

  @Test
  void itAsksWhatTheReleaseAskedAndUnderstandsTheAnswers(@TempDir Path folder) throws IOException {
    converse(Released.FIRST, Files.writeString(folder.resolve("s.conf"), SCENARIO), folder);

    Runs results = new Runs(folder.resolve("run"));
    assertThat(results.episodes().numbers("reward")).containsExactly(1, 0);
    assertThat(results.episodes().numbers("length")).containsExactly(2, 3);
    assertThat(results.csv("steps.csv").texts("true_state")).contains("0", "1");
  }

  @Test
  void itUnderstandsMovesMasksTruncationAndClosing(@TempDir Path folder) throws IOException {
    Invocation run = converse(Released.SECOND, Released.SECOND.resolve("protocol.conf"), folder);

    assertThat(run.err()).contains("info never held absent");
    Released.assertSameRows(
        folder.resolve("run/steps.csv"), Released.SECOND.resolve("protocol.csv"), column -> false);
  }

  private static Invocation converse(Path release, Path scenario, Path folder) {
    String command =
        Stream.concat(
                MockWorld.java(ProtocolVersionOneTest.class).stream(),
                Stream.of(release.resolve("protocol.txt").toAbsolutePath()))
            .map(word -> "'" + word + "'")
            .collect(Collectors.joining(" "));
    return Released.succeed(scenario, "--out", folder.resolve("run"), "--world-command", command);
  }

  /** The server. A request may have more keys than the released one, but must have those. */
  public static void main(String[] arguments) throws IOException {
    ObjectMapper json = new ObjectMapper();
    Iterator<String> script = Files.readAllLines(Path.of(arguments[0])).iterator();
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      JsonNode asked = json.readTree(line);
      JsonNode released = json.readTree(script.next().substring(2));
      boolean same =
          released.properties().stream()
              .allMatch(key -> key.getValue().equals(asked.get(key.getKey())));
      System.out.println(same ? script.next().substring(2) : "{\"error\": \"another request\"}");
    }
  }
}
