package umwelt.world.external;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigInteger;
import java.util.regex.Pattern;
import umwelt.world.Settings;

/** Turns {@code world.options} into JSON. A scenario's values are text, so their look decides. */
final class Options {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  private static final Pattern WHOLE = Pattern.compile("-?(0|[1-9][0-9]{0,99})");
  private static final Pattern REAL =
      Pattern.compile("-?((0|[1-9][0-9]{0,99})(\\.[0-9]+)?|\\.[0-9]+)([eE][-+]?[0-9]{1,2})?");

  private Options() {}

  static JsonNode json(Settings settings, String key) {
    if (settings.isSection(key)) {
      Settings section = settings.inside(key);
      ObjectNode object = JSON.objectNode();
      section.keysWithNulls().forEach(name -> object.set(name, json(section, name)));
      return object;
    }
    if (settings.isList(key)) {
      Settings list = settings.inside(key);
      ArrayNode array = JSON.arrayNode();
      list.keys().forEach(position -> array.add(json(list, position)));
      return array;
    }
    return settings.has(key) ? scalar(settings.text(key)) : JSON.nullNode();
  }

  private static JsonNode scalar(String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return JSON.booleanNode(Boolean.parseBoolean(text));
    }
    if (WHOLE.matcher(text).matches()) {
      return JSON.numberNode(new BigInteger(text));
    }
    return REAL.matcher(text).matches()
        ? JSON.numberNode(Double.parseDouble(text))
        : JSON.textNode(text);
  }
}
