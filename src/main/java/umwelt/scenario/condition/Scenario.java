package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.AgentDesign;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Numbers;
import umwelt.scenario.files.Defaults;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;
import umwelt.world.Seating;
import umwelt.world.shared.SharedWorld;

/** One condition of an experiment, validated. */
public final class Scenario {
  private static final int MOST_EPISODES = 1_000_000_000;
  private static final int MOST_STEPS = 1_000_000;
  private static final int MOST_REPLICATES = 100_000;
  private static final int BYTES_BESIDE_TABLES = 20_000;

  private final long seed;
  private final int episodes;
  private final int steps;
  private final int replicates;
  private final int trace;
  private final int record;
  private final int writtenAgents;
  private final String worldType;
  private final Schedule schedule;
  private final @Nullable Roles roles;
  private final WorldAssignment assignment;
  private final WorldTraits traits;
  private final List<Population> populations;

  private Scenario(
      Section root,
      Function<Tree, Section> changed,
      AbsentPopulations absent,
      Defaults defaults,
      Consumer<String> notes) {
    seed = root.whole("seed");
    episodes = root.integer("episodes", 1, MOST_EPISODES);
    steps = root.integer("steps", 1, MOST_STEPS);
    replicates = root.integer("replicates", 1, MOST_REPLICATES);
    trace = countOrAll(root, "trace", "agents");
    record = countOrAll(root, "record", "worlds");
    writtenAgents =
        root.text("written-agents").equalsIgnoreCase("none")
            ? 0
            : countOrAll(root, "written-agents", "agents");
    Section world = root.inside("world");
    try {
      schedule = Schedule.read(root, changed, defaults);
    } catch (BadInputException fault) {
      throw Traits.withAdvice(fault, root.inside("populations"));
    }
    Measures.requireOwnNames(world, schedule.first());
    Section section = root.inside("populations");
    int[] sizes = sizes(root);
    int capacity =
        schedule.phases().stream().mapToInt(phase -> phase.world().capacity()).min().orElseThrow();
    SharedWorld shared = schedule.first() instanceof SharedWorld first ? first : null;
    roles = shared == null ? null : new Roles(shared, section);
    assignment =
        new WorldAssignment(
            world,
            section.keys(),
            sizes,
            shared == null || roles == null
                ? new WorldAssignment.Demands(capacity, 1, false, new int[sizes.length])
                : new WorldAssignment.Demands(
                    capacity, shared.usualSeats(), roles.areSeveral(), roles.seatOrder()),
            notes);
    if (roles != null) {
      SharedWorldCheck.requireSeats(world, schedule, assignment);
      roles.check(world, section, assignment, absent, notes);
    }
    List<SharedWorld.WorldTrait> declared = shared == null ? List.of() : shared.traits();
    Tree changedAtOnce = schedule.phases().get(0).parameters();
    Section atFirst =
        changedAtOnce.children().isEmpty()
            ? section
            : changed.apply(changedAtOnce).inside("populations");
    int[] role = roles == null ? new int[sizes.length] : roles.seatOrder();
    traits =
        new WorldTraits(
            this,
            declared,
            IntStream.range(0, sizes.length)
                .mapToObj(p -> new Traits(atFirst, section.keys().get(p), declared, role[p]))
                .toList());
    populations =
        new PopulationsReader(root, changed, schedule, assignment, roles, steps, traits, notes)
            .read();
    worldType = defaults.kind(world).type();
  }

  /**
   * {@code scenario} gives the completed scenario, with some of its parameters changed or with
   * none.
   */
  public static Scenario read(
      Function<Tree, Section> scenario, Defaults defaults, Consumer<String> notes) {
    Section whole = scenario.apply(Schedule.UNCHANGED);
    AbsentPopulations absent = new AbsentPopulations(whole);
    Section root = absent.removedFrom(whole);
    Scenario read =
        new Scenario(
            root,
            scenario.andThen(changed -> absent.removedAfter(changed, whole)),
            absent,
            defaults,
            notes);
    Measures.requireOwnNames(root.inside("populations"), read);
    new SharedWorldCheck(root, read).run();
    read.populations.forEach(population -> population.check(read.streams(0), read.episodes));
    return read;
  }

