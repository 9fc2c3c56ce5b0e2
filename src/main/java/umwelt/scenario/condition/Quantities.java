package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.List;
import umwelt.scenario.files.Section;

/** Reads one population's numbers, each of which is fixed or is drawn for every agent. */
final class Quantities {
  /** A number, given what was drawn for an agent. */
  @FunctionalInterface
  interface Quantity {
    double of(double[] drawn);
  }

  private final int prefix;
  private final List<String> keys = new ArrayList<>();
  private final List<Distribution> distributions = new ArrayList<>();

  Quantities(Section population) {
    prefix = population.path().length() + 1;
  }

  Quantity number(Section section, String key, double least, double most) {
    if (section.isSection(key)) {
      return drawn(section, key, Distribution.read(section, key, least, most, false));
    }
    double value = section.number(key, least, most);
    return drawn -> value;
  }

  Quantity integer(Section section, String key, int least, int most) {
    if (section.isSection(key)) {
      return drawn(section, key, Distribution.read(section, key, least, most, true));
    }
    double value = section.integer(key, least, most);
    return drawn -> value;
  }

  /** The drawn settings, by their keys within the population. */
  List<String> keys() {
    return List.copyOf(keys);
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

  double[] draw(RandomStreams streams, long population, int agent) {
    double[] drawn = new double[keys.size()];
    for (int i = 0; i < drawn.length; i++) {
      drawn[i] = distributions.get(i).draw(streams.setting(population, agent, keys.get(i)));
    }
    return drawn;
  }

  private Quantity drawn(Section section, String key, Distribution distribution) {
    int index = keys.size();
    keys.add(section.pathOf(key).substring(prefix));
    distributions.add(distribution);
    return drawn -> drawn[index];
  }
}
