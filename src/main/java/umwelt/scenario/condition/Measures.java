package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import umwelt.results.schema.AgentMeasure;
import umwelt.scenario.files.Section;
import umwelt.world.World;

/** The columns of episodes.csv that follow its keys. */
public final class Measures {

  private Measures() {}

  /** Refuses a world whose measures would give episodes.csv two columns of one name. */
  static void requireOwnNames(Section section, World world) {
    Set<String> taken = new HashSet<>(AgentMeasure.reservedColumns());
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
    for (AgentMeasure measure : AgentMeasure.values()) {
      if (isWritten(measure, scenario) && !measures.contains(measure.column())) {
        measures.add(measure.column());
      }
    }
    return measures;
  }

  private static boolean isWritten(AgentMeasure measure, Scenario scenario) {
    return switch (measure) {
      case PRUNED ->
          scenario.populations().stream()
              .flatMap(population -> population.design().stream())
              .anyMatch(design -> design.planning().prune() > 0);
      case DISCOUNTED_REWARD -> scenario.populations().stream().anyMatch(Population::setsDiscount);
      default -> measure.isAlwaysWritten();
    };
  }
}
