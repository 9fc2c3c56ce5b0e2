package umwelt.world.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.scenario.Experiment;
import umwelt.world.Play;
import umwelt.world.World;

class MapTextTest {
  private static final List<String> LAKE = List.of("S...", ".H.H", "...H", "H..G");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[\"SFFF\", \"FHFH\", \"FFFH\", \"HFFG\"]",
        "['SFFF', 'FHFH', 'FFFH', 'HFFG']",
        "[\n  'SFFF',\n  'FHFH',\n  'FFFH',\n  'HFFG',\n]",
        "[SFFF, FHFH, FFFH, HFFG]",
        "[“SFFF”, “FHFH”, ‘FFFH’, ‘HFFG’]",
        "[[S, F, F, F], ['F', 'H', 'F', 'H'], [F, F, F, H], [H, F, F, G]]",
        "SFFF/FHFH/FFFH/HFFG",
        "\"\"\"\r\n    SFFF\r\n    FHFH\r\n    FFFH\r\n    HFFG\r\n  \"\"\""
      })
  void aLakePastesIntoAScenario(String map) {
    assertThat(Play.world("type = grid, map = " + map).layout().orElseThrow().maps())
        .containsExactly(LAKE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sfff\nfhfh\n\nfffh\nhffg\n",
        "SFFF,FHFH,FFFH,HFFG",
        "S F F F\nF H F H\nF F F H\nH F F G",
        "S;F;F;F;\nF\tH\tF\tH\nF, F, F, H\n\"H\",\"F\",\"F\",\"G\"",
        "desc=[\"SFFF\", \"FHFH\", \"FFFH\", \"HFFG\"]",
        "\"4x4\": [\n \"SFFF\",\n \"FHFH\",\n \"FFFH\",\n \"HFFG\"\n ],",
        "[[b'S' b'F' b'F' b'F']\n [b'F' b'H' b'F' b'H']\n [b'F' b'F' b'F' b'H']\n [b'H' b'F' b'F' b'G']]",
        "array([[b'S', b'F', b'F', b'F'],\n [b'F', b'H', b'F', b'H'],\n [b'F', b'F', b'F', b'H'],\n [b'H', b'F', b'F', b'G']], dtype='|S1')"
      })
  void aLakePastesIntoAFileOrABlock(String text) {
    assertThat(MapText.read(text, MapLegend.GRID)).isEqualTo(LAKE);
  }

  @Test
  void readsAMovingAiFileWithAStartAndAGoal(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("den.map"), "type octile\r\nheight 2\r\nwidth 4\r\nmap\r\n.G@T\r\nWS..\r\n");
    String text =
        """
        world { type = grid, map = den.map, start = [0, 0], goal = [1, 3] }
        steps = 2, populations.a.size = 1
        """;
    World grid =
        Experiment.parse(text, folder, List.of(), List.of()).condition(0).schedule().first();
    assertThat(grid.layout().orElseThrow().maps()).containsExactly(List.of("S.##", "#..G"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      map = [SFF, FF, FFG]                 | world.map: row 2, column 3 (counting from 1): this row has 2 cells, but the first has 3
      map = [SFF, FFX]                     | world.map: row 2, column 3 (counting from 1): "X" is not a cell
      map = ["SF FG"]                      | world.map: row 1, column 3 (counting from 1): " " is not a cell
      map = ["S,,G", "F,,F"]               | world.map: row 1, column 2 (counting from 1): this cell is empty
      map = "type x\\nheight 2\\nmap\\n.." | world.map: the header says "height 2", but the map's is 1
      map = []                             | world.map: the map has no rows
      map = [GH]                           | world.map: has nowhere to start
      maps { a = [SG], b = [SFG] }         | world.maps.b: must have as many rows and columns as a
      map = ["S#"], goal = [0, 1]          | world.goal: that cell is a wall
      map = [SFF], goal = [0, 0]           | world.goal: that cell is the start
      map = [SF], start = 1                | world.start: must be [row, column]
      map = [SF], start = [1, 0]           | world.start[0]: must lie between 0 and 0, not 1
      """)
  void namesTheFault(String keys, String message) {
    assertThatThrownBy(() -> Play.world("type = grid, " + keys))
        .hasMessageStartingWith("scenario:1: " + message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"S.#\n..#", "###\nS.G", "'S.#', '..G'"})
  void wallsAreNotLostAsComments(String rows) {
    assertThatThrownBy(() -> Play.world("type = grid, map = [\n" + rows + "\n]"))
        .hasMessage(
            "scenario:2: # starts a comment here. Put each row of the map in double quotes");
  }

  @Test
  void rowsMayStillHaveComments() {
    World grid = Play.world("type = grid, map = [\n\"S.#\" # the top\n\"..G\"\n]");
    assertThat(grid.layout().orElseThrow().maps()).containsExactly(List.of("S.#", "..G"));
  }
}
