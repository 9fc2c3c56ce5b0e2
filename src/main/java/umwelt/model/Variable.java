package umwelt.model;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A factor, a modality or a control: its name, and the labels of the values it can take. */
public record Variable(String name, List<String> values) {
  public Variable {
    values = List.copyOf(values);
    if (values.isEmpty()) {
      throw new BadInputException(name + " has no values; give it at least one");
    }
    Set<String> seen = new HashSet<>();
    for (String value : values) {
      if (!seen.add(value)) {
        throw new BadInputException(name + " has the label \"" + value + "\" twice");
      }
    }
  }

  public static Variable of(String name, String... values) {
    return new Variable(name, List.of(values));
  }

  /** A variable whose values are called 0, 1, 2 and so on. */
  public static Variable numbered(String name, int size) {
    return new Variable(name, IntStream.range(0, size).mapToObj(Integer::toString).toList());
  }

  public int size() {
    return values.size();
  }

  public String label(int value) {
    return values.get(value);
  }

  /** The number of the value with this label. */
  public int indexOf(String label) {
    return Names.require(label, values, "a value of " + name);
  }
}
