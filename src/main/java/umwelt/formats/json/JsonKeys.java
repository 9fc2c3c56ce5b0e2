package umwelt.formats.json;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.Names;

/** The members of a JSON object whose keys come from a known list, in any letter case. */
final class JsonKeys {
  private final Map<String, JsonValue> values = new HashMap<>();
  private final int line;

  /** {@code what} reads "a key of a model". A null is taken for an object with no keys. */
  JsonKeys(Source source, JsonValue object, NameIndex known, String what) {
    line = object.line();
    if (object instanceof JsonValue.Members found) {
      for (JsonValue.Member member : found.members()) {
        int index = source.at(member.line(), () -> known.require(member.key(), what));
        String key = known.names().get(index);
        if (values.put(key, member.value()) != null) {
          source.note(member.line(), key + " is given twice; this later one is used");
        }
      }
    } else if (!(object instanceof JsonValue.Nothing)) {
      throw source.fault(line, "expected { and then " + what + ": " + Names.list(known.names()));
    }
  }

  JsonValue get(String key) {
    return values.getOrDefault(key, new JsonValue.Nothing(line));
  }

  /** The items of a list; none for a null. {@code expected} says what should be there. */
  static List<JsonValue> items(Source source, JsonValue list, String expected) {
    if (list instanceof JsonValue.Items found) {
      return found.items();
    } else if (list instanceof JsonValue.Nothing) {
      return List.of();
    }
    throw source.fault(list.line(), expected);
  }

  /** The position meant by a number, which is an index, or by a string, which is a label. */
  static int position(Source source, JsonValue value, NameIndex labels, String what) {
    if (!(value instanceof JsonValue.Word word)) {
      throw source.fault(value.line(), "expected the index or the label of " + what);
    }
    return source.at(
        word.line(),
        () ->
            word.number()
                ? labels.index(word.text(), what)
                : labels.requireLabelOrIndex(word.text(), what));
  }
}
