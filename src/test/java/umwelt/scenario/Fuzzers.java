package umwelt.scenario;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import umwelt.formats.ModelFiles;
import umwelt.formats.json.HistoryFile;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.scenario.files.Bundle;
import umwelt.scenario.files.InputFiles;
import umwelt.testing.Examples;

/**
 * Jazzer's targets, one for each parser. Any exception but a refusal is a finding. The command is
 * in docs/scenarios.md.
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

  private static void read(byte[] bytes, Consumer<String> parser) {
    try {
      parser.accept(Text.decode(bytes));
    } catch (BadInputException expected) {
      // The one way in which a parser may fail.
    }
  }
}
