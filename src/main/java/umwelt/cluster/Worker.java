package umwelt.cluster;

import akka.actor.Address;
import akka.actor.typed.ActorSystem;
import akka.cluster.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import umwelt.engine.actors.ActorSystems;
import umwelt.engine.failure.HeapWatch;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/**
 * A worker process. One that was cut off has stale agents, so it drops them and joins again as a
 * new member, if the coordinator is still there.
 *
 * @param own where to listen; by default, any port of the address that leads to the coordinator
 */
public record Worker(
    Endpoint coordinator,
    Optional<Endpoint> own,
    Security security,
    int threads,
    Consumer<String> say) {
  private static final long MILLIS_BETWEEN_KNOCKS = 300;

  /**
   * Works until the run is over.
   *
   * @throws IOException if the coordinator does not come, or goes away
   */
  public void serve(Duration patience) throws IOException, InterruptedException {
    security.requireFitFor(coordinator);
    own.ifPresent(security::requireFitFor);
    say.accept("Joining " + coordinator + "…");
    InetAddress route =
        await(patience)
            .orElseThrow(
                () ->
                    new IOException(
                        "no coordinator answered at "
                            + coordinator
                            + " within "
                            + patience.toSeconds()
                            + " s"));
    Endpoint address = own.orElse(new Endpoint(route, 0));
    while (true) {
      WorkerActor.Parting parting = work(address);
      if (parting instanceof WorkerActor.Dismissed dismissed) {
        say.accept(
            "The run is over. This worker gave " + Numbers.count(dismissed.rows(), "row") + ".");
        return;
      }
      if (parting instanceof WorkerActor.Unfit unfit) {
        throw new BadInputException(unfit.reason());
      }
      if (parting instanceof WorkerActor.HeapFull) {
        throw new IOException(HeapWatch.ADVICE);
      }
      requireCoordinator(patience);
      say.accept("This worker was cut off, and its worlds have moved on. Joining again…");
    }
  }

  /**
   * A machine that refuses the connection has no coordinator any more. One that is silent may come
   * back.
   */
  private void requireCoordinator(Duration patience) throws IOException, InterruptedException {
    if (await(Duration.ofSeconds(2)).isPresent()) {
      return;
    }
    if (CoordinatorProbe.isRefused(coordinator)) {
      throw new IOException("the coordinator at " + coordinator + " is gone");
    }
    say.accept(
        "The link to the coordinator is down. Trying again for " + patience.toSeconds() + " s…");
    if (await(patience).isEmpty()) {
      throw new IOException(
          "cannot reach the coordinator at "
              + coordinator
              + ": the link to it is down, or its machine is. If the run is still going, it goes on without this worker");
    }
  }

  private Optional<InetAddress> await(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    Optional<InetAddress> route = CoordinatorProbe.at(coordinator, security);
    while (route.isEmpty() && System.nanoTime() < deadline) {
      Thread.sleep(MILLIS_BETWEEN_KNOCKS);
      route = CoordinatorProbe.at(coordinator, security);
    }
    return route;
  }

  private WorkerActor.Parting work(Endpoint address) {
    CompletableFuture<WorkerActor.Parting> result = new CompletableFuture<>();
    HeapWatch heap = new HeapWatch();
    ActorSystem<Object> system =
        ActorSystems.start(
            WorkerActor.create(threads, say, result),
            threads,
            Nodes.settings("worker", address.port() == 0 ? address : address.free(), security));
    Cluster cluster = Cluster.get(system);
    cluster.joinSeedNodes(
        List.of(new Address("akka", system.name(), coordinator.host(), coordinator.port())));
    WorkerActor.Parting parting;
    try {
      parting = ActorSystems.await(result, system, heap);
    } catch (IOException stopped) {
      if (heap.wasFull()) {
        system.tell(WorkerActor.WorkerSignal.HEAP_FULL);
        return result.completeOnTimeout(new WorkerActor.HeapFull(), 2, TimeUnit.SECONDS).join();
      }
      // Akka stops a node that hears that it was removed.
      parting = new WorkerActor.CutOff();
    }
    if (parting instanceof WorkerActor.CutOff) {
      system.terminate();
      system
          .getWhenTerminated()
          .toCompletableFuture()
          .completeOnTimeout(null, 10, TimeUnit.SECONDS)
          .join();
    }
    return parting;
  }
}
