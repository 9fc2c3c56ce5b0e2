package umwelt.results.folder;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.results.rows.CsvBuffer;

class CsvCursorTest {
  private static final List<String> TEXTS =
      List.of("plain", "", "a,\"b\"", "\"", "=1+1", "'=2", "two\nlines", "ends\n", "日本");
  private static final int ROWS = 3_000;

  @TempDir Path home;

  @Test
  void findsEveryRowThatTheWriterWrote() throws IOException {
    try (CsvCursor rows = new CsvCursor(file())) {
      for (int i = ROWS - 1; i >= 0; i--) {
        int key = 2 * i;
        assertThat(rows.seek(row -> row.whole("key") - key)).as("row %d", i).isTrue();
        assertThat(rows.number("value")).isCloseTo(value(i), within(1e-14 * Math.abs(value(i))));
        assertThat(rows.seek(row -> row.whole("key") - key - 1)).as("after row %d", i).isFalse();
      }
    }
  }

  @Test
  void readsTextsAsTheyWereTypedAndPassesOverHalfARow() throws IOException {
    Path file = Files.writeString(file(), "6000,torn,0.", APPEND);
    try (CsvCursor rows = new CsvCursor(file)) {
      assertThat(rows.header()).containsExactly("key", "text", "value");
      for (int i = 0; i < ROWS; i++) {
        assertThat(rows.next()).isTrue();
        assertThat(rows.text("text")).isEqualTo(TEXTS.get(i % TEXTS.size()));
      }
      assertThat(rows.next()).isFalse();
    }
  }

  private Path file() throws IOException {
    CsvBuffer out = new CsvBuffer(64).texts(List.of("key", "text", "value"));
    out.endRow();
    for (int i = 0; i < ROWS; i++) {
      out.whole(2L * i).text(TEXTS.get(i % TEXTS.size())).real(value(i)).endRow();
    }
    return Files.write(home.resolve("rows.csv"), out.toBytes());
  }

  private static double value(int i) {
    return Math.sin(i) * Math.pow(10, i % 21 - 10);
  }
}
