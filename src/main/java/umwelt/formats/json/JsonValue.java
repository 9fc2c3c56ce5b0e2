package umwelt.formats.json;

import java.util.List;

/** A JSON value and the line on which it starts. */
sealed interface JsonValue
    permits JsonValue.Members, JsonValue.Items, JsonValue.Word, JsonValue.Nothing, NumberArray {
  int line();

  /** An object. */
  record Members(int line, List<Member> members) implements JsonValue {}

  /** One key of an object, with its value. */
  record Member(int line, String key, JsonValue value) {}

  /** An array. */
  record Items(int line, List<JsonValue> items) implements JsonValue {}

  /** A string or a number, as it was written. */
  record Word(int line, String text, boolean number) implements JsonValue {}

  /** A null, or a key that is left out. */
  record Nothing(int line) implements JsonValue {}
}
