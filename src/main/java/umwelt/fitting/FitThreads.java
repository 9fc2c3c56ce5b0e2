package umwelt.fitting;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import umwelt.engine.failure.FailureText;

/** The threads of a fit. No piece of work depends on another, so their order cannot matter. */
final class FitThreads implements AutoCloseable {
  /** One piece, which stops soon once it is cancelled. */
  @FunctionalInterface
  interface Piece<T> {
    T of(BooleanSupplier cancelled) throws IOException;
  }

  /** Takes each result as it comes, on the thread that waits. */
  @FunctionalInterface
  interface WhenDone<T> {
    void take(T result) throws IOException;
  }

  private final ExecutorService pool;
  private final BooleanSupplier cancelled;

  FitThreads(int threads, BooleanSupplier interrupted) {
    pool =
        Executors.newFixedThreadPool(
            threads,
            task -> {
              Thread thread = new Thread(task, "umwelt-fit");
              thread.setDaemon(true);
              return thread;
            });
    cancelled = () -> interrupted.getAsBoolean() || pool.isShutdown();
  }

  /** The results, in the order of the pieces. */
  <T> List<T> all(List<? extends Piece<T>> pieces, WhenDone<T> arrival) throws IOException {
    CompletionService<T> done = new ExecutorCompletionService<>(pool);
    List<Future<T>> results =
        pieces.stream().map(piece -> done.submit(() -> piece.of(cancelled))).toList();
    try {
      for (int left = pieces.size(); left > 0; left--) {
        arrival.take(done.take().get());
      }
      List<T> ordered = new ArrayList<>();
      for (Future<T> result : results) {
        ordered.add(result.get());
      }
      return ordered;
    } catch (InterruptedException stop) {
      throw new CancellationException();
    } catch (ExecutionException wrapped) {
      if (wrapped.getCause() instanceof CancellationException stop) {
        throw stop;
      }
      throw new IOException(
          FailureText.describe(Objects.requireNonNull(wrapped.getCause())), wrapped);
    }
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
