package umwelt.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.ChildIds;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.world.WorldKind;

/** A run folder, opened for questions about its agents. */
public record StoredRun(RunFolder folder, Experiment experiment, RunPlan plan) {
  /** A population in one job, checked to exist. */
  public record Subjects(Job job, Scenario scenario, int index) {
    public Population population() {
      return scenario.populations().get(index);
    }

    /** One of its agents, counted through the whole job. */
    int agent(long number) {
      if (scenario.hasLives() && (number < 0 || number >= population().size())) {
        throw new BadInputException(
            "--agent %d: the first agents go from 0 to %d, and children have numbers such as %d. lives.csv lists them"
                .formatted(number, population().size() - 1, ChildIds.of(0, 1)));
      }
      requireWithin("--agent", number, 0, population().size() - 1);
      return scenario.assignment().firstAgent(index) + (int) number;
    }
  }

  public static StoredRun open(Path root, List<WorldKind> kinds, Consumer<String> warnings)
      throws IOException {
    RunFolder folder = folder(root);
    StoredInputs inputs = new StoredInputs(folder);
    for (String name : inputs.edited()) {
      warnings.accept(
          folder.path(name)
              + " has been edited. The run's original is used: "
              + inputs.original(name));
    }
    Experiment experiment = Experiment.load(inputs.scenario(), List.of(), kinds);
    if (!experiment.networkReadings().isEmpty() && hasOtherLinks(folder, experiment)) {
      warnings.accept(
          "an earlier release read this run's network otherwise, so its episodes cannot be played again. To run it anew: umwelt run "
              + root
              + " --resume");
    }
    return new StoredRun(folder, experiment, RunPlanBuilder.of(experiment));
  }

  private static boolean hasOtherLinks(RunFolder folder, Experiment experiment) {
    try {
      return LinkRows.haveChanged(
          experiment, Objects.requireNonNullElse(folder.status().files(), Map.of()));
    } catch (IOException damaged) {
      // Then nothing tells.
      return false;
    }
  }

  /** Whether a run was begun in a folder, even if some of its files have been deleted since. */
  public static boolean isIn(Path root) {
    return Resumption.holdsRun(root);
  }

  /** Refuses what is not a run folder that this version can read. */
  public static RunFolder folder(Path root) {
    refuseFit(root);
    RunFolder folder = new RunFolder(root);
    if (!Files.exists(folder.path(RunFolder.STATUS)) && isIn(root)) {
      throw new BadInputException(
          folder.path(RunFolder.STATUS)
              + " is missing. To write it again: umwelt run "
              + root
              + " --resume");
    }
    if (!Files.exists(folder.path(RunFolder.STATUS))) {
      throw new BadInputException(
          root
              + (Files.exists(root)
                  ? ": this is not a run folder; it has no run.json"
                  : ": no such folder"));
    }
    requireKnownFormat(folder);
    return folder;
  }

  static void refuseFit(Path root) {
    if (new RunFolder(root).holdsFit()) {
      throw new BadInputException(
          root
              + ": this folder holds a fit, not a run. To run the fitted agents: umwelt "
              + root.resolve("fitted.conf"));
    }
  }

  static void requireKnownFormat(RunFolder folder) {
    int format;
    try {
      format =
          RunFolder.json().readTree(folder.path(RunFolder.STATUS).toFile()).path("format").asInt();
    } catch (IOException missingOrDamaged) {
      // Resuming writes run.json anew, and the checkpoints carry the version too.
      return;
    }
    if (format > RunFolder.FORMAT) {
      throw new BadInputException(
          folder.root()
              + ": a newer Umwelt wrote this run, in format "
              + format
              + ". Use that one");
    }
  }

  /** The name may be empty if there is only one population. */
  public Subjects subjects(Job job, String name) {
    Scenario scenario = scenarioOf(job);
    return new Subjects(job, scenario, populationIn(scenario, name));
  }

  /** The same, but a child's number tells its population. */
  public Subjects subjects(Job job, String name, long agent, int episode) throws IOException {
    if (!name.isEmpty() || !ChildIds.isChild(agent)) {
      return subjects(job, name);
    }
    List<Population> all = scenarioOf(job).populations();
    if (all.size() == 1 || !scenarioOf(job).hasLives()) {
      return subjects(job, name);
    }
    try (StoredRows rows = new StoredRows(this)) {
      for (Population population : all) {
        Subjects subjects = subjects(job, population.name());
        if (rows.measures(subjects, agent, episode).isPresent()) {
          return subjects;
        }
      }
    }
    Optional<StoredLife> life = StoredLife.find(this, job, "", agent);
    if (life.isEmpty()) {
      throw StoredLife.unknown(this, agent, episode);
    }
    return subjects(job, life.get().population());
  }

  private Scenario scenarioOf(Job job) {
    requireWithin("--condition", job.condition(), 0, experiment.conditions() - 1);
    Scenario scenario = experiment.condition(job.condition());
    requireWithin("--replicate", job.replicate(), 0, scenario.replicates() - 1);
    return scenario;
  }

  public static int populationIn(Scenario scenario, String name) {
    List<String> names = scenario.populations().stream().map(Population::name).toList();
    if (name.isEmpty() && names.size() > 1) {
      throw new BadInputException("say which population, with --population: " + Names.list(names));
    }
    return name.isEmpty() ? 0 : Names.require(name, names, "a population");
  }

  public static void requireWithin(String option, long value, int least, int most) {
    if (value < least || value > most) {
      throw new BadInputException(
          option + " " + value + ": here it goes from " + least + " to " + Numbers.count(most));
    }
  }
}
