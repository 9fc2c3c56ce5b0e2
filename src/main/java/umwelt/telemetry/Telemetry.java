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
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles;
import umwelt.results.rows.Batch;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.Slice;
import umwelt.results.rows.SliceValues;
import umwelt.results.rows.StepRows;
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

    void after(Batch batch) throws IOException;
  }

  private record Formatted(Slice slice, SliceBytes bytes, byte[] steps) {}

  /** What {@code elsewhere} does not format is formatted here. */
  public static Telemetry start(
      RunPlan plan,
      LogFiles logs,
      Keeper keeper,
      int slicesAtOnce,
      Function<SliceValues, CompletionStage<Optional<SliceBytes>>> elsewhere,
      Materializer materializer) {
    StepRows steps = new StepRows(plan);
    Pair<SourceQueueWithComplete<Batch>, CompletionStage<Done>> ends =
        Source.<Batch>queue(8, OverflowStrategy.backpressure())
            .mapConcat(batch -> Slice.of(batch, plan.conditionOf(batch.job()).agents()))
            .mapAsync(
                slicesAtOnce,
                slice -> {
                  SliceValues values = SliceValues.of(slice, plan);
                  return elsewhere
                      .apply(values)
                      .thenApplyAsync(
                          bytes ->
                              new Formatted(
                                  slice,
                                  bytes.orElseGet(() -> SliceBytes.of(plan, values)),
                                  steps.format(slice)),
                          materializer.executionContext());
                })
            .toMat(Sink.foreach(formatted -> write(formatted, logs, keeper)), Keep.both())
            .withAttributes(
                ActorAttributes.dispatcher(WRITER_DISPATCHER).and(Attributes.name("telemetry")))
            .run(materializer);
    return new Telemetry(ends.first(), ends.second());
  }

  private static void write(Formatted formatted, LogFiles logs, Keeper keeper) throws IOException {
    if (formatted.slice.opensBatch()) {
      keeper.before(formatted.slice.batch());
    }
    logs.out(Log.EPISODES).write(formatted.bytes.episodes());
    logs.out(Log.STEPS).write(formatted.steps);
    logs.out(Log.STATISTICS).write(formatted.bytes.statistics());
    if (formatted.slice.closesBatch()) {
      Batch batch = formatted.slice.batch();
      WorldLog.append(batch.job(), batch.firstEpisode(), batch.worldRows(), logs.out(Log.WORLDS));
      logs.commit();
      keeper.after(batch);
    }
  }
}
