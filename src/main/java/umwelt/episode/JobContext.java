package umwelt.episode;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import umwelt.agent.SimulatedAgent;
import umwelt.formats.rules.Script;
import umwelt.learning.ModelError;
import umwelt.results.schema.AgentMeasure;
import umwelt.scenario.condition.AgentType;
import umwelt.scenario.condition.Measures;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.RandomStreams;
import umwelt.scenario.condition.Scenario;
import umwelt.world.World;
import umwelt.world.shared.SharedWorld;

/** What all the actors of one job share. None of it changes. */
public final class JobContext {
  private static final double[] NO_VALUES = {};

  public final Scenario scenario;
  public final RandomStreams streams;

  /** The number of measures in a row, and where the world's and the agent's own go. */
  public final int width;

  public final int[] worldColumns;

  /** For each {@link AgentMeasure}, or −1 if it is not written. */
  public final int[] agentColumns;

  /** For each measure of any script. */
  public final int[] scriptColumns;

  private final List<String> scriptMeasures;
  private final double worldDiscount;

  /** How many places visits are counted on. */
  public final int places;

  final IntFunction<@Nullable WorldObserver> observers;
  final boolean hasMessages;
  final boolean measuresBeliefs;
  final boolean tellsTraits;
  private final UnaryOperator<SimulatedAgent> agentWrapper;
  private final Map<String, Population> populations = new HashMap<>();

  /** For each type of agent that has a model, by phase. */
  private final Map<AgentType, List<ModelError>> errors = new HashMap<>();

  /** {@code agentWrapper} is applied to every new agent; tests use it to plant faults. */
  public JobContext(
      Scenario scenario,
      int replicate,
      List<String> measures,
      UnaryOperator<SimulatedAgent> agentWrapper) {
    this(scenario, replicate, measures, agentWrapper, world -> null);
  }

  /** The same with an observer for some of its worlds. */
  public JobContext(
      Scenario scenario,
      int replicate,
      List<String> measures,
      UnaryOperator<SimulatedAgent> agentWrapper,
      IntFunction<@Nullable WorldObserver> observers) {
    this.observers = observers;
    this.scenario = scenario;
    this.agentWrapper = agentWrapper;
    streams = scenario.streams(replicate);
    World world = scenario.schedule().first();
    width = measures.size();
    worldDiscount = world.model().task().discount();
    worldColumns = world.measures().stream().mapToInt(measures::indexOf).toArray();
    agentColumns =
        Arrays.stream(AgentMeasure.values())
            .map(AgentMeasure::column)
            .mapToInt(name -> world.measures().contains(name) ? -1 : measures.indexOf(name))
            .toArray();
    scriptMeasures = Measures.ofScripts(scenario);
    scriptColumns = scriptMeasures.stream().mapToInt(measures::indexOf).toArray();
    places = world.layout().map(layout -> layout.cells().size()).orElse(0);
    tellsTraits = scenario.populations().stream().anyMatch(Population::readsWorldTraits);
    hasMessages = scenario.hasMessages();
    measuresBeliefs = world instanceof SharedWorld shared && !shared.probes().isEmpty();
    for (Population population : scenario.populations()) {
      populations.put(population.name(), population);
      for (AgentType type : population.types()) {
        type.design()
            .ifPresent(
                design ->
                    errors.put(
                        type,
                        scenario.schedule().phases().stream()
                            .map(phase -> phase.world())
                            .map(
                                w ->
                                    new ModelError(
                                        design.model(), w.model(), w.approximateTables()))
                            .toList()));
      }
    }
  }

  /** The last observation gets a reply only where the world asks for beliefs. */
  public boolean needsReply(Observation seen) {
    return !seen.isLast() || measuresBeliefs;
  }

  Population population(String name) {
    return Objects.requireNonNull(populations.get(name));
  }

  SimulatedAgent newAgent(Population population, int number, int episode, double[] traits) {
    return agentWrapper.apply(population.newAgent(streams, number, episode, traits));
  }

  /**
   * For the measure of discounted reward: the world's discount if it has one, or else the agent's.
   */
  double discount(SimulatedAgent agent) {
    return worldDiscount < 1 ? worldDiscount : agent.discount();
  }

  double modelError(SimulatedAgent agent, AgentType type, int episode) {
    return agent.judgeTables(
        tables ->
            Objects.requireNonNull(errors.get(type))
                .get(scenario.schedule().phaseOf(episode))
                .of(tables));
  }

  /** A value for each measure of any script, which is NaN unless it is this agent's own. */
  double[] scriptValues(
      SimulatedAgent agent, AgentType type, Function<Script.Execution, double[]> reading) {
    if (scriptMeasures.isEmpty()) {
      return NO_VALUES;
    }
    double[] own = agent.execution().map(reading).orElse(NO_VALUES);
    return scriptMeasures.stream()
        .mapToInt(type.measures()::indexOf)
        .mapToDouble(m -> m < 0 ? Double.NaN : own[m])
        .toArray();
  }
}
