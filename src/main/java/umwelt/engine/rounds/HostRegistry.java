package umwelt.engine.rounds;

import akka.actor.typed.ActorRef;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import umwelt.engine.actors.Host;

/** The supervisor's record of its hosts: which block is where, and which orders are out. */
final class HostRegistry {
  /** A host, and how many agents it holds. */
  private static final class Machine {
    private final ActorRef<Host.Command> host;
    private final int threads;
    private long agents;

    Machine(ActorRef<Host.Command> host, int threads) {
      this.host = host;
      this.threads = threads;
    }

    void addAgents(int change) {
      agents += change;
    }

    double loadWith(int more) {
      return (double) (agents + more) / threads;
    }
  }

  private final List<Machine> machines = new ArrayList<>();
  private final Map<Replicate.Part, Machine> locations = new HashMap<>();

  /** The orders that have not been answered, in both directions. */
  private final Map<Long, Replicate.Part> blockOfTicket = new HashMap<>();

  private final Map<Replicate.Part, Long> ticketOfBlock = new HashMap<>();
  private long lastTicket;

  void add(ActorRef<Host.Command> host, int threads) {
    machines.add(new Machine(host, threads));
  }

  /** Forgets a host. Its blocks are placed again when they are next sent an order. */
  void remove(ActorRef<Host.Command> host) {
    machines.removeIf(machine -> machine.host.equals(host));
    locations.entrySet().stream()
        .filter(location -> location.getValue().host.equals(host))
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::release);
  }

  int count() {
    return machines.size();
  }

  int threads() {
    return machines.stream().mapToInt(machine -> machine.threads).sum();
  }

  /** Sends a block its order, if it lacks one. A block with no host goes to the least busy. */
  void dispatch(Replicate.Part part) {
    if (!part.owesRows() || ticketOfBlock.containsKey(part) || machines.isEmpty()) {
      return;
    }
    Machine machine = locations.get(part);
    boolean anew = machine == null;
    if (machine == null) {
      machine = leastBusy(part);
      machine.addAgents(part.agents.length);
      locations.put(part, machine);
    }
    long ticket = ++lastTicket;
    blockOfTicket.put(ticket, part);
    ticketOfBlock.put(part, ticket);
    machine.host.tell(new Host.CarryOut(part.order(ticket, anew)));
  }

  /** The block that a ticket was for, or null if its order has since gone to another host. */
  Replicate.@Nullable Part answered(long ticket) {
    Replicate.Part part = blockOfTicket.remove(ticket);
    ticketOfBlock.remove(part);
    return part;
  }

  /** Stops a block's actors, and forgets its order. */
  void release(Replicate.Part part) {
    Machine machine = locations.remove(part);
    if (machine != null) {
      machine.addAgents(-part.agents.length);
      machine.host.tell(new Host.Release(part.block));
    }
    blockOfTicket.remove(ticketOfBlock.remove(part));
  }

  /** Whether a block would be better off on another host. */
  boolean shouldMove(Replicate.Part part) {
    Machine machine = locations.get(part);
    return machine != null && leastBusy(part).loadWith(part.agents.length) < machine.loadWith(0);
  }

  private Machine leastBusy(Replicate.Part part) {
    return machines.stream()
        .min(Comparator.comparingDouble(machine -> machine.loadWith(part.agents.length)))
        .orElseThrow();
  }
}
