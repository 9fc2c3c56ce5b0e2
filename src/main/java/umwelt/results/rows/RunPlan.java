package umwelt.results.rows;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a run is made of: all that is needed to write its results, or to read them. */
public record RunPlan(
    String name,
    List<String> sweptKeys,
    List<String> measures,
    Focus focus,
    List<Condition> conditions,
    List<WorldView> worlds) {
  /**
   * The measure to show first, and what to compare with.
   *
   * @param baselinePopulation null to compare each population with itself
   */
  public record Focus(
      String measure,
      @Nullable Double criterion,
      boolean reachedFromBelow,
      int baselineCondition,
      @Nullable String baselinePopulation) {}

  /**
   * {@code values} go with the swept keys, and {@code world} is a position in the plan's worlds.
   */
  public record Condition(
      List<String> values,
      long seed,
      int episodes,
      int steps,
      int replicates,
      int world,
      List<Group> populations,
      List<Change> changes) {
    public int agents() {
      return firstAgent(populations.size());
    }

    /** The population of an agent, when all the agents are numbered in one row. */
    public int populationOf(int agent) {
      int population = 0;
      for (int left = agent; left >= populations.get(population).size; population++) {
        left -= populations.get(population).size;
      }
      return population;
    }

    /** Within a range of that row, the end of the agents that episodes.csv holds. */
    int endOfWritten(int from, int to) {
      int end = from;
      for (int p = 0, first = 0;
          p < populations.size() && first < to;
          first += populations.get(p++).size) {
        int written = populations.get(p).writtenAgents();
        end = written == 0 ? end : Math.max(end, Math.min(to, first + written));
      }
      return end;
    }

    /** Where a population's units begin, when those of all populations are numbered in one row. */
    public int firstUnit(int population) {
      return populations.stream().limit(population).mapToInt(Group::units).sum();
    }

    /** The populations that are in the same worlds as this one, with itself. */
    public List<Group> company(Group group) {
      return populations.stream()
          .filter(other -> other.firstWorld == group.firstWorld && other.units() == group.units())
          .toList();
    }

    /** Where a population begins in that row. */
    public int firstAgent(int population) {
      int first = 0;
      for (int p = 0; p < population; p++) {
        first += populations.get(p).size;
      }
      return first;
    }
  }

  /**
   * A population.
   *
   * @param unit what its intervals count as independent: agent, world or replicate
   * @param unitSize how many agents, in number order, make one such unit
   * @param written how many of its first agents episodes.csv holds; null for all
   * @param recorded whether its rows in step-curves.csv all come from steps.csv, also those of
   *     shared measures
   */
  public record Group(
      String name,
      int size,
      String unit,
      int unitSize,
      int firstWorld,
      int traced,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Integer written,
      boolean recorded) {
    public int writtenAgents() {
      return written == null ? size : written;
    }

    public int units() {
      return (size + unitSize - 1) / unitSize;
    }
  }

  /** A scheduled change, with the maps in force from then on if they are new. */
  public record Change(int episode, String description, List<List<String>> maps) {}

  /** A factor or modality. */
  public record Labelled(String name, List<String> labels) {}

  /**
   * A world's vocabulary, and how to draw it. With no places, there are no maps or cells.
   *
   * @param maps the rows of each map. If there are several, the state of factor 1 picks one
   * @param cells for each state of factor 0, its row times the width plus its column
   * @param seated whether its seats differ, so that steps.csv tells each agent's
   * @param stepMeasures those of its measures that steps.csv has a column for
   * @param sharedMeasures those of them that belong to no seat
   * @param replayable whether its episodes can be run again from the seed
   * @param spatial whether its agents have an x and a y
   * @param living whether they can be born, die or change roles
   * @param adaptsPrecision whether any of its agents' precision does
   * @param traits those that lives.csv lists
   */
  public record WorldView(
      String type,
      List<Labelled> factors,
      List<Labelled> modalities,
      List<String> actions,
      List<List<String>> maps,
      List<Integer> cells,
      boolean seated,
      @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> stepMeasures,
      @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> sharedMeasures,
      @Nullable Boolean replayable,
      @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean spatial,
      @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean living,
      @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean changesLinks,
      @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean adaptsPrecision,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) @JsonSetter(nulls = Nulls.AS_EMPTY)
          List<Labelled> traits) {
    public WorldView {
      // A plan of format 1 does not say, and only this type was not.
      replayable = replayable == null ? !type.equals("external") : replayable;
    }

    /** Whether a measure's curve has one value for each world, and not one for each agent. */
    public boolean averagesOverWorlds(String measure) {
      return living && sharedMeasures.contains(measure);
    }
  }

  /**
   * The same with the sweep's labels and the changes' descriptions of an earlier plan of this
   * experiment. A stored scenario names its files otherwise than they were typed.
   */
  public RunPlan labelledAs(RunPlan earlier) {
    if (earlier.conditions.size() != conditions.size()) {
      return this;
    }
    List<Condition> labelled = new ArrayList<>();
    for (Condition c : conditions) {
      Condition was = earlier.conditions.get(labelled.size());
      List<Change> changes = new ArrayList<>(c.changes);
      for (int i = 0; i < Math.min(changes.size(), was.changes.size()); i++) {
        changes.set(i, was.changes.get(i));
      }
      labelled.add(
          new Condition(
              was.values,
              c.seed,
              c.episodes,
              c.steps,
              c.replicates,
              c.world,
              c.populations,
              changes));
    }
    return new RunPlan(name, earlier.sweptKeys, measures, focus, labelled, worlds);
  }

  /** The measures that any of its worlds has at each step. */
  public List<String> measuresByStep() {
    return worlds.stream().flatMap(world -> world.stepMeasures.stream()).distinct().toList();
  }

  /** The shared measures of all its worlds. */
  public List<String> sharedMeasures() {
    return worlds.stream().flatMap(world -> world.sharedMeasures.stream()).distinct().toList();
  }

  /** Whether agents come and go in any of its worlds. */
  public boolean hasLives() {
    return worlds.stream().anyMatch(WorldView::living);
  }

  /** The traits that lives.csv has its last columns for. */
  public List<String> traitsOfLives() {
    return worlds.stream()
        .flatMap(world -> world.traits.stream())
        .map(Labelled::name)
        .distinct()
        .toList();
  }

  public Condition conditionOf(Job job) {
    return conditions.get(job.condition());
  }

  public WorldView worldOf(Job job) {
    return worlds.get(conditionOf(job).world);
  }

  public Optional<Job> after(Job job) {
    if (job.replicate() + 1 < conditionOf(job).replicates) {
      return Optional.of(new Job(job.condition(), job.replicate() + 1));
    }
    boolean more = job.condition() + 1 < conditions.size();
    return more ? Optional.of(new Job(job.condition() + 1, 0)) : Optional.empty();
  }

  /** How many jobs come before this one. */
  public long number(Job job) {
    return conditions.stream().limit(job.condition()).mapToLong(Condition::replicates).sum()
        + job.replicate();
  }

  /** What progress is counted in. Where agents come and go, the rows to come are not known. */
  public String progressUnit() {
    return hasLives() ? "episode" : "row";
  }

  /** So many {@link #rows} in that unit. */
  public long progress(long rows) {
    if (!hasLives()) {
      return rows;
    }
    long episodes = 0;
    long left = rows;
    for (Condition condition : conditions) {
      long own =
          Math.min(left, (long) condition.replicates * condition.episodes * condition.agents());
      episodes += own / condition.agents();
      left -= own;
    }
    return episodes;
  }

  /** One for each first agent and episode, whether or not episodes.csv holds it. */
  public long rows() {
    return rowsBefore(new Job(conditions.size(), 0), 0);
  }

  /** The same, once a job has run some episodes. */
  public long rowsBefore(Job job, int episodes) {
    long rows = 0;
    for (int c = 0; c < Math.min(job.condition() + 1, conditions.size()); c++) {
      Condition condition = conditions.get(c);
      boolean whole = c < job.condition();
      long replicates = whole ? condition.replicates : job.replicate();
      rows += (replicates * condition.episodes + (whole ? 0 : episodes)) * condition.agents();
    }
    return rows;
  }
}
