package umwelt.simulation;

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
import umwelt.scenario.Experiment;
import umwelt.telemetry.Batch;
import umwelt.telemetry.RunPlan;
import umwelt.telemetry.Telemetry;

/**
 * Runs the episodes on its hosts, and feeds their rows to the telemetry stream. It is first {@link
 * #running}, then {@link #stopping} if it is interrupted, and at last {@link #draining}. A block
 * that fails is started again from its last saved state. If it fails again, the run ends.
 */
public final class Supervisor {
  /** How long an interrupted run waits for the episodes under way. */
  private static final Duration PATIENCE = Duration.ofMillis(2500);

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

  private record Reported(Host.Report report) implements Command {}

  private record Drained(@Nullable Throwable failure) implements Command {}

  /** Stops the run at the end of an episode, with a checkpoint. */
  enum Interrupt implements Command {
    NOW
  }

  private enum Event implements Command {
    BATCH_QUEUED,
    PATIENCE_OVER
  }

  /** What a supervisor works with. */
  record Setup(
      Experiment experiment,
      RunPlan plan,
      Origin origin,
      Recorder recorder,
      Placement placement,
      Cadence cadence,
      Listener listener,
      int threads) {}

  /** What a state does next, after any message that did not end the run. */
  private interface NextStep {
    Behavior<Command> take() throws IOException;
  }

  private final ActorContext<Command> context;
  private final Setup setup;
  private final CompletableFuture<Ending> result;
  private final Hosts hosts = new Hosts();
  private final Agenda agenda;
  private final Telemetry telemetry;

  /** The stream takes one offer at a time, which is how it holds the run back. */
  private boolean offerPending;

  private boolean toldOfRetry;

  private Supervisor(ActorContext<Command> context, Setup setup, CompletableFuture<Ending> result) {
    this.context = context;
    this.setup = setup;
    this.result = result;
    agenda = new Agenda(setup.experiment, setup.plan, setup.origin, hosts);
    ActorRef<Command> self = context.getSelf();
    Recorder recorder = setup.recorder;
    Materializer materializer = Materializer.matFromSystem(context.getSystem());
    telemetry =
        Telemetry.start(
            setup.plan,
            recorder.logs(),
            recorder.keeper(receipt -> self.tell(new Written(receipt))),
            setup.threads,
            materializer);
    context.pipeToSelf(telemetry.drained(), (done, failure) -> new Drained(failure));
    ActorRef<Host.Report> reports = context.messageAdapter(Host.Report.class, Reported::new);
    setup.placement.start(context, setup.experiment, reports, setup.listener);
  }

  static Behavior<Command> create(Setup setup, CompletableFuture<Ending> result) {
    return Behaviors.setup(
        context -> {
          try {
            return new Supervisor(context, setup, result).running();
          } catch (RuntimeException | Error cause) {
            result.complete(new Ending.Failed(Causes.describe(cause)));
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
            .onMessageEquals(Event.PATIENCE_OVER, () -> draining(new Ending.Interrupted())));
  }

  /** Holds the result back until the stream has written what it was given. */
  private Behavior<Command> draining(Ending ending) {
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
        .onMessage(Abort.class, abort -> draining(new Ending.Failed(abort.cause)))
        .onMessage(
            Drained.class,
            drained -> onDrained(drained, Ending.Failed.whileWriting("the stream ended early")));
  }

  private Behavior<Command> guarded(ReceiveBuilder<Command> handlers) {
    return Guarded.of(handlers.onAnyMessage(late -> Behaviors.same()).build(), this::onFailure);
  }

  private Behavior<Command> startRounds() throws IOException {
    offerNextBatch(false);
    if (!offerPending && agenda.isDone()) {
      return draining(new Ending.Finished());
    }
    agenda.advance(setup.cadence.isDue());
    return Behaviors.same();
  }

  private Behavior<Command> windDown() {
    offerNextBatch(true);
    if (!offerPending && agenda.isDone()) {
      return draining(new Ending.Finished());
    }
    return agenda.windDown() && !offerPending
        ? draining(new Ending.Interrupted())
        : Behaviors.same();
  }

  private void offerNextBatch(boolean checkpointWanted) {
    Optional<Batch> next = offerPending ? Optional.empty() : agenda.take();
    if (next.isPresent()) {
      Batch batch = next.get();
      boolean saved = batch.states().length > 0;
      if (saved && (checkpointWanted || agenda.isDone() || setup.cadence.isDue())) {
        batch = batch.withCheckpoint();
        setup.cadence.taken();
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

  private Behavior<Command> onReport(Host.Report report, NextStep next) throws IOException {
    Replicate.Part part = hosts.answered(report.ticket());
    if (part != null && report instanceof Host.Advanced advanced) {
      agenda.accept(part, advanced.rows());
    } else if (part != null && report instanceof Host.Failed failed) {
      String cause = where(part) + failed.cause();
      if (!part.failedOnce() || !setup.experiment.isReplayable()) {
        return draining(new Ending.Failed(cause));
      }
      retry(part, cause);
    }
    return next.take();
  }

  private Behavior<Command> onWritten(Recorder.Receipt receipt, NextStep next) throws IOException {
    agenda.written(receipt.bytes());
    setup.cadence.paid(receipt.checkpointNanos());
    return next.take();
  }

  private Behavior<Command> onBatchQueued(NextStep next) throws IOException {
    offerPending = false;
    return next.take();
  }

  private Behavior<Command> onJoined(Joined joined, NextStep next) throws IOException {
    setup.cadence.begin();
    joined.offers.forEach(offer -> hosts.add(offer.host, offer.threads));
    dispatchAll();
    return next.take();
  }

  private Behavior<Command> onLost(Lost lost, NextStep next) throws IOException {
    hosts.remove(lost.host);
    dispatchAll();
    return next.take();
  }

  private Behavior<Command> onDrained(Drained drained, Ending otherwise) {
    result.complete(
        drained.failure == null
            ? otherwise
            : Ending.Failed.whileWriting(Causes.describe(drained.failure)));
    return Behaviors.ignore();
  }

  private void onFailure(Throwable cause) {
    Ending failed = new Ending.Failed(Causes.describe(cause));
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
    agenda.running().forEach(replicate -> replicate.parts.forEach(hosts::dispatch));
  }
}
