package umwelt.simulation;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import umwelt.engine.failure.RunEnd;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;
import umwelt.world.WorldKind;

/**
 * Runs a scenario from code. It leaves the same run folder as the command line, but for the report,
 * which {@code umwelt report} adds. Faults in the scenario are thrown as {@link BadInputException}.
 */
public final class Simulation {
  private final BiFunction<List<String>, List<WorldKind>, Experiment> reader;
  private final List<String> overrides = new ArrayList<>();
  private final List<WorldKind> kinds = new ArrayList<>();
  private int threads = Runtime.getRuntime().availableProcessors();
  private boolean resume;

  private Simulation(BiFunction<List<String>, List<WorldKind>, Experiment> reader) {
    this.reader = reader;
  }

  /** From a scenario file. */
  public static Simulation load(Path scenario) {
    return new Simulation((overrides, kinds) -> Experiment.load(scenario, overrides, kinds));
  }

  /** From a scenario's text. The files that it names are relative to the working folder. */
  public static Simulation parse(String scenario) {
    return new Simulation(
        (overrides, kinds) -> Experiment.parse(scenario, Path.of(""), overrides, kinds));
  }

  /** As {@code --set KEY=VALUE}. */
  public Simulation set(String key, Object value) {
    overrides.add(key + "=" + value);
    return this;
  }

  /** Adds a kind of world, without a {@link java.util.ServiceLoader} entry. */
  public Simulation world(WorldKind kind) {
    kinds.add(kind);
    return this;
  }

  /** The default is one for each core. Results do not depend on it. */
  public Simulation threads(int count) {
    if (count < 1) {
      throw new BadInputException("a simulation needs at least one thread");
    }
    threads = count;
    return this;
  }

  /** As {@code --resume}. Only the rows after the checkpoint are then streamed. */
  public Simulation resume() {
    resume = true;
    return this;
  }

  /**
   * Runs to the end.
   *
   * @throws IOException if the run fails; it can then be resumed. If this thread is interrupted,
   *     the run stops in the same way, with an {@link InterruptedIOException}
   */
  public void run(Path folder) throws IOException {
    Run run = prepare(folder);
    CompletableFuture<RunEnd> ending = run.start();
    try {
      if (ending.get() instanceof RunEnd.Failed failed) {
        throw new IOException(failed.cause());
      }
    } catch (InterruptedException interrupted) {
      run.interrupt();
      ending.handle((result, failure) -> result).join();
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the run was interrupted, and can be resumed");
    } catch (ExecutionException wrapped) {
      if (wrapped.getCause() instanceof UncheckedIOException fault) {
        throw fault.getCause();
      }
      throw wrapped.getCause() instanceof RuntimeException fault
          ? fault
          : new CompletionException(wrapped.getCause());
    }
  }

  /**
   * Starts the run, and gives its rows in the order of episodes.csv. The run waits for a slow
   * reader. Close the stream: if that is early, or the reader is interrupted, the run stops and can
   * be resumed. A failure of the run is thrown from the stream as an {@link
   * java.io.UncheckedIOException}.
   */
  public Stream<Result> stream(Path folder) {
    return ResultFeed.of(prepare(folder));
  }

  private Run prepare(Path folder) {
    return new Run(reader.apply(List.copyOf(overrides), List.copyOf(kinds)), folder, threads)
        .resume(resume);
  }
}
