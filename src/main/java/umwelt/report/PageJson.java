package umwelt.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import umwelt.results.folder.RunFolder;

/** Compact JSON that is safe inside a script element. */
final class PageJson {
  private static final int DIGITS = 6;

  /** A value that is encoded already, so that its size is known. */
  record Encoded(String text, int bytes) {}

  private PageJson() {}

  static Map<String, Object> object(Object... namesAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return object;
  }

  static Encoded encode(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = RunFolder.json().createGenerator(bytes)) {
      write(value, out);
    }
    String plain = bytes.toString(UTF_8);
    // With no "<" left, no name can close the script element or open a comment in it.
    String safe = plain.replace("<", "\\u003c");
    return new Encoded(safe, bytes.size() + safe.length() - plain.length());
  }

  /** JSON that was written elsewhere. It is refused unless it is one whole value. */
  static Encoded raw(String json) throws IOException {
    try (JsonParser in = RunFolder.json().createParser(json)) {
      if (in.nextToken() == null || in.skipChildren().nextToken() != null) {
        throw new IOException("not one JSON value");
      }
    }
    String safe = json.replace("<", "\\u003c");
    return new Encoded(safe, safe.getBytes(UTF_8).length);
  }

  static String clip(String text, int most) {
    if (text.length() <= most) {
      return text;
    }
    return text.substring(0, Character.isLowSurrogate(text.charAt(most)) ? most - 1 : most) + "…";
  }

  private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value instanceof String text) {
      out.writeString(text);
    } else if (value instanceof Integer whole) {
      out.writeNumber(whole);
    } else if (value instanceof Double real) {
      number(real, out);
    } else if (value instanceof Encoded encoded) {
      out.writeRawValue(encoded.text);
    } else if (value instanceof double[] reals) {
      out.writeStartArray();
      for (double real : reals) {
        number(real, out);
      }
      out.writeEndArray();
    } else if (value instanceof Collection<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof Map<?, ?> fields) {
      out.writeStartObject();
      for (Map.Entry<?, ?> field : fields.entrySet()) {
        out.writeFieldName(field.getKey().toString());
        write(field.getValue(), out);
      }
      out.writeEndObject();
    } else {
      out.writePOJO(value);
    }
  }

  /** Whole numbers exactly, others to six digits, and null for what is not finite. */
  private static void number(double value, JsonGenerator out) throws IOException {
    if (!Double.isFinite(value)) {
      out.writeNull();
    } else if (value == (long) value) {
      out.writeNumber((long) value);
    } else {
      double scale = Math.pow(10, DIGITS - 1 - Math.floor(Math.log10(Math.abs(value))));
      out.writeNumber(Double.isFinite(scale) ? Math.rint(value * scale) / scale : value);
    }
  }
}
