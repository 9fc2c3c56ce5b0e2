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
  private static final int MOST_VALUES = 100_000;

  /** The parser copies a section each time that it is reopened. */
  private static final int MOST_REOPENINGS = 3000;

  /** One assignment, or one item of a list. */
  static final class Field {
    final List<String> path;
    final String origin;
    final List<List<String>> references = new ArrayList<>();
    private int characters;
    private double expanded = -1;
    private boolean expanding;

    Field(List<String> path, String origin) {
      this.path = path;
      this.origin = origin;
    }

    void addCharacters(int count) {
      characters += count;
    }
  }

  private final List<Field> fields = new ArrayList<>();
  private final Map<List<String>, Field> latest = new HashMap<>();
  private final Consumer<String> warnings;

  private int substitutions;
  private int reopenings;

  Outline(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** {@code replaces} is false for an assignment that builds on the earlier value. */
  void add(Field field, boolean replaces) {
    substitutions += field.references.size();
    requireAtMost(substitutions, MOST_SUBSTITUTIONS, "substitution", field.origin);
    fields.add(field);
    requireAtMost(fields.size(), MOST_VALUES, "value", field.origin);

    Field earlier = replaces ? latest.put(field.path, field) : null;
    if (earlier != null && fileOf(earlier).equals(fileOf(field))) {
      warnings.accept(
          field.origin
              + ": "
              + String.join(".", field.path).replaceAll("\\.(\\[\\d+])@\\d+", "$1")
              + " is given twice, also at "
              + earlier.origin
              + "; the later one wins");
    }
  }

  /** The key of a list's item. The offset tells it from an item of another list at that path. */
  static String item(int position, int offset) {
    return "[" + position + "]@" + offset;
  }

  /** Counts a key that starts as an earlier one in its section does. */
  void reopen(String origin) {
    if (++reopenings > MOST_REOPENINGS) {
      throw new BadInputException(
          origin
              + ": keys repeat the start of an earlier key more than "
              + Numbers.count(MOST_REOPENINGS, "time")
              + ". Gather them inside { }");
    }
  }

  List<Document.Substitution> substitutions() {
    return fields.stream()
        .flatMap(
            field ->
                field.references.stream()
                    .map(source -> new Document.Substitution(field.path, source, field.origin)))
        .toList();
  }

  void warn(String warning) {
    warnings.accept(warning);
  }

  /** A few hundred bytes of substitutions that double each other can fill any heap. */
  void requireModestGrowth() {
    double total = 0;
    for (int i = 0; i < fields.size(); i++) {
      total += fields.get(i).references.isEmpty() ? 0 : expanded(i);
      if (total > Hocon.LONGEST) {
        throw new BadInputException(
            fields.get(i).origin
                + ": substitutions would expand the scenario past "
                + Numbers.count(Hocon.LONGEST, "character"));
      }
    }
  }

  private static void requireAtMost(int count, int most, String noun, String origin) {
    if (count > most) {
      throw new BadInputException(
          origin + ": a scenario may have " + Numbers.count(most, noun) + " at most");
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
    for (int i = Math.min(one.size(), other.size()) - 1; i >= 0; i--) {
      if (!one.get(i).equals(other.get(i))) {
        return false;
      }
    }
    return true;
  }

  private static String fileOf(Field field) {
    return field.origin.substring(0, Math.max(0, field.origin.lastIndexOf(':')));
  }
}
