package umwelt.cli;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import umwelt.cli.output.Terminal;
import umwelt.engine.failure.FailureText;
import umwelt.fitting.FitInputs;
import umwelt.formats.ModelFiles;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;
import umwelt.scenario.ScenarioSource;
import umwelt.world.WorldKind;
import umwelt.world.external.CommandWords;
import umwelt.world.external.ExternalKind;

/** The options of every command that reads a scenario. */
final class ScenarioOptions implements AutoCloseable {
  @Option(names = "--seed", paramLabel = "N", description = "The seed, in place of the scenario's.")
  @Nullable String seed;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Sets a key, and takes it out of the sweep. May be repeated.")
  List<String> overrides = new ArrayList<>();

  @Mixin External external = new External();

  boolean changesAnything() {
    return seed != null || !overrides.isEmpty();
  }

  /** With the seed among them. */
  List<String> overrides() {
    List<String> all = new ArrayList<>(overrides);
    if (seed != null) {
      all.add("seed=" + seed);
    }
    return all;
  }

  Experiment load(Path file, Terminal terminal) {
    return loader(ScenarioSource.of(file), terminal).load(List.of());
  }

  /** Reads a scenario as often as needed, with one external process, and gives each note once. */
  FitInputs.ScenarioLoader loader(ScenarioSource source, Terminal terminal) {
    List<WorldKind> kinds = external.kinds(terminal);
    boolean[] told = {false};
    return more -> {
      Experiment experiment =
          source.read(Stream.concat(overrides().stream(), more.stream()).toList(), kinds);
      if (!told[0]) {
        told[0] = true;
        external.warnIfIdle(terminal);
        experiment.notes().forEach(terminal::note);
      }
      return experiment;
    };
  }

  @Override
  public void close() {
    external.close();
  }

  /** The only way to name the process behind {@code world.type = external}. */
  static final class External implements AutoCloseable {
    private static final double USUAL_TIMEOUT = 60;

    @Option(
        names = "--world-command",
        paramLabel = "COMMAND",
        description = "Serves an external world. Split at spaces outside quotes; no shell is used.")
    @Nullable String command;

    @Option(
        names = "--world-timeout",
        paramLabel = "S",
        description = "The longest wait for an answer from that command. Default: 60.")
    double timeout = USUAL_TIMEOUT;

    private @Nullable ExternalKind kind;
    private Consumer<String> warnings = warning -> {};

    List<WorldKind> kinds(Terminal terminal) {
      if (!(timeout > 0 && timeout <= 1e9)) {
        throw new BadInputException("--world-timeout must be above 0 and at most 1e9 seconds");
      }
      if (command == null) {
        return List.of();
      }
      warnings = terminal::note;
      kind =
          new ExternalKind(
              CommandWords.split(command),
              Duration.ofNanos((long) (timeout * 1e9)),
              text -> ModelFiles.read("model.json", text, terminal::note));
      return List.of(kind);
    }

    void warnIfIdle(Terminal terminal) {
      if (kind != null && !kind.wasUsed()) {
        terminal.note(
            "--world-command has no effect, because the world is not external. Set world.type = external");
      } else if (kind == null && timeout != USUAL_TIMEOUT) {
        terminal.note("--world-timeout has no effect without --world-command. Leave it out");
      }
    }

    /** The results are complete by now, so a process that fails to close costs only a warning. */
    @Override
    public void close() {
      try {
        (kind == null ? List.<String>of() : kind.finish()).forEach(warnings);
      } catch (UncheckedIOException | BadInputException fault) {
        warnings.accept("while closing, " + FailureText.describe(fault));
      }
    }
  }
}
