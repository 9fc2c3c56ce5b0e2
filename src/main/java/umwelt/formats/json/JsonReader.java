package umwelt.formats.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;

/** Reads a JSON object into {@link JsonValue} values. Tables of numbers are kept unboxed. */
public final class JsonReader {
  static final int DEEPEST = 70;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
          .build();

  private final Source source;
  private final String text;
  private final JsonParser parser;
  private final NameIndex tableKeys;

  private JsonReader(Source source, String text, JsonParser parser, List<String> tableKeys) {
    this.source = source;
    this.text = text;
    this.parser = parser;
    this.tableKeys = new NameIndex(tableKeys);
  }

  /** The file's object. Under each of {@code tableKeys} is a list of {@link NumberArray}s. */
  static JsonValue read(Source source, String typed, List<String> tableKeys) {
    String text = LooseJson.tighten(typed);
    try (JsonParser parser = FACTORY.createParser(text)) {
      return new JsonReader(source, text, parser, tableKeys).file();
    } catch (IOException impossibleForAString) {
      throw new UncheckedIOException(impossibleForAString);
    }
  }

  /** The outermost keys in lower case, as far as the text can be read. */
  public static Set<String> keys(String typed) {
    Set<String> keys = new HashSet<>();
    try (JsonParser parser = FACTORY.createParser(LooseJson.tighten(typed))) {
      if (parser.nextToken() == JsonToken.START_OBJECT) {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
          keys.add(parser.currentName().toLowerCase(Locale.ROOT));
          parser.nextToken();
          parser.skipChildren();
        }
      }
      return keys;
    } catch (IOException broken) {
      return keys;
    }
  }

  private JsonValue file() throws IOException {
    try {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new BadInputException(
            text.isBlank() ? "the file is empty" : "expected a JSON object, starting with {");
      }
      JsonValue object = object(true);
      if (parser.nextToken() != null) {
        throw new BadInputException("there is more after the closing }. Is a } too early?");
      }
      return object;
    } catch (JsonProcessingException broken) {
      throw source.fault(parser.currentLocation().getLineNr(), cause(broken));
    } catch (BadInputException fault) {
      throw source.locate(line(), fault);
    }
  }

  private JsonValue object(boolean outermost) throws IOException {
    int line = line();
    List<JsonValue.Member> members = new ArrayList<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      int keyLine = line();
      String key = parser.currentName();
      boolean listed = parser.nextToken() == JsonToken.START_ARRAY;
      boolean tables = outermost && listed && tableKeys.find(key) >= 0;
      members.add(new JsonValue.Member(keyLine, key, tables ? array(true) : value()));
    }
    return new JsonValue.Members(line, members);
  }

  private JsonValue array(boolean ofTables) throws IOException {
    int line = line();
    List<JsonValue> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      boolean table = ofTables && parser.currentToken() == JsonToken.START_ARRAY;
      items.add(table ? new NumberArray(source, text, parser) : value());
    }
    return new JsonValue.Items(line, items);
  }

  private JsonValue value() throws IOException {
    source.reserve(150);
    return switch (parser.currentToken()) {
      case START_OBJECT -> object(false);
      case START_ARRAY -> array(false);
      case VALUE_NULL -> new JsonValue.Nothing(line());
      default -> new JsonValue.Word(line(), parser.getText(), parser.currentToken().isNumeric());
    };
  }

  private int line() {
    return parser.currentTokenLocation().getLineNr();
  }

  /** Jackson's messages speak of its own settings, so the common ones are put in other words. */
  private String cause(JsonProcessingException broken) {
    String message = String.valueOf(broken.getOriginalMessage());
    boolean inList = parser.getParsingContext().inArray();
    if (message.contains("nesting depth")) {
      return "brackets are nested more than " + DEEPEST + " deep";
    } else if (message.contains("end-of-input")) {
      return "the file ends too early. Is a closing " + (inList ? "]" : "}") + " missing?";
    } else if (message.contains("expecting comma")) {
      return message.contains("':'") && inList
          ? "a list is still open at this key. Is a ] missing before it?"
          : "a comma is missing between two " + (inList ? "rows or entries" : "keys");
    } else if (message.contains("close marker")) {
      return "the brackets do not match. Is a " + (inList ? "] missing?" : "] or } one too many?");
    } else if (message.contains("code 10)")) {
      return "a closing quote is missing";
    } else if (message.contains("colon")) {
      return "expected a key in quotes and a colon. Is a ] too early, or a colon missing?";
    }
    return "this is not valid JSON: " + message.replaceFirst("(?s)(: | \\(from ).*", "");
  }
}