  public long seed() {
    return seed;
  }

  public int episodes() {
    return episodes;
  }

  public int steps() {
    return steps;
  }

  public int replicates() {
    return replicates;
  }

  /** How many agents of each population are traced. */
  public int trace() {
    return trace;
  }

  /** How many agents of each population have rows in episodes.csv, at most. */
  public int writtenAgents() {
    return writtenAgents;
  }

  /** Whether episodes.csv holds a whole population. Any limit leaves out those born in the run. */
  public boolean writesAll(int population) {
    return writtenAgents >= (hasLives() ? Integer.MAX_VALUE : populations.get(population).size());
  }

  /** How many worlds of each group are recorded. */
  public int record() {
    return record;
  }

  /**
   * How many of a population's agents have rows in steps.csv, because they are traced or their
   * worlds are recorded.
   */
  public int inSteps(int population) {
    return (int)
        Math.min(
            populations.get(population).size(),
            Math.max(trace, (long) record * assignment.perWorld(population)));
  }

  public String worldType() {
    return worldType;
  }

  public Schedule schedule() {
    return schedule;
  }

  /** In order of name. */
  public List<Population> populations() {
    return populations;
  }

  public WorldAssignment assignment() {
    return assignment;
  }

  public RandomStreams streams(int replicate) {
    return new RandomStreams(seed, replicate);
  }

  /** One of a replicate's worlds, under the rules of one of the schedule's. */
  public SharedWorld.Instance instance(SharedWorld rules, RandomStreams streams, int world) {
    Seating seating = assignment.seating(world);
    return rules.instance(seating, rolesIn(seating), steps, streams.lasting(world));
  }

  public WorldTraits traits() {
    return traits;
  }

  int[] rolesIn(Seating seating) {
    return Objects.requireNonNull(roles).bySeat(seating);
  }

  /** Whether its agents can be born, die or change roles. */
  public boolean hasLives() {
    return schedule.first() instanceof SharedWorld shared && shared.hasLives();
  }

  /** Whether the steps of all a world's agents are written out. */
  public boolean isRecorded(int world) {
    return assignment.rankInGroup(world) < record;
  }

  /** Whether any population sends messages. */
  public boolean hasMessages() {
    return populations.stream()
        .flatMap(population -> population.types().stream())
        .anyMatch(type -> type.sending() != AgentType.Sending.NOTHING);
  }

  /** The most decisions that all its replicates make. */
  public double decisions() {
    return (double) replicates * episodes * assignment.agents() * (steps - 1);
  }

  /** About how much memory its worlds and models take. */
  public double bytes() {
    Stream<GenerativeModel> ofWorlds =
        schedule.phases().stream().map(phase -> phase.world().model());
    Stream<GenerativeModel> ofAgents =
        populations.stream()
            .flatMap(each -> each.types().stream())
            .flatMap(type -> type.design().stream())
            .map(AgentDesign::model);
    return Stream.concat(ofWorlds, ofAgents)
        .mapToDouble(model -> BYTES_BESIDE_TABLES + Schedule.bytes(model))
        .sum();
  }

  private static int countOrAll(Section root, String key, String noun) {
    String text = root.text(key);
    if (text.equalsIgnoreCase("all")) {
      return Integer.MAX_VALUE;
    } else if (text.matches("\\p{L}*")) {
      throw root.fault(key, "must be a number of " + noun + ", or all, not " + text);
    }
    return root.integer(key, 0, Integer.MAX_VALUE);
  }

  private static int[] sizes(Section root) {
    Section section = root.inside("populations");
    if (section.keys().isEmpty()) {
      throw root.fault("populations", "is missing; give one as populations.NAME { size = 100 }");
    }
    int[] sizes =
        section.keys().stream().mapToInt(name -> PopulationReader.size(section, name)).toArray();
    if (Arrays.stream(sizes).asLongStream().sum() > PopulationReader.MOST_AGENTS) {
      throw root.fault(
          "populations",
          "may hold " + Numbers.count(PopulationReader.MOST_AGENTS, "agent") + " in all");
    }
    return sizes;
  }
}
