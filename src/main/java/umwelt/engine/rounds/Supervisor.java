package umwelt.engine.rounds;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.ReceiveBuilder;
import akka.stream.Materializer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import umwelt.engine.actors.Host;
import umwelt.engine.actors.Probes;
import umwelt.engine.actors.ReportingActor;
import umwelt.engine.failure.FailureText;
import umwelt.engine.failure.RunEnd;
import umwelt.results.rows.Batch;
import umwelt.results.rows.RunPlan;
import umwelt.scenario.Experiment;
import umwelt.store.ResumePoint;
import umwelt.store.files.RunListener;
import umwelt.telemetry.Telemetry;

/**
 * Runs the episodes on its hosts, and feeds their rows to the telemetry stream. It is first {@link
 * #running}, then {@link #stopping} if it is interrupted, and at last {@link #draining}. A block
 * that fails is started again from its last saved state. If it fails again, the run ends.
 */
public final class Supervisor {
  /** How long an interrupted run waits for the episodes under way. */
  private static final Duration PATIENCE = Duration.ofMillis(2500);

  /** So many slices of rows may be on their way to a worker and back. */
  private static final int SLICES_ON_WORKERS = 64;

  /** What the supervisor is told. */
  public sealed interface Command {}

  /** A host and its threads. */
  public record Offer(ActorRef<Host.Command> host, int threads) {}

  /** These hosts are ready for work. */
  public record Joined(List<Offer> offers) implements Command {}

  /** This host is gone, with all that it held. */
  public record Lost(ActorRef<Host.Command> host) implements Command {}

  /** The run cannot go on. */
  public record Abort(String cause) implements Command {}

  private record Written(Recorder.Receipt receipt) implements Command {}

  private record Reported(Host.Answer report) implements Command {}

  private record Drained(@Nullable Throwable failure) implements Command {}

  /** Stops the run at the end of an episode, with a checkpoint. */
  public enum Interrupt implements Command {
    NOW
  }

  private enum Event implements Command {
    BATCH_QUEUED,
    PATIENCE_OVER
  }

  /** What a supervisor works with. */
  public record Setup(
      Experiment experiment,
      RunPlan plan,
      ResumePoint resumePoint,
      Recorder recorder,
      Placement placement,
      CheckpointTimer checkpointTimer,
      RunListener listener,
      int threads) {}

  /** What a state does next, after any message that did not end the run. */
  private interface NextStep {
    Behavior<Command> take() throws IOException;
  }

  private final ActorContext<Command> context;
  private final Setup setup;
  private final CompletableFuture<RunEnd> result;
  private final Spreading spreading;
  private final HostRegistry hosts;
  private final RoundScheduler scheduler;
  private final Telemetry telemetry;

  /** The stream takes one offer at a time, which is how it holds the run back. */
  private boolean offerPending;

  private boolean toldOfRetry;

  private Supervisor(ActorContext<Command> context, Setup setup, CompletableFuture<RunEnd> result) {
    this.context = context;
    this.setup = setup;
    this.result = result;
    ActorRef<Host.Answer> reports = context.messageAdapter(Host.Answer.class, Reported::new);
    spreading = new Spreading(setup.plan, setup.listener);
    hosts =
        new HostRegistry(
            spreading,
            () ->
                LocalPlacement.spawnHost(
                    context, setup.experiment, setup.threads, Probes.NONE, reports));
    scheduler =
        new RoundScheduler(
            setup.experiment, setup.plan, setup.resumePoint, hosts, setup.recorder.directory());
    ActorRef<Command> self = context.getSelf();
    Recorder recorder = setup.recorder;
    Materializer materializer = Materializer.matFromSystem(context.getSystem());
    telemetry =
        Telemetry.start(
            setup.plan,
            recorder.logs(),
            recorder.keeper(receipt -> self.tell(new Written(receipt))),
            setup.placement.isLocal() ? 4 * setup.threads + 8 : SLICES_ON_WORKERS,
            setup.placement::formatElsewhere,
            materializer);
    context.pipeToSelf(telemetry.drained(), (done, failure) -> new Drained(failure));
    setup.placement.start(context, setup.experiment, reports, setup.listener);
  }

  public static Behavior<Command> create(Setup setup, CompletableFuture<RunEnd> result) {
    return Behaviors.setup(
        context -> {
          try {
            return new Supervisor(context, setup, result).running();
          } catch (RuntimeException | Error cause) {
            result.complete(new RunEnd.Failed(FailureText.describe(cause)));
            return Behaviors.ignore();
          }
        });
  }

  private Behavior<Command> running() {
    return guarded(
        whileWorking(this::startRounds).onMessageEquals(Interrupt.NOW, this::onInterrupt));
  }

  /** Waits for the rounds under way, and starts none but one that saves the agents. */
  private Behavior<Command> stopping() {
    return guarded(
        whileWorking(this::windDown)
            .onMessageEquals(Event.PATIENCE_OVER, () -> draining(new RunEnd.Interrupted())));
  }

  /** Holds the result back until the stream has written what it was given. */
  private Behavior<Command> draining(RunEnd ending) {
    telemetry.queue().complete();
    return guarded(
        ReceiveBuilder.<Command>create()
            .onMessage(Drained.class, drained -> onDrained(drained, ending)));
  }

