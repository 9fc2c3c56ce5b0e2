package umwelt.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import umwelt.agent.ActiveInference;
import umwelt.agent.Behaviour;
import umwelt.learning.ModelError;
import umwelt.scenario.Measures;
import umwelt.scenario.Population;
import umwelt.scenario.Scenario;
import umwelt.scenario.Streams;
import umwelt.world.World;

/** What all the actors of one job share. None of it changes. */
final class Cast {
  final Scenario scenario;
  final Streams streams;

  /** The number of measures in a row, and where the world's and the agent's own go. */
  final int width;

  final int[] worldColumns;
  final int[] agentColumns;
  final int prunedColumn;
  final int discountedColumn;

  /** How many places visits are counted on. */
  final int places;

  private final UnaryOperator<Behaviour> fitting;
  private final List<List<ModelError>> errors = new ArrayList<>();

  /** {@code fitting} is applied to every new agent; tests use it to plant faults. */
  Cast(Scenario scenario, int replicate, List<String> measures, UnaryOperator<Behaviour> fitting) {
    this.scenario = scenario;
    this.fitting = fitting;
    streams = scenario.streams(replicate);
    World world = scenario.schedule().first();
    width = measures.size();
    worldColumns = world.measures().stream().mapToInt(measures::indexOf).toArray();
    agentColumns = Measures.OF_AGENTS.stream().mapToInt(measures::indexOf).toArray();
    prunedColumn = measures.indexOf(Measures.PRUNED);
    // A world may have a measure of that name, which then stands.
    discountedColumn =
        world.measures().contains(Measures.DISCOUNTED_REWARD)
            ? -1
            : measures.indexOf(Measures.DISCOUNTED_REWARD);
    places = world.layout().map(layout -> layout.cells().size()).orElse(0);
    for (Population population : scenario.populations()) {
      errors.add(
          population.design().stream()
              .flatMap(
                  design ->
                      scenario.schedule().phases().stream()
                          .map(phase -> phase.world())
                          .map(
                              w ->
                                  new ModelError(design.model(), w.model(), w.approximateTables())))
              .toList());
    }
  }

  Behaviour newAgent(int population, int number) {
    return fitting.apply(scenario.populations().get(population).newAgent(streams, number));
  }

  /**
   * For the measure of discounted reward: the world's discount if it has one, or else the agent's.
   */
  double discount(Behaviour agent) {
    double ofWorld = scenario.schedule().first().model().task().discount();
    return ofWorld < 1 ? ofWorld : agent.discount();
  }

  double modelError(Behaviour agent, int population, int episode) {
    return agent instanceof ActiveInference modelled
        ? errors.get(population).get(scenario.schedule().phaseOf(episode)).of(modelled.tables())
        : Double.NaN;
  }
}
