package umwelt.scenario.condition;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import umwelt.agent.AgentDesign;
import umwelt.agent.SimulatedAgent;

/** Agents of one kind, who differ at most in their seats and in the settings drawn for each. */
public final class Population {
  private final String name;
  private final int size;
  private final long tag;
  private final boolean setsDiscount;
  private final Schedule schedule;

  /**
   * By phase of the schedule, and then by seat. There are several seats only where each has a role
   * of its own.
   */
  private final List<List<AgentType>> types;

  private @Nullable AgentMemory memory;

  Population(
      String name, int size, boolean setsDiscount, Schedule schedule, List<List<AgentType>> types) {
    this.name = name;
    this.size = size;
    this.setsDiscount = setsDiscount;
    this.schedule = schedule;
    this.types = types;
    tag = RandomStreams.tag(name);
  }

  public String name() {
    return name;
  }

  public int size() {
    return size;
  }

  /** What its random streams are derived from. */
  public long tag() {
    return tag;
  }

  /** A typical agent's design at the start; none for a baseline or a script. */
  public Optional<AgentDesign> design() {
    return first().design();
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
    return first().quantities().keys();
  }

  /** In the order of {@link #drawnKeys}. */
  public List<Distribution> distributions() {
    return first().quantities().distributions();
  }

  public double[] drawnValues(RandomStreams streams, int agent) {
    return first().quantities().draw(streams, tag, agent);
  }

  /** With the parameters of the first episode. */
  public SimulatedAgent newAgent(RandomStreams streams, int agent) {
    return newAgent(streams, agent, 1);
  }

  /** With the parameters that hold in an episode. */
  public SimulatedAgent newAgent(RandomStreams streams, int agent, int episode) {
    AgentType type = type(agent, episode);
    return type.newAgent(type.quantities().draw(streams, tag, agent));
  }

  /** With these values for its drawn settings, by key. */
  public SimulatedAgent newAgent(Map<String, Double> settings, int agent, int episode) {
    AgentType type = type(agent, episode);
    return type.newAgent(type.quantities().from(settings));
  }

  private AgentType first() {
    return types.get(0).get(0);
  }
}
