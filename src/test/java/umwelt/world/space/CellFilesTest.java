package umwelt.world.space;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.model.BadInputException;
import umwelt.testing.Workbooks;

class CellFilesTest {
  private final SpaceFolder folder = new SpaceFolder();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4,,2.5\n7,0,-1\n",
        "# sugar by cell\n4.0e+00 nan 2.5e+00\n7.0e+00 0.0e+00 -1.0e+00\n",
        ",0,1,2\n0,4.0,,2.5\n1,7.0,0.0,-1.0\n",
        ",west,middle,east\nnorth,4,,2.5\nsouth,7,0,-1\n",
        "y,10,20,30\n50,4,,2.5\n40,7,0,-1\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",4,NA,2.5\n\"2\",7,0,-1\n",
        "\"V1\",\"V2\",\"V3\"\n4,NA,2.5\n7,0,-1\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 4 NA 2.5\n\"2\" 7 0 -1\n",
        "V1\tV2\tV3\n1\t4\tNA\t2.5\n2\t7\t0\t-1\n",
        "\uFEFFSugar in spring;;\r\n;;\r\n4;;2,5\r\n7;0;-1\r\n",
        "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 5\nNODATA_value -99\n 4 -99.0 2.5\n 7 0 -1\n",
        "NCOLS 3\r\nNROWS 2\r\nCELLSIZE 5\r\n4 -9999 2.5 7\r\n0 -1\r\n",
        "ncols 3\nnrows 2\nNODATA_value -3.4028234663852886e+38\n4 -3.402823e+38 2.5\n7 0 -1"
      })
  void aMatrixIsReadAsItWasSavedAndGivesTheSize(String text) {
    folder.with("m.csv", text);
    for (String size : new String[] {"null", "[3, 2]"}) {
      SpaceKeys keys = folder.read("{ size = " + size + ", cells.sugar = m.csv }");
      assertThat(keys.space().columns()).isEqualTo(3);
      assertThat(keys.cellStarts(SpaceFolder.VARIABLES).get("sugar"))
          .containsExactly(7, 0, -1, 4, NaN, 2.5);
    }
  }

  /** The values begin in the south-west. A slash is a line's end. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      sugar | [3, 1] | 0,1,2/5,6,8                        | 5 6 8
      sugar | [3, 2] | 0,1,2/5,6,8                        | 5 6 8 0 1 2
      sugar | [2, 2] | 0,5,5/1,6,8                        | 6 8 5 5
      sugar | [3, 2] | 0,5,5/1,6,8                        | 1 6 8 0 5 5
      sugar | [2, 3] | 4,4/,/6,8                          | 6 8 NaN NaN 4 4
      sugar | [2, 2] | 4,4/,/6,8                          | 6 8 4 4
      sugar | [3, 3] | ,,/,5,/,,                          | NaN NaN NaN NaN 5 NaN NaN NaN NaN
      sugar | [2, 2] | ,0,1/0,,/1,5,                      | 5 NaN NaN NaN
      sugar | [1, 3] | 5/NA/7                             | 7 NaN 5
      sugar | null   | ,7,2/3,4,9                         | 3 4 9 NaN 7 2
      sugar | null   | #N/A,7/TRUE,FALSE                  | 1 0 NaN 7
      soil  | null   | sand,Clay/,sand                    | NaN 0 0 1
      soil  | [2, 2] | sand,clay/rock,rock                | 2 2 0 1
      soil  | null   | ,0,1/0,sand,clay/1,rock,rock       | 2 2 0 1
      soil  | null   | V1,V2/sand,clay/sand,rock          | 0 2 0 1
      soil  | null   | V1 V2/1 sand clay/2 sand rock      | 0 2 0 1
      soil  | [2, 1] | sand,clay                          | 0 1
      soil  | [1, 3] | sand/clay/rock                     | 2 1 0
      soil  | null   | 2 0/0 1                            | 0 1 2 0
      level | null   | 3.0,1.0/1.0,2.0                    | 0 1 2 0
      wet   | null   | True,False/False,False             | 0 0 1 0
      """)
  void theSizeAndTheLabelsSettleAMatrix(String name, String size, String text, String values) {
    folder.with("m.csv", lines(text));
    assertThat(folder.starts("{ size = %s, cells.%s = m.csv }".formatted(size, name)).get(name))
        .containsExactly(Arrays.stream(values.split(" ")).mapToDouble(Double::valueOf).toArray());
    assertThat(folder.notes).isEmpty();
  }

  @Test
  void saysWhetherARowThatCountsIsAHeader() {
    folder.with("m.csv", "0,1,2\n5,6,8");
    assertThat(folder.read("{ size = [3, 1], cells.sugar = m.csv }").readings())
        .containsExactly("m.csv is read as a matrix of 3 columns and 1 row (left out: the header)");
    assertThat(folder.read("{ size = [3, 2], cells.sugar = m.csv }").readings())
        .singleElement()
        .asString()
        .endsWith("with an edge that could be names read as values");
  }

  @Test
  void sheetsAreChosenByNameOrNumber() {
    folder.with(
        "b.xlsx",
        Workbooks.of(
            "Sugar",
            "5,5/,/3,",
            "Soil",
            "sand,clay/rock,clay/clay,clay",
            "All",
            "x,y,wet/1,2,yes"));
    SpaceKeys keys =
        folder.read(
            "{ size = [2, 3], cells { sugar { file = b.xlsx, sheet = 1 }, soil { file = b.xlsx, sheet = Soil } } }");
    Map<String, double[]> starts = keys.cellStarts(SpaceFolder.VARIABLES);
    assertThat(starts.get("sugar")).containsExactly(3, NaN, NaN, NaN, 5, 5);
    assertThat(starts.get("soil")).containsExactly(1, 1, 2, 1, 0, 1);
    assertThat(keys.readings())
        .contains("b.xlsx is read as a matrix of 2 columns and 3 rows. It sets sugar in 3 cells");
    assertThat(folder.starts("{ size = [2, 3], cells { file = b.xlsx, sheet = All } }").get("wet"))
        .containsExactly(NaN, NaN, NaN, NaN, NaN, 1);
    assertThatThrownBy(() -> folder.read("{ cells.soil = b.xlsx }"))
        .hasMessageContaining("with world.space.cells.soil.sheet = NAME");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y,sugar,soil/0,0,2.5,/1,1,4,rock",
        ",Y,X,Soil,Sugar/0,0.0,0.0,NA,2.5/1,1.0,1.0,rock,4",
        "\"x\" \"y\" \"sugar\" \"soil\"/\"1\" 0 0 2.5 NA/\"2\" 1 1 4 \"rock\"",
        "pxcor;pycor;sugar;soil/-1;-1;2,5;/0;0;4;rock"
      })
  void aTableSetsTheCellsThatItNames(String text) {
    Map<String, double[]> starts =
        folder.with("t.csv", lines(text)).starts("{ size = 2, cells = t.csv }");
    assertThat(starts).containsOnlyKeys("sugar", "soil");
    assertThat(starts.get("sugar")).containsExactly(2.5, NaN, NaN, 4);
    assertThat(starts.get("soil")).containsExactly(NaN, NaN, NaN, 2);
    assertThat(folder.notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      size = 2, cells = f.csv | x,y,sugar,soyl,id/0,0,1,a,b | f.csv:1: the columns soyl, id are not used, since the cells have no such variable. Did you mean soil?
      cells.sugar = f.csv     | y,0,1/0,5,5/1,6,6           | f.csv:1: the first row is read as the northmost, though its y is the lowest
      cells.sugar = f.csv     | 5,5/6,6/,                   | f.csv:3: this empty row is left out
      cells.sugar = f.csv     | ,5,5/,6,6                   | f.csv:1: empty columns at the side are left out
      """)
  void warnsOfWhatItLeavesOut(String keys, String text, String note) {
    folder.with("f.csv", lines(text)).starts("{ " + keys + " }");
    assertThat(folder.notes).singleElement().asString().startsWith(note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      size = 2, cells.sugar = f.csv      | 5,5,5/6,6,6             | f.csv:1: this matrix has 3 columns and 2 rows, but the grid has 2 columns and 2 rows
      size = [2, 3], cells.sugar = f.csv | 5,5,5/6,6,6             | Transpose it
      size = 2, cells.sugar = f.csv      | V1,V2/6,6               | f.csv:2: this matrix has 2 columns and 1 row
      cells.sugar = f.csv                | 5,5,5/6,6/7,7,7         | f.csv:2: this row has 2 cells, and others have 3
      cells.sugar = f.csv                | 5,5/6,6,6/7,7           | f.csv:2: this row has 3 cells, and others have 2
      cells.sugar = f.csv                | 0,1,2/5,6,8             | f.csv:1: the first row may hold names or values. Give world.space.size
      cells.sugar = f.csv                | 5,5/,/6,6               | f.csv:2: this empty row may be a gap or a row of cells
      cells.sugar = f.csv                | 5,5/6,six               | f.csv:2: column 2: "six" is not a number
      cells.sugar = f.csv                | 5,x5/6,6/7,7            | f.csv:1: column 2: "x5" is not a number
      cells.sugar = f.csv                | /                       | f.csv:1: this file has no values
      cells.sugar = f.csv                | x,y,sugar/0,0,1         | f.csv:1: this is a table by x and y
      cells.suger = f.csv                | 5,5                     | world.space.cells.suger: "suger" is not a variable of the cells. Did you mean sugar?
      cells.soil = f.csv                 | sand,sand/sand,cley     | f.csv:2: column 2: "cley" is not a label of soil. Did you mean clay?
      cells.soil = f.csv                 | 3,3                     | "3" is not a label of soil. Choose from sand, clay, rock. A number counts them from 0.
      cells.level = f.csv                | 0,0                     | "0" is not a label of level
      cells.sugar = f.csv                | ncols 2/nrows 2/5 5/6   | f.csv:4: the header says 2 columns and 2 rows, but the file has 3 values
      cells.sugar = f.csv                | ncols 1e9/nrows 1e9/5   | f.csv:1: a grid may have 16,777,216 cells at most
      cells.sugar = f.csv                | ncols 2/5 5             | needs a line such as nrows 50
      size = 2, cells = f.csv            | x,y,sugar/0,1,5/0,1.0,6 | f.csv:3: the cell (0, 1.0) is on line 2 too
      size = 2, cells = f.csv            | x,y,sugar/1,2,5         | f.csv:2: y = 2 is outside the grid, where it runs from 0 to 1
      size = 2, cells = f.csv            | x,y,sugar/0.5,1,5       | f.csv:2: x must be a whole number, not "0.5"
      size = 2, cells = f.csv            | x,y,soil/0,1,mud        | f.csv:2: column soil: "mud" is not a label of soil
      size = 2, cells = f.csv            | x,y,suger/0,1,5         | f.csv:1: no column is named as a variable of the cells. Did you mean sugar?
      size = 2, cells = f.csv            | x,y,sugar               | f.csv:1: this file has a header and no rows
      size = 2, cells = f.csv            | row,column,sugar/0,1,5  | f.csv:1: a table of cells needs the columns x and y
      size = 2, cells = f.csv            | pxcor,pycor,sugar/0,1,5 | f.csv:1: pxcor does not span just the grid's 2 cells
      """)
  void namesTheFault(String keys, String text, String message) {
    assertThatThrownBy(() -> folder.with("f.csv", lines(text)).starts("{ " + keys + " }"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private static String lines(String text) {
    return text.replaceAll("(?<!#N)/", "\n");
  }
}
