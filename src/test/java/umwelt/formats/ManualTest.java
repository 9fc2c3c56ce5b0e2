package umwelt.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import umwelt.formats.json.HistoryFile;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;

/** The examples in docs/models.md mean what the page says. */
class ManualTest {
  @Test
  void theRulesExampleLoads() throws IOException {
    GenerativeModel model = Models.read("no-extension", example("model"));
    int shopAndWet = 5;
    assertThat(Models.column(model.table(0), shopAndWet)).containsExactly(0.25, 0, 0.75);
  }

  @Test
  void theArraysExampleLoads() throws IOException {
    GenerativeModel model = Models.read("no-extension", example("json"));
    assertThat(Models.column(model.table(2), 0)).containsExactly(0.75, 0.25);
  }

  @Test
  void theHistoryFitsTheMaze() throws IOException {
    Structure maze =
        Models.read("m.model", Files.readString(Path.of("scenarios/t-maze.model"))).structure();
    assertThat(HistoryFile.read("h.json", example("history"), maze, 3).actions())
        .containsExactly(3, 1);
  }

  private static String example(String language) throws IOException {
    String page = Files.readString(Path.of("docs/models.md")).replace("\r", "");
    int start = page.indexOf("```" + language + "\n") + language.length() + 4;
    return page.substring(start, page.indexOf("```", start));
  }
}
