package umwelt.world.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.model.BadInputException;
import umwelt.model.Space;

class SpaceKeysTest {
  private final SpaceFolder folder = new SpaceFolder();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [50, 40]                                           | true  | 50   | 40   | false | CHEBYSHEV
      side                                               | true  | 3    | 3    | false | CHEBYSHEV
      { size = [side, "side * 2"], wrap = true }         | true  | 3    | 6    | true  | CHEBYSHEV
      { size = "side + 1", distance = manhattan }        | true  | 4    | 4    | false | MANHATTAN
      { size = 4096 }                                    | true  | 4096 | 4096 | false | CHEBYSHEV
      { type = plane, size = ["reach + 1", 0.25] }       | false | 2.5  | 0.25 | false | EUCLIDEAN
      { type = plane, size = 1e6, distance = chebyshev } | false | 1e6  | 1e6  | false | CHEBYSHEV
      """)
  void readsTheShape(
      String keys, boolean grid, double width, double height, boolean wraps, Space.Metric metric) {
    assertThat(folder.read(keys).space())
        .extracting(
            Space::isGrid,
            Space::width,
            Space::height,
            Space::wraps,
            Space::metric,
            Space::capacity)
        .containsExactly(grid, width, height, wraps, metric, Space.UNLIMITED);
    assertThat(folder.starts(keys)).isEmpty();
    assertThat(folder.notes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[\"#f.\", \"0F1\"]",
        "\"#f./0F1\"",
        "\"\"\"\n  # f .\n  0 F 1\n\"\"\"",
        "[[\"#\", f, \".\"], [0, F, 1]]",
        "island.csv, size = [3, 2]"
      })
  void aMapHasWallsAndMarksWithItsFirstRowInTheNorth(String map) {
    folder.with("island.csv", "#;f;.\r\n0;F;1\r\n");
    Space space = folder.read("{ capacity = 2, map = " + map + " }").space();
    assertThat(space.walls().stream()).containsExactly(3);
    assertThat(space.marks()).containsExactly("0", "1", "F", "f");
    assertThat(space.markOf()).containsExactly(0, 2, 1, -1, 3, -1);
    assertThat(space.room()).isEqualTo(10);
    assertThat(folder.notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [0010, 1000]     | The map is read as 4 columns and 2 rows, with 0 walls and the marks 0, 1
      "a.aa/a.aa"      | The map is read as 4 columns and 2 rows, with 0 walls and the mark a
      ["🌲.", "#🌲"]   | The map is read as 2 columns and 2 rows, with 1 wall and the mark 🌲
      "worlds/a1.map"  | worlds/a1.map is read as 3 columns and 1 row, with 2 walls and no marks
      """)
  void saysHowAMapIsRead(String map, String reading) {
    folder.with("worlds/a1.map", "type octile\nheight 1\nwidth 3\nmap\n@G@\n");
    assertThat(folder.read("{ map = " + map + " }").readings()).containsExactly(reading);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [4097, 4096]                        | : a grid may have 16,777,216 cells at most
      [65536, 65536]                      | : a grid may have 16,777,216 cells at most
      { size = [1e30, 1] }                | .size: a grid may have 16,777,216 cells at most
      { size = 1e300 }                    | .size: a grid may have 16,777,216 cells at most
      { size = [0, 2] }                   | .size[0]: must be at least 1, not 0
      { size = reach }                    | .size: 1.5 is not a whole number
      { size = [1, 2, 3] }                | .size: must be [columns, rows], or one number
      { wrap = true }                     | .size: is missing
      plane                               | : must be [columns, rows], or a section
      { size = 2, warp = true }           | .warp: unknown key. Did you mean wrap?
      { size = 2, type = plain }          | .type: "plain" is not a choice here. Did you mean plane?
      { size = 2, capacity = 0 }          | .capacity: must be at least 1
      { type = plane, size = 0 }          | .size: must be above 0
      { type = plane, map = [a] }         | .map: a plane has no cells
      { type = plane, cells = a.csv }     | .cells: a plane has no cells
      { map = ["##"] }                    | .map: has only walls
      { map = [ab], size = 2 }            | .size: is 2 columns and 2 rows, but the map has 2 columns and 1 row
      { map = ["ab cd"] }                 | .map: row 1, column 3 (counting from 1): " " is not a cell
      { map = "10,11\\n12,13" }           | .map: row 1, column 1 (counting from 1): "10" is more than one character
      { size = 2, cells.sugar = 4 }       | .cells.sugar: must be the name of a matrix's file
      { cells = a.csv }                   | .size: is missing, and a table by x and y does not give it
      """)
  void namesTheFault(String keys, String message) {
    assertThatThrownBy(() -> folder.read(keys))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("s.conf:1: world.space" + message);
  }

  @Test
  void warnsOfWhatMayNotBeMeant() {
    folder.read("{ type = plane, size = 2, capacity = 1 }");
    folder.read("{ map = \"0,1,2\\n.,#,.\" }");
    assertThat(folder.notes)
        .satisfiesExactly(
            note -> assertThat(note).contains("world.space.capacity: has no effect"),
            note -> assertThat(note).contains("world.space.map: its first row is read as marks"));
  }
}
