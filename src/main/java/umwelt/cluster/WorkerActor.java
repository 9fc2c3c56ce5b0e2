package umwelt.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.delivery.ConsumerController;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.receptionist.Receptionist;
import akka.actor.typed.receptionist.ServiceKey;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import umwelt.engine.actors.Host;
import umwelt.engine.protocol.GroupAnswer;
import umwelt.model.BadInputException;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.RunPlan;
import umwelt.results.statistics.SliceBytes;
import umwelt.scenario.Experiment;
import umwelt.store.RunPlanBuilder;

/** A worker node's guardian. Its host, blocks, worlds and agents are those of a local run. */
final class WorkerActor {
  static final ServiceKey<ClusterMessage.Invite> KEY =
      ServiceKey.create(ClusterMessage.Invite.class, "worker");

  private static final Duration TO_BE_INVITED = Duration.ofSeconds(60);

  /** Long enough for a last message to leave. */
  private static final Duration LINGER = Duration.ofMillis(700);

  /**
   * Longer than the coordinator waits for a worker, so that it has given the worlds away by then.
   */
  private static final int MOST_SILENT_SECONDS = 12;

  /** Why a worker's membership ended. */
  sealed interface Parting {}

  record Dismissed(long rows) implements Parting {}

  record CutOff() implements Parting {}

  record Unfit(String reason) implements Parting {}

  record HeapFull() implements Parting {}

  /** Tells the actor that this worker's heap is full. */
  enum WorkerSignal {
    HEAP_FULL
  }

  private record Uninvited() {}

  private record Tick() {}

  private final ActorContext<Object> context;
  private final int threads;
  private final Consumer<String> say;
  private final CompletableFuture<Parting> result;
  private final Link link;
  private @Nullable ActorRef<Host.Command> host;
  private @Nullable RunPlan plan;
  private @Nullable Parting parting;
  private boolean invited;
  private long rows;
  private int silentSeconds;

  private WorkerActor(
      ActorContext<Object> context,
      int threads,
      Consumer<String> say,
      CompletableFuture<Parting> result) {
    this.context = context;
    this.threads = threads;
    this.say = say;
    this.result = result;
    link = new Link(context);
    context.getSystem().receptionist().tell(Receptionist.register(KEY, context.getSelf().narrow()));
    context.scheduleOnce(TO_BE_INVITED, context.getSelf(), new Uninvited());
  }

  static Behavior<Object> create(
      int threads, Consumer<String> say, CompletableFuture<Parting> result) {
    return Behaviors.setup(
        context -> {
          WorkerActor worker = new WorkerActor(context, threads, say, result);
          return Behaviors.receive(Object.class)
              .onAnyMessage(worker::on)
              .onSignal(Terminated.class, gone -> worker.on(new CutOff()))
              .build();
        });
  }

  private Behavior<Object> on(Object message) {
    if (message instanceof ClusterMessage.Invite
        || message instanceof ConsumerController.Delivery<?>) {
      silentSeconds = 0;
    }
    if (message instanceof Tick) {
      onTick();
    } else if (message == WorkerSignal.HEAP_FULL) {
      onHeapFull();
    } else if (message instanceof Host.Advanced advanced) {
      rows += advanced.rows().worlds().length + lives(advanced.rows().runs());
      link.send(new ClusterMessage.Rows(advanced));
    } else if (message instanceof Host.SentAhead ahead) {
      rows += lives(ahead.runs());
      link.send(new ClusterMessage.RowsAhead(ahead));
    } else if (message instanceof GroupAnswer answer) {
      rows += answer.outcomes().size();
      link.send(new ClusterMessage.GroupDone(answer));
    } else if (message instanceof ClusterMessage.FormatDone done) {
      link.send(done);
    } else if (message instanceof Host.OrderFailed failed) {
      link.send(new ClusterMessage.Failure(failed));
    } else if (message instanceof ClusterMessage.Invite invite && !invited) {
      onInvite(invite);
    } else if (message instanceof Parting reason) {
      result.complete(parting == null ? reason : parting);
    } else if (message instanceof Uninvited && !invited) {
      result.complete(
          new Unfit(
              "the coordinator did not take this worker in. Do both spell its address the same way, and can it reach this machine?"));
    } else {
      link.receive(message).ifPresent(this::onClusterMessage);
    }
    return Behaviors.same();
  }

