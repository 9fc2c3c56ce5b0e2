package umwelt.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.engine.failure.RunEnd;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.results.rows.RunPlan;
import umwelt.store.files.RunListener;

/** Hands a run's rows to another thread as they are written, and holds the run back for it. */
final class ResultFeed implements RunListener {
  private final Run run;
  private final BlockingQueue<Optional<Batch>> batches = new LinkedBlockingQueue<>();
  private final Semaphore room = new Semaphore(2);
  private final CompletableFuture<RunEnd> ending = new CompletableFuture<>();
  private volatile @Nullable RunPlan plan;
  private volatile boolean closed;

  private ResultFeed(Run run) {
    this.run = run;
  }

  static Stream<Result> of(Run run) {
    ResultFeed feed = new ResultFeed(run);
    CompletableFuture<RunEnd> unused = run.listen(feed).start().whenComplete(feed::end);
    return Stream.generate(feed::next)
        .takeWhile(Optional::isPresent)
        .flatMap(batch -> feed.rows(batch.orElseThrow()))
        .onClose(feed::close);
  }

  @Override
  public void started(RunFolder folder, RunPlan begun, long rows, long statistics) {
    plan = begun;
  }

  @Override
  public void written(Batch batch, long rows, long statistics) {
    if (!closed) {
      room.acquireUninterruptibly();
      batches.add(Optional.of(batch));
    }
  }

  private void end(@Nullable RunEnd result, @Nullable Throwable failure) {
    if (failure == null) {
      ending.complete(result);
    } else {
      ending.completeExceptionally(failure);
    }
    batches.add(Optional.empty());
  }

  private synchronized Optional<Batch> next() {
    try {
      Optional<Batch> batch = batches.take();
      room.release();
      if (batch.isEmpty()) {
        batches.add(batch);
        if (ending.join() instanceof RunEnd.Failed failed) {
          throw new UncheckedIOException(new IOException(failed.cause()));
        }
      }
      return batch;
    } catch (CompletionException wrapped) {
      throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
    } catch (InterruptedException interrupted) {
      close();
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while waiting for results", interrupted);
    }
  }

  private Stream<Result> rows(Batch batch) {
    RunPlan known = Objects.requireNonNull(plan);
    int agents = known.conditionOf(batch.job()).agents();
    return IntStream.range(0, batch.episodes() * agents)
        .mapToObj(row -> new Result(known, batch, row / agents, row % agents));
  }

  private void close() {
    closed = true;
    room.release();
    run.interrupt();
    ending.handle((result, failure) -> result).join();
  }
}
