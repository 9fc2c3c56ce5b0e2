package umwelt.planning;

import java.util.BitSet;
import java.util.Map;

/**
 * The settings of inductive planning, which steers a short plan towards distant goal states.
 *
 * @param goals by factor, its goal states; none for a factor without goals
 * @param threshold a move counts only if its probability is above this
 * @param epsilon a step that comes no nearer to a goal adds −ln epsilon to G
 * @param depth a goal must be fewer moves away than this
 */
public record Induction(Map<Integer, BitSet> goals, double threshold, double epsilon, int depth) {
  public boolean hasGoals() {
    return !goals.isEmpty();
  }
}
