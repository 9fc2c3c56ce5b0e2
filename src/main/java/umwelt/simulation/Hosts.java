package umwelt.simulation;

import akka.actor.typed.ActorRef;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The supervisor's record of its hosts: which block is where, and which orders are out. */
final class Hosts {
  /** A host, and how many agents it holds. */
  static final class Machine {
    final ActorRef<Host.Command> host;
    final int threads;
    long agents;

    Machine(ActorRef<Host.Command> host, int threads) {
      this.host = host;
      this.threads = threads;
    }

    double loadWith(int more) {
      return (double) (agents + more) / threads;
    }
  }

  private final List<Machine> machines = new ArrayList<>();
  private final Map<Long, Replicate.Part> orders = new HashMap<>();
  private long tickets;

  void add(ActorRef<Host.Command> host, int threads) {
    machines.add(new Machine(host, threads));
  }

  /** Forgets a host. Its blocks have no home until they are next sent an order. */
  void remove(ActorRef<Host.Command> host, Iterable<Replicate> replicates) {
    machines.removeIf(machine -> machine.host.equals(host));
    for (Replicate replicate : replicates) {
      for (Replicate.Part part : replicate.parts) {
        if (part.machine != null && part.machine.host.equals(host)) {
          release(part);
        }
      }
    }
  }

  int count() {
    return machines.size();
  }

  int threads() {
    return machines.stream().mapToInt(machine -> machine.threads).sum();
  }

  /**
   * Sends a block its order, if it lacks one. A block without a home goes to the least busy host.
   */
  void dispatch(Replicate.Part part) {
    if (!part.owes || part.ticket != 0 || machines.isEmpty()) {
      return;
    }
    Machine machine = part.machine;
    boolean anew = machine == null;
    if (machine == null) {
      machine = leastBusy(part);
      machine.agents += part.agents.length;
      part.machine = machine;
    }
    part.ticket = ++tickets;
    orders.put(part.ticket, part);
    machine.host.tell(part.order(part.ticket, anew));
  }

  /**
   * The block that a ticket was for, or null if that order has since been given to another host.
   */
  Replicate.@Nullable Part answered(long ticket) {
    Replicate.Part part = orders.remove(ticket);
    if (part != null) {
      part.ticket = 0;
    }
    return part;
  }

  void release(Replicate.Part part) {
    Machine machine = part.machine;
    if (machine != null) {
      machine.agents -= part.agents.length;
      machine.host.tell(new Host.Release(part.block));
      part.machine = null;
    }
    answered(part.ticket);
  }

  /** Whether a block would be better off on another host. */
  boolean shouldMove(Replicate.Part part) {
    Machine machine = part.machine;
    return machine != null && leastBusy(part).loadWith(part.agents.length) < machine.loadWith(0);
  }

  private Machine leastBusy(Replicate.Part part) {
    return machines.stream()
        .min(Comparator.comparingDouble(machine -> machine.loadWith(part.agents.length)))
        .orElseThrow();
  }
}
