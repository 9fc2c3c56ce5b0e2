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
 */
public record UnusedParameters(Document document, Template template, Set<String> used) {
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
            String name = path.get(path.size() - 1);
            String advice = Names.advice(name, known);
            String otherwise = advice.startsWith("Did") ? advice : "Use it, or leave it out";
            warnings.add(
                origin
                    + ": "
                    + String.join(".", path)
                    + " has no effect, because no key and no rule uses it. "
                    + (path.size() > 2 && known.contains(name)
                        ? "The world's model has the scenario's value. For a model with this one, name the file with model = FILE"
                        : otherwise));
          }
        });
    return warnings;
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
