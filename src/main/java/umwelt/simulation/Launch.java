package umwelt.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;
import umwelt.scenario.ScenarioSource;
import umwelt.world.WorldKind;

/** What {@code Simulation} and {@code Fitting} have in common: their options, and their waiting. */
public final class Launch {
  private final ScenarioSource source;
  private final List<String> overrides = new ArrayList<>();
  private final List<WorldKind> kinds = new ArrayList<>();
  private int threads = Runtime.getRuntime().availableProcessors();
  private boolean resume;

  public Launch(ScenarioSource source) {
    this.source = source;
  }

  public void set(String key, Object value) {
    overrides.add(key + "=" + value);
  }

  public void add(WorldKind kind) {
    kinds.add(kind);
  }

  /** {@code what} is to be done on them, such as "a fit". */
  public void threads(int count, String what) {
    if (count < 1) {
      throw new BadInputException(what + " needs at least one thread");
    }
    threads = count;
  }

  public int threads() {
    return threads;
  }

  public void resume() {
    resume = true;
  }

  public boolean resumes() {
    return resume;
  }

  /** Reads the scenario, with these overrides after the user's own. */
  public Experiment experiment(List<String> more) {
    return source.read(
        Stream.concat(overrides.stream(), more.stream()).toList(), List.copyOf(kinds));
  }

  /** Work has a thread of its own, since an interrupt would close the files under it. */
  static <T> CompletableFuture<T> start(Callable<T> work) {
    CompletableFuture<T> ending = new CompletableFuture<>();
    Thread thread =
        new Thread(
            () -> {
              try {
                ending.complete(work.call());
              } catch (IOException fault) {
                ending.completeExceptionally(new UncheckedIOException(fault));
              } catch (Exception | Error fault) {
                ending.completeExceptionally(fault);
              }
            },
            "umwelt-run");
    thread.setDaemon(true);
    thread.start();
    return ending;
  }

  /** Does the work. If this thread is interrupted, it calls {@code stop} and waits for the end. */
  public static <T> T await(Callable<T> work, Runnable stop) throws IOException {
    CompletableFuture<T> ending = start(work);
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return ending.get();
        } catch (InterruptedException asked) {
          interrupted = true;
          stop.run();
        }
      }
    } catch (ExecutionException wrapped) {
      if (wrapped.getCause() instanceof UncheckedIOException fault) {
        throw fault.getCause();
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
