package umwelt.formats.source;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import umwelt.model.BadInputException;
import umwelt.model.Names;

/** Matches names as {@link Names#find} does, less any spaces around them, in constant time. */
public final class NameIndex {
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> exact = new HashMap<>();
  private final Map<String, Integer> anyCase = new HashMap<>();

  public NameIndex(List<String> known) {
    known.forEach(this::add);
  }

  public void add(String name) {
    exact.putIfAbsent(name, names.size());
    anyCase.merge(key(name), names.size(), (one, other) -> -1);
    names.add(name);
  }

  public List<String> names() {
    return names;
  }

  public int size() {
    return names.size();
  }

  /** The name's position, or -1. */
  public int find(String name) {
    Integer found = exact.get(name);
    return found != null ? found : anyCase.getOrDefault(key(name).strip(), -1);
  }

  /** Whether one is spelt just so. */
  public boolean hasExactly(String name) {
    return exact.containsKey(name);
  }

  /** The name's position. {@code what} reads "a factor". */
  public int require(String name, String what) {
    int found = find(name);
    if (found < 0) {
      throw new BadInputException(
          Source.quote(name) + " is not " + what + ". " + Names.advice(name, names));
    }
    return found;
  }

  /** As {@link #require}, but a whole number that is no label is taken for a position. */
  public int requireLabelOrIndex(String text, String what) {
    int found = find(text);
    return found >= 0 ? found : Numerals.isNumber(text) ? index(text, what) : require(text, what);
  }

  /** A position, written as a number. */
  public int index(String number, String what) {
    double index = Numerals.parse(number);
    if (index < 0 || index >= size() || index != Math.rint(index)) {
      throw new BadInputException(
          number
              + " is not the index of "
              + what
              + "; indices run from 0 to "
              + (size() - 1)
              + (find(number) >= 0 ? ". For the label, write \"" + number + "\"" : ""));
    }
    return (int) index;
  }

  private static String key(String name) {
    return Names.loosely(name).toLowerCase(Locale.ROOT);
  }
}
