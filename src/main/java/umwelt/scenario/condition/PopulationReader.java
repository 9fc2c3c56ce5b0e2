package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.agent.QLearning;
import umwelt.agent.RandomActions;
import umwelt.agent.SimulatedAgent;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.scenario.condition.Quantities.Quantity;
import umwelt.scenario.files.Section;

/** Reads {@code populations.NAME}. */
final class PopulationReader {
  static final int MOST_AGENTS = 100_000_000;

  private enum Type {
    ACTIVE_INFERENCE,
    RANDOM,
    Q_LEARNING
  }

  private PopulationReader() {}

  static int size(Section populations, String name) {
    if (name.isBlank() || name.length() > 200 || name.chars().anyMatch(Character::isISOControl)) {
      throw populations.fault(name, "a population's name is one line of 1 to 200 characters");
    }
    Section section = populations.inside(name);
    if (!section.has("size")) {
      // A misspelt name in a sweep or an override makes a new population.
      List<String> sized =
          populations.keys().stream()
              .filter(other -> populations.inside(other).has("size"))
              .toList();
      String advice = Names.advice(name, sized);
      if (advice.startsWith("Did")) {
        throw populations.fault(name, "this population has no size. " + advice);
      }
    }
    return section.integer("size", 1, MOST_AGENTS);
  }

  static Population read(Section populations, String name, GenerativeModel world, int steps) {
    Section section = populations.inside(name);
    int size = size(populations, name);
    Quantities quantities = new Quantities(section);
    Type type = section.keyword("type", Type.class);
    if (type == Type.RANDOM) {
      int actions = world.structure().actions();
      return new Population(
          name,
          size,
          quantities,
          drawn -> new RandomActions(actions),
          null,
          false,
          scenario -> AgentMemory.NONE);
    }
    if (type == Type.Q_LEARNING) {
      int[] outcomes = outcomesSeen(section, world);
      return new Population(
          name,
          size,
          quantities,
          qLearning(section, outcomes, world.structure(), quantities),
          null,
          false,
          scenario -> AgentMemory.ofQLearner(outcomes, scenario));
    }
    DesignReader reader = new DesignReader(section, world, steps, quantities);
    AgentDesign typical = reader.typical();
    Function<double[], SimulatedAgent> maker =
        drawn -> new ActiveInference(drawn.length == 0 ? typical : reader.variant(typical, drawn));
    return new Population(
        name,
        size,
        quantities,
        maker,
        typical,
        section.inside("planning").has("discount"),
        scenario -> AgentMemory.of(typical, scenario));
  }

  /** The modalities that a population is blind to. */
  static int[] blind(Section population, Structure structure) {
    List<String> names = structure.modalities().stream().map(Variable::name).toList();
    if (!population.isList("blind")) {
      return new int[] {population.choice("blind", names, "a modality")};
    }
    Section list = population.inside("blind");
    return list.keys().stream().mapToInt(key -> list.choice(key, names, "a modality")).toArray();
  }

  /** Each modality's number of outcomes, or 1 for one that a Q-learner does not see. */
  private static int[] outcomesSeen(Section population, GenerativeModel world) {
    Structure structure = world.structure();
    int[] outcomes = new int[structure.modalityCount()];
    Arrays.setAll(outcomes, m -> world.isObserved(m) ? structure.modalities().get(m).size() : 1);
    Arrays.stream(blind(population, structure)).forEach(m -> outcomes[m] = 1);
    if (Arrays.stream(outcomes).asDoubleStream().reduce(1, (a, b) -> a * b) > 0x1p62) {
      throw population.fault(
          "type", "there are too many observations for a table; list some modalities under blind");
    }
    return outcomes;
  }

  private static Function<double[], SimulatedAgent> qLearning(
      Section population, int[] outcomes, Structure structure, Quantities quantities) {
    Section section = population.inside("q-learning");
    Quantity rate = quantities.number(section, "rate", 0, 1);
    Quantity discount = quantities.number(section, "discount", 0, 1);
    Quantity epsilon = quantities.number(section, "epsilon", 0, 1);
    Quantity initial = quantities.number(section, "initial", -1e12, 1e12);
    return drawn ->
        new QLearning(
            new QLearning.Parameters(
                outcomes,
                structure.actions(),
                rate.of(drawn),
                discount.of(drawn),
                epsilon.of(drawn),
                initial.of(drawn)));
  }
}
