package umwelt.fitting;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import umwelt.fitting.data.DataReader;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.files.FitOverview;
import umwelt.fitting.summary.FitResults;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;
import umwelt.scenario.ScenarioSource;
import umwelt.simulation.Launch;
import umwelt.world.WorldKind;

/**
 * Fits a scenario's populations to recorded choices, from code. Each population is a candidate
 * model, and each drawn setting is free. It leaves the same folder as the command line, but for the
 * report, which {@code umwelt report} adds. Faults in the scenario or the data are thrown as {@link
 * BadInputException}.
 */
public final class Fitting {
  private static final FitListener SILENT = new FitListener() {};

  private final Launch launch;
  private @Nullable Path covariates;

  private Fitting(ScenarioSource source) {
    launch = new Launch(source.fitted());
  }

  /** From a scenario file. */
  public static Fitting load(Path scenario) {
    return new Fitting(ScenarioSource.of(scenario));
  }

  /** From a scenario's text. The files that it names are relative to the working folder. */
  public static Fitting parse(String scenario) {
    return new Fitting(ScenarioSource.of(scenario, Path.of("")));
  }

  /** As {@code --set KEY=VALUE}. */
  public Fitting set(String key, Object value) {
    launch.set(key, value);
    return this;
  }

  /** Adds a kind of world, without a {@link java.util.ServiceLoader} entry. */
  public Fitting world(WorldKind kind) {
    launch.add(kind);
    return this;
  }

  /** The default is one for each core. Results do not depend on it. */
  public Fitting threads(int count) {
    launch.threads(count, "a fit");
    return this;
  }

  /** As {@code --covariates}: a table with a row for each participant. */
  public Fitting covariates(Path table) {
    covariates = table;
    return this;
  }

  /** As {@code --resume}. */
  public Fitting resume() {
    launch.resume();
    return this;
  }

  /**
   * Fits every population to every participant in a file or a folder.
   *
   * @throws InterruptedIOException if this thread is interrupted; the fit can then be resumed
   */
  public FitResults fit(Path data, Path folder) throws IOException {
    Experiment given = launch.experiment(List.of());
    List<String> warnings = new ArrayList<>(given.notes());
    DataReader reader = new DataReader(given, warnings::add);
    Recordings recordings = reader.read(data, covariates);
    FitRun run =
        prepare(
            FitInputs.ofFit(given, launch::experiment, recordings, warnings, reader.summary()),
            folder);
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
    FitRun run = prepare(FitInputs.ofRecovery(launch::experiment, participants), folder);
    return await(run, run::recover);
  }

  private FitRun prepare(FitInputs inputs, Path folder) {
    return new FitRun(inputs, folder, launch.threads(), launch.resumes(), SILENT);
  }

  private static FitResults await(FitRun run, Callable<Optional<FitOverview>> work)
      throws IOException {
    return Launch.await(work, run::interrupt)
        .orElseThrow(
            () -> new InterruptedIOException("the fit was interrupted, and can be resumed"))
        .results();
  }
}
