package umwelt.simulation;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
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
 * Runs the episodes, through deputies on its hosts, and feeds their rows to the telemetry stream. A
 * block that fails is started again from its last saved state; if it fails again, the run ends.
 */
public final class Supervisor extends Guarded<Supervisor.Command> {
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

  record Written(long bytes, long checkpointNanos) implements Command {}

  private record Reported(Host.Report report) implements Command {}

  private record Drained(@Nullable Throwable failure) implements Command {}

  enum Nudge implements Command {
    INTERRUPT,
    OUT_OF_PATIENCE,
    QUEUED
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

  private final Setup setup;
  private final CompletableFuture<Ending> result;
  private final Hosts hosts = new Hosts();
  private final Agenda agenda;
  private final Telemetry telemetry;
  private boolean offering;
  private boolean stopping;
  private int retried;
  private @Nullable Ending ending;

  private Supervisor(ActorContext<Command> context, Setup setup, CompletableFuture<Ending> result) {
    this.setup = setup;
    this.result = result;
    agenda = new Agenda(setup.experiment, setup.plan, setup.origin, hosts);
    ActorRef<Command> self = context.getSelf();
    Recorder recorder = setup.recorder;
    Materializer materializer = Materializer.matFromSystem(context.getSystem());
    telemetry =
        Telemetry.start(
            setup.plan, recorder.logs(), recorder.keeper(self::tell), setup.threads, materializer);
    context.pipeToSelf(telemetry.drained(), (done, failure) -> new Drained(failure));
    ActorRef<Host.Report> reports = context.messageAdapter(Host.Report.class, Reported::new);
    setup.placement.start(context, setup.experiment, reports, setup.listener);
  }

  static Behavior<Command> create(Setup setup, CompletableFuture<Ending> result) {
    return Behaviors.setup(
        context -> {
          try {
            return new Supervisor(context, setup, result);
          } catch (RuntimeException | Error cause) {
            result.complete(new Ending.Failed(Causes.describe(cause)));
            return Behaviors.ignore();
          }
        });
  }

  @Override
  void handle(ActorContext<Command> context, Command message) throws IOException {
    if (message instanceof Drained drained) {
      onDrained(drained.failure);
    } else if (ending != null) {
      return;
    } else if (message instanceof Reported reported) {
      onReport(reported.report);
    } else if (message instanceof Written written) {
      agenda.written(written.bytes);
      setup.cadence.paid(written.checkpointNanos);
    } else if (message instanceof Joined joined) {
      setup.cadence.begin();
      joined.offers.forEach(offer -> hosts.add(offer.host, offer.threads));
      dispatchAll();
    } else if (message instanceof Lost lost) {
      hosts.remove(lost.host, agenda.running());
      dispatchAll();
    } else if (message instanceof Abort abort) {
      end(new Ending.Failed(abort.cause));
    } else if (message == Nudge.QUEUED) {
      offering = false;
    } else if (message == Nudge.INTERRUPT) {
      stopping = true;
      context.scheduleOnce(PATIENCE, context.getSelf(), Nudge.OUT_OF_PATIENCE);
    } else {
      end(new Ending.Interrupted());
    }
    if (ending == null) {
      proceed(context);
    }
  }

  @Override
  void report(Throwable cause) {
    Ending failed = new Ending.Failed(Causes.describe(cause));
    telemetry.queue().complete();
    telemetry.drained().whenComplete((done, failure) -> result.complete(failed));
  }

  private void proceed(ActorContext<Command> context) throws IOException {
    Optional<Batch> next = offering ? Optional.empty() : agenda.take();
    if (next.isPresent()) {
      Batch batch = next.get();
      boolean saved = batch.states().length > 0;
      if (saved && (stopping || agenda.isDone() || setup.cadence.isDue())) {
        batch = batch.withCheckpoint();
        setup.cadence.taken();
      }
      offering = true;
      context.pipeToSelf(telemetry.queue().offer(batch), (accepted, failure) -> Nudge.QUEUED);
    }
    if (!offering && agenda.isDone()) {
      end(new Ending.Finished());
    } else if (!stopping) {
      agenda.advance(setup.cadence.isDue());
    } else if (agenda.windDown() && !offering) {
      end(new Ending.Interrupted());
    }
  }

  private void onReport(Host.Report report) {
    Replicate.Part part = hosts.answered(report.ticket());
    if (part != null && report instanceof Host.Advanced advanced) {
      agenda.accept(part, advanced.rows());
    } else if (part != null && report instanceof Host.Failed failed) {
      String cause = where(part) + failed.cause();
      boolean replayable = setup.experiment.isReplayable();
      if (part.failures++ > 0 || !replayable) {
        end(new Ending.Failed(cause));
        return;
      }
      if (retried++ == 0) {
        setup.listener.note(cause + ". Restoring and replaying it");
      }
      hosts.release(part);
      hosts.dispatch(part);
    }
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

  /** The result waits until the stream has written what it was given. */
  private void end(Ending reason) {
    ending = reason;
    telemetry.queue().complete();
  }

  private void onDrained(@Nullable Throwable failure) {
    if (failure != null || ending == null) {
      String cause = failure == null ? "the stream ended early" : Causes.describe(failure);
      ending = Ending.Failed.whileWriting(cause);
    }
    result.complete(ending);
  }
}
