package umwelt.scenario;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import umwelt.model.BadInputException;
import umwelt.scenario.text.Hocon;
import umwelt.scenario.text.Tree;
import umwelt.world.WorldKind;

/** A scenario file with all the conditions of its sweep, every one of them validated. */
public final class Experiment {
  private static final int MOST_NOTES = 20;
  private static final int CONDITIONS_KEPT = 4;

  private final Set<String> notes;
  private final Attachments attachments;
  private final List<WorldKind> kinds;
  private final Defaults defaults;
  private final Sweep sweep;
  private final Tree base;
  private final String name;
  private final Comparison comparison;
  private final Set<String> measures = new LinkedHashSet<>();

  /** A large sweep's models would not all fit in memory, so conditions are read again as needed. */
  private final Map<Integer, Scenario> recent = new LinkedHashMap<>();

  private boolean replayable = true;

  private Experiment(
      Tree written,
      String fileName,
      Tree overrides,
      Function<String, byte[]> files,
      List<WorldKind> kinds,
      Set<String> notes) {
    this.notes = notes;
    this.kinds = kinds;
    attachments = new Attachments(files, this::note);
    defaults = new Defaults(kinds);
    Section given = new Section(written.overlaid(overrides), "", attachments);
    name = given.has("name") ? given.text("name") : fileName.replaceFirst("\\.[^.]*$", "");
    sweep = new Sweep(given.inside("sweep"), overrides);
    base = given.tree().without("sweep").with("name", Tree.text(name, written.origin()));
    Scenario first = condition(0);
    comparison = Comparison.read(section(0).inside("summary"), conditions(), first);
    for (int condition = 0; condition < conditions(); condition++) {
      Scenario scenario = condition(condition);
      measures.addAll(Measures.of(scenario));
      replayable &= scenario.schedule().first().isReplayable();
    }
  }

  /**
   * Reads and validates a scenario file.
   *
   * @param overrides KEY=VALUE pairs that take the place of the file's
   * @param kinds kinds of world besides those that {@link java.util.ServiceLoader} finds
   */
  public static Experiment load(Path file, List<String> overrides, List<WorldKind> kinds) {
    Path folder = file.getParent() == null ? Path.of("") : file.getParent();
    Hocon.Source source = new Hocon.Source(file.toString(), InputFiles.text(file));
    return read(source, String.valueOf(file.getFileName()), folder, overrides, kinds);
  }

  /** Reads a scenario from text. The files that it names are relative to {@code folder}. */
  public static Experiment parse(
      String text, Path folder, List<String> overrides, List<WorldKind> kinds) {
    return read(new Hocon.Source("scenario", text), "scenario", folder, overrides, kinds);
  }

  /** Reads what {@link #bundle} gave, without touching the disk. */
  public static Experiment of(Bundle bundle, List<WorldKind> kinds) {
    Function<String, byte[]> files =
        name -> {
          byte[] bytes = bundle.files().get(name);
          if (bytes == null) {
            throw new BadInputException(name + ": no such file");
          }
          return bytes;
        };
    Tree written = Hocon.read(Bundle.FILE, bundle.scenario());
    Tree none = Overrides.read(List.of());
    return new Experiment(written, Bundle.FILE, none, files, kinds, new LinkedHashSet<>());
  }

  private static Experiment read(
      Hocon.Source source,
      String name,
      Path folder,
      List<String> overrides,
      List<WorldKind> kinds) {
    Set<String> notes = new LinkedHashSet<>();
    Tree written = Hocon.read(source, new Includes(folder), Defaults.topLevelKeys(), notes::add);
    Function<String, byte[]> files = typed -> InputFiles.bytes(InputFiles.resolve(folder, typed));
    return new Experiment(written, name, Overrides.read(overrides), files, kinds, notes);
  }

  /** Reads another scenario file with the same kinds of world. */
  public Experiment stored(Path file) {
    return load(file, List.of(), kinds);
  }

  public String name() {
    return name;
  }

  public int conditions() {
    return sweep.conditions();
  }

  public List<String> sweptKeys() {
    return sweep.keys();
  }

  public List<String> sweptValues(int condition) {
    return sweep.labels(condition);
  }

  /** The measures of all its conditions. */
  public List<String> measures() {
    return List.copyOf(measures);
  }

  /** Whether all its worlds give the same episodes again. */
  public boolean isReplayable() {
    return replayable;
  }

  public Comparison comparison() {
    return comparison;
  }

  /** What is allowed, but worth telling the user. */
  public synchronized List<String> notes() {
    return notes.stream().limit(MOST_NOTES).toList();
  }

  public synchronized Scenario condition(int condition) {
    Scenario scenario = recent.get(condition);
    if (scenario == null) {
      try {
        scenario = Scenario.read(section(condition), defaults, this::note);
      } catch (BadInputException fault) {
        throw conditions() == 1 ? fault : inCondition(fault, condition);
      }
      if (recent.size() == CONDITIONS_KEPT) {
        recent.remove(recent.keySet().iterator().next());
      }
      recent.put(condition, scenario);
    }
    return scenario;
  }

  public Bundle bundle() {
    Section given = new Section(base, "", attachments);
    Tree filled = defaults.complete(given, !sweep.changesWorldType()).tree();
    return attachments.bundle(filled.with("sweep", sweep.tree()));
  }

  private Section section(int condition) {
    return defaults.complete(new Section(sweep.apply(base, condition), "", attachments), true);
  }

  private synchronized void note(String note) {
    if (notes.size() < MOST_NOTES) {
      notes.add(note);
    }
  }

  private BadInputException inCondition(BadInputException fault, int condition) {
    List<String> values = new ArrayList<>();
    for (int i = 0; i < sweptKeys().size(); i++) {
      values.add(sweptKeys().get(i) + " = " + sweptValues(condition).get(i));
    }
    return new BadInputException(
        fault.getMessage() + "\n  in condition " + condition + ": " + String.join(", ", values));
  }
}
