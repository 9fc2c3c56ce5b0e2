package umwelt.scenario;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.model.Names;
import umwelt.results.traits.TraitGroups;
import umwelt.scenario.condition.AbsentPopulations;
import umwelt.scenario.condition.Comparison;
import umwelt.scenario.condition.Measures;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.Schedule;
import umwelt.scenario.files.Attachments;
import umwelt.scenario.files.Bundle;
import umwelt.scenario.files.Defaults;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.files.Section;
import umwelt.scenario.sweep.Overrides;
import umwelt.scenario.sweep.Template;
import umwelt.scenario.text.Document;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;
import umwelt.scenario.warnings.IdleSettings;
import umwelt.scenario.warnings.OverrideWarnings;
import umwelt.scenario.warnings.UnusedParameters;
import umwelt.world.WorldKind;
import umwelt.world.shared.SharedWorld;

/** A scenario file with all the conditions of its sweep, every one of them validated. */
public final class Experiment {
  private static final int MOST_NOTES = 20;
  private static final int FEWEST_CONDITIONS_KEPT = 4;

  private final Set<String> notes;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Attachments attachments;
  private final List<WorldKind> kinds;
  private final Defaults defaults;
  private final Template template;
  private final Tree name;
  private final Comparison comparison;
  private final Set<String> measures = new LinkedHashSet<>();
  private final Set<String> networkReadings = new LinkedHashSet<>();

  private final Set<String> traitReadings = new LinkedHashSet<>();
  private final Set<String> drawnColumns = new TreeSet<>();
  private final Set<String> traitColumns = new LinkedHashSet<>();
  private final String split;

  /** Each condition is read once, unless the sweep's models do not all fit in memory. */
  private final Map<Integer, Scenario> kept = new LinkedHashMap<>();

  private double keptBytes;

  private final Set<String> worldTypes = new HashSet<>();
  private boolean replayable = true;

  Experiment(
      Document document,
      String fileName,
      Tree overrides,
      Function<String, byte[]> files,
      List<WorldKind> kinds,
      Set<String> notes) {
    this.notes = notes;
    this.kinds = kinds;
    attachments = new Attachments(files, this::note);
    defaults = new Defaults(kinds);
    template = new Template(document, overrides, attachments);
    Section given = new Section(template.base, "", attachments);
    name =
        Tree.text(
            given.has("name") ? given.text("name") : fileName.replaceFirst("\\.[^.]*$", ""),
            template.base.origin());
    Scenario first = condition(0);
    comparison =
        Comparison.read(
            section(0).inside("summary"),
            conditions(),
            first,
            section(0).inside("populations").keys());
    new OverrideWarnings(document, template, overrides, warnings::add).tell();
    IdleSettings idle = new IdleSettings(template, defaults, comparison);
    for (int condition = 0; condition < conditions(); condition++) {
      Scenario scenario = condition(condition);
      measures.addAll(Measures.of(scenario));
      worldTypes.add(scenario.worldType());
      for (Schedule.Phase phase : scenario.schedule().phases()) {
        if (phase.world() instanceof SharedWorld shared) {
          networkReadings.addAll(shared.readings());
        }
      }
      for (Population population : scenario.populations()) {
        population.traitReading().ifPresent(traitReadings::add);
        drawnColumns.addAll(population.drawnColumns());
        traitColumns.addAll(population.traitColumns());
      }
      replayable &= scenario.schedule().first().isReplayable();
      idle.examine(section(condition), scenario);
    }
    readAbsentPopulations();
    Section summary = section(0).inside("summary");
    String typed = summary.tree().get("split").unquoted();
    split = summary.has("split") ? summary.placed("split", () -> agentColumn(typed)) : "";
    warnings.addAll(idle.warnings(condition -> section(condition).tree()));
    warnings.addAll(
        new UnusedParameters(document, template, attachments.files().usedParameters(), traitColumns)
            .warnings());
  }

  /**
   * Reads and validates a scenario file.
   *
   * @param overrides KEY=VALUE pairs that take the place of the file's
   * @param kinds kinds of world besides those that {@link java.util.ServiceLoader} finds
   */
  public static Experiment load(Path file, List<String> overrides, List<WorldKind> kinds) {
    return ScenarioSource.of(file).read(overrides, kinds);
  }

  /** Reads a scenario from text. The files that it names are relative to {@code folder}. */
  public static Experiment parse(
      String text, Path folder, List<String> overrides, List<WorldKind> kinds) {
    return ScenarioSource.of(text, folder).read(overrides, kinds);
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
    Tree none = Overrides.read(List.of(), warning -> {});
    return new Experiment(
        bundle.document(), Bundle.FILE, none, files, kinds, new LinkedHashSet<>());
  }

  /** The same scenario and files, with further lines that take precedence. */
  public Experiment followedBy(String lines) {
    Bundle own = bundle();
    return of(new Bundle(own.scenario() + "\n" + lines, own.files()), kinds);
  }

  /** Reads another scenario file with the same kinds of world. */
  public Experiment stored(Path file) {
    return load(file, List.of(), kinds);
  }

  public String name() {
    return name.text();
  }

  public int conditions() {
    return template.sweep.conditions();
  }

  public List<String> sweptKeys() {
    return template.sweep.keys();
  }

  public List<String> sweptValues(int condition) {
    return template.sweep.labels(
        condition, () -> section(condition).tree().overlaid(template.ownValues(condition)));
  }

