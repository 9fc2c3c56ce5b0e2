package umwelt.formats.rules;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One rule of a .model file: in the columns where all its conditions hold, the whole distribution.
 *
 * @param shares their probabilities sum to 1 at most; the rest goes evenly to the values not named
 */
record TableRule(int line, List<Among> among, List<Alike> alike, List<Share> shares) {
  /** "location is left or right". */
  record Among(Declared variable, BitSet values) {}

  /** "location is the context", or with {@code wanted} false, "is not". */
  record Alike(Declared variable, Declared other, int[] namesakes, boolean wanted) {}

  /** A probability, split evenly among its choices. */
  record Share(List<Choice> choices, double probability) {}

  /** What a share goes to. */
  sealed interface Choice {}

  /** One value. */
  record Value(int index) implements Choice {}

  /** The value that has the same label as another variable's present one. */
  record Namesake(Declared of, int[] namesakes) implements Choice {}

  /** All values alike. */
  record Any() implements Choice {}

  /** The factors and actions that the rule mentions. */
  Set<Declared> mentions() {
    Set<Declared> mentioned = new HashSet<>();
    among.forEach(condition -> mentioned.add(condition.variable()));
    alike.forEach(
        condition -> Collections.addAll(mentioned, condition.variable(), condition.other()));
    for (Share share : shares) {
      for (Choice choice : share.choices()) {
        if (choice instanceof Namesake namesake) {
          mentioned.add(namesake.of());
        }
      }
    }
    return mentioned;
  }
}
