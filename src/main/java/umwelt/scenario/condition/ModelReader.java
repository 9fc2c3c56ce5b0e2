package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.agent.AgentDesign;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Prior;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.model.Variable;
import umwelt.scenario.condition.Quantities.Quantity;
import umwelt.scenario.files.ModelLoader;
import umwelt.scenario.files.Section;

/** Reads a population's model, with its preferences and the priors of what it learns. */
final class ModelReader {
  private static final int MOST_PREFERENCES = 2_000_000;

  private enum PriorType {
    FLAT,
    MODEL,
    RANDOM
  }

  /** One of the population's settings, applied to an agent's model. */
  private record Adjustment(
      BiFunction<GenerativeModel, double[], GenerativeModel> step,
      boolean varies,
      boolean isPreference) {}

  private final Quantities quantities;
  private final ModelSource source;
  private final GenerativeModel base;
  private final Structure structure;
  private final NameMapping mapping;
  private final boolean usesDrawnParameters;

  /** Whose names the population's keys may use as well as the model's own. */
  private final Structure world;

  private final List<Adjustment> adjustments = new ArrayList<>();
  private GenerativeModel shared;

  ModelReader(Section population, Surroundings around, Quantities quantities) {
    this.quantities = quantities;
    source = new ModelSource(population, around);
    int before = quantities.variations();
    // The planning keys are not read yet. How an imagined agent plans does not change the model's
    // shape.
    base =
        quantities
            .reading(parameters -> source.read(parameters, ModelLoader.Designer.ONE_STEP))
            .apply(quantities.representative());
    usesDrawnParameters = quantities.variations() > before;
    structure = base.structure();
    shared = base;
    mapping = source.mapping(base);
    world = mapping.equals(NameMapping.SAME) ? around.model().structure() : structure;
    Section preferences = population.inside("preferences");
    for (String modality : preferences.keys()) {
      preferences(preferences, modality);
    }
    for (String kind : List.of("A", "B", "D", "K")) {
      Section tables = population.inside("learning").inside(kind);
      for (String name : tables.keys()) {
        prior(tables, name, kind);
      }
    }
  }

  Structure structure() {
    return structure;
  }

  /** In a world that matches agents by position, the world's; otherwise the model's own. */
  Structure vocabulary() {
    return world;
  }

  NameMapping mapping() {
    return mapping;
  }

  /**
   * The same object for every agent, unless some number in it is drawn.
   *
   * @param planner makes the design of an agent that this one imagines
   */
  GenerativeModel model(double[] drawn, Function<GenerativeModel, AgentDesign> planner) {
    if (!usesDrawnParameters && !source.imaginesOthers()) {
      return adjusted(shared, drawn, Adjustment::varies);
    }
    GenerativeModel model =
        source.read(
            quantities.parameters(drawn),
            (imagined, sameFile) ->
                planner.apply(
                    adjusted(imagined, drawn, adjustment -> sameFile && adjustment.isPreference)));
    if (!model.structure().isLike(structure)) {
      throw new BadInputException(
          "a drawn parameter changes the labels of its model. Agents of one population may differ"
              + " in their numbers only");
    }
    return adjusted(model.on(structure), drawn, adjustment -> true);
  }

  private GenerativeModel adjusted(
      GenerativeModel model, double[] drawn, Predicate<Adjustment> wanted) {
    GenerativeModel adjusted = model;
    for (Adjustment adjustment : adjustments) {
      adjusted = wanted.test(adjustment) ? adjustment.step.apply(adjusted, drawn) : adjusted;
    }
    return adjusted;
  }

  private void preferences(Section preferences, String name) {
    Section values = preferences.inside(name);
    int before = quantities.variations();
    // Each value is read once, so that all the modalities that it covers have the same draw.
    Map<String, Quantity[]> byKey = new HashMap<>();
    for (int m : modalities(preferences, name)) {
      prefer(
          preferences,
          name,
          m,
          key -> byKey.computeIfAbsent(key, unread -> bySteps(values, key)),
          before);
    }
  }

