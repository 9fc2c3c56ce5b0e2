package umwelt.scenario.condition;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.AgentDesign;
import umwelt.agent.SimulatedAgent;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.scenario.files.ScenarioParameters;

/** Agents of one kind, who differ at most in their seats, their drawn settings and their traits. */
public final class Population {
  private final String name;
  private final int size;
  private final long tag;
  private final boolean setsDiscount;
  private final Schedule schedule;
  private final Traits traits;

  /**
   * By phase of the schedule, and then by seat. There are several seats only where each has a role
   * of its own.
   */
  private final List<List<AgentType>> types;

  /** The traits that its agents read, and the episode if they do. */
  private final List<String> namesRead;

  private @Nullable AgentMemory memory;

  Population(
      String name,
      int size,
      boolean setsDiscount,
      Schedule schedule,
      Traits traits,
      List<List<AgentType>> types) {
    this.name = name;
    this.size = size;
    this.setsDiscount = setsDiscount;
    this.schedule = schedule;
    this.traits = traits;
    this.types = types;
    tag = RandomStreams.tag(name);
    namesRead =
        types.stream()
            .flatMap(List::stream)
            .flatMap(type -> type.quantities().namesRead().stream())
            .distinct()
            .toList();
  }

  public String name() {
    return name;
  }

  public int size() {
    return size;
  }

  /** How many agents a table of traits has. {@code id} is as for the key traits-id, or empty. */
  public static int rowsOfTraits(String table, String id) {
    return new TraitTable(new Source("traits", note -> {}), table, id, List.of())
        .ids()
        .rows()
        .size();
  }

  /** What its random streams are derived from. */
  public long tag() {
    return tag;
  }

  /** A typical agent's design at the start; none for a baseline or a script. */
  public Optional<AgentDesign> design() {
    return first().design();
  }

  public boolean adaptsPrecision() {
    return types().stream()
        .flatMap(type -> type.design().stream())
        .anyMatch(design -> design.planning().adaptsPrecision());
  }

  /** About what a typical agent's first decision costs. */
  public double operations() {
    return design().map(design -> design.cost().operations()).orElse(0L);
  }

  /** Of every phase and seat. */
  public List<AgentType> types() {
    return types.stream().flatMap(List::stream).distinct().toList();
  }

  /** How many seats with different roles its agents take in turn. */
  public int seats() {
    return types.get(0).size();
  }

  public AgentType type(int agent, int episode) {
    return types.get(schedule.phaseOf(episode)).get(agent % seats());
  }

  /** {@code scenario} is the one that it belongs to. */
  public synchronized AgentMemory memory(Scenario scenario) {
    memory = memory == null ? first().memory(scenario) : memory;
    return memory;
  }

  boolean setsDiscount() {
    return setsDiscount;
  }

  public List<String> drawnKeys() {
    return first().quantities().drawnKeys();
  }

  /** In the order of {@link #drawnKeys}. */
  public List<Distribution> distributions() {
    return first().quantities().distributions();
  }

  public double[] drawnValues(RandomStreams streams, int agent) {
    ToDoubleBiFunction<String, Distribution> draw =
        first().quantities().drawing(streams, tag, agent);
    List<String> keys = drawnKeys();
    List<Distribution> distributions = distributions();
    return IntStream.range(0, keys.size())
        .mapToDouble(i -> draw.applyAsDouble(keys.get(i), distributions.get(i)))
        .toArray();
  }

  /** Those of its table, and those that the world holds. */
  public List<String> traitNames() {
    return traits.names();
  }

  /** What was understood of its table of traits, if it has one. */
  public Optional<String> traitReading() {
    return traits.table().map(TraitTable::reading);
  }

  /** Its drawn settings in agents.csv, with those that only the world reads. */
  public List<String> drawnColumns() {
    return Stream.concat(drawnKeys().stream(), traits.drawnKeys().stream()).distinct().toList();
  }

  /** Its ids and traits in agents.csv. */
  public List<String> traitColumns() {
    return traits.columns();
  }

