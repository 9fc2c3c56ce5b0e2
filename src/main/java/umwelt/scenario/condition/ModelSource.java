package umwelt.scenario.condition;

import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.model.WaitingTables;
import umwelt.scenario.files.ModelLoader;
import umwelt.scenario.files.NamedFiles;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree.Kind;
import umwelt.world.shared.Role;
import umwelt.world.shared.Vocabulary;

/** Where a population's model comes from: its own file, its role's file, or the world. */
final class ModelSource {
  private final Section population;
  private final Surroundings around;

  /** Empty if the world makes the model. */
  private final String file;

  private boolean imaginesOthers;

  ModelSource(Section population, Surroundings around) {
    this.population = population;
    this.around = around;
    Role role = around.role();
    if (population.has("model")) {
      population.fileText("model");
      file = population.text("model");
    } else if (role != null && !role.modelFile().isEmpty()) {
      NamedFiles files = population.attachments().files();
      file = files.beside(around.worldKeys().text("file"), role.modelFile());
      around.worldKeys().placed("file", () -> files.text(file));
    } else {
      file = "";
    }
  }

  GenerativeModel read(ScenarioParameters parameters, ModelLoader.Designer designer) {
    Role role = around.role();
    GenerativeModel model;
    if (!file.isEmpty()) {
      ModelLoader loader =
          new ModelLoader(
              population.attachments().with(parameters), file, around.waits(), designer);
      model = Section.inFile(loader::load);
      imaginesOthers |= loader.imaginesOthers();
    } else {
      model =
          role == null
              ? around.model()
              : role.model() != null
                  ? role.model()
                  : population.placed("model", () -> Vocabulary.observing(role));
    }
    return around.waits() ? WaitingTables.added(model) : model;
  }

  /** Whether the model that was read depends on how the population plans. */
  boolean imaginesOthers() {
    return imaginesOthers;
  }

  /**
   * The agent may picture other states than the world has, but must share its senses and actions.
   */
  NameMapping mapping(GenerativeModel model) {
    Role role = around.role();
    Structure own = model.structure();
    Structure world = around.model().structure();
    boolean addsUnobserved =
        own.modalityCount() > world.modalityCount()
            && IntStream.range(0, own.modalityCount()).anyMatch(m -> !model.isObserved(m));
    if (role != null || addsUnobserved) {
      try {
        return NameMapping.of(
            model,
            role != null ? role : new Role("", world.modalities(), world.actionLabels(), "", null),
            around.world().model());
      } catch (BadInputException unfit) {
        throw population.fault("model", file + ": " + unfit.getMessage());
      }
    }
    if (own.modalityCount() != world.modalityCount()) {
      throw population.fault(
          "model",
          "its modalities are "
              + Names.list(names(own.modalities()))
              + ", but the world's are "
              + Names.list(names(world.modalities())));
    }
    for (int m = 0; m < world.modalityCount(); m++) {
      Variable actual = world.modalities().get(m);
      requireSame(
          "the outcomes of " + actual.name(), own.modalities().get(m).values(), actual.values());
    }
    requireSame("the modalities", names(own.modalities()), names(world.modalities()));
    requireSame("the actions", own.actionLabels(), world.actionLabels());
    return NameMapping.SAME;
  }

  /** Other names are fine, but the same names in another order would be misread. */
  private void requireSame(String what, List<String> own, List<String> actual) {
    if (own.size() != actual.size()
        || (!own.equals(actual) && new HashSet<>(own).containsAll(actual))) {
      throw population.fault(
          "model",
          what + " are " + Names.list(actual) + " in the world, but " + Names.list(own) + " here");
    }
  }

  /** The variables that a key names. */
  static int[] covered(Section section, String key, List<Variable> variables, String what) {
    List<String> names = names(variables);
    return Names.covered(key, section.keys(), names, () -> section.named(key, names, what));
  }

  /** The variables that a key's value names, alone or in a list. */
  static int[] listed(Section section, String key, List<Variable> variables, String what) {
    List<String> names = names(variables);
    Section holder = section.isList(key) ? section.inside(key) : section;
    return (section.isList(key) ? holder.keys() : List.of(key))
        .stream()
            .map(
                at ->
                    Names.covered(
                        holder.tree().get(at).is(Kind.TEXT) ? holder.text(at) : "",
                        List.of(),
                        names,
                        () -> holder.choice(at, names, what)))
            .flatMapToInt(IntStream::of)
            .toArray();
  }

  static List<String> names(List<Variable> variables) {
    return variables.stream().map(Variable::name).toList();
  }
}
