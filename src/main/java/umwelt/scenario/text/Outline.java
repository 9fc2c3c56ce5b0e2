package umwelt.scenario.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/** The assignments in a scenario and its includes, known before any substitution is expanded. */
final class Outline {
  private static final int MOST_SUBSTITUTIONS = 500;
  private static final int MOST_CHARACTERS = 8_000_000;

  /** One assignment of something other than a section. */
  static final class Field {
    final List<String> path;
    final String origin;
    final List<List<String>> references = new ArrayList<>();
    int characters;
    private double expanded = -1;
    private boolean expanding;

    Field(List<String> path, String origin) {
      this.path = path;
      this.origin = origin;
    }
  }

  private final List<Field> fields = new ArrayList<>();
  private final Map<List<String>, Field> latest = new HashMap<>();
  private final Consumer<String> warnings;
  private int substitutions;

  Outline(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** {@code replaces} is false for an assignment that builds on the earlier value. */
  void add(Field field, boolean replaces) {
    substitutions += field.references.size();
    if (substitutions > MOST_SUBSTITUTIONS) {
      throw new BadInputException(
          field.origin + ": a scenario may have " + MOST_SUBSTITUTIONS + " substitutions at most");
    }
    fields.add(field);
    Field earlier = latest.put(field.path, field);
    if (replaces && earlier != null && fileOf(earlier).equals(fileOf(field))) {
      warnings.accept(
          field.origin
              + ": "
              + String.join(".", field.path)
              + " is given twice, also at "
              + earlier.origin
              + "; the later one wins");
    }
  }

  /** Whether a top-level key is the source of some substitution. */
  boolean isReferenced(String key) {
    return fields.stream()
        .anyMatch(field -> field.references.stream().anyMatch(path -> path.get(0).equals(key)));
  }

  /** A few hundred bytes of substitutions that double each other can fill any heap. */
  void requireModestGrowth() {
    double total = 0;
    for (int i = 0; i < fields.size(); i++) {
      total += expanded(i);
      if (total > MOST_CHARACTERS) {
        throw new BadInputException(
            fields.get(i).origin
                + ": substitutions would expand the scenario past "
                + Numbers.count(MOST_CHARACTERS, "character"));
      }
    }
  }

  private double expanded(int index) {
    Field field = fields.get(index);
    if (field.expanding) {
      throw new BadInputException(field.origin + ": these substitutions refer to each other");
    }
    if (field.expanded < 0) {
      field.expanding = true;
      double size = field.characters + 8.0 * field.path.size();
      for (List<String> reference : field.references) {
        // A reference to the key being assigned means its earlier value.
        int end = overlap(reference, field.path) ? index : fields.size();
        for (int other = 0; other < end; other++) {
          size += overlap(reference, fields.get(other).path) ? expanded(other) : 0;
        }
      }
      field.expanding = false;
      field.expanded = size;
    }
    return field.expanded;
  }

  private static boolean overlap(List<String> one, List<String> other) {
    int shared = Math.min(one.size(), other.size());
    return one.subList(0, shared).equals(other.subList(0, shared));
  }

  private static String fileOf(Field field) {
    return field.origin.substring(0, Math.max(0, field.origin.lastIndexOf(':')));
  }
}
