package umwelt.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import umwelt.engine.actors.Host;
import umwelt.engine.protocol.GroupAnswer;
import umwelt.results.statistics.SliceBytes;
import umwelt.scenario.files.Bundle;

/** Stands in, on the coordinator, for one worker's host. It stops when the worker is gone. */
final class RemoteHost {
  private static final Duration BETWEEN_INVITATIONS = Duration.ofSeconds(1);

  enum HostSignal {
    INVITE,
    GONE,
    DISMISS
  }

  private final ActorContext<Object> context;
  private final ActorRef<ClusterMessage.Invite> worker;
  private final ActorRef<Host.Answer> reports;
  private final ActorRef<Coordinator.Command> coordinator;
  private final Link link;
  private final Map<Long, Consumer<GroupAnswer>> groups = new HashMap<>();
  private final Map<Long, CompletableFuture<Optional<SliceBytes>>> slices = new HashMap<>();
  private long lastSlice;

  private RemoteHost(
      ActorContext<Object> context,
      ActorRef<ClusterMessage.Invite> worker,
      Bundle bundle,
      ActorRef<Host.Answer> reports,
      ActorRef<Coordinator.Command> coordinator) {
    this.context = context;
    this.worker = worker;
    this.reports = reports;
    this.coordinator = coordinator;
    link = new Link(context);
    link.send(new ClusterMessage.Prepare(bundle));
    context.watchWith(worker, HostSignal.GONE);
    context.getSelf().tell(HostSignal.INVITE);
  }

  static Behavior<Object> create(
      ActorRef<ClusterMessage.Invite> worker,
      Bundle bundle,
      ActorRef<Host.Answer> reports,
      ActorRef<Coordinator.Command> coordinator) {
    return Behaviors.setup(
        context ->
            Behaviors.receiveMessage(
                new RemoteHost(context, worker, bundle, reports, coordinator)::on));
  }

  private Behavior<Object> on(Object message) {
    if (message instanceof Host.CarryOut carryOut) {
      link.send(new ClusterMessage.Work(carryOut.order()));
    } else if (message instanceof Host.Release release) {
      link.send(new ClusterMessage.Drop(release.block()));
    } else if (message instanceof Host.Serve serve) {
      groups.put(serve.order().group(), serve.onAnswer());
      link.send(new ClusterMessage.GroupWork(serve.order()));
    } else if (message instanceof Host.Disband disband) {
      groups.remove(disband.group());
      link.send(new ClusterMessage.DropGroup(disband.group()));
    } else if (message instanceof Coordinator.FormatSlice format) {
      slices.put(++lastSlice, format.done());
      link.send(new ClusterMessage.FormatWork(lastSlice, format.values()));
    } else if (message == HostSignal.DISMISS) {
      link.send(new ClusterMessage.Farewell());
    } else if (message == HostSignal.GONE) {
      return Behaviors.stopped();
    } else if (message == HostSignal.INVITE) {
      worker.tell(link.invitation());
      context.scheduleOnce(BETWEEN_INVITATIONS, context.getSelf(), HostSignal.INVITE);
    }
    return link.receive(message).map(this::onClusterMessage).orElseGet(Behaviors::same);
  }

  private Behavior<Object> onClusterMessage(ClusterMessage message) {

    if (message instanceof ClusterMessage.Rows rows) {
      reports.tell(rows.report());
    } else if (message instanceof ClusterMessage.RowsAhead rows) {
      reports.tell(rows.report());
    } else if (message instanceof ClusterMessage.Failure failure) {
      reports.tell(failure.report());
    } else if (message instanceof ClusterMessage.GroupDone done) {
      groups.getOrDefault(done.answer().group(), late -> {}).accept(done.answer());
    } else if (message instanceof ClusterMessage.FormatDone done) {
      Objects.requireNonNull(slices.remove(done.id())).complete(Optional.of(done.bytes()));
    } else if (message instanceof ClusterMessage.Ready ready) {
      coordinator.tell(new Coordinator.WorkerReady(context.getSelf(), ready.threads()));
    } else {
      if (message instanceof ClusterMessage.Refused refused) {
        coordinator.tell(new Coordinator.WorkerRefused(context.getSelf(), refused.reason()));
      } else if (message instanceof ClusterMessage.OutOfMemory) {
        coordinator.tell(new Coordinator.WorkerOutOfMemory(context.getSelf()));
      }
      return Behaviors.stopped();
    }
    return Behaviors.same();
  }
}
