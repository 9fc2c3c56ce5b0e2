package umwelt.caption;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import umwelt.results.rows.RunPlan;

/** The swept keys as the axes of a grid of conditions. */
public final class SweepAxes {
  private static final int LONGEST_LABEL = 32;

  private final RunPlan plan;

  /** For each key, the position of each of its values. */
  private final List<Map<String, Integer>> levels = new ArrayList<>();

  public SweepAxes(RunPlan plan) {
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
              : value.substring(0, value.offsetByCodePoints(0, LONGEST_LABEL / 2))
                  + "… #"
                  + level(condition, key));
    }
    return labels;
  }

  /** Whether the conditions are all the combinations of the keys' values, and not a chosen few. */
  public boolean isGrid() {
    long different = plan.conditions().stream().map(RunPlan.Condition::values).distinct().count();
    return levels.stream().mapToDouble(Map::size).reduce(1, (a, b) -> a * b) == (double) different;
  }

  /** How many values each key has. */
  public int[] sizes() {
    return levels.stream().mapToInt(Map::size).toArray();
  }

  /** The position of a condition's value among those of a key. */
  public int level(int condition, int key) {
    return levels.get(key).getOrDefault(plan.conditions().get(condition).values().get(key), 0);
  }
}
