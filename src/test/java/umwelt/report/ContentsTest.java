package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.playback.PlayedWorlds;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;

/** Folders that are not as a finished run left them. */
class ContentsTest {
  private RunFolder folder;

  @BeforeEach
  void run(@TempDir Path home) throws IOException {
    folder = Runs.finished(home, Runs.MAZE);
  }

  @Test
  void aKilledRunShowsItsWholeEpisodes() throws IOException {
    JsonNode finished = contents();
    Path status = folder.path(RunFolder.STATUS);
    Files.writeString(status, Files.readString(status).replace("finished", "running"));
    assertThat(contents().get("curves")).isEqualTo(finished.get("curves"));

    byte[] log = Files.readAllBytes(folder.path(Log.STATISTICS));
    Files.write(folder.path(Log.STATISTICS), Arrays.copyOf(log, log.length - 5));
    JsonNode killed = contents();
    assertThat(killed.get("omissions")).isEmpty();
    assertThat(killed.get("curves"))
        .hasSize(2)
        .allSatisfy(curve -> assertThat(curve.get("x")).hasSize(11));
    assertThat(killed.has("summary")).isFalse();
  }

  @Test
  void aMissingFileCostsOnlyItsOwnPart() throws IOException {
    PlayedWorlds.complete(folder, warning -> {});
    Files.delete(folder.path(Log.EPISODES));
    JsonNode data = contents();
    assertThat(data.get("omissions")).singleElement().asString().contains("individuals", "missing");
    assertThat(data.at("/curves/0/x")).hasSize(12);
    assertThat(data.at("/playback/worlds")).hasSize(4);
  }

  @Test
  void aDamagedPlaybackIsLeftOut() throws IOException {
    Files.writeString(folder.path(RunFolder.PLAYBACK), "{}, \"run\": 1");
    assertThat(contents().get("omissions"))
        .singleElement()
        .asString()
        .contains("playback", "damaged");
  }

  private JsonNode contents() throws IOException {
    return RunFolder.json().readTree(Contents.of(folder));
  }
}
