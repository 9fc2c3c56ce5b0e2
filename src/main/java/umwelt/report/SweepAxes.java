package umwelt.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import umwelt.results.rows.RunPlan;

/** The swept keys as the axes of a grid of conditions. */
final class SweepAxes {
  private static final int LONGEST_LABEL = 32;

  private final RunPlan plan;

  /** For each key, the position of each of its values. */
  private final List<Map<String, Integer>> levels = new ArrayList<>();

  SweepAxes(RunPlan plan) {
    this.plan = plan;
    for (int key = 0; key < plan.sweptKeys().size(); key++) {
      Map<String, Integer> positions = new HashMap<>();
      for (RunPlan.Condition condition : plan.conditions()) {
        positions.putIfAbsent(condition.values().get(key), positions.size());
      }
      levels.add(positions);
    }
  }

  /** A condition's values. Long ones, such as maps, are cut and numbered to keep them apart. */
  List<String> labels(int condition) {
    List<String> labels = new ArrayList<>();
    for (int key = 0; key < levels.size(); key++) {
      String value = plan.conditions().get(condition).values().get(key);
      labels.add(
          value.length() <= LONGEST_LABEL
              ? value
              : PageJson.clip(value, LONGEST_LABEL / 2) + " #" + level(condition, key));
    }
    return labels;
  }

  /** Whether the conditions are all the combinations of the keys' values, and not a chosen few. */
  boolean isGrid() {
    long different = plan.conditions().stream().map(RunPlan.Condition::values).distinct().count();
    return levels.stream().mapToDouble(Map::size).reduce(1, (a, b) -> a * b) == (double) different;
  }

  /**
   * At most so many conditions. Those of a grid still form one, with each key's values evenly
   * spaced.
   */
  List<Integer> coarsened(int most) {
    if (!isGrid()) {
      return Thinning.evenly(plan.conditions().size(), most).stream()
          .map(number -> number - 1)
          .toList();
    }
    int[] counts = levels.stream().mapToInt(level -> Math.min(most, level.size())).toArray();
    while (Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b) > most) {
      int longest = 0;
      for (int key = 0; key < counts.length; key++) {
        longest = counts[key] > counts[longest] ? key : longest;
      }
      counts[longest]--;
    }
    List<Set<Integer>> kept = new ArrayList<>();
    for (int key = 0; key < counts.length; key++) {
      kept.add(Thinning.evenly(levels.get(key).size(), counts[key]));
    }
    List<Integer> conditions = new ArrayList<>();
    for (int c = 0; c < plan.conditions().size() && conditions.size() < most; c++) {
      boolean onGrid = true;
      for (int key = 0; key < counts.length; key++) {
        onGrid &= kept.get(key).contains(level(c, key) + 1);
      }
      if (onGrid) {
        conditions.add(c);
      }
    }
    return conditions;
  }

  private int level(int condition, int key) {
    return levels.get(key).getOrDefault(plan.conditions().get(condition).values().get(key), 0);
  }
}
