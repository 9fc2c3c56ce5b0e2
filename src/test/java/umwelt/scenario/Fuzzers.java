package umwelt.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import umwelt.fitting.data.DataReader;
import umwelt.formats.ModelFiles;
import umwelt.formats.json.HistoryFile;
import umwelt.formats.rules.Script;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.scenario.files.Bundle;
import umwelt.scenario.files.InputFiles;
import umwelt.testing.Examples;

/**
 * Jazzer's targets, one for each parser. Any exception but a refusal is a finding. The command is
 * in docs/contributing.md.
 */
public final class Fuzzers {
  private static final Map<String, byte[]> FILES =
      Stream.of("tiger.pomdp", "t-maze.model")
          .collect(
              Collectors.toMap(
                  name -> name, name -> InputFiles.bundled("scenarios/" + name).orElseThrow()));

  private Fuzzers() {}

  /** What is accepted must also be written and read back unchanged. */
  public static final class Scenarios {
    private Scenarios() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      read(
          bytes,
          text -> {
            // A bundle has only the files that it brings, so no input can name one on the disk.
            Bundle bundle = Experiment.of(new Bundle(text, FILES), List.of()).bundle();
            try {
              Experiment.of(bundle, List.of())
                  .bundle()
                  .changeFrom(bundle)
                  .ifPresent(
                      change -> {
                        throw new AssertionError(change);
                      });
            } catch (BadInputException refused) {
              throw new AssertionError("the bundle is refused", refused);
            }
          });
    }
  }

  public static final class Numbers {
    private Numbers() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      read(bytes, Numerals::parse);
      read(bytes, Numerals::parseWhole);
    }
  }

  public static final class Maps {
    private Maps() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      String grid =
          "steps = 2, world { type = grid, map = a.map }, populations.a { size = 1, type = random }";
      read(bytes, text -> Experiment.of(new Bundle(grid, Map.of("a.map", bytes)), List.of()));
    }
  }

  public static final class Choices {
    private static final Experiment MAZE =
        Experiment.parse(
            "steps = 2, world.type = t-maze, data { codes.action { left = 1, right = 2 }, unrecorded = [location, cue] }, populations.a.size = 1",
            Path.of(""),
            List.of(),
            List.of());

    private Choices() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      read(bytes, text -> new DataReader(MAZE, warning -> {}).read("a.csv", Map.of("a.csv", text)));
    }
  }

  public static final class Json {
    private Json() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      read(bytes, text -> ModelFiles.read("a.json", text, note -> {}));
    }
  }

  public static final class Rules {
    private Rules() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      read(bytes, text -> ModelFiles.read("a.model", text, note -> {}));
    }
  }

  /** A world is also tried for some steps. */
  public static final class Worlds {
    private Worlds() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      String parameters =
          "parameters { accuracy = 0.6, agents = 3, rounds = 2, stag = 4, needed = 2, reach = 1, meanings = 2, room = 1, better = 0.6 }";
      load(
          parameters
              + ", world { type = rules, file = input, agents = 3, network = ring }, populations.sender { size = 3, type = random }",
          bytes);
    }
  }

  /** Each input is tried on a grid, on a plane, and with agents that act one at a time. */
  public static final class LivingWorlds {
    private static final String GRID =
        "space { map = [\"..S.\", \".#..\", \"....\"], capacity = 2 }";

    private LivingWorlds() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      for (String keys :
          List.of(
              GRID,
              GRID + ", turns = one-at-a-time",
              "space { type = plane, size = 3, wrap = true }")) {
        load(
            "episodes = 2, world { type = rules, file = input, agents = 3, most-agents = 9, network = ring, "
                + keys
                + " }, populations.hare { size = 3, type = random }",
            bytes);
      }
    }
  }

  public static final class Scripts {
    private Scripts() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      read(
          bytes,
          text -> {
            Script.Execution execution =
                Script.read(
                        new Source("a.script", note -> {}),
                        text,
                        ParameterValues.NONE,
                        List.of(Variable.of("their_move", "cooperate", "defect")),
                        List.of("cooperate", "defect"))
                    .begin(0);
            for (int outcome = -1; outcome < 2; outcome++) {
              execution.observe(new int[] {outcome}, 1);
              execution.took(execution.probabilities()[0] > 0.5 ? 0 : 1);
            }
          });
    }
  }

  public static final class EdgeLists {
    private EdgeLists() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      load(
          "world { type = rules, file = a.world, agents = 30, network.file = input }, populations.a { size = 30, type = random }",
          bytes);
    }
  }

  public static final class DecPomdps {
    private DecPomdps() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      load(
          "world { type = model, file = input }, populations.a { size = 6, type = random }", bytes);
    }
  }

  public static final class Pomdps {
    private Pomdps() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      read(bytes, text -> ModelFiles.read("a.pomdp", text, note -> {}));
    }
  }

  public static final class Histories {
    private static final GenerativeModel MAZE = Examples.tMaze().withUnobserved("reward");

    private Histories() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      read(bytes, text -> HistoryFile.read("a.json", text, MAZE, 3, note -> {}));
    }
  }

  private static void load(String scenario, byte[] input) {
    Map<String, byte[]> files =
        Map.of(
            "input",
            input,
            "a.world",
            "number n\nn becomes sum(weight over neighbours)".getBytes(UTF_8));
    read(input, text -> Experiment.of(new Bundle("steps = 4, " + scenario, files), List.of()));
  }

  private static void read(byte[] bytes, Consumer<String> parser) {
    try {
      parser.accept(Text.decode(bytes));
    } catch (BadInputException expected) {
      // The one way in which a parser may fail.
    }
  }
}
