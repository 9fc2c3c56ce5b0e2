package umwelt.figure;

import java.util.List;
import java.util.Map;

/** Keys and measures in a reader's words. */
final class Captions {
  private static final int LONGEST = 40;
  private static final String NUMBER_OF = "number of ";
  private static final Map<String, String> OF_MEASURES =
      Map.of(
          "surprise", "surprise (nats)",
          "information_gain", "information gain (nats)",
          "impossible", "impossible observations");

  /** Such a last word says too little by itself. */
  private static final String VAGUE =
      "type|file|rate|strength|when|send|prior|reward|loss|none|[ABD]";

  private Captions() {}

  static String ofMean(String measure) {
    return ofMean(measure, "");
  }

  /** {@code over} is empty, or such as " over worlds". */
  static String ofMean(String measure, String over) {
    if (measure.startsWith("share_")) {
      return "Share of " + words(measure.substring("share_".length()));
    }
    return capitalised(OF_MEASURES.getOrDefault(measure, words(measure)))
        + (measure.matches("surprise|information_gain")
            ? (over.isEmpty() ? "" : "," + over)
            : " (mean" + over + ")");
  }

  /** The last words of a key: as few as say what it is, and keep it apart from the others. */
  static String ofKey(String key, List<String> others) {
    List<String> parts = List.of(key.split("\\.", -1));
    if (parts.size() == 3 && parts.get(0).equals("populations") && parts.get(2).equals("size")) {
      return NUMBER_OF + words(parts.get(1));
    }
    int count =
        !parts.get(0).equals("parameters") && parts.get(parts.size() - 1).matches(VAGUE) ? 2 : 1;
    while (count < parts.size() && isShared(key, tail(parts, count), others)) {
      count++;
    }
    return words(
        tail(parts, count).replace("reward.reward", "reward").replace('.', ' ').replace('-', ' '));
  }

  /** A key's words with a value, as a legend shows them. */
  static String ofSetting(String key, String value) {
    return key.startsWith(NUMBER_OF)
        ? ofValue(value) + " " + key.substring(NUMBER_OF.length())
        : key + " = " + ofValue(value);
  }

  /** A value or a name on one short line. A map, for one, may have many. */
  static String ofValue(String value) {
    String line = value.replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
    int[] letters = line.codePoints().toArray();
    return letters.length <= LONGEST
        ? line
        : new String(letters, 0, LONGEST / 2)
            + "…"
            + new String(letters, letters.length - LONGEST / 3, LONGEST / 3);
  }

  static String capitalised(String text) {
    return text.isEmpty() || text.charAt(0) > 'z'
        ? text
        : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  private static String words(String name) {
    return ofValue(name.replace('_', ' '));
  }

  private static boolean isShared(String key, String tail, List<String> others) {
    return others.stream()
        .anyMatch(other -> !other.equals(key) && ("." + other).endsWith("." + tail));
  }

  private static String tail(List<String> parts, int count) {
    return String.join(".", parts.subList(Math.max(0, parts.size() - count), parts.size()));
  }
}
