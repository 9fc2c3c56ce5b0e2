package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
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

  /** Refuses a script's measure that has the name of another column. Scripts may share one. */
  static void requireOwnNames(Section populations, Scenario scenario) {
    for (Population population : scenario.populations()) {
      for (String measure : ofScript(population).toList()) {
        if (measure.isBlank()
            || AgentMeasure.reservedColumns().contains(measure)
            || AgentMeasure.ofColumn(measure).isPresent()
            || scenario.schedule().first().measures().contains(measure)) {
          throw populations
              .inside(population.name())
              .fault(
                  "script",
                  "its measure \""
                      + measure
                      + "\" needs a name that no other column of episodes.csv has");
        }
      }
    }
  }

  /** Those of all its populations' scripts. */
  public static List<String> ofScripts(Scenario scenario) {
    return scenario.populations().stream().flatMap(Measures::ofScript).distinct().toList();
  }

  private static Stream<String> ofScript(Population population) {
    return population.types().stream().flatMap(type -> type.measures().stream());
  }

  public static List<String> of(Scenario scenario) {
    List<String> measures = new ArrayList<>(scenario.schedule().first().measures());
    measures.addAll(ofScripts(scenario));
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
