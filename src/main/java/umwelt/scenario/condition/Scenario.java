package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.agent.AgentDesign;
import umwelt.formats.source.Numerals;
import umwelt.model.GenerativeModel;
import umwelt.model.Numbers;
import umwelt.scenario.files.Defaults;
import umwelt.scenario.files.Section;
import umwelt.world.World;

/**
 * One condition of an experiment, validated.
 *
 * @param trace how many agents of each population are traced
 * @param populations in order of name
 */
public record Scenario(
    long seed,
    int episodes,
    int steps,
    int replicates,
    int trace,
    String worldType,
    Schedule schedule,
    List<Population> populations,
    WorldAssignment assignment) {
  private static final int MOST_EPISODES = 1_000_000_000;
  private static final int MOST_STEPS = 1_000_000;
  private static final int MOST_REPLICATES = 100_000;
  private static final int BYTES_BESIDE_TABLES = 20_000;

  public static Scenario read(Section root, Defaults defaults, Consumer<String> notes) {
    long seed = root.whole("seed");
    int episodes = root.integer("episodes", 1, MOST_EPISODES);
    int steps = root.integer("steps", 1, MOST_STEPS);
    int replicates = root.integer("replicates", 1, MOST_REPLICATES);
    int all = Integer.MAX_VALUE;
    boolean some = Numerals.isNumber(root.text("trace"));
    if (!some && !root.text("trace").equalsIgnoreCase("all")) {
      throw root.fault("trace", "must be a number of agents, or all, not " + root.text("trace"));
    }
    int trace = some ? root.integer("trace", 0, all) : all;
    Section world = root.inside("world");
    Schedule schedule = Schedule.read(world, defaults);
    Measures.requireOwnNames(world, schedule.first());
    int capacity =
        schedule.phases().stream().mapToInt(phase -> phase.world().capacity()).min().orElse(all);
    Section section = root.inside("populations");
    WorldAssignment assignment =
        new WorldAssignment(world, section.keys(), sizes(root), capacity, notes);
    List<Population> populations = populations(section, schedule.first(), assignment, steps, notes);
    String type = defaults.kind(world).type();
    return new Scenario(
        seed, episodes, steps, replicates, trace, type, schedule, populations, assignment);
  }

  public RandomStreams streams(int replicate) {
    return new RandomStreams(seed, replicate);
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
        populations.stream().flatMap(each -> each.design().stream()).map(AgentDesign::model);
    return Stream.concat(ofWorlds, ofAgents)
        .mapToDouble(model -> BYTES_BESIDE_TABLES + Schedule.bytes(model))
        .sum();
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

  private static List<Population> populations(
      Section section, World world, WorldAssignment assignment, int steps, Consumer<String> notes) {
    List<Population> populations = new ArrayList<>();
    for (String name : section.keys()) {
      OptionalInt seat = assignment.onlySeat(populations.size());
      GenerativeModel model = seat.isPresent() ? world.modelFor(seat.getAsInt()) : world.model();
      Population population = PopulationReader.read(section, name, model, steps);
      Consumer<String> warn = warning -> notes.accept(section.pathOf(name) + ": " + warning);
      population
          .design()
          .ifPresent(
              design -> {
                design.warnings().forEach(warn);
                if (prefersNothing(design.model())
                    && seat.isEmpty()
                    && !prefersNothing(world.modelFor(0))) {
                  warn.accept(
                      "it prefers nothing, because its agents take seats with different payoffs. Give each"
                          + " seat a population, with world.agents { FIRST = 1, SECOND = 1 }");
                }
              });

      populations.add(population);
    }
    return List.copyOf(populations);
  }

  private static boolean prefersNothing(GenerativeModel model) {
    return IntStream.range(0, model.structure().modalityCount())
        .allMatch(model.preferences()::isIndifferent);
  }
}
