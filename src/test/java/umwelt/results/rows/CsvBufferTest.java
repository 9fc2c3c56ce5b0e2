package umwelt.results.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvBufferTest {
  @Test
  void numbersAreTheShortestThatReadBack() {
    CsvBuffer row = new CsvBuffer(4);
    // JDK 17 prints the first as 1.9999999999999998E23.
    row.real(Double.parseDouble("2e23"))
        .real(-0.0)
        .real(Double.NaN)
        .number(-3)
        .number(0.1)
        .whole(Long.MIN_VALUE)
        .endRow();

    assertThat(new String(row.toBytes(), UTF_8))
        .isEqualTo("2.0E23,0.0,,-3,0.1,-9223372036854775808\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+x", "-2+3", "@SUM(A1)", " =cmd", "\tx", "'=x", "=\"a\",b"})
  void aFormulaStaysText(String name) throws IOException {
    assertThat(parsed(name)).isEqualTo("'" + name);
    assertThat(CsvBuffer.original(parsed(name))).isEqualTo(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "-1.5", "a,b", "say \"x\"", "'quoted'", "größe", "a;=b"})
  void otherTextIsLeftAsItIs(String name) throws IOException {
    assertThat(CsvBuffer.original(parsed(name))).isEqualTo(parsed(name)).isEqualTo(name);
  }

  private static String parsed(String name) throws IOException {
    try (CSVParser parser =
        CSVParser.parse(new String(CsvBuffer.cell(name), UTF_8), CSVFormat.RFC4180)) {
      return parser.getRecords().get(0).get(0);
    }
  }
}