  /** The measures of all its conditions. */
  public List<String> measures() {
    return List.copyOf(measures);
  }

  /** Whether all its worlds give the same episodes again. */
  public boolean isReplayable() {
    return replayable;
  }

  /** The section that tells how recorded data name their columns and values. */
  public Section dataSection() {
    return section(0).inside("data");
  }

  public Comparison comparison() {
    return comparison;
  }

  /** What is allowed in its files, but worth telling whoever reads them. */
  public synchronized List<String> notes() {
    return notes.stream().limit(MOST_NOTES).toList();
  }

  /** What would keep a run from showing what it asks, such as a setting that can have no effect. */
  public List<String> warnings() {
    return warnings.stream().limit(MOST_NOTES).toList();
  }

  /** What was understood of each file of a network or a space, in a line. */
  public List<String> networkReadings() {
    return networkReadings.stream().limit(MOST_NOTES).toList();
  }

  /** What was understood of each table of traits, in a line. */
  public List<String> traitReadings() {
    return traitReadings.stream().limit(MOST_NOTES).toList();
  }

  /** The own columns of agents.csv: the drawn settings, and then the ids and the traits. */
  public List<String> agentColumns() {
    return Stream.concat(drawnColumns.stream(), traitColumns.stream()).distinct().toList();
  }

  /** The column of agents.csv by which the curves are split, or empty. */
  public String split() {
    return split;
  }

  /** A parameter that only a population of size 0 reads is no mistake, so it must count as used. */
  private void readAbsentPopulations() {
    AbsentPopulations absent = new AbsentPopulations(section(0));
    if (absent.names().isEmpty()) {
      return;
    }
    Set<String> earlier = new LinkedHashSet<>(notes);
    try {
      Scenario.read(
          changed -> absent.presentIn(section(template.of(0, changed))), defaults, note -> {});
    } catch (BadInputException unfit) {
      // One agent may not suit the world, and none is asked for.
    }
    notes.retainAll(earlier);
  }

  private String agentColumn(String name) {
    List<String> columns = agentColumns();
    return columns.get(
        Names.require(
            TraitGroups.asTrait(name, columns),
            TraitGroups.traits(columns),
            "a trait, or a drawn setting that the agents use"));
  }

  public synchronized Scenario condition(int condition) {
    Scenario scenario = kept.get(condition);
    if (scenario == null) {
      try {
        scenario =
            Scenario.read(
                changed -> section(template.of(condition, changed)), defaults, this::note);
      } catch (BadInputException fault) {
        throw conditions() == 1 ? fault : inCondition(fault, condition);
      }
      keptBytes += scenario.bytes();
      while (kept.size() >= FEWEST_CONDITIONS_KEPT && keptBytes > HeapBudget.forConditions()) {
        Iterator<Scenario> oldest = kept.values().iterator();
        keptBytes -= oldest.next().bytes();
        oldest.remove();
      }
      kept.put(condition, scenario);
    }
    return scenario;
  }

  public Bundle bundle() {
    return bundle(template.base);
  }

  /** Its bundle, as it would be with another number of episodes. */
  public Bundle withEpisodes(int episodes) {
    return condition(0).episodes() == episodes
        ? bundle()
        : bundle(
            template.base.with("episodes", Tree.text(Integer.toString(episodes), name.origin())));
  }

  private Bundle bundle(Tree base) {
    Section given = new Section(base.with("name", name), "", attachments.of(template.of(0)));
    Tree filled =
        defaults
            .complete(given, !template.varies(List.of("world", "type")) && worldTypes.size() == 1)
            .tree();
    Bundle bundle = attachments.files().bundle(template.withSweep(withUsedParameters(filled)));
    return new Bundle(template.withSubstitutions(bundle.scenario()), bundle.files());
  }

  /**
   * A parameter that is only substituted has left its value where it was used, as in the first
   * release.
   */
  private Tree withUsedParameters(Tree scenario) {
    Tree parameters = scenario.get(ScenarioParameters.KEY);
    for (String name : scenario.get(ScenarioParameters.KEY).children().keySet()) {
      boolean used =
          attachments
              .files()
              .usedParameters()
              .contains((ScenarioParameters.KEY + "." + name).toLowerCase(Locale.ROOT));
      parameters = used || isChanged(scenario, name) ? parameters : parameters.without(name);
    }
    return scenario.with(ScenarioParameters.KEY, parameters);
  }

  private static boolean isChanged(Tree scenario, String parameter) {
    return scenario.get(List.of("world", "changes")).items().stream()
        .anyMatch(change -> !change.get(List.of(ScenarioParameters.KEY, parameter)).is(Kind.NULL));
  }

  private Section section(int condition) {
    return section(template.of(condition));
  }

  private Section section(Tree scenario) {
    return defaults.complete(new Section(scenario, "", attachments.of(scenario)), true);
  }

  private synchronized void note(String note) {
    if (notes.size() < MOST_NOTES) {
      notes.add(note);
    }
  }

  private BadInputException inCondition(BadInputException fault, int condition) {
    List<String> labels =
        template.sweep.labels(
            condition, () -> template.of(condition).overlaid(template.ownValues(condition)));
    List<String> values = new ArrayList<>();
    for (int i = 0; i < labels.size(); i++) {
      values.add(sweptKeys().get(i) + " = " + labels.get(i));
    }
    return new BadInputException(
        fault.getMessage() + "\n  in condition " + condition + ": " + String.join(", ", values));
  }
}
