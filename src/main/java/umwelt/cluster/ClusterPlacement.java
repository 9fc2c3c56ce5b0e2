package umwelt.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import com.typesafe.config.Config;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import umwelt.engine.actors.ActorSystems;
import umwelt.engine.actors.Host;
import umwelt.engine.rounds.Placement;
import umwelt.engine.rounds.Supervisor;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.store.files.RunListener;

/** Places a run's worlds on workers. This node supervises and writes, and simulates nothing. */
public final class ClusterPlacement implements Placement {
  private static final int SECONDS_FOR_GOODBYES = 3;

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
    WorldAssignment assignment = experiment.condition(0).assignment();
    if (assignment.reassigns() || assignment.worlds() == 1) {
      listener.note(
          (assignment.reassigns()
                  ? "the agents are dealt again across all worlds"
                  : "there is only one world")
              + ", so a replicate cannot be split. The work is spread by replicate and condition");
    }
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
  public void finish() {
    ActorRef<Coordinator.Command> running = coordinator;
    if (running != null) {
      CompletableFuture<Void> done = new CompletableFuture<>();
      running.tell(new Coordinator.Dismiss(done));
      done.completeOnTimeout(null, SECONDS_FOR_GOODBYES, TimeUnit.SECONDS).join();
    }
  }
}