  private void prefer(
      Section preferences, String name, int m, Function<String, Quantity[]> byKey, int before) {
    Variable modality = structure.modalities().get(m);
    Section values = preferences.inside(name);
    if (preferences.isList(name) && values.keys().size() != modality.size()) {
      throw preferences.fault(name, "needs one value for each of " + Names.list(modality.values()));
    }
    Quantity[][] byOutcome = new Quantity[modality.size()][];
    Arrays.fill(byOutcome, new Quantity[] {drawn -> 0});
    for (String key : values.keys()) {
      List<String> inWorld = world.modalities().get(m).values();
      List<String> labels = Names.find(key, modality.values()) < 0 ? inWorld : modality.values();
      int outcome =
          preferences.isList(name)
              ? Integer.parseInt(key)
              : values.named(key, labels, "an outcome of " + modality.name());
      byOutcome[outcome] = byKey.apply(key);
    }
    int steps = Arrays.stream(byOutcome).mapToInt(each -> each.length).max().orElse(1);
    if ((long) steps * byOutcome.length > MOST_PREFERENCES) {
      throw preferences.fault(
          name,
          "its steps times its outcomes may be " + Numbers.count(MOST_PREFERENCES) + " at most");
    }
    adjust(
        before,
        true,
        (model, drawn) -> {
          double[][] byStep = new double[steps][byOutcome.length];
          for (int step = 0; step < steps; step++) {
            for (int o = 0; o < byOutcome.length; o++) {
              byStep[step][o] = byOutcome[o][Math.min(step, byOutcome[o].length - 1)].of(drawn);
            }
          }
          return model.prefer(modality.name(), byStep);
        });
  }

  private Quantity[] bySteps(Section values, String key) {
    double most = GenerativeModel.LARGEST_PREFERENCE;
    if (!values.isList(key)) {
      return new Quantity[] {quantities.number(values, key, -most, most)};
    }
    Section steps = values.inside(key);
    if (steps.keys().isEmpty()) {
      throw values.fault(key, "needs a value for at least the first step");
    }
    return steps.keys().stream()
        .map(step -> quantities.number(steps, step, -most, most))
        .toArray(Quantity[]::new);
  }

  private void prior(Section tables, String name, String kind) {
    int[] slots = slots(tables, name, kind);
    Section section = tables.inside(name);
    section.allowOnly(List.of("prior", "strength"));
    PriorType type =
        section.has("prior") ? section.keyword("prior", PriorType.class) : PriorType.FLAT;
    int before = quantities.variations();
    Quantity strength =
        section.has("strength") ? quantities.number(section, "strength", 1e-100, 1e100) : d -> 1;
    Quantity seed = type == PriorType.RANDOM ? quantities.seed(section) : drawn -> 0;
    adjust(
        before,
        false,
        (model, drawn) -> {
          GenerativeModel learning = model;
          RandomGenerator random = new SplittableRandom((long) seed.of(drawn));
          for (int slot : slots) {
            learning =
                switch (type) {
                  case FLAT -> learning.learn(slot, Prior.flat(strength.of(drawn)));
                  case MODEL -> learning.learn(slot, Prior.model(strength.of(drawn)));
                  case RANDOM ->
                      learning.withCounts(
                          slot, randomCounts(model.table(slot), strength.of(drawn), random));
                };
          }
          return learning;
        });
  }

  private int[] slots(Section tables, String name, String kind) {
    if (kind.equals("A")) {
      return IntStream.of(modalities(tables, name)).map(structure::slotA).toArray();
    }
    IntUnaryOperator slotOf =
        kind.equals("B")
            ? structure::slotB
            : kind.equals("D") ? structure::slotD : structure::slotK;
    int[] factors = ModelSource.covered(tables, name, structure.factors(), "a factor");
    return tables.placed(name, () -> IntStream.of(factors).map(slotOf).toArray());
  }

  /** Each count that the model allows is drawn evenly from above 0 up to the strength. */
  private static Table randomCounts(Table table, double strength, RandomGenerator random) {
    TableBuilder counts = new TableBuilder(table.rows());
    Sparse entries = new Sparse();
    for (int column = 0; column < table.columns(); column++) {
      table.column(column, entries);
      for (int k = 0; k < entries.size(); k++) {
        counts.add(entries.index(k), strength * (1 - random.nextDouble()));
      }
      counts.endColumn();
    }
    return counts.build();
  }

  private void adjust(
      int variationsBefore,
      boolean isPreference,
      BiFunction<GenerativeModel, double[], GenerativeModel> step) {
    boolean varies = quantities.variations() > variationsBefore;
    adjustments.add(new Adjustment(step, varies, isPreference));
    shared = varies ? shared : step.apply(shared, new double[0]);
  }

  /** A model file without labels can be spoken of in the world's. */
  private int[] modalities(Section section, String key) {
    List<String> own = ModelSource.names(structure.modalities());
    return Names.covered(
        key,
        section.keys(),
        own,
        () ->
            section.named(
                key,
                Names.find(key, own) >= 0 ? own : ModelSource.names(world.modalities()),
                "a modality"));
  }
}
