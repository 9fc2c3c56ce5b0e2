package umwelt.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Matches the names that people type against those that exist. */
public final class Names {
  private static final int MOST_LISTED = 16;
  private static final int LONGEST_COMPARED = 100;

  /** Each ending of a plural, and then that of its singular. */
  private static final List<String> PLURAL_ENDINGS =
      List.of(
          "s",
          "",
          "es",
          "",
          "ies",
          "y",
          "ves",
          "f",
          "ves",
          "fe",
          "men",
          "man",
          "children",
          "child",
          "people",
          "person",
          "ice",
          "ouse",
          "eese",
          "oose");

  private Names() {}

  /**
   * The position of the name, else of its only match in another letter case or with other hyphens
   * or spaces, else -1.
   */
  public static int find(String name, List<String> known) {
    int found = known.indexOf(name);
    if (found >= 0) {
      return found;
    }
    String loose = loosely(name);
    for (int i = 0; i < known.size(); i++) {
      if (loosely(known.get(i)).equalsIgnoreCase(loose)) {
        if (found >= 0) {
          return -1;
        }
        found = i;
      }
    }
    return found;
  }

  /** As {@link #find}, where the name may also be a known one's plural, as foxes or spies. */
  public static int findSingular(String name, List<String> known) {
    int found = find(name, known);
    for (int i = 0; found < 0 && i < PLURAL_ENDINGS.size(); i += 2) {
      found =
          find(
              name.replaceFirst("(?i)" + PLURAL_ENDINGS.get(i) + "$", PLURAL_ENDINGS.get(i + 1)),
              known);
    }
    return found;
  }

  /**
   * The positions that one of a section's keys covers. Where nothing is called seen, that key
   * covers seen[1], seen[2] and so on, apart from those that a longer key covers.
   *
   * @param alone finds a key that is no such stem
   */
  public static int[] covered(
      String key, List<String> keys, List<String> known, IntSupplier alone) {
    if (find(key, known) >= 0 || known.stream().noneMatch(name -> isWithin(name, key))) {
      return new int[] {alone.getAsInt()};
    }
    List<String> longer = keys.stream().filter(other -> isWithin(other, key)).toList();
    return IntStream.range(0, known.size())
        .filter(i -> isWithin(known.get(i), key))
        .filter(
            i ->
                longer.stream()
                    .noneMatch(other -> find(other, known) == i || isWithin(known.get(i), other)))
        .toArray();
  }

  private static boolean isWithin(String indexed, String stem) {
    return loosely(indexed).regionMatches(true, 0, loosely(stem) + "[", 0, stem.length() + 1);
  }

  /** With plain hyphens and spaces in place of those that a word processor puts in. */
  public static String loosely(String name) {
    String plain = name;
    for (char c : "\u2010\u2011\u2013\u2212".toCharArray()) {
      plain = plain.replace(c, '-');
    }
    return plain.replace('\u00A0', ' ').replace('\u202F', ' ');
  }

  /** As {@link #find}, but an unknown name is bad input. {@code what} reads "a factor". */
  public static int require(String name, List<String> known, String what) {
    int found = find(name, known);
    if (found < 0) {
      throw new BadInputException("\"" + name + "\" is not " + what + ". " + advice(name, known));
    }
    return found;
  }

  /** "Did you mean", where a name is close, and otherwise the choices. */
  public static String advice(String name, Collection<String> known) {
    return closest(name, known)
        .map(other -> "Did you mean " + other + "?")
        .orElseGet(() -> known.isEmpty() ? "There are none." : "Choose from " + list(known) + ".");
  }

  /** The known name that this one may be a slip for. */
  public static Optional<String> closest(String name, Collection<String> known) {
    return known.stream()
        .filter(other -> distance(name, other) <= Math.max(1, (other.length() + 1) / 3))
        // A name that shares no letter with another is not a slip for it.
        .filter(other -> distance(name, other) < Math.max(name.length(), other.length()))
        .min(Comparator.comparingInt(other -> distance(name, other)));
  }

  /** The names with commas between them, cut short if there are many. */
  public static String list(Collection<String> names) {
    String first = names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return names.size() > MOST_LISTED ? first + " and more" : first;
  }

  /** How a scenario spells a constant: FIXED_POINT is fixed-point. */
  public static String keyword(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static int distance(String typed, String known) {
    if (typed.length() > LONGEST_COMPARED || known.length() > LONGEST_COMPARED) {
      return Integer.MAX_VALUE;
    }
    return new DamerauLevenshteinDistance()
        .apply(typed.toLowerCase(Locale.ROOT), known.toLowerCase(Locale.ROOT));
  }
}
