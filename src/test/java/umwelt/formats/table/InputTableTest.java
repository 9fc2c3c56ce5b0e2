package umwelt.formats.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.formats.source.Source;
import umwelt.testing.Workbooks;

/** In these tables a slash ends a line, and → is a tab. */
class InputTableTest {
  private final List<String> notes = new ArrayList<>();
  private final Source source = new Source("t", notes::add);

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      id,x/a,1/b,2                                  ! [id, x] 2[a, 1] 3[b, 2]
      A "title, by id//id;x/a;0,5/;/id;x/b          ! [id, x] 4[a, 0,5] 7[b, ]
      `# id x/a 1/# a pause/b 2`                    ! [id, x] 2[a, 1] 4[b, 2]
      id,x/#1,1/# a pause, a long one, too/#2,2     ! [id, x] 2[#1, 1] 4[#2, 2]
      "id" "x"/"7" "a b" 1/"9" "c" NA               ! [, id, x] 2[7, a b, 1] 3[9, c, NA]
      id→x/1→a→5/2→b→6                              ! [, id, x] 2[1, a, 5] 3[2, b, 6]
      ,,/,id,x/,a,1                                 ! [id, x] 3[a, 1]
      id x/a,1/b,2                                  ! [id, x] 2[a, 1] 3[b, 2]
      id,x,note/a,1,"so, so/and ""so"", too"/b,2    ! [id, x, note] 2[a, 1, so, so/and "so", too] 4[b, 2, ]
      Study 1/who;what/a;1                          ! [who, what] 3[a, 1]
      """)
  void findsTheHeaderAndTheRows(String text, String expected) {
    assertThat(shown(headed(text))).isEqualTo(expected);
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      1 2 0,5/2 3 1,5               ! [] 1[1, 2, 0,5] 2[2, 3, 1,5]
      ann bo 0,5/bo cy 2            ! [] 1[ann, bo, 0,5] 2[bo, cy, 2]
      5/1,2/2,3                     ! [] 1[5] 2[1, 2] 3[2, 3]
      Lee, Ann;Kim, Bo/Kim, Bo;Cy   ! [] 1[Lee, Ann, Kim, Bo] 2[Kim, Bo, Cy]
      ann,bo/Mary Jo/bo,cy          ! [] 1[ann, bo] 2[Mary Jo] 3[bo, cy]
      a|1 b|2/b|2 c|3               ! [] 1[a|1, b|2] 2[b|2, c|3]
      Friends/1 2/2 3               ! [] 2[1, 2] 3[2, 3]
      By,Ann/On,Monday//1,2/2,3     ! [] 4[1, 2] 5[2, 3]
      one other/1 2                 ! [one, other] 2[1, 2]
      hub x/hub 1/hub 2             ! [] 1[hub, x] 2[hub, 1] 3[hub, 2]
      (0, 1),(1, 1),{'a': 1, 'b': 2} ! [] 1[(0, 1), (1, 1), {'a': 1, 'b': 2}]
      """)
  void judgesATableWithoutKnownNamesByAllItsLines(String text, String expected) {
    assertThat(shown(InputTable.read(source, typed(text), names -> 0, true))).isEqualTo(expected);
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      id,x,note/a,1,tired/a,2,"/a,3,"/a,4,  ! 3[a, 2, tired] 4[a, 3, tired] 5[a, 4, ] ! t:3: a lone "
      id,x/a,1/",2/",3                      ! 3[a, 2] 4[a, 3]                         ! ditto
      id→x/a→1/a 2                          ! 3[a, 2]                                 ! t:3: this line is split at its spaces
      """)
  void saysWhatItMadeOfAnOddLine(String text, String rows, String note) {
    assertThat(shown(headed(text))).endsWith(rows);
    assertThat(notes).singleElement().asString().contains(note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      id,x,note/a,1,"tired/a,2,so so"/a,3,  ! t:2: the quotes here do not pair up, so one cell would swallow
      id,x/a,"1"2                           ! t:2: the quotes
      id,x/1,0,5/2,1,5                      ! t:2: this row has 3 cells, and the header has 2
      //                                    ! t:1: this file is empty
      """)
  void refusesWithTheLineAndTheCause(String text, String message) {
    assertThatThrownBy(() -> shown(headed(text))).hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      id;x/a;1,234              ! 1.234
      id x/a 1,234/b 0,5        ! 1.234
      id,x/a,"1,234"/b,0.5      ! 1234
      id,x/a,1.234              ! 1.234
      id;x/a;1.234,5            ! 1234.5
      id,x/a,"1,234,567"        ! 1234567
      id,x/a,−5e-1              ! -0.5
      id,x/a,"1,234"            !
      id;x/a;1.234/b;0,5        !
      """)
  void theOtherNumbersTellADecimalMarkFromThousands(String text, Double expected) {
    InputTable table = headed(text);
    String cell = table.rows().findFirst().orElseThrow().cell(1);
    if (expected == null) {
      assertThatThrownBy(() -> table.number(cell, 2)).hasMessageContaining("1.234 or 1234");
    } else {
      assertThat(table.number(cell, 2)).isEqualTo(expected);
    }
    assertThat(notes).isEmpty();
  }

  @Test
  void aSheetIsATableWhoseLinesAreItsRows() {
    byte[] book =
        Workbooks.of("Empty", "", "Data", "Title//,id,x/,a \"b\",0.10000000000000001/,@45292,=A1");
    assertThat(Workbook.is(book)).isTrue();
    assertThat(shown(headed(Workbook.text(book, null, "sheet"))))
        .isEqualTo("[id, x] 4[a \"b\", 0.1] 5[2024-01-01, =A1]");
  }

  @Test
  void ofSeveralSheetsOneMustBeChosen() {
    byte[] book = Workbooks.of("Nodes", "a", "Edges", "a,b");
    assertThat(Workbook.text(book, "edges", "sheet")).isEqualTo("a\tb\n");
    assertThat(Workbook.text(book, "1", "sheet")).isEqualTo("a\n");
    assertThatThrownBy(() -> Workbook.text(book, null, "data.sheet"))
        .hasMessageContainingAll("Nodes, Edges", "data.sheet = ");
    assertThatThrownBy(() -> Workbook.text(book, "Edge", "sheet"))
        .hasMessageContaining("Did you mean Edges?");
    assertThatThrownBy(() -> Workbook.text(Arrays.copyOf(book, 200), null, "sheet"))
        .hasMessageContaining("damaged");
  }

  private InputTable headed(String text) {
    return InputTable.withHeader(source, typed(text), List.of("id", "x"));
  }

  private static String typed(String text) {
    return text.replace('/', '\n').replace('→', '\t');
  }

  private static String shown(InputTable table) {
    StringBuilder shown = new StringBuilder(table.header().toString());
    table.forEachRow(row -> shown.append(' ').append(row.line()).append(row.cells()));
    return shown.toString().replace('\n', '/');
  }
}
