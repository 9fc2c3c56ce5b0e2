package umwelt.telemetry;

import akka.Done;
import akka.japi.Pair;
import akka.stream.ActorAttributes;
import akka.stream.Attributes;
import akka.stream.Materializer;
import akka.stream.OverflowStrategy;
import akka.stream.javadsl.Keep;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import akka.stream.javadsl.SourceQueueWithComplete;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles;
import umwelt.results.rows.Batch;
import umwelt.results.rows.EpisodeRows;
import umwelt.results.rows.LifeSlice;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.Slice;
import umwelt.results.rows.SliceValues;
import umwelt.results.rows.StepRows;
import umwelt.results.statistics.LifeSlices;
import umwelt.results.statistics.SliceBytes;
import umwelt.results.statistics.WorldLog;

/**
 * The stream from batches to files. Slices are formatted in parallel, here or on other machines,
 * and written in order. An offer completes only when there is room, so a slow disk slows the run
 * and no row is dropped.
 */
public record Telemetry(SourceQueueWithComplete<Batch> queue, CompletionStage<Done> drained) {
  private static final String WRITER_DISPATCHER = "umwelt.writer-dispatcher";

  /**
   * Is told, on the writer's thread, as each batch's rows are about to be and have been written.
   */
  public interface Keeper {
    void before(Batch batch) throws IOException;

    /** Where agents come and go, it is told of each slice in between. */
    void during(LifeSlice slice);

    void after(Batch batch) throws IOException;
  }

  private record Formatted(
      Batch batch,
      boolean opens,
      boolean closes,
      SliceBytes bytes,
      byte[] steps,
      @Nullable LifeSlice lives) {}

  /** Formats one slice. */
  private interface Formatting {
    CompletionStage<Formatted> start();
  }

  /** What {@code elsewhere} does not format is formatted here. */
  public static Telemetry start(
      RunPlan plan,
      LogFiles logs,
      Keeper keeper,
      int slicesAtOnce,
      Function<SliceValues, CompletionStage<Optional<SliceBytes>>> elsewhere,
      Materializer materializer) {
    StepRows steps = new StepRows(plan);
    Executor threads = materializer.executionContext();
    Function<Slice, Formatting> ofFixed =
        slice ->
            () -> {
              SliceValues values = SliceValues.of(slice, plan);
              return elsewhere
                  .apply(values)
                  .thenApplyAsync(
                      bytes ->
                          new Formatted(
                              slice.batch(),
                              slice.opensBatch(),
                              slice.closesBatch(),
                              bytes.orElseGet(() -> SliceBytes.of(plan, values)),
                              steps.format(slice.batch().job(), slice.traces(plan)),
                              null),
                      threads);
            };
    Function<LifeSlice, Formatting> ofLiving =
        slice ->
            () ->
                CompletableFuture.supplyAsync(
                    () ->
                        new Formatted(
                            slice.batch(),
                            slice.opensBatch(),
                            slice.closesBatch(),
                            new SliceBytes(new EpisodeRows(plan).format(slice), slice.statistics()),
                            steps.format(slice.batch().job(), slice.traces()),
                            slice),
                    threads);
    Pair<SourceQueueWithComplete<Batch>, CompletionStage<Done>> ends =
        Source.<Batch>queue(8, OverflowStrategy.backpressure())
            // Unlike mapConcat, this cuts each slice only when there is room for it.
            .flatMapConcat(
                batch ->
                    plan.worldOf(batch.job()).living()
                        ? Source.fromIterator(() -> new LifeSlices(plan, batch))
                            .map(ofLiving::apply)
                        : Source.from(Slice.of(batch, plan.conditionOf(batch.job()).agents()))
                            .map(ofFixed::apply))
            // The stream's mailbox may hold a result long after it is written, so it gets a box to
            // empty.
            .mapAsync(
                slicesAtOnce, slice -> slice.start().thenApply(AtomicReference<Formatted>::new))
            .map(box -> Objects.requireNonNull(box.getAndSet(null)))
            .toMat(Sink.foreach(formatted -> write(plan, formatted, logs, keeper)), Keep.both())
            .withAttributes(
                ActorAttributes.dispatcher(WRITER_DISPATCHER).and(Attributes.name("telemetry")))
            .run(materializer);
    return new Telemetry(ends.first(), ends.second());
  }

  private static void write(RunPlan plan, Formatted formatted, LogFiles logs, Keeper keeper)
      throws IOException {
    Batch batch = formatted.batch;
    if (formatted.opens) {
      keeper.before(batch);
    }
    logs.out(Log.EPISODES).write(formatted.bytes.episodes());
    logs.out(Log.STEPS).write(formatted.steps);
    logs.out(Log.STATISTICS).write(formatted.bytes.statistics());
    if (formatted.lives != null) {
      WorldLog.append(plan, formatted.lives, logs.out(Log.WORLDS));
      keeper.during(formatted.lives);
    }
    if (formatted.closes) {
      WorldLog.append(batch.job(), batch.firstEpisode(), batch.worldRows(), logs.out(Log.WORLDS));
      WorldLog.appendLinks(batch, logs.out(Log.WORLDS));
      batch.sorted().close();
      logs.commit();
      keeper.after(batch);
    }
  }
}
