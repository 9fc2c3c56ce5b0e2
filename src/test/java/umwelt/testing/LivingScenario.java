package umwelt.testing;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import umwelt.scenario.Experiment;

/** A small living world with every kind of agent, whose parts a seed chooses. */
public record LivingScenario(String world, String scenario) {
  private static final String MODEL =
      """
      factor state: low, high
      actions: north, east, rest
      state becomes any with probability 0.2, otherwise stays
      when action is rest, state stays
      modality sign: low, high
      sign is the state with probability 0.8
      prefer sign: high 1
      """;

  private static final String COMMON =
      """
      actions: north, east, rest
      modality sign: low, high
      trait vigour
      vigour starts at uniform(0.2, 0.8)
      kept number wealth
      wealth changes by reward
      sign is high with probability vigour
      reward is if(action is rest, vigour, 0.3)
      measure wealth: wealth
      measure vigour: vigour
      shared measure living: count(everyone)
      """;

  private static final String POPULATIONS =
      """
      parameters { worlds = 3, deaths = 0.08 }
      episodes = 4, steps = 7, replicates = 2
      world { type = rules, file = living.world, most-agents = 30, agents { counters = 2, learners = 3, tabular = 2 } }
      populations.counters {
        size = 2 * worlds, type = script
        script = \"""
          kept number q
          q changes by reward - 0.2 * q
          action by softmax(north: 0, east: 0.5, rest: q)\"""
      }
      populations.learners {
        size = 3 * worlds, model = living.model
        planning { horizon = 1, precision { uniform = [1, 4] } }
        learning.A.sign { prior = model, strength = 2 }
      }
      populations.tabular { size = 2 * worlds, type = q-learning }
      """;

  private static final String DEATHS = "the agent dies with probability deaths\n";
  private static final String BIRTHS =
      "the agent has a child with probability 0.12, with vigour = min(1, vigour + uniform(0, 0.1))\n";
  private static final String REPLACEMENT =
      "between episodes, the agent is replaced by a child of drawn(seat over everyone by vigour) with probability 0.3\n";
  private static final String COUNTS = "the child keeps the counts\n";
  private static final String GRID_RULES =
      """
      kept cell number trail
      trail becomes 0.9 * trail + count(everyone here)
      the agent moves the action
      measure trail: trail
      """;
  private static final String REWIRING =
      """
      when action is east, the agent links to drawn(seat over strangers)
      when action is north, the agent unlinks from drawn(seat over neighbours)
      measure degree: count(neighbours)
      """;
  private static final String GRID = "world.space { size = 5, wrap = true, capacity = 2 }\n";
  private static final String RING = "world.network = ring\n";

  /** Births, deaths, heirs, a grid, links that change and messages, all at once. */
  public static final LivingScenario FULL =
      new LivingScenario(
          COMMON + DEATHS + BIRTHS + REPLACEMENT + COUNTS + GRID_RULES + REWIRING,
          POPULATIONS
              + GRID
              + RING
              + "populations.learners.messages { send = evidence, about = [state] }\n");

  public static LivingScenario random(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int space = random.nextInt(3);
    int network = random.nextInt(3);
    String turns = any(random, "together", "together", "random-order", "one-at-a-time");
    String send =
        turns.equals("one-at-a-time")
            ? "nothing"
            : any(random, "nothing", "beliefs", "evidence", "experience");
    return new LivingScenario(
        COMMON
            + DEATHS
            + any(
                random,
                "",
                "when action is east, the agent kills drawn(seat over others) with probability 0.1\n",
                "between episodes, the agent dies with probability 0.2\n")
            + any(
                random,
                BIRTHS,
                "when action is rest, the agent has poisson(0.4) children\n",
                "between episodes, the agent has 2 children with probability 0.5\n")
            + any(
                random, "", REPLACEMENT, "the agent is replaced by a child with probability 0.1\n")
            + any(random, "", COUNTS, "when vigour > 0.5, " + COUNTS)
            + List.of(
                    "",
                    GRID_RULES + any(random, "", "the agent keeps its cell\n"),
                    "x changes by vigour\nmeasure near: count(others within 2)\n")
                .get(space)
            + List.of(
                    "",
                    "measure degree: count(neighbours)\n",
                    REWIRING
                        + any(
                            random,
                            "",
                            "between episodes, the agent links to neighbours with weight 0.5 * weight\n"))
                .get(network),
        POPULATIONS
            + "seed = %d, world.turns = %s\n".formatted(random.nextInt(1000), turns)
            + "parameters.deaths = %s\n".formatted(any(random, "0.02", "0.08", "0.2"))
            + (send.equals("nothing")
                ? ""
                : "populations.learners.messages { send = %s, about = [state] }\n".formatted(send))
            + List.of("", GRID, "world.space { type = plane, size = 6, wrap = true }\n").get(space)
            + (network == 0
                ? ""
                : any(
                    random,
                    RING,
                    "world.network { type = erdos-renyi, degree = 2, directed = true }\n")));
  }

  /** With more lines in its scenario. */
  public LivingScenario with(String settings) {
    return new LivingScenario(world, scenario + settings);
  }

  /** It is saved as s.conf, with its files. */
  public Experiment load(Path root, String... overrides) {
    return new Folder(root)
        .with("living.world", world)
        .with("living.model", MODEL)
        .load(scenario, overrides);
  }

  private static String any(SplittableRandom random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