  private static long lives(List<RowRun> runs) {
    return runs.stream()
        .filter(run -> run.kind() == RowRun.RowKind.LIVES)
        .mapToLong(run -> run.values().length / run.width())
        .sum();
  }

  /** It counts ticks and not time, so that a pause of this process is not blamed on the link. */
  private void onTick() {
    if (silentSeconds++ > MOST_SILENT_SECONDS) {
      result.complete(parting == null ? new CutOff() : parting);
    }
    context.scheduleOnce(Duration.ofSeconds(1), context.getSelf(), new Tick());
  }

  private void onHeapFull() {
    if (parting == null) {
      part(new ClusterMessage.OutOfMemory(), new HeapFull());
    }
  }

  private void onInvite(ClusterMessage.Invite invite) {
    invited = true;
    onTick();
    link.sendTo(invite);
    if (invite.version().equals(Nodes.version())) {
      link.listenTo(invite);
    } else {
      refuse(
          "the coordinator runs Umwelt "
              + invite.version()
              + " and the worker "
              + Nodes.version()
              + ". Use the same jar on both");
    }
  }

  private void onClusterMessage(ClusterMessage message) {
    if (message instanceof ClusterMessage.Work task) {
      Objects.requireNonNull(host).tell(new Host.CarryOut(task.order()));
    } else if (message instanceof ClusterMessage.Drop drop) {
      Objects.requireNonNull(host).tell(new Host.Release(drop.block()));
    } else if (message instanceof ClusterMessage.GroupWork work) {
      Objects.requireNonNull(host).tell(new Host.Serve(work.order(), context.getSelf()::tell));
    } else if (message instanceof ClusterMessage.DropGroup drop) {
      Objects.requireNonNull(host).tell(new Host.Disband(drop.group()));
    } else if (message instanceof ClusterMessage.FormatWork work) {
      format(work);
    } else if (message instanceof ClusterMessage.Prepare setup) {
      onSetup(setup);
    } else if (message instanceof ClusterMessage.Farewell) {
      part(message, new Dismissed(rows));
    }
  }

  /** It runs on the simulating threads, so that this actor stays free for the link. */
  private void format(ClusterMessage.FormatWork work) {
    RunPlan known = Objects.requireNonNull(plan);
    ActorRef<Object> self = context.getSelf();
    context
        .getSystem()
        .executionContext()
        .execute(
            () ->
                self.tell(
                    new ClusterMessage.FormatDone(work.id(), SliceBytes.of(known, work.values()))));
  }

  private void onSetup(ClusterMessage.Prepare setup) {
    try {
      Experiment experiment = Experiment.of(setup.bundle(), List.of());
      plan = RunPlanBuilder.of(experiment);
      host = context.spawn(Host.create(experiment, threads, context.getSelf().narrow()), "host");
      context.watch(host);
      say.accept("Working on " + experiment.name() + ".");
      link.send(new ClusterMessage.Ready(threads));
    } catch (BadInputException fault) {
      refuse(String.valueOf(fault.getMessage()));
    } catch (OutOfMemoryError full) {
      onHeapFull();
    }
  }

  private void refuse(String reason) {
    part(new ClusterMessage.Refused(reason), new Unfit(reason));
  }

  private void part(ClusterMessage lastWord, Parting reason) {
    parting = reason;
    link.send(lastWord);
    context.scheduleOnce(LINGER, context.getSelf(), reason);
  }
}
