package umwelt.engine.actors;

import java.util.function.UnaryOperator;
import umwelt.agent.SimulatedAgent;
import umwelt.episode.WorldObserver;

/**
 * What is attached to a host's agents and worlds.
 *
 * @param agentWrapper is applied to every new agent; tests use it to plant faults
 */
public record Probes(UnaryOperator<SimulatedAgent> agentWrapper, WorldObserver.Assigned observers) {
  public static final Probes NONE =
      new Probes(UnaryOperator.identity(), WorldObserver.Assigned.NONE);

  public static Probes of(WorldObserver.Assigned observers) {
    return new Probes(UnaryOperator.identity(), observers);
  }
}
