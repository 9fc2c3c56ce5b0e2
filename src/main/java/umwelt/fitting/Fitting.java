package umwelt.fitting;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import umwelt.fitting.data.DataReader;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.summary.FitResults;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;
import umwelt.world.WorldKind;

/**
 * Fits a scenario's populations to recorded choices, from code. Each population is a candidate
 * model, and each drawn setting is free. It leaves the same folder as the command line, but for the
 * report, which {@code umwelt report} adds. Faults in the scenario or the data are thrown as {@link
 * BadInputException}.
 */
public final class Fitting {
  private static final FitListener SILENT = new FitListener() {};

  private final BiFunction<List<String>, List<WorldKind>, Experiment> reader;
  private final List<String> overrides = new ArrayList<>();
  private final List<WorldKind> kinds = new ArrayList<>();
  private int threads = Runtime.getRuntime().availableProcessors();
  private boolean resume;

  private Fitting(BiFunction<List<String>, List<WorldKind>, Experiment> reader) {
    this.reader = reader;
  }

  /** From a scenario file. */
  public static Fitting load(Path scenario) {
    return new Fitting((overrides, kinds) -> Experiment.load(scenario, overrides, kinds));
  }

  /** From a scenario's text. The files that it names are relative to the working folder. */
  public static Fitting parse(String scenario) {
    return new Fitting(
        (overrides, kinds) -> Experiment.parse(scenario, Path.of(""), overrides, kinds));
  }

  /** As {@code --set KEY=VALUE}. */
  public Fitting set(String key, Object value) {
    overrides.add(key + "=" + value);
    return this;
  }

  /** Adds a kind of world, without a {@link java.util.ServiceLoader} entry. */
  public Fitting world(WorldKind kind) {
    kinds.add(kind);
    return this;
  }

  /** The default is one for each core. Results do not depend on it. */
  public Fitting threads(int count) {
    if (count < 1) {
      throw new BadInputException("a fit needs at least one thread");
    }
    threads = count;
    return this;
  }

  /** As {@code --resume}. */
  public Fitting resume() {
    resume = true;
    return this;
  }

  /**
   * Fits every population to every participant in a file or a folder.
   *
   * @throws InterruptedIOException if this thread is interrupted; the fit can then be resumed
   */
  public FitResults fit(Path data, Path folder) throws IOException {
    Experiment given = experiment(List.of());
    List<String> warnings = new ArrayList<>(given.notes());
    DataReader dataReader = new DataReader(given, warnings::add);
    Recordings recordings = dataReader.read(data);
    FitRun run =
        new FitRun(
            FitInputs.ofFit(given, this::experiment, recordings, warnings, dataReader.summary()),
            folder,
            threads,
            resume,
            SILENT);
    return await(run, () -> run.fit(recordings));
  }

  /**
   * Simulates agents from the priors, and fits every population to them.
   *
   * @param participants how many agents each population simulates
   * @throws InterruptedIOException if this thread is interrupted; the recovery can then be resumed
   */
  public FitResults recover(int participants, Path folder) throws IOException {
    if (participants < 1) {
      throw new BadInputException("a recovery needs at least one participant");
    }
    FitRun run =
        new FitRun(
            FitInputs.ofRecovery(this::experiment, participants), folder, threads, resume, SILENT);
    return await(run, run::recover);
  }

  private Experiment experiment(List<String> more) {
    return reader.apply(
        Stream.concat(overrides.stream(), more.stream()).toList(), List.copyOf(kinds));
  }

  /** The work has a thread of its own, since an interrupt would close the files under it. */
  private static FitResults await(FitRun run, Callable<Optional<FitResults>> work)
      throws IOException {
    FutureTask<Optional<FitResults>> task = new FutureTask<>(work);
    Thread worker = new Thread(task, "umwelt-fitting");
    worker.setDaemon(true);
    worker.start();
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return task.get()
              .orElseThrow(
                  () -> new InterruptedIOException("the fit was interrupted, and can be resumed"));
        } catch (InterruptedException stop) {
          interrupted = true;
          run.interrupt();
        }
      }
    } catch (ExecutionException wrapped) {
      if (wrapped.getCause() instanceof IOException fault) {
        throw fault;
      }
      throw wrapped.getCause() instanceof RuntimeException fault
          ? fault
          : new CompletionException(wrapped.getCause());
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
