package umwelt.formats.json;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.Numbers;
import umwelt.model.Variable;

/** The {@code labels} of model.json. Any part may be missing. */
final class JsonLabels {
  private static final NameIndex KEYS =
      new NameIndex(List.of("factors", "states", "modalities", "outcomes", "controls"));

  private final Source source;
  private final JsonKeys keys;

  JsonLabels(Source source, JsonValue labels) {
    this.source = source;
    keys = new JsonKeys(source, labels, KEYS, "a key of labels");
  }

  int line(String key) {
    return keys.get(key).line();
  }

  /** The names of the factors or the modalities; by default the stem and a number. */
  List<String> names(String key, int count, String stem) {
    List<String> names = words(keys.get(key), "labels." + key);
    if (names.isEmpty()) {
      return IntStream.range(0, count).mapToObj(i -> stem + i).toList();
    }
    requireCount(key, names.size(), count);
    return source.at(line(key), () -> new Variable("labels." + key, names).values());
  }

  /** The labels of each owner's states, outcomes or controls; none where they are not given. */
  List<List<String>> values(String key, List<String> owners) {
    JsonValue given = keys.get(key);
    String name = "labels." + key;
    List<JsonValue> lists;
    if (given instanceof JsonValue.Members) {
      JsonKeys byOwner = new JsonKeys(source, given, new NameIndex(owners), "a key of " + name);
      lists = owners.stream().map(byOwner::get).toList();
    } else {
      lists = JsonKeys.items(source, given, name + " is a list of lists of labels");
    }
    if (lists.isEmpty()) {
      return Collections.nCopies(owners.size(), List.of());
    } else if (owners.size() == 1 && lists.get(0) instanceof JsonValue.Word) {
      lists = List.of(given);
    }
    requireCount(key, lists.size(), owners.size());
    return lists.stream().map(list -> words(list, "each item of " + name)).toList();
  }

  private void requireCount(String key, int found, int count) {
    if (found != count) {
      String owner = key.equals("modalities") || key.equals("outcomes") ? "modality" : "factor";
      throw source.fault(
          line(key),
          "labels."
              + key
              + " has "
              + Numbers.count(found, "item")
              + ", but needs "
              + count
              + ": one for each "
              + owner);
    }
  }

  private List<String> words(JsonValue list, String name) {
    String expected = name + " is a list of names, such as [\"left\", \"right\"]";
    List<String> words = new ArrayList<>();
    for (JsonValue item : JsonKeys.items(source, list, expected)) {
      if (!(item instanceof JsonValue.Word word)) {
        throw source.fault(item.line(), expected);
      }
      words.add(word.text());
    }
    return words;
  }
}
