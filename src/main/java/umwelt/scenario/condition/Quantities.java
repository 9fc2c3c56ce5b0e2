package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;

/**
 * Reads one population's numbers. Each is fixed, or is made from an agent's own values: its draws,
 * its traits and the episode.
 */
final class Quantities {
  private static final double LARGEST_PARAMETER = 1e100;

  /** A number, given an agent's own values. */
  @FunctionalInterface
  interface Quantity {
    double of(double[] drawn);
  }

  /** An own value that is not drawn. {@code told} are the world's values of the agent's traits. */
  @FunctionalInterface
  private interface Lookup {
    double of(int agent, int episode, double[] told);
  }

  /** One of an agent's own values. With {@code words}, it is a position among them. */
  private record OwnValue(
      String key, List<String> words, @Nullable Distribution distribution, Lookup lookup) {
    static OwnValue drawn(String key, List<String> words, Distribution distribution) {
      return new OwnValue(key, words, distribution, (agent, episode, told) -> Double.NaN);
    }
  }

  private final Section population;
  private final Traits traits;
  private final Supplier<double[]> started;
  private final int prefix;
  private final List<String> keys = new ArrayList<>();
  private final List<OwnValue> own = new ArrayList<>();

  /** The traits that have been read, and the episode if it has. */
  private final Set<String> namesRead = new LinkedHashSet<>();

  private int parameterDraws;

