package umwelt.scenario.condition;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import umwelt.agent.AgentDesign;
import umwelt.agent.SimulatedAgent;

/** Agents of one kind, who differ at most in the settings drawn for each. */
public final class Population {
  private final String name;
  private final int size;
  private final long tag;
  private final Quantities quantities;
  private final Function<double[], SimulatedAgent> maker;
  private final @Nullable AgentDesign design;
  private final boolean setsDiscount;
  private final Function<Scenario, AgentMemory> estimate;
  private @Nullable AgentMemory memory;

  Population(
      String name,
      int size,
      Quantities quantities,
      Function<double[], SimulatedAgent> maker,
      @Nullable AgentDesign design,
      boolean setsDiscount,
      Function<Scenario, AgentMemory> estimate) {
    this.estimate = estimate;
    this.setsDiscount = setsDiscount;
    this.name = name;
    this.size = size;
    this.quantities = quantities;
    this.maker = maker;
    this.design = design;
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

  /** A typical agent's design; none for a baseline. */
  public Optional<AgentDesign> design() {
    return Optional.ofNullable(design);
  }

  /** {@code scenario} is the one that it belongs to. */
  public synchronized AgentMemory memory(Scenario scenario) {
    memory = memory == null ? estimate.apply(scenario) : memory;
    return memory;
  }

  boolean setsDiscount() {
    return setsDiscount;
  }

  public List<String> drawnKeys() {
    return quantities.keys();
  }

  public double[] drawnValues(RandomStreams streams, int agent) {
    return quantities.draw(streams, tag, agent);
  }

  public SimulatedAgent newAgent(RandomStreams streams, int agent) {
    return maker.apply(drawnValues(streams, agent));
  }
}
