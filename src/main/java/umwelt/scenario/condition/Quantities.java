package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;

/** Reads one population's numbers, each of which is fixed or is drawn for every agent. */
final class Quantities {
  private static final double LARGEST_PARAMETER = 1e100;

  /** A number, given what was drawn for an agent. */
  @FunctionalInterface
  interface Quantity {
    double of(double[] drawn);
  }

  private final Section population;
  private final int prefix;
  private final List<String> keys = new ArrayList<>();
  private final List<Distribution> distributions = new ArrayList<>();
  private int parameterDraws;

  Quantities(Section population) {
    this.population = population;
    prefix = population.path().length() + 1;
  }

  Quantity number(Section section, String key, double least, double most) {
    return section.isSection(key)
        ? drawn(
            section.pathOf(key).substring(prefix),
            Distribution.read(section, key, least, most, false))
        : of(parameters -> section.with(parameters).number(key, least, most));
  }

  Quantity integer(Section section, String key, int least, int most) {
    return section.isSection(key)
        ? drawn(
            section.pathOf(key).substring(prefix),
            Distribution.read(section, key, least, most, true))
        : of(parameters -> section.with(parameters).integer(key, least, most));
  }

  /** A whole number of each agent's own, from which many more can be drawn. */
  Quantity seed(Section section) {
    double[] range = {0, Integer.MAX_VALUE};
    return drawn(
        section.pathOf("seed").substring(prefix),
        new Distribution(
            Distribution.Shape.UNIFORM, range, range[0], range[1], true, section.tree().origin()));
  }

  /**
   * Reads something that may use parameters. It is read again for each agent only if one of those
   * is drawn.
   */
  <T> Function<double[], T> reading(Function<ScenarioParameters, T> reader) {
    int before = parameterDraws;
    T typical = reader.apply(population.parameters().drawn(this::register));
    return parameterDraws == before ? drawn -> typical : drawn -> reader.apply(parameters(drawn));
  }

  /** It grows whenever something that is read turns out to differ between agents. */
  int variations() {
    return keys.size() + parameterDraws;
  }

  /** One agent's parameters. */
  ScenarioParameters parameters(double[] drawn) {
    return population
        .parameters()
        .drawn((section, path, name) -> drawn[keys.indexOf(ScenarioParameters.KEY + "." + name)]);
  }

  /** The drawn settings, by their keys within the population. */
  List<String> keys() {
    return List.copyOf(keys);
  }

  List<Distribution> distributions() {
    return List.copyOf(distributions);
  }

  /** In the order of the keys. A setting that is not among them has its representative value. */
  double[] from(Map<String, Double> settings) {
    double[] values = new double[keys.size()];
    Arrays.setAll(
        values,
        i ->
            settings.containsKey(keys.get(i))
                ? settings.get(keys.get(i))
                : distributions.get(i).representative());
    return values;
  }

  double[] representative() {
    return distributions.stream().mapToDouble(Distribution::representative).toArray();
  }

  /** The ends of all ranges, to check before any agent draws them. None if nothing is drawn. */
  List<double[]> extremes() {
    return keys.isEmpty()
        ? List.of()
        : List.of(
            distributions.stream().mapToDouble(Distribution::lowest).toArray(),
            distributions.stream().mapToDouble(Distribution::highest).toArray());
  }

  double[] draw(RandomStreams streams, long tag, int agent) {
    double[] drawn = new double[keys.size()];
    for (int i = 0; i < drawn.length; i++) {
      drawn[i] = distributions.get(i).draw(agent, streams.setting(tag, agent, keys.get(i)));
    }
    return drawn;
  }

  private Quantity of(ToDoubleFunction<ScenarioParameters> reader) {
    Function<double[], Double> value = reading(reader::applyAsDouble);
    return value::apply;
  }

  /**
   * A drawn parameter becomes one of the population's drawn settings when something first uses it.
   */
  private double register(Tree section, String path, String name) {
    String key = ScenarioParameters.KEY + "." + name;
    if (!keys.contains(key)) {
      drawn(
          key,
          Distribution.read(
              new Section(section, path, population.attachments()),
              name,
              -LARGEST_PARAMETER,
              LARGEST_PARAMETER,
              false));
    }
    parameterDraws++;
    return distributions.get(keys.indexOf(key)).representative();
  }

  private Quantity drawn(String key, Distribution distribution) {
    int index = keys.size();
    keys.add(key);
    distributions.add(distribution);
    return drawn -> drawn[index];
  }
}
