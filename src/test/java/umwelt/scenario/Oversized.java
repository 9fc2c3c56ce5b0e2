package umwelt.scenario;

import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import umwelt.model.BadInputException;

/** Scenarios past each limit. As a program it prints how each is refused, and how soon. */
final class Oversized {
  record Case(String name, String text, String refusal) {}

  private static final String SOUND = "steps = 3, world.type = t-maze, populations.a.size = 2\n";
  private static final String GRID = SOUND + "world { type = grid, map = %s }\n";

  private Oversized() {}

  static List<Case> cases() {
    return List.of(
        new Case("characters", "#".repeat(2_000_001), "2,000,000 characters"),
        new Case("lines", "\n".repeat(1_900_000), "100,000 lines"),
        new Case("values", "a = [" + "{},".repeat(600_000) + "]", "100,000 values"),
        new Case("words", "a = " + "x ".repeat(900_000), "must be in quotes"),
        new Case("reopenings", each(90_000, "a.b# = 1\n"), "Gather them"),
        new Case("braces", "a {".repeat(1000), "more than 32 deep"),
        new Case("brackets", "a = " + "[".repeat(1000), "more than 32 deep"),
        new Case("doubling", "a0 = xx\n" + each(40, "a@ = ${a#}${a#}\n"), "would expand"),
        new Case(
            "copies",
            "a = [" + "{},".repeat(50_000) + "]\n" + each(400, "b# = ${a}\n"),
            "would expand"),
        new Case("substitutions", "a = 1\n" + each(501, "b# = ${a}\n"), "500 substitutions"),
        new Case(
            "populations",
            SOUND + "populations {" + each(20_000, "p# { size = 1 }\n") + "}",
            "1,000 at most"),
        new Case(
            "conditions",
            SOUND + "sweep {" + each(40, "k# = [1, 2]\n") + "}",
            "the limit is 10,000"),
        new Case(
            "changes",
            SOUND + "world.changes = [" + each(10_001, "{ episode = @ }\n") + "]",
            "10,000 at most"),
        new Case(
            "changed grids",
            GRID.formatted("100.map")
                + "world.changes = ["
                + each(5000, "{ episode = @, slip = 1/@ }\n")
                + "]",
            "-Xmx"),
        new Case("cells", GRID.formatted("1025.map"), "1,048,576 cells"),
        new Case("large grid", GRID.formatted("1024.map"), "-Xmx"),
        new Case(
            "many maps",
            SOUND + "world { type = grid, maps {" + each(1000, "m# = 100.map\n") + "} }",
            "cells in all"),
        new Case("large file", GRID.formatted("huge.map"), "-Xmx"),
        new Case("states", SOUND + "world { type = model, file = wide.model }", "inference.type"),
        new Case(
            "policies",
            GRID.formatted("100.map") + "world.slip = 0.1, steps = 100",
            "planning.horizon"),
        new Case(
            "agents",
            SOUND + "populations.a.size = 99_999_999, world.agents = 60_000_000",
            "-Xmx"));
  }

  /** It writes its files to the folder that the argument names. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    for (int side : new int[] {100, 1024, 1025}) {
      Files.writeString(
          folder.resolve(side + ".map"), ("S" + ".".repeat(side - 1) + "\n").repeat(side));
    }
    Files.write(folder.resolve("huge.map"), new byte[30 << 20]);
    Files.writeString(
        folder.resolve("wide.model"),
        each(20, "factor f#: 1 to 10\nmodality m#: a, b\nm# is a\nwhen f# is the hub, m# is b\n")
            + "factor hub: 1 to 10\n");
    for (Case oversized : cases()) {
      long start = System.nanoTime();
      String outcome = "accepted";
      try {
        Experiment experiment = Experiment.parse(oversized.text, folder, List.of(), List.of());
        MemoryEstimate.of(experiment, 1).check(warning -> {});
      } catch (BadInputException refusal) {
        outcome = refusal.getMessage();
      }
      System.out.println(
          oversized.name + ", " + (System.nanoTime() - start) / 1_000_000 + " ms: " + outcome);
    }
  }

  /** Repeats a pattern, with # counting from 0 and @ from 1. */
  private static String each(int count, String pattern) {
    return IntStream.range(0, count)
        .mapToObj(i -> pattern.replace("#", "" + i).replace("@", "" + (i + 1)))
        .collect(Collectors.joining());
  }
}
