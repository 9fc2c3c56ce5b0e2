package umwelt.fitting.study;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.text.Tree;

/** Writes values into a population's keys, to be dealt to its agents in turn. */
public final class DealtSettings {
  private DealtSettings() {}

  /** {@code key} is that of a drawn setting, within the population. */
  public static Tree with(Tree population, String key, DoubleStream values) {
    String origin = population.origin();
    Tree each =
        Tree.list(
                values
                    .mapToObj(value -> Tree.text(NumberOutput.toString(value, true), origin))
                    .toList(),
                origin)
            .at(List.of("each"));
    if (key.startsWith(ScenarioParameters.KEY + ".")) {
      String name = key.substring(ScenarioParameters.KEY.length() + 1);
      return population.with(
          ScenarioParameters.KEY, population.get(ScenarioParameters.KEY).with(name, each));
    }
    return replaced(population, "", "." + key, each);
  }

  /** Labels may hold dots, so a key is matched against each path, and not split. */
  private static Tree replaced(Tree tree, String path, String key, Tree value) {
    if (path.equalsIgnoreCase(key)) {
      return value;
    }
    Map<String, Tree> children = new LinkedHashMap<>();
    tree.children()
        .forEach(
            (name, child) ->
                children.put(
                    name,
                    replaced(
                        child,
                        tree.is(Tree.Kind.LIST) ? path + "[" + name + "]" : path + "." + name,
                        key,
                        value)));
    return new Tree(tree.kind(), tree.text(), children, tree.origin());
  }
}
