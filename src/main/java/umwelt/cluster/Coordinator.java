package umwelt.cluster;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.receptionist.Receptionist;
import akka.cluster.ClusterEvent;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import akka.cluster.typed.Join;
import akka.cluster.typed.Subscribe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import umwelt.engine.actors.ActorSystems;
import umwelt.engine.actors.Host;
import umwelt.engine.failure.HeapWatch;
import umwelt.engine.rounds.Supervisor;
import umwelt.model.Numbers;
import umwelt.results.rows.SliceValues;
import umwelt.results.statistics.SliceBytes;
import umwelt.scenario.files.Bundle;
import umwelt.store.files.RunListener;

/** Founds the cluster, finds its workers, and tells the supervisor as they come and go. */
final class Coordinator {
  sealed interface Command {}

  record WorkerReady(ActorRef<Object> host, int threads) implements Command {}

  record WorkerRefused(ActorRef<Object> host, String reason) implements Command {}

  record WorkerOutOfMemory(ActorRef<Object> host) implements Command {}

  /** Sends the workers home, and completes when they have said goodbye. */
  record Dismiss(CompletableFuture<Void> done) implements Command {}

  /** Has the next worker in turn format a slice. */
  record FormatSlice(SliceValues values, CompletableFuture<Optional<SliceBytes>> done)
      implements Command {}

  private record Found(Receptionist.Listing listing) implements Command {}

  private record Gone(ActorRef<Object> host) implements Command {}

  private record Silent(Address node) implements Command {}

  /** What the coordinator serves. The run starts when {@code awaited} workers are ready. */
  record Duty(
      Bundle bundle,
      int awaited,
      ActorRef<Supervisor.Command> supervisor,
      ActorRef<Host.Answer> reports,
      RunListener listener) {}

  private final ActorContext<Command> context;
  private final Duty duty;
  private final Set<ActorRef<ClusterMessage.Invite>> invited = new HashSet<>();
  private final Map<ActorRef<Object>, String> names = new HashMap<>();
  private final Map<ActorRef<Object>, Supervisor.Offer> ready = new LinkedHashMap<>();
  private final List<CompletableFuture<Void>> dismissals = new ArrayList<>();
  private final Map<ActorRef<Object>, Address> nodes = new HashMap<>();
  private final Set<ActorRef<Object>> outOfMemory = new HashSet<>();
  private boolean started;
  private int turn;

  private Coordinator(ActorContext<Command> context, Duty duty) {
    this.context = context;
    this.duty = duty;
    Cluster cluster = Cluster.get(context.getSystem());
    cluster.manager().tell(Join.create(cluster.selfMember().address()));
    ActorRef<ClusterEvent.UnreachableMember> silences =
        context.messageAdapter(
            ClusterEvent.UnreachableMember.class, event -> new Silent(event.member().address()));
    cluster.subscriptions().tell(Subscribe.create(silences, ClusterEvent.UnreachableMember.class));
    ActorRef<Receptionist.Listing> listings =
        context.messageAdapter(Receptionist.Listing.class, Found::new);
    context.getSystem().receptionist().tell(Receptionist.subscribe(WorkerActor.KEY, listings));
  }

  static Behavior<Command> create(Duty duty) {
    return Behaviors.setup(context -> Behaviors.receiveMessage(new Coordinator(context, duty)::on));
  }

  private Behavior<Command> on(Command message) {
    if (message instanceof Found found) {
      found.listing.getServiceInstances(WorkerActor.KEY).stream()
          .filter(invited::add)
          .forEach(this::invite);
    } else if (message instanceof WorkerReady arrival && dismissals.isEmpty()) {
      onReady(arrival);
    } else if (message instanceof FormatSlice format) {
      onFormat(format);
    } else if (message instanceof WorkerRefused refused) {
      duty.listener.note(names.get(refused.host) + " cannot take part: " + refused.reason);
    } else if (message instanceof WorkerOutOfMemory full) {
      outOfMemory.add(full.host);
    } else if (message instanceof Silent silent) {
      onSilent(silent.node);
    } else if (message instanceof Gone gone) {
      onGone(gone.host);
    } else if (message instanceof Dismiss dismiss) {
      dismissals.add(dismiss.done);
      names.keySet().forEach(host -> host.tell(RemoteHost.HostSignal.DISMISS));
    }
    if (names.isEmpty()) {
      dismissals.forEach(done -> done.complete(null));
    }
    return Behaviors.same();
  }

  private void invite(ActorRef<ClusterMessage.Invite> worker) {
    ActorRef<Object> host =
        context.spawnAnonymous(
            RemoteHost.create(worker, duty.bundle, duty.reports, context.getSelf()),
            ActorSystems.control());
    Address address = worker.path().address();
    names.put(
        host, "the worker at " + address.getHost().orElse("") + ":" + address.getPort().orElse(0));
    nodes.put(host, address);
    context.watchWith(host, new Gone(host));
  }

  private void onFormat(FormatSlice format) {
    if (ready.isEmpty()) {
      format.done.complete(Optional.empty());
    } else {
      turn = (turn + 1) % ready.size();
      List.copyOf(ready.keySet()).get(turn).tell(format);
    }
  }

  private void onSilent(Address node) {
    Cluster.get(context.getSystem()).manager().tell(new Down(node));
    nodes.forEach(
        (host, address) -> {
          if (address.equals(node)) {
            host.tell(RemoteHost.HostSignal.GONE);
          }
        });
  }

  private void onReady(WorkerReady arrival) {
    Supervisor.Offer offer = new Supervisor.Offer(arrival.host.narrow(), arrival.threads);
    ready.put(arrival.host, offer);
    duty.listener.tell(
        "Joined: "
            + names.get(arrival.host)
            + ", with "
            + Numbers.count(arrival.threads, "thread")
            + ".");
    if (started || ready.size() >= duty.awaited) {
      duty.supervisor.tell(
          new Supervisor.Joined(started ? List.of(offer) : List.copyOf(ready.values())));
      started = true;
    }
  }

  private void onGone(ActorRef<Object> host) {
    String name = names.remove(host);
    nodes.remove(host);
    boolean full = outOfMemory.remove(host);
    boolean wasReady = ready.remove(host) != null;
    if (!dismissals.isEmpty() || !(wasReady || full)) {
      return;
    }
    if (full && names.isEmpty()) {
      duty.supervisor.tell(new Supervisor.Abort(name + " is " + HeapWatch.ADVICE));
      return;
    }
    boolean stalled = ready.isEmpty() || !started;
    duty.listener.note(
        "lost "
            + name
            + (full ? ", which is out of memory" : ", which has stopped or cannot be reached")
            + (stalled ? "; waiting for another to join" : "; the others take over its worlds"));
    duty.supervisor.tell(new Supervisor.Lost(host.narrow()));
  }
}
