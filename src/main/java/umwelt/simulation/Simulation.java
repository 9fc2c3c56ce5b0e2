package umwelt.simulation;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import umwelt.engine.failure.RunEnd;
import umwelt.model.BadInputException;
import umwelt.scenario.ScenarioSource;
import umwelt.world.WorldKind;

/**
 * Runs a scenario from code. It leaves the same run folder as the command line, but for the report,
 * which {@code umwelt report} adds. Faults in the scenario are thrown as {@link BadInputException}.
 */
public final class Simulation {
  private final Launch launch;

  private Simulation(ScenarioSource source) {
    launch = new Launch(source);
  }

  /** From a scenario file. */
  public static Simulation load(Path scenario) {
    return new Simulation(ScenarioSource.of(scenario));
  }

  /** From a scenario's text. The files that it names are relative to the working folder. */
  public static Simulation parse(String scenario) {
    return new Simulation(ScenarioSource.of(scenario, Path.of("")));
  }

  /** As {@code --set KEY=VALUE}. */
  public Simulation set(String key, Object value) {
    launch.set(key, value);
    return this;
  }

  /** Adds a kind of world, without a {@link java.util.ServiceLoader} entry. */
  public Simulation world(WorldKind kind) {
    launch.add(kind);
    return this;
  }

  /** The default is one for each core. Results do not depend on it. */
  public Simulation threads(int count) {
    launch.threads(count, "a simulation");
    return this;
  }

  /** As {@code --resume}. Only the rows after the checkpoint are then streamed. */
  public Simulation resume() {
    launch.resume();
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
    RunEnd ending = Launch.await(run::execute, run::interrupt);
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("the run was interrupted, and can be resumed");
    } else if (ending instanceof RunEnd.Failed failed) {
      throw new IOException(failed.cause());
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
    return new Run(launch.experiment(List.of()), folder, launch.threads()).resume(launch.resumes());
  }
}
