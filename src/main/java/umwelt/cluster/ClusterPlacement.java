package umwelt.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import com.typesafe.config.Config;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import umwelt.engine.actors.ActorSystems;
import umwelt.engine.actors.Host;
import umwelt.engine.rounds.Placement;
import umwelt.engine.rounds.Supervisor;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.results.rows.SliceValues;
import umwelt.results.statistics.SliceBytes;
import umwelt.scenario.Experiment;
import umwelt.store.files.RunListener;

/**
 * Places a run's worlds on workers. This node supervises and writes. It holds no agent, and only
 * the worlds whose agents are spread.
 */
public final class ClusterPlacement implements Placement {
  private static final int SECONDS_FOR_GOODBYES = 3;

  /** A smaller slice is formatted sooner than it is sent. */
  private static final int FEWEST_VALUES_SENT = 4096;

  /** After this long the worker may be gone, and the slice is formatted here. */
  private static final int SECONDS_FOR_A_SLICE = 4;

  private final Endpoint address;
  private final Security security;
  private final int workers;
  private volatile @Nullable ActorRef<Coordinator.Command> coordinator;

  /**
   * @throws BadInputException if the run cannot be a cluster run, or cannot listen there
   */
  public ClusterPlacement(Experiment experiment, Endpoint address, int workers, Security security) {
    if (!experiment.isReplayable()) {
      throw new BadInputException(
          "an external world lives in one process, so it cannot be run on a cluster");
    }
    security.requireFitFor(address);
    this.address = address.free();
    this.security = security;
    this.workers = workers;
  }

  @Override
  public Config settings() {
    return Nodes.settings("coordinator", address, security);
  }

  @Override
  public boolean isLocal() {
    return false;
  }

  @Override
  public void start(
      ActorContext<Supervisor.Command> supervisor,
      Experiment experiment,
      ActorRef<Host.Answer> reports,
      RunListener listener) {
    listener.tell(
        "Waiting for "
            + Numbers.count(workers, "worker")
            + ": umwelt worker --join "
            + address
            + security.flags());
    Coordinator.Duty duty =
        new Coordinator.Duty(experiment.bundle(), workers, supervisor.getSelf(), reports, listener);
    ActorRef<Coordinator.Command> spawned =
        supervisor.spawn(Coordinator.create(duty), "coordinator", ActorSystems.control());
    supervisor.watchWith(spawned, new Supervisor.Abort("the cluster's coordinating actor stopped"));
    coordinator = spawned;
  }

  @Override
  public CompletionStage<Optional<SliceBytes>> formatElsewhere(SliceValues values) {
    ActorRef<Coordinator.Command> running = coordinator;
    if (running == null || values.size() < FEWEST_VALUES_SENT) {
      return Placement.super.formatElsewhere(values);
    }
    CompletableFuture<Optional<SliceBytes>> done = new CompletableFuture<>();
    running.tell(new Coordinator.FormatSlice(values, done));
    return done.completeOnTimeout(Optional.empty(), SECONDS_FOR_A_SLICE, TimeUnit.SECONDS);
  }

  @Override
  public void finish() {
    ActorRef<Coordinator.Command> running = coordinator;
    if (running != null) {
      CompletableFuture<Void> done = new CompletableFuture<>();
      running.tell(new Coordinator.Dismiss(done));
      done.completeOnTimeout(null, SECONDS_FOR_GOODBYES, TimeUnit.SECONDS).join();
    }
  }
}
