package umwelt.playback;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import umwelt.model.Variable;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;

/**
 * The beliefs that agents can be coloured by. Factors and labels of one name count as one in all
 * populations.
 */
final class BeliefLayers {
  private static final int MOST = 8;
  private static final int MOST_ONE_BY_ONE = 4;

  final List<Feature> layers = new ArrayList<>();

  /** By population and layer: the model's factor, and the state. Either is −1 where it has none. */
  private final int[][][] sources;

  /** For the layers of the likeliest state: by population and layer, each state's label. */
  private final int[][][] labelOf;

  BeliefLayers(Scenario scenario) {
    List<List<Variable>> models =
        scenario.populations().stream().map(BeliefLayers::factorsOf).toList();
    Map<String, Variable> factors = new LinkedHashMap<>();
    models.forEach(
        model ->
            model.stream()
                .filter(factor -> factor.size() > 1)
                .forEach(factor -> factors.putIfAbsent(factor.name(), factor)));
    List<String[]> asked = new ArrayList<>();
    for (Variable factor : factors.values()) {
      if (factor.size() > 2 && factor.size() < Shades.NONE - 2 && layers.size() < MOST) {
        layers.add(new Feature("belief about " + factor.name(), factor.values()));
        asked.add(new String[] {factor.name()});
      }
      for (int state = factor.size() == 2 ? 1 : 0;
          state < factor.size()
              && factor.size()
                  <= (scenario.assignment().mostInAWorld() > Shades.MANY ? 2 : MOST_ONE_BY_ONE)
              && layers.size() < MOST;
          state++) {
        layers.add(
            new Feature("belief that " + factor.name() + " is " + factor.label(state), List.of()));
        asked.add(new String[] {factor.name(), factor.label(state)});
      }
    }
    sources = new int[models.size()][layers.size()][];
    labelOf = new int[models.size()][layers.size()][0];
    for (int p = 0; p < models.size(); p++) {
      for (int l = 0; l < layers.size(); l++) {
        int factor = models.get(p).stream().map(Variable::name).toList().indexOf(asked.get(l)[0]);
        List<String> states = factor < 0 ? List.of() : models.get(p).get(factor).values();
        sources[p][l] =
            new int[] {factor, asked.get(l).length > 1 ? states.indexOf(asked.get(l)[1]) : -1};
        if (asked.get(l).length == 1) {
          labelOf[p][l] = states.stream().mapToInt(layers.get(l).labels()::indexOf).toArray();
        }
      }
    }
  }

  static List<Variable> factorsOf(Population population) {
    return population.design().map(design -> design.model().factors()).orElse(List.of());
  }

  /** NaN for an agent that has no such belief. */
  double value(int layer, int population, double[][] beliefs) {
    int factor = sources[population][layer][0];
    int state = sources[population][layer][1];
    int[] labels = labelOf[population][layer];
    if (factor < 0 || factor >= beliefs.length) {
      return Double.NaN;
    } else if (labels.length == 0) {
      return state < 0 || state >= beliefs[factor].length ? Double.NaN : beliefs[factor][state];
    }
    int best = 0;
    for (int s = 1; s < Math.min(labels.length, beliefs[factor].length); s++) {
      best = beliefs[factor][s] > beliefs[factor][best] ? s : best;
    }
    return labels[best] < 0 ? Double.NaN : labels[best];
  }
}