  /** {@code started} gives the first agent's traits, for as long as the world has told none. */
  Quantities(Section population, Traits traits, Supplier<double[]> started) {
    this.population = population;
    this.traits = traits;
    this.started = started;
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
   * differs between agents or episodes.
   */
  <T> Function<double[], T> reading(Function<ScenarioParameters, T> reader) {
    int before = parameterDraws;
    AgentParameters first = new AgentParameters(null);
    T typical;
    try {
      typical = reader.apply(population.parameters().forAgent(first));
    } catch (BadInputException fault) {
      throw explained(fault, 0, first.read);
    }
    return parameterDraws == before ? drawn -> typical : drawn -> reader.apply(parameters(drawn));
  }

  /** It grows whenever something that is read turns out to differ between agents. */
  int variations() {
    return keys.size() + parameterDraws;
  }

  /** One agent's parameters. */
  ScenarioParameters parameters(double[] drawn) {
    return population.parameters().forAgent(new AgentParameters(drawn));
  }

  /** Of all that can differ between agents or episodes. */
  List<String> keys() {
    return List.copyOf(keys);
  }

  /** The drawn settings, by their keys within the population. */
  List<String> drawnKeys() {
    return own.stream().filter(each -> each.distribution != null).map(OwnValue::key).toList();
  }

  /** In the order of {@link #drawnKeys}. */
  List<Distribution> distributions() {
    return own.stream().flatMap(each -> Stream.ofNullable(each.distribution)).toList();
  }

  /** The traits that something reads, and the episode if something does. */
  Set<String> namesRead() {
    return namesRead;
  }

  /** An agent's own values in an episode. {@code draw} gives a drawn setting's by its key. */
  double[] values(
      ToDoubleBiFunction<String, Distribution> draw, int agent, int episode, double[] told) {
    double[] values = new double[own.size()];
    for (int i = 0; i < values.length; i++) {
      OwnValue each = own.get(i);
      values[i] =
          each.distribution == null
              ? each.lookup.of(agent, episode, told)
              : draw.applyAsDouble(each.key, each.distribution);
    }
    return values;
  }

  ToDoubleBiFunction<String, Distribution> drawing(RandomStreams streams, long tag, int agent) {
    return (key, distribution) -> distribution.draw(agent, streams.setting(tag, agent, key));
  }

  /** Whether an agent has other values in one episode than in another. */
  boolean differ(int episode, double[] told, int other, double[] otherTold) {
    for (OwnValue each : own) {
      if (Double.compare(each.lookup.of(0, episode, told), each.lookup.of(0, other, otherTold))
          != 0) {
        return true;
      }
    }
    return false;
  }

  double[] representative() {
    return values((key, distribution) -> distribution.representative(), 0, 1, Traits.UNTOLD);
  }

  /** The ends of all ranges, to check before any agent draws them. None if nothing is drawn. */
  List<double[]> extremes() {
    return drawnKeys().isEmpty()
        ? List.of()
        : List.of(
            values((key, distribution) -> distribution.lowest(), 0, 1, Traits.UNTOLD),
            values((key, distribution) -> distribution.highest(), 0, 1, Traits.UNTOLD));
  }

  /** Adds an agent's drawn settings, by their keys. */
  void list(RandomStreams streams, long tag, int agent, Map<String, Object> cells) {
    double[] values = values(drawing(streams, tag, agent), agent, 1, Traits.UNTOLD);
    for (int i = 0; i < values.length; i++) {
      if (own.get(i).distribution != null) {
        cells.put(keys.get(i), Traits.cell(own.get(i).words, values[i]));
      }
    }
  }

  /** A fault in making an agent, with the traits that may have led to it. */
  BadInputException explained(BadInputException fault, int agent, double[] values) {
    Map<String, Object> read = new LinkedHashMap<>();
    namesRead.forEach(name -> read.put(name, parameters(values).value(name)));
    return explained(fault, agent, read);
  }

  private BadInputException explained(
      BadInputException fault, int agent, Map<String, Object> read) {
    if (read.isEmpty()) {
      return fault;
    }
    List<String> values = new ArrayList<>();
    read.forEach((name, value) -> values.add(name + " = " + ScenarioParameters.spelt(value)));
    String row = traits.table().map(table -> " (" + table.place(agent) + ")").orElse("");
    return Section.placedFault(
        (Section.isPlaced(fault)
                ? ""
                : population.tree().origin() + ": " + population.path() + ": ")
            + fault.getMessage()
            + "\n  where agent %s of %s%s has %s"
                .formatted(
                    agent,
                    population.path().replaceFirst("^populations\\.", ""),
                    row,
                    Names.list(values)));
  }

  private Quantity of(ToDoubleFunction<ScenarioParameters> reader) {
    Function<double[], Double> value = reading(reader::applyAsDouble);
    return value::apply;
  }

  private Quantity drawn(String key, Distribution distribution) {
    int index = keys.size();
    keys.add(key);
    own.add(OwnValue.drawn(key, List.of(), distribution));
    return drawn -> drawn[index];
  }

  /** One agent's, or without values the first's, for which each is noted as it is first used. */
  private final class AgentParameters implements ScenarioParameters.OfAgent {
    private final double @Nullable [] values;
    private final Map<String, Object> read = new LinkedHashMap<>();

    AgentParameters(double @Nullable [] values) {
      this.values = values;
    }

    @Override
    public Object drawn(Tree holder, String path, String name) {
      return get(
          ScenarioParameters.KEY + "." + name,
          key -> {
            Section section = new Section(holder, path, population.attachments());
            List<String> words = Distribution.words(section, name);
            return OwnValue.drawn(
                key,
                words,
                words.isEmpty()
                    ? Distribution.read(section, name, -LARGEST_PARAMETER, LARGEST_PARAMETER, false)
                    : Distribution.ofPositions(section, name));
          });
    }

    @Override
    public Object trait(String name, Supplier<Object> typed) {
      int t = traits.inWorld(name);
      if (t < 0) {
        return noted(name, first(name, typed));
      }
      Lookup lookup = (agent, episode, told) -> told.length == 0 ? Double.NaN : told[t];
      double held =
          number("world." + name, key -> new OwnValue(key, traits.labels(name), null, lookup));
      if (Double.isNaN(held) && traits.isStartedByRule(name)) {
        held = started.get()[t];
      } else if (Double.isNaN(held)) {
        Object given = first(name, typed);
        held =
            population
                .inside(ScenarioParameters.KEY)
                .placed(name, () -> traits.toWorld(name, given));
      }
      return noted(name, Traits.parameter(traits.labels(name), held));
    }

    @Override
    public double episode() {
      String name = ScenarioParameters.EPISODE;
      Lookup lookup = (agent, episode, told) -> episode;
      return (Double) noted(name, get(name, key -> new OwnValue(key, List.of(), null, lookup)));
    }

    @Override
    public Optional<Object> words() {
      if (values == null) {
        return Optional.empty();
      }
      Map<String, Double> words = new HashMap<>();
      for (int i = 0; i < values.length; i++) {
        if (!own.get(i).words.isEmpty()) {
          words.put(keys.get(i), values[i]);
        }
      }
      return Optional.of(words);
    }

    private Object first(String name, Supplier<Object> typed) {
      return traits
          .column(name)
          .map(
              column ->
                  get(
                      "traits." + name,
                      key -> {
                        traits.requireReadable(column);
                        return new OwnValue(
                            key,
                            column.words(),
                            null,
                            (agent, episode, told) -> column.values()[agent]);
                      }))
          .orElseGet(typed);
    }

    private Object noted(String name, Object value) {
      if (values == null) {
        namesRead.add(name);
        read.put(name, value);
      }
      return value;
    }

    private Object get(String key, Function<String, OwnValue> reader) {
      double number = number(key, reader);
      return Traits.parameter(own.get(keys.indexOf(key)).words, number);
    }

    private double number(String key, Function<String, OwnValue> reader) {
      if (values == null && !keys.contains(key)) {
        own.add(reader.apply(key));
        keys.add(key);
      }
      int index = keys.indexOf(key);
      if (index < 0) {
        throw new BadInputException(
            key + " is read for some agents only. Use it also outside the lines that repeat");
      } else if (values == null) {
        parameterDraws++;
      }
      return (values == null ? representative() : values)[index];
    }
  }
}