  /** By column, each a Double or a word. {@code told} are the world's first values. */
  public Map<String, Object> cells(RandomStreams streams, int agent, double[] told) {
    Map<String, Object> cells = new HashMap<>();
    first().quantities().list(streams, tag, agent, cells);
    traits.list(streams, agent, told, cells);
    return cells;
  }

  /** Whether its agents use a trait that the world holds, and so must be told it. */
  public boolean readsWorldTraits() {
    return namesRead.stream().anyMatch(trait -> traits.inWorld(trait) >= 0);
  }

  /** Whether its agents' settings can change, other than by the schedule. */
  public boolean changes() {
    return readsWorldTraits() || namesRead.stream().anyMatch(ScenarioParameters.EPISODE::equals);
  }

  /** With the parameters of the first episode. */
  public SimulatedAgent newAgent(RandomStreams streams, int agent) {
    return newAgent(streams, agent, 1);
  }

  /** With the parameters of an episode. A trait that a rule starts has a typical value. */
  public SimulatedAgent newAgent(RandomStreams streams, int agent, int episode) {
    return newAgent(streams, agent, episode, Traits.UNTOLD);
  }

  /** {@code told} are the world's values of its traits. */
  public SimulatedAgent newAgent(RandomStreams streams, int agent, int episode, double[] told) {
    AgentType type = type(agent, episode);
    return type.newAgent(type.quantities().drawing(streams, tag, agent), agent, episode, told);
  }

  /** With these values for its drawn settings, by key. Others have their typical values. */
  public SimulatedAgent newAgent(Map<String, Double> settings, int agent, int episode) {
    return type(agent, episode)
        .newAgent(
            (key, distribution) ->
                settings.containsKey(key) ? settings.get(key) : distribution.representative(),
            agent,
            episode,
            Traits.UNTOLD);
  }

  /** Refuses a population that reads a trait which recorded data cannot supply. */
  public void requireTraitsWithoutWorld() {
    Optional<String> started = namesRead.stream().filter(traits::isStartedByRule).findFirst();
    if (started.isPresent()) {
      throw new BadInputException(
          "populations.%s: it reads the trait %s, which the world's rules start, and a fit runs no world. Give it a prior or a number as populations.%s.parameters.%s, or a column in a table of traits"
              .formatted(name, started.get(), name, started.get()));
    }
  }

  /** The id of an agent in its table of traits, if that has ids. */
  public Optional<String> idOf(int agent) {
    return traits
        .table()
        .filter(table -> table.ids().column() >= 0)
        .map(table -> table.ids().of(agent));
  }

  /** The agent whose row in the table of traits has a participant's id; 0 without a table. */
  public int agentOf(String participant) {
    int agent = traits.table().map(table -> table.ids().find(participant)).orElse(0);
    if (agent < 0) {
      throw new BadInputException(
          "populations.%s.traits: no row has the id %s. Give the table a column id, with a row for each participant of the data"
              .formatted(name, Source.quote(participant)));
    }
    return agent;
  }

  /** An agent's values in the columns of its table that it or the world reads. */
  public Map<String, Object> tableValues(int agent) {
    Map<String, Object> values = new TreeMap<>();
    traits.table().stream()
        .flatMap(table -> table.columns().stream())
        .filter(column -> namesRead.contains(column.name()) || traits.inWorld(column.name()) >= 0)
        .forEach(
            column ->
                values.put(
                    column.name(), Traits.parameter(column.words(), column.values()[agent])));
    return values;
  }

  /** Makes the agents whose values are likeliest to be unfit, so that check finds those. */
  void check(RandomStreams streams, int episodes) {
    if (namesRead.stream().anyMatch(traits::isStartedByRule)) {
      return;
    }
    if (namesRead.stream().anyMatch(trait -> traits.column(trait).isPresent())) {
      traits.table().orElseThrow().extremes().forEach(agent -> newAgent(streams, agent));
    }
    if (changes() && !readsWorldTraits()) {
      SimulatedAgent unused = newAgent(streams, 0, episodes);
    }
  }

  private AgentType first() {
    return types.get(0).get(0);
  }
}
