package umwelt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.AbstractThrowableAssert;
import umwelt.formats.json.ModelJsonWriter;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Table;

/** What the tests of the formats share. */
public final class Models {
  private Models() {}

  /** Reads a model that needs no notes. */
  public static GenerativeModel read(String fileName, String text) {
    List<String> notes = new ArrayList<>();
    GenerativeModel model = ModelFiles.read(fileName, text, notes::add);
    assertThat(notes).isEmpty();
    return model;
  }

  public static AbstractThrowableAssert<?, ?> refusal(String fileName, String text) {
    return assertThatThrownBy(() -> ModelFiles.read(fileName, text, note -> {}))
        .isInstanceOf(BadInputException.class);
  }

  public static String json(GenerativeModel model) {
    StringWriter out = new StringWriter();
    try {
      ModelJsonWriter.write(model, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  public static double[] column(Table table, int column) {
    return IntStream.range(0, table.rows()).mapToDouble(row -> table.get(row, column)).toArray();
  }

  /** The text with its one occurrence of a part replaced. */
  public static String with(String text, String part, String replacement) {
    assertThat(text).containsOnlyOnce(part);
    return text.replace(part, replacement);
  }
}
