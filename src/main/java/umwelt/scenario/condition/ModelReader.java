package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.BiFunction;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Prior;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.scenario.condition.Quantities.Quantity;
import umwelt.scenario.files.Section;

/** Reads a population's model, with its preferences and the priors of what it learns. */
final class ModelReader {
  private static final int MOST_PREFERENCES = 2_000_000;

  private enum PriorType {
    FLAT,
    MODEL
  }

  private final Quantities quantities;
  private final GenerativeModel base;
  private final Structure structure;
  private final Structure world;
  private final List<BiFunction<GenerativeModel, double[], GenerativeModel>> drawnChanges =
      new ArrayList<>();
  private GenerativeModel shared;

  ModelReader(Section population, GenerativeModel worldModel, Quantities quantities) {
    this.quantities = quantities;
    world = worldModel.structure();
    base = population.has("model") ? population.model("model") : worldModel;
    structure = base.structure();
    shared = base;
    requireFit(population);
    Section preferences = population.inside("preferences");
    for (String modality : preferences.keys()) {
      preferences(preferences, modality);
    }
    for (String kind : List.of("A", "B", "D")) {
      Section tables = population.inside("learning").inside(kind);
      for (String name : tables.keys()) {
        prior(tables, name, kind);
      }
    }
  }

  Structure structure() {
    return structure;
  }

  /** The same object for every agent, unless some number in it is drawn. */
  GenerativeModel model(double[] drawn) {
    GenerativeModel model = shared;
    for (BiFunction<GenerativeModel, double[], GenerativeModel> change : drawnChanges) {
      model = change.apply(model, drawn);
    }
    return model;
  }

  private void preferences(Section preferences, String name) {
    int m = modality(preferences, name);
    Variable modality = structure.modalities().get(m);
    Section values = preferences.inside(name);
    if (preferences.isList(name) && values.keys().size() != modality.size()) {
      throw preferences.fault(name, "needs one value for each of " + Names.list(modality.values()));
    }
    int before = quantities.keys().size();
    Quantity[][] byOutcome = new Quantity[modality.size()][];
    Arrays.fill(byOutcome, new Quantity[] {drawn -> 0});
    for (String key : values.keys()) {
      List<String> inWorld = world.modalities().get(m).values();
      List<String> labels = Names.find(key, modality.values()) < 0 ? inWorld : modality.values();
      int outcome =
          preferences.isList(name)
              ? Integer.parseInt(key)
              : values.named(key, labels, "an outcome of " + modality.name());
      byOutcome[outcome] = bySteps(values, key);
    }
    int steps = Arrays.stream(byOutcome).mapToInt(each -> each.length).max().orElse(1);
    if ((long) steps * byOutcome.length > MOST_PREFERENCES) {
      throw preferences.fault(
          name,
          "its steps times its outcomes may be " + Numbers.count(MOST_PREFERENCES) + " at most");
    }
    change(
        before,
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
    int slot;
    if (kind.equals("A")) {
      slot = structure.slotA(modality(tables, name));
    } else {
      int factor = tables.named(name, names(structure.factors()), "a factor");
      slot = kind.equals("B") ? structure.slotB(factor) : structure.slotD(factor);
    }
    Section section = tables.inside(name);
    section.allowOnly(List.of("prior", "strength"));
    boolean flat =
        !section.has("prior") || section.keyword("prior", PriorType.class) == PriorType.FLAT;
    int before = quantities.keys().size();
    Quantity strength =
        section.has("strength") ? quantities.number(section, "strength", 1e-100, 1e100) : d -> 1;
    change(
        before,
        (model, drawn) ->
            model.learn(
                slot, flat ? Prior.flat(strength.of(drawn)) : Prior.model(strength.of(drawn))));
  }

  private void change(
      int drawnBefore, BiFunction<GenerativeModel, double[], GenerativeModel> step) {
    if (quantities.keys().size() == drawnBefore) {
      shared = step.apply(shared, new double[0]);
    } else {
      drawnChanges.add(step);
    }
  }

  /** A model file without labels can be spoken of in the world's. */
  private int modality(Section section, String key) {
    List<String> own = names(structure.modalities());
    boolean known = Names.find(key, own) >= 0;
    return section.named(key, known ? own : names(world.modalities()), "a modality");
  }

  /**
   * The agent may picture other states than the world has, but must share its senses and actions.
   */
  private void requireFit(Section population) {
    if (structure.modalityCount() != world.modalityCount()) {
      throw population.fault(
          "model",
          "its modalities are "
              + Names.list(names(structure.modalities()))
              + ", but the world's are "
              + Names.list(names(world.modalities())));
    }
    for (int m = 0; m < world.modalityCount(); m++) {
      Variable own = structure.modalities().get(m);
      Variable actual = world.modalities().get(m);
      requireSame(population, "the outcomes of " + actual.name(), own.values(), actual.values());
    }
    requireSame(
        population, "the modalities", names(structure.modalities()), names(world.modalities()));
    requireSame(population, "the actions", structure.actionLabels(), world.actionLabels());
  }

  /** Other names are fine, but the same names in another order would be misread. */
  private static void requireSame(
      Section population, String what, List<String> own, List<String> actual) {
    if (own.size() != actual.size()
        || (!own.equals(actual) && new HashSet<>(own).containsAll(actual))) {
      throw population.fault(
          "model",
          what + " are " + Names.list(actual) + " in the world, but " + Names.list(own) + " here");
    }
  }

  private static List<String> names(List<Variable> variables) {
    return variables.stream().map(Variable::name).toList();
  }
}