  /** The handlers that running and stopping share. */
  private ReceiveBuilder<Command> whileWorking(NextStep next) {
    return ReceiveBuilder.<Command>create()
        .onMessage(Reported.class, reported -> onReport(reported.report, next))
        .onMessage(Written.class, written -> onWritten(written.receipt, next))
        .onMessageEquals(Event.BATCH_QUEUED, () -> onBatchQueued(next))
        .onMessage(Joined.class, joined -> onJoined(joined, next))
        .onMessage(Lost.class, lost -> onLost(lost, next))
        .onMessage(Abort.class, abort -> draining(new RunEnd.Failed(abort.cause)))
        .onMessage(
            Drained.class,
            drained -> onDrained(drained, RunEnd.Failed.whileWriting("the stream ended early")));
  }

  private Behavior<Command> guarded(ReceiveBuilder<Command> handlers) {
    return ReportingActor.of(
        handlers.onAnyMessage(late -> Behaviors.same()).build(), this::onFailure);
  }

  private Behavior<Command> startRounds() throws IOException {
    offerNextBatch(false);
    if (!offerPending && scheduler.isDone()) {
      return draining(new RunEnd.Finished());
    }
    scheduler.advance(setup.checkpointTimer.isDue());
    return Behaviors.same();
  }

  private Behavior<Command> windDown() {
    offerNextBatch(true);
    if (!offerPending && scheduler.isDone()) {
      return draining(new RunEnd.Finished());
    }
    return scheduler.windDown() && !offerPending
        ? draining(new RunEnd.Interrupted())
        : Behaviors.same();
  }

  private void offerNextBatch(boolean checkpointWanted) {
    Optional<Batch> next = offerPending ? Optional.empty() : scheduler.take();
    if (next.isPresent()) {
      Batch batch = next.get();
      boolean saved = batch.snapshot() != null;
      if (saved && (checkpointWanted || scheduler.isDone() || setup.checkpointTimer.isDue())) {
        batch = batch.withCheckpoint();
        setup.checkpointTimer.taken();
      }
      offerPending = true;
      context.pipeToSelf(telemetry.queue().offer(batch), (accepted, failure) -> Event.BATCH_QUEUED);
    }
  }

  private Behavior<Command> onInterrupt() {
    context.scheduleOnce(PATIENCE, context.getSelf(), Event.PATIENCE_OVER);
    Behavior<Command> next = windDown();
    return next.equals(Behaviors.<Command>same()) ? stopping() : next;
  }

  private Behavior<Command> onReport(Host.Answer report, NextStep next) throws IOException {
    Replicate.Part part =
        report instanceof Host.SentAhead
            ? hosts.working(report.ticket())
            : hosts.answered(report.ticket());
    if (part != null && report instanceof Host.SentAhead ahead) {
      part.take(ahead.runs());
    } else if (part != null && report instanceof Host.Advanced advanced) {
      spreading.measured(part, advanced.nanosGained());
      scheduler.accept(part, advanced.rows());
    } else if (part != null && report instanceof Host.OrderFailed failed) {
      String cause = where(part) + failed.cause();
      if (!part.failedOnce() || !setup.experiment.isReplayable()) {
        return draining(new RunEnd.Failed(cause));
      }
      retry(part, cause);
    }
    return next.take();
  }

  private Behavior<Command> onWritten(Recorder.Receipt receipt, NextStep next) throws IOException {
    scheduler.written(receipt.bytes());
    setup.checkpointTimer.paid(receipt.checkpointNanos());
    return next.take();
  }

  private Behavior<Command> onBatchQueued(NextStep next) throws IOException {
    offerPending = false;
    return next.take();
  }

  private Behavior<Command> onJoined(Joined joined, NextStep next) throws IOException {
    setup.checkpointTimer.begin();
    joined.offers.forEach(offer -> hosts.add(offer.host, offer.threads));
    dispatchAll();
    return next.take();
  }

  private Behavior<Command> onLost(Lost lost, NextStep next) throws IOException {
    hosts.remove(lost.host);
    dispatchAll();
    return next.take();
  }

  private Behavior<Command> onDrained(Drained drained, RunEnd otherwise) {
    result.complete(
        drained.failure == null
            ? otherwise
            : RunEnd.Failed.whileWriting(FailureText.describe(drained.failure)));
    return Behaviors.ignore();
  }

  private void onFailure(Throwable cause) {
    RunEnd failed = new RunEnd.Failed(FailureText.describe(cause));
    telemetry.queue().complete();
    telemetry.drained().whenComplete((done, failure) -> result.complete(failed));
  }

  private void retry(Replicate.Part part, String cause) {
    if (!toldOfRetry) {
      toldOfRetry = true;
      setup.listener.note(cause + ". Restoring and replaying it");
    }
    hosts.release(part);
    hosts.dispatch(part);
  }

  private String where(Replicate.Part part) {
    int condition = part.block.job().condition();
    boolean several =
        setup.plan.conditions().size() > 1 || setup.plan.conditions().get(0).replicates() > 1;
    return several
        ? "condition " + condition + ", replicate " + part.block.job().replicate() + ": "
        : "";
  }

  private void dispatchAll() {
    scheduler.running().forEach(replicate -> replicate.parts.forEach(hosts::dispatch));
  }
}
