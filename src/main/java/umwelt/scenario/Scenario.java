package umwelt.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import umwelt.model.Numbers;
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
    Dealing dealing) {
  private static final int MOST_EPISODES = 1_000_000_000;
  private static final int MOST_STEPS = 1_000_000;
  private static final int MOST_REPLICATES = 100_000;
  private static final int MOST_POPULATIONS = 1000;

  static Scenario read(Section root, Defaults defaults, Consumer<String> notes) {
    long seed = root.whole("seed");
    int episodes = root.integer("episodes", 1, MOST_EPISODES);
    int steps = root.integer("steps", 1, MOST_STEPS);
    int replicates = root.integer("replicates", 1, MOST_REPLICATES);
    int all = Integer.MAX_VALUE;
    int trace = root.text("trace").equalsIgnoreCase("all") ? all : root.integer("trace", 0, all);
    Section world = root.inside("world");
    Schedule schedule = Schedule.read(world, defaults);
    List<Population> populations = populations(root, schedule.first(), steps, notes);
    int capacity =
        schedule.phases().stream().mapToInt(phase -> phase.world().capacity()).min().orElse(all);
    Dealing dealing = new Dealing(world, populations, capacity, notes);
    String type = defaults.kind(world).type();
    return new Scenario(
        seed, episodes, steps, replicates, trace, type, schedule, populations, dealing);
  }

  public Streams streams(int replicate) {
    return new Streams(seed, replicate);
  }

  /** The most decisions that all its replicates make. */
  public double decisions() {
    return (double) replicates * episodes * dealing.agents() * (steps - 1);
  }

  private static List<Population> populations(
      Section root, World world, int steps, Consumer<String> notes) {
    Section section = root.inside("populations");
    if (section.keys().isEmpty() || section.keys().size() > MOST_POPULATIONS) {
      throw root.fault(
          "populations", "give from 1 to 1,000, each as populations.NAME { size = 100 }");
    }
    List<Population> populations = new ArrayList<>();
    long agents = 0;
    for (String name : section.keys()) {
      Population population = PopulationReader.read(section, name, world.model(), steps);
      population.design().stream()
          .flatMap(design -> design.warnings().stream())
          .forEach(warning -> notes.accept(section.pathOf(name) + ": " + warning));
      populations.add(population);
      agents += population.size();
    }
    if (agents > PopulationReader.MOST_AGENTS) {
      throw root.fault(
          "populations",
          "may hold " + Numbers.count(PopulationReader.MOST_AGENTS, "agent") + " in all");
    }
    return List.copyOf(populations);
  }
}
