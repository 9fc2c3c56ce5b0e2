package umwelt.engine.rounds;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import java.util.List;
import java.util.function.UnaryOperator;
import umwelt.agent.SimulatedAgent;
import umwelt.engine.actors.Host;
import umwelt.scenario.Experiment;
import umwelt.store.files.RunListener;

/** One host, in this JVM. */
public record LocalPlacement(int threads, UnaryOperator<SimulatedAgent> agentWrapper)
    implements Placement {
  @Override
  public void start(
      ActorContext<Supervisor.Command> supervisor,
      Experiment experiment,
      ActorRef<Host.Answer> reports,
      RunListener listener) {
    ActorRef<Host.Command> host =
        supervisor.spawn(Host.create(experiment, threads, agentWrapper, reports), "host");
    supervisor.watchWith(host, new Supervisor.Abort("the simulation's host actor stopped"));
    supervisor.getSelf().tell(new Supervisor.Joined(List.of(new Supervisor.Offer(host, threads))));
  }
}
