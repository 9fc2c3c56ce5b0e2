package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class WarmupTest {
  @Test
  void hotSpotAcceptsTheDirectives() throws Exception {
    assertThat(Warmup.addDirectives().toString()).contains("2 compiler directives added");
  }

  /** HotSpot passes over a name that matches nothing. */
  @Test
  void eachDirectiveNamesAMethod() throws Exception {
    List<MatchResult> names =
        Pattern.compile("\"-([\\w/]+)\\.(\\w+)\"")
            .matcher(Files.readString(Path.of("conf/compiler-directives.json")))
            .results()
            .toList();

    assertThat(names).isNotEmpty();
    for (MatchResult name : names) {
      assertThat(Class.forName(name.group(1).replace('/', '.')).getDeclaredMethods())
          .as(name.group())
          .anyMatch(method -> method.getName().equals(name.group(2)));
    }
  }
}
