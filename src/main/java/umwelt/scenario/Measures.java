package umwelt.scenario;

import java.util.ArrayList;
import java.util.List;

/** The columns of episodes.csv that follow its keys. */
public final class Measures {
  public static final String PRUNED = "pruned";

  /** What every agent reports, whatever its world. */
  public static final List<String> OF_AGENTS =
      List.of("surprise", "information_gain", "model_error", "impossible");

  private Measures() {}

  public static List<String> of(Scenario scenario) {
    List<String> measures = new ArrayList<>(scenario.schedule().first().measures());
    measures.addAll(OF_AGENTS);
    if (scenario.populations().stream()
        .flatMap(population -> population.design().stream())
        .anyMatch(design -> design.planning().prune() > 0)) {
      measures.add(PRUNED);
    }
    return measures;
  }
}
