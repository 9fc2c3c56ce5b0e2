package umwelt.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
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
import umwelt.results.rows.LifeRow;
import umwelt.results.rows.LifeSlice;
import umwelt.results.rows.RunPlan;
import umwelt.store.files.RunListener;

/** Hands a run's rows to another thread as they are written, and holds the run back for it. */
final class ResultFeed implements RunListener {
  private final Run run;
  private final BlockingQueue<Optional<Stream<Result>>> batches = new LinkedBlockingQueue<>();
  private final Semaphore room = new Semaphore(2);
  private final CompletableFuture<RunEnd> ending = new CompletableFuture<>();
  private volatile @Nullable RunPlan plan;
  private volatile boolean closed;

  private ResultFeed(Run run) {
    this.run = run;
  }

  static Stream<Result> of(Run run) {
    ResultFeed feed = new ResultFeed(run);
    CompletableFuture<RunEnd> unused =
        Launch.start(run.listen(feed)::execute).whenComplete(feed::end);
    return Stream.generate(feed::next)
        .takeWhile(Optional::isPresent)
        .flatMap(Optional::orElseThrow)
        .onClose(feed::close);
  }

  @Override
  public void started(RunFolder folder, RunPlan begun, long rows, long statistics) {
    plan = begun;
  }

  @Override
  public void written(Batch batch, long rows, long statistics) {
    RunPlan known = Objects.requireNonNull(plan);
    int agents = known.worldOf(batch.job()).living() ? 0 : known.conditionOf(batch.job()).agents();
    offer(
        IntStream.range(0, batch.episodes() * agents)
            .mapToObj(row -> new Result(known, batch, row / agents, row % agents)));
  }

  @Override
  public void written(LifeSlice slice) {
    RunPlan known = Objects.requireNonNull(plan);
    int width = LifeRow.width(known, slice.batch().job());
    offer(
        IntStream.range(0, slice.rows().length / width)
            .mapToObj(
                row ->
                    new Result(
                        known,
                        slice.batch().job(),
                        Arrays.copyOfRange(slice.rows(), row * width, (row + 1) * width))));
  }

  private void offer(Stream<Result> rows) {
    if (!closed) {
      room.acquireUninterruptibly();
      batches.add(Optional.of(rows));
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

  private synchronized Optional<Stream<Result>> next() {
    try {
      Optional<Stream<Result>> batch = batches.take();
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

  private void close() {
    closed = true;
    room.release();
    run.interrupt();
    ending.handle((result, failure) -> result).join();
  }
}
