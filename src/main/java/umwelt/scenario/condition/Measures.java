package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import umwelt.scenario.files.Section;
import umwelt.world.World;

/** The columns of episodes.csv that follow its keys. */
public final class Measures {
  public static final String PRUNED = "pruned";
  public static final String DISCOUNTED_REWARD = "discounted_reward";

  /** What every agent reports, whatever its world. */
  public static final List<String> OF_AGENTS =
      List.of("surprise", "information_gain", "model_error", "impossible");

  private static final List<String> KEYS =
      List.of("condition", "replicate", "episode", "population", "agent", "world");

  private Measures() {}

  /** Refuses a world whose measures would give episodes.csv two columns of one name. */
  static void requireOwnNames(Section section, World world) {
    Set<String> taken = new HashSet<>(KEYS);
    taken.addAll(OF_AGENTS);
    taken.add(PRUNED);
    for (String measure : world.measures()) {
      if (measure.isBlank() || !taken.add(measure)) {
        throw section.fault(
            "type",
            "its measure \""
                + measure
                + "\" needs a name that no other column of episodes.csv has");
      }
    }
  }

  public static List<String> of(Scenario scenario) {
    List<String> measures = new ArrayList<>(scenario.schedule().first().measures());
    measures.addAll(OF_AGENTS);
    if (scenario.populations().stream()
        .flatMap(population -> population.design().stream())
        .anyMatch(design -> design.planning().prune() > 0)) {
      measures.add(PRUNED);
    }
    if (scenario.populations().stream().anyMatch(Population::setsDiscount)
        && !measures.contains(DISCOUNTED_REWARD)) {
      measures.add(DISCOUNTED_REWARD);
    }
    return measures;
  }
}
