package umwelt.engine.rounds;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import java.util.List;
import umwelt.engine.actors.Host;
import umwelt.engine.actors.Probes;
import umwelt.scenario.Experiment;
import umwelt.store.files.RunListener;

/** One host, in this JVM. */
public record LocalPlacement(int threads, Probes probes) implements Placement {
  @Override
  public void start(
      ActorContext<Supervisor.Command> supervisor,
      Experiment experiment,
      ActorRef<Host.Answer> reports,
      RunListener listener) {
    ActorRef<Host.Command> host = spawnHost(supervisor, experiment, threads, probes, reports);
    supervisor.getSelf().tell(new Supervisor.Joined(List.of(new Supervisor.Offer(host, threads))));
  }

  static ActorRef<Host.Command> spawnHost(
      ActorContext<Supervisor.Command> supervisor,
      Experiment experiment,
      int threads,
      Probes probes,
      ActorRef<Host.Answer> reports) {
    ActorRef<Host.Command> host =
        supervisor.spawnAnonymous(Host.create(experiment, threads, probes, reports));
    supervisor.watchWith(host, new Supervisor.Abort("the simulation's host actor stopped"));
    return host;
  }
}
