package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.agent.QLearning;
import umwelt.agent.RandomActions;
import umwelt.agent.ScriptedAgent;
import umwelt.agent.SimulatedAgent;
import umwelt.formats.rules.Script;
import umwelt.formats.source.Source;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Structure;
import umwelt.scenario.condition.Quantities.Quantity;
import umwelt.scenario.files.Section;

/** Reads {@code populations.NAME}. */
final class PopulationReader {
  static final int MOST_AGENTS = 100_000_000;

  private enum Type {
    ACTIVE_INFERENCE,
    RANDOM,
    Q_LEARNING,
    SCRIPT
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
    return section.integer("size", 0, MOST_AGENTS);
  }

  static AgentType.Sending sending(Section population) {
    return population.inside("messages").keyword("send", AgentType.Sending.class);
  }

  static AgentType read(Section section, Surroundings around, Quantities quantities) {
    Type type = section.keyword("type", Type.class);
    AgentType.Sending sending = sending(section);
    if (type == Type.ACTIVE_INFERENCE) {
      DesignReader reader = new DesignReader(section, around, quantities);
      AgentDesign typical = reader.typical();
      Function<double[], AgentDesign> designs =
          new SharedByValues<>(drawn -> reader.variant(typical, drawn));
      return new AgentType(
          quantities,
          drawn -> new ActiveInference(drawn.length == 0 ? typical : designs.apply(drawn)),
          typical,
          reader.mapping(),
          sending,
          around.world(),
          scenario -> AgentMemory.of(typical, scenario));
    } else if (sending == AgentType.Sending.BELIEFS || sending == AgentType.Sending.EVIDENCE) {
      throw section
          .inside("messages")
          .fault("send", "only an active inference agent has beliefs. Send experience, or nothing");
    }
    Structure structure = around.model().structure();
    int[] outcomes = type == Type.Q_LEARNING ? outcomesSeen(section, around) : new int[0];
    Function<double[], SimulatedAgent> maker =
        switch (type) {
          case Q_LEARNING -> qLearning(section, outcomes, structure, quantities);
          case SCRIPT -> scripts(section, around, quantities).andThen(ScriptedAgent::new);
          default -> drawn -> new RandomActions(structure.actions());
        };
    for (double[] extreme : quantities.extremes()) {
      // Making an agent checks its settings.
      SimulatedAgent unused = maker.apply(extreme);
    }
    return new AgentType(
        quantities,
        maker,
        null,
        around.plainMapping(),
        sending,
        around.world(),
        scenario ->
            type == Type.Q_LEARNING
                ? AgentMemory.ofQLearner(outcomes, structure.actions(), scenario)
                : AgentMemory.NONE);
  }

  private static Function<double[], Script> scripts(
      Section section, Surroundings around, Quantities quantities) {
    Function<double[], Script> scripts =
        quantities.reading(parameters -> script(section.with(parameters), around.model()));
    return quantities.keys().isEmpty() ? scripts : new SharedByValues<>(scripts);
  }

  /** The rules are in a file, or are the key's own value. */
  private static Script script(Section population, GenerativeModel world) {
    if (!population.has("script")) {
      throw population.fault(
          "script",
          "is missing. Give it a file of rules, or the rules themselves, as in script = \"action is"
              + " "
              + world.actions().get(0)
              + "\"");
    }
    BiFunction<Source, String, Script> parser =
        (source, text) ->
            Script.read(source, text, population.parameters(), world.modalities(), world.actions());
    String text = population.text("script");
    if (!text.contains("\n") && !text.matches("(?i).*\\baction (is|becomes|by) .*")) {
      return population.parse("script", parser);
    }
    return population.placed(
        "script",
        () -> parser.apply(new Source("script", population.attachments().files().notes()), text));
  }

  /**
   * Each modality's number of outcomes, or 1 for one that a Q-learner does not see. In a world with
   * roles, showing nothing is one more.
   */
  private static int[] outcomesSeen(Section population, Surroundings around) {
    GenerativeModel world = around.model();
    int unseen = around.role() == null ? 0 : 1;
    Structure structure = world.structure();
    int[] outcomes = new int[structure.modalityCount()];
    Arrays.setAll(
        outcomes, m -> world.isObserved(m) ? structure.modalities().get(m).size() + unseen : 1);
    Arrays.stream(ModelSource.listed(population, "blind", structure.modalities(), "a modality"))
        .forEach(m -> outcomes[m] = 1);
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
    Quantity precision =
        section.has("precision")
            ? quantities.number(section, "precision", 0, 1e12)
            : drawn -> Double.NaN;
    Quantity initial = quantities.number(section, "initial", -1e12, 1e12);
    return drawn ->
        new QLearning(
            new QLearning.Parameters(
                outcomes,
                structure.actions(),
                rate.of(drawn),
                discount.of(drawn),
                epsilon.of(drawn),
                precision.of(drawn),
                initial.of(drawn)));
  }
}
