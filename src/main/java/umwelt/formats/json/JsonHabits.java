package umwelt.formats.json;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.LearnedHabits;
import umwelt.model.Numbers;
import umwelt.model.Structure;

/**
 * Reads a model file's learned habits: the counts {@code pE}, and the policies that they are over.
 */
final class JsonHabits {
  static final String COUNTS = "pE";
  static final String POLICIES = "pE_policies";

  private JsonHabits() {}

  static Optional<LearnedHabits> read(Source source, JsonKeys keys, Structure structure) {
    List<int[]> policies = policies(source, keys.get(POLICIES), structure);
    JsonValue given = keys.get(COUNTS);
    if (given instanceof JsonValue.Nothing && policies.isEmpty()) {
      return Optional.empty();
    }
    int needed = policies.isEmpty() ? structure.actions() : policies.size();
    String expected =
        COUNTS
            + " needs a list of "
            + Numbers.count(needed, "count")
            + ", one for each "
            + (policies.isEmpty() ? "action" : "of " + POLICIES)
            + ". They lie between 0 and 1e100, and are not all 0";
    double[] counts =
        JsonKeys.items(source, given, expected).stream()
            .mapToDouble(
                item ->
                    item instanceof JsonValue.Word word
                        ? Numerals.parseOrNaN(word.text())
                        : Double.NaN)
            .toArray();
    if (counts.length != needed
        || !Arrays.stream(counts).allMatch(count -> count >= 0 && count <= 1e100)
        || Arrays.stream(counts).sum() == 0) {
      throw source.fault(given.line(), expected);
    }
    return Optional.of(new LearnedHabits(counts, policies));
  }

  private static List<int[]> policies(Source source, JsonValue given, Structure structure) {
    String expected = POLICIES + " needs lists of actions, all of the same length";
    List<int[]> policies = new ArrayList<>();
    List<JsonValue> listed = JsonKeys.items(source, given, expected);
    NameIndex actions = new NameIndex(listed.isEmpty() ? List.of() : structure.actionLabels());
    for (JsonValue policy : listed) {
      int[] moves =
          JsonKeys.items(source, policy, expected).stream()
              .mapToInt(action -> JsonKeys.position(source, action, actions, "an action"))
              .toArray();
      if (moves.length == 0 || (!policies.isEmpty() && moves.length != policies.get(0).length)) {
        throw source.fault(policy.line(), expected);
      }
      policies.add(moves);
    }
    return policies;
  }
}
