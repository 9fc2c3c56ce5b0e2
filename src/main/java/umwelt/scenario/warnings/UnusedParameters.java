package umwelt.scenario.warnings;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import umwelt.model.Names;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.sweep.Template;
import umwelt.scenario.text.Document;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;

/**
 * Finds the parameters that nothing reads in any condition.
 *
 * @param used the paths of those that were read, in lower case
 * @param traits the names of the populations' traits
 */
public record UnusedParameters(
    Document document, Template template, Set<String> used, Set<String> traits) {
  public List<String> warnings() {
    Map<List<String>, String> origins = new LinkedHashMap<>();
    for (int c = 0; c < template.sweep.conditions(); c++) {
      Tree scenario = template.of(c);
      gather(scenario, List.of(), origins);
      scenario
          .get("populations")
          .children()
          .forEach((name, population) -> gather(population, List.of("populations", name), origins));
    }
    List<String> known =
        origins.keySet().stream()
            .filter(this::isUsed)
            .map(path -> path.get(path.size() - 1))
            .toList();
    List<String> warnings = new ArrayList<>();
    origins.forEach(
        (path, origin) -> {
          if (!isUsed(path)) {
            warnings.add(
                origin
                    + ": "
                    + String.join(".", path)
                    + " has no effect, because "
                    + why(path, known));
          }
        });
    return warnings;
  }

  /** The cause and the remedy. {@code known} holds the names of the parameters that were read. */
  private String why(List<String> path, List<String> known) {
    String name = path.get(path.size() - 1);
    List<String> ofScenario = List.of(ScenarioParameters.KEY, name);
    if (path.equals(ofScenario) && known.contains(name)) {
      return "each population that uses it has its own value. Set it there, or leave it out";
    }
    if (path.equals(ofScenario) && traits.contains(name)) {
      return "the trait of that name takes its first value from a table or a rule. Set it there, or leave this out";
    }
    String cause = "no key and no rule uses it. ";
    if (isUsed(ofScenario)) {
      return cause
          + "The world's model has the scenario's value. For a model with this one, name the file with model = FILE";
    }
    String advice =
        Names.advice(name, known.stream().filter(other -> !other.equals(name)).toList());
    return cause + (advice.startsWith("Did") ? advice : "Use it, or leave it out");
  }

  private static void gather(Tree section, List<String> prefix, Map<List<String>, String> origins) {
    section
        .get(ScenarioParameters.KEY)
        .children()
        .forEach(
            (name, value) -> {
              if (!value.is(Kind.NULL)) {
                origins.putIfAbsent(
                    Stream.concat(prefix.stream(), Stream.of(ScenarioParameters.KEY, name))
                        .toList(),
                    value.origin());
              }
            });
  }

  private boolean isUsed(List<String> path) {
    return used.contains(String.join(".", path).toLowerCase(Locale.ROOT))
        || document.substitutions().stream()
            .anyMatch(substitution -> Tree.overlap(substitution.source(), path));
  }
}
