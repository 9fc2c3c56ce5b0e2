package umwelt.simulation;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import java.util.List;
import java.util.function.UnaryOperator;
import umwelt.agent.Behaviour;
import umwelt.scenario.Experiment;

/** One host, in this JVM. */
record LocalPlacement(int threads, UnaryOperator<Behaviour> fitting) implements Placement {
  @Override
  public void start(
      ActorContext<Supervisor.Command> supervisor,
      Experiment experiment,
      ActorRef<Host.Report> reports,
      Listener listener) {
    ActorRef<Host.Command> host =
        supervisor.spawn(Host.create(experiment, threads, fitting, reports), "host");
    supervisor.watchWith(host, new Supervisor.Abort("the simulation's host actor stopped"));
    supervisor.getSelf().tell(new Supervisor.Joined(List.of(new Supervisor.Offer(host, threads))));
  }
}
