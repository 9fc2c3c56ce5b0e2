package umwelt.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import umwelt.formats.ModelFiles;
import umwelt.results.folder.RunFolder;
import umwelt.simulation.Result;
import umwelt.simulation.Simulation;

/**
 * Times an agent's step in a rule world: by the size of the crowd, and beside the same world as a
 * Java class.
 */
public final class RuleWorlds {
  private static final int STEPS = 41;
  private static final int AGENT_EPISODES = 100_000;
  private static final int REPEATS = 3;

  private static final String WORLD =
      """
      factor health: well, ill, immune
      actions: out, home
      health starts ill with probability 0.1, otherwise well
      when health is well and action is out,
        health becomes ill with probability 1 - 0.85 ^ (%s), otherwise stays
      when health is ill, health becomes immune with probability 0.1, otherwise stays
      modality health: well, ill, immune
      modality cases: 0 to 4
      health shows the health
      cases is min(4, round(%s))
      measure ill: health is ill
      measure at_home: action is home, on average
      """;

  private static final String MODEL =
      """
      factor health: well, ill, immune
      factor cases: 0 to 4
      actions: out, home
      cases stays with probability 0.8
      when health is well and action is out, health becomes ill with probability 1 - 0.85 ^ cases, otherwise stays
      when health is ill, health becomes immune with probability 0.1, otherwise stays
      modality health: well, ill, immune
      modality cases: 0 to 4
      health shows the health
      cases shows the cases
      prefer health: ill -2
      """;

  private final Path folder;
  private int runs;

  /** What a step took, in microseconds, and how many were ill at the end. */
  private record Timing(double micros, double ill) {}

  private RuleWorlds(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("umwelt-benchmark");
    try {
      new RuleWorlds(folder).print();
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private void print() throws IOException {
    Files.writeString(folder.resolve("a.model"), MODEL);
    Files.writeString(
        folder.resolve("ring.world"),
        WORLD.formatted(
            "count(neighbours where health is ill and action is out)",
            "count(neighbours where health is ill)"));
    Files.writeString(
        folder.resolve("all.world"),
        WORLD.formatted(
            "6 * share(others where health is ill and action is out)",
            "6 * share(others where health is ill)"));
    String ring = "type = rules, file = ring.world, network { type = ring, degree = 6 }";
    String all = "type = rules, file = all.world";
    System.out.println(
        "| Agents | World | µs a step among 1,000 | among 100,000 | Ratio | Rules against Java |\n"
            + "| --- | --- | ---: | ---: | ---: | ---: |");
    for (String agents : List.of("model = a.model, planning.horizon = 1", "type = random")) {
      Timing java = row(agents, "Java class", "type = java-epidemic", null);
      Timing rules = row(agents, "Rules, sparse network", ring, java);
      row(agents, "Rules, counts over everyone", all, null);
      if (Math.abs(java.ill - rules.ill) > 0.01) {
        throw new IllegalStateException("the two worlds disagree: " + java + " and " + rules);
      }
    }
    System.out.println();
    System.out.println(
        "| World of 10,000 random agents | µs a step together | one at a time | Ratio |");
    System.out.println("| --- | ---: | ---: | ---: |");
    for (String world : List.of(ring, all)) {
      double together = median("type = random", world, 10_000).micros;
      double inTurn = median("type = random", world + ", turns = one-at-a-time", 10_000).micros;
      System.out.printf(
          Locale.ROOT,
          "| %s | %.2f | %.2f | %.2f |%n",
          world.equals(ring) ? "Sparse network" : "Counts over everyone",
          together,
          inTurn,
          inTurn / together);
    }
  }

  private Timing row(String agents, String title, String world, Timing java) throws IOException {
    Timing small = median(agents, world, 1000);
    Timing large = median(agents, world, 100_000);
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.2f | %.2f | %.2f | %s |%n",
        agents.startsWith("type") ? "Random" : "Planning",
        title,
        small.micros,
        large.micros,
        large.micros / small.micros,
        java == null ? "" : String.format(Locale.ROOT, "%.2f", small.micros / java.micros));
    return small;
  }

  private Timing median(String agents, String world, int size) throws IOException {
    List<Timing> timings = new ArrayList<>();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      timings.add(time(agents, world, size));
    }
    timings.sort(Comparator.comparingDouble(Timing::micros));
    return timings.get(REPEATS / 2);
  }

  /** Both sizes take the same number of steps in all, in one world. */
  private Timing time(String agents, String world, int size) throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("s.conf"),
            "episodes = %d, steps = %d, world { %s, agents = %d }, populations.a { size = %d, %s }"
                .formatted(AGENT_EPISODES / size, STEPS, world, size, size, agents));
    RunFolder run = new RunFolder(folder.resolve("run" + runs++));
    double ill;
    try (Stream<Result> rows =
        Simulation.load(scenario)
            .world(new JavaEpidemic(ModelFiles.read("a.model", MODEL, note -> {})))
            .threads(2)
            .stream(run.root())) {
      ill = rows.mapToDouble(row -> row.measure("ill")).average().orElseThrow();
    }
    return new Timing(1e6 * run.status().timings().simulating() / AGENT_EPISODES / STEPS, ill);
  }
}
