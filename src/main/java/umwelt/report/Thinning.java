package umwelt.report;

import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import umwelt.results.rows.RunPlan;

/** Chooses what to keep. Nothing is averaged, so every value and interval shown is the CSV's. */
final class Thinning {
  private Thinning() {}

  /** At most {@code most} of 1 to {@code last}, evenly spaced, with both ends if it can. */
  static NavigableSet<Integer> evenly(int last, int most) {
    NavigableSet<Integer> kept = new TreeSet<>();
    int count = Math.min(last, most);
    for (long i = 0; i < count; i++) {
      kept.add(1 + (int) (i * (last - 1) / Math.max(1, count - 1)));
    }
    return kept;
  }

  /** As {@link #evenly}, but with the episodes on both sides of each change while there is room. */
  static NavigableSet<Integer> episodes(RunPlan.Condition condition, int last, int most) {
    Set<Integer> edges = edges(condition, last, most / 2);
    NavigableSet<Integer> kept = evenly(last, last <= most ? most : most - edges.size());
    kept.addAll(edges);
    return kept;
  }

  private static Set<Integer> edges(RunPlan.Condition condition, int last, int most) {
    Set<Integer> edges = new TreeSet<>();
    for (RunPlan.Change change : condition.changes()) {
      if (change.episode() > 1 && change.episode() <= last && edges.size() + 2 <= most) {
        edges.add(change.episode() - 1);
        edges.add(change.episode());
      }
    }
    return edges;
  }
}
