package umwelt.caption;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import umwelt.model.Numbers;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;

/** Keys and measures in a reader's words. */
public final class Captions {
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

  private static final Pattern CHANGED_KEY = Pattern.compile("(?<=^|, )[\\w.-]+(?= = )");

  private Captions() {}

  public static String ofMean(String measure) {
    return ofMean(measure, "");
  }

  /** {@code over} is empty, or such as " over worlds". */
  public static String ofMean(String measure, String over) {
    if (measure.startsWith("share_")) {
      return "Share of " + words(measure.substring("share_".length()));
    }
    return capitalised(ofMeasure(measure))
        + (measure.matches("surprise|information_gain")
            ? (over.isEmpty() ? "" : "," + over)
            : " (mean" + over + ")");
  }

  /** The last words of a key: as few as say what it is, and keep it apart from the others. */
  public static String ofKey(String key, List<String> others) {
    // A difference between conditions is named after its setting.
    int colon = key.indexOf(": ");
    if (colon > 0) {
      return ofKey(key.substring(0, colon), others) + ofValue(key.substring(colon));
    }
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
  public static String ofSetting(String key, String value) {
    return asFacet(key).word(ofValue(value));
  }

  static Facets.Facet asFacet(String key) {
    return key.startsWith(NUMBER_OF)
        ? new Facets.Facet(key, "", " " + key.substring(NUMBER_OF.length()))
        : new Facets.Facet(key, key + " = ", "");
  }

  /** One of a condition's worlds. Empty if it has no other. */
  public static String ofWorld(int world, int worlds, int replicate, int replicates) {
    return Stream.of(
            worlds > 1 ? "world " + world + " of " + Numbers.count(worlds) : "",
            replicates > 1 ? "replicate " + replicate + " of " + Numbers.count(replicates) : "")
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }

  /** Such as "world.cue-validity = 0.5", as "cue validity = 0.5". */
  public static String ofChange(String description) {
    return CHANGED_KEY
        .matcher(description.replaceAll("\\s+", " "))
        .replaceAll(key -> Matcher.quoteReplacement(ofKey(key.group(), List.of())));
  }

  /** With its unit, if it has one. */
  public static String ofMeasure(String measure) {
    return OF_MEASURES.getOrDefault(measure, words(measure.replaceFirst("^share_", "share of ")));
  }

  /** Which agents of a series steps.csv holds. Empty if it holds them all. */
  public static String ofRecorded(RunPlan plan, int condition, RunPlan.Group group) {
    boolean living = plan.worldOf(new Job(condition, 0)).living();
    return group.traced() >= group.size()
        ? ""
        : "the first "
            + Numbers.count(group.traced())
            + " of "
            + Numbers.count(group.size(), "agent")
            + (living ? ", and any recorded children" : "");
  }

  /** A value or a name on one short line. A map, for one, may have many. */
  public static String ofValue(String value) {
    String line = value.replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
    int[] letters = line.codePoints().toArray();
    return letters.length <= LONGEST
        ? line
        : new String(letters, 0, LONGEST / 2)
            + "…"
            + new String(letters, letters.length - LONGEST / 3, LONGEST / 3);
  }

  public static String capitalised(String text) {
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
