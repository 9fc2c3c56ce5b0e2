package umwelt.scenario;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import umwelt.model.BadInputException;
import umwelt.scenario.condition.Population;
import umwelt.scenario.files.Includes;
import umwelt.scenario.files.InputFiles;
import umwelt.scenario.sweep.Overrides;
import umwelt.scenario.text.Document;
import umwelt.scenario.text.Hocon;
import umwelt.scenario.text.Tree;
import umwelt.world.WorldKind;

/** A scenario that can be read again with other overrides: a file, or a text. */
public final class ScenarioSource {
  private final Supplier<Hocon.NamedText> text;
  private final String name;
  private final Path folder;
  private final boolean fitted;

  private ScenarioSource(Supplier<Hocon.NamedText> text, String name, Path folder, boolean fitted) {
    this.text = text;
    this.name = name;
    this.folder = folder;
    this.fitted = fitted;
  }

  public static ScenarioSource of(Path file) {
    return new ScenarioSource(
        () -> new Hocon.NamedText(file.toString(), InputFiles.text(file)),
        String.valueOf(file.getFileName()),
        file.getParent() == null ? Path.of("") : file.getParent(),
        false);
  }

  /** The files that it names are relative to {@code folder}. */
  public static ScenarioSource of(String text, Path folder) {
    return new ScenarioSource(
        () -> new Hocon.NamedText("scenario", text), "scenario", folder, false);
  }

  /** The same for a fit, whose populations need no size. */
  public ScenarioSource fitted() {
    return new ScenarioSource(text, name, folder, true);
  }

  /** Whether it has populations, and gives none of them a size, so that it can only be fitted. */
  public boolean lacksSizes(List<String> overrides) {
    Tree populations =
        Overrides.apply(document(note -> {}).resolve(), Overrides.read(overrides, note -> {}))
            .get("populations");
    return !populations.children().isEmpty()
        && populations.children().values().stream().allMatch(ScenarioSource::lacksSize);
  }

  /** As {@link Experiment#load}. */
  public Experiment read(List<String> overrides, List<WorldKind> kinds) {
    Set<String> notes = new LinkedHashSet<>();
    Document document = document(notes::add);
    Tree given = Overrides.read(overrides, notes::add);
    return new Experiment(
        document,
        name,
        fitted ? withSizes(document.resolve(), given) : given,
        typed -> InputFiles.bytes(InputFiles.resolve(folder, typed)),
        kinds,
        notes);
  }

  private Document document(Consumer<String> notes) {
    return Hocon.parse(text.get(), new Includes(folder), notes);
  }

  private Tree withSizes(Tree written, Tree overrides) {
    Tree sized = overrides;
    Tree populations = Overrides.apply(written, overrides).get("populations");
    for (String each : written.get("populations").children().keySet()) {
      Tree population = populations.get(each);
      if (lacksSize(population)) {
        sized =
            sized.overlaid(
                Tree.text(Integer.toString(size(population)), population.origin())
                    .at(List.of("populations", each, "size")));
      }
    }
    return sized;
  }

  private static boolean lacksSize(Tree population) {
    return population.is(Tree.Kind.SECTION) && population.get("size").is(Tree.Kind.NULL);
  }

  /** One, or the rows of its table of traits. */
  private int size(Tree population) {
    Function<String, String> key =
        word -> population.get(word).is(Tree.Kind.TEXT) ? population.get(word).unquoted() : "";
    String sheet = key.apply("traits-sheet");
    try {
      return key.apply("traits").isEmpty()
          ? 1
          : Population.rowsOfTraits(
              InputFiles.table(
                  InputFiles.resolve(folder, key.apply("traits")),
                  sheet.isEmpty() ? null : sheet,
                  "traits-sheet"),
              key.apply("traits-id"));
    } catch (BadInputException unreadable) {
      // The population's own reader says why, and names the place.
      return 1;
    }
  }
}
