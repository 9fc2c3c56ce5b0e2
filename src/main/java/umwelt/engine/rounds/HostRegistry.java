package umwelt.engine.rounds;

import akka.actor.typed.ActorRef;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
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

  /** The host of a block's worlds, and the machines that hold its agents. */
  private record Location(ActorRef<Host.Command> host, List<Machine> machines) {
    boolean isSpread() {
      return machines.size() > 1;
    }

    void addAgents(int change) {
      machines.forEach(machine -> machine.addAgents(change / machines.size()));
    }
  }

  private final Spreading spreading;
  private final Supplier<ActorRef<Host.Command>> newHome;

  /**
   * The host beside the supervisor. The worlds of spread blocks live there, since every host can
   * reach it.
   */
  private @Nullable ActorRef<Host.Command> home;

  private final List<Machine> machines = new ArrayList<>();
  private final Map<Replicate.Part, Location> locations = new HashMap<>();

  /** The orders that have not been answered, in both directions. */
  private final Map<Long, Replicate.Part> blockOfTicket = new HashMap<>();

  private final Map<Replicate.Part, Long> ticketOfBlock = new HashMap<>();
  private long lastTicket;

  HostRegistry(Spreading spreading, Supplier<ActorRef<Host.Command>> newHome) {
    this.spreading = spreading;
    this.newHome = newHome;
  }

  void add(ActorRef<Host.Command> host, int threads) {
    machines.add(new Machine(host, threads));
  }

  /** Forgets a host. Its blocks are placed again when they are next sent an order. */
  void remove(ActorRef<Host.Command> host) {
    machines.removeIf(machine -> machine.host.equals(host));
    locations.entrySet().stream()
        .filter(
            location ->
                location.getValue().machines.stream()
                    .anyMatch(machine -> machine.host.equals(host)))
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
    Location location = locations.get(part);
    boolean anew = location == null;
    if (location == null) {
      location = place(part);
      location.addAgents(part.agents.length);
      locations.put(part, location);
    }
    long ticket = ++lastTicket;
    blockOfTicket.put(ticket, part);
    ticketOfBlock.put(part, ticket);
    List<Host.HostShare> shares =
        location.isSpread()
            ? location.machines.stream()
                .map(machine -> new Host.HostShare(machine.host, machine.threads))
                .toList()
            : List.of();
    location.host.tell(new Host.CarryOut(part.order(ticket, anew), shares));
  }

  /** The block that a ticket was for, or null if its order has since gone to another host. */
  Replicate.@Nullable Part answered(long ticket) {
    Replicate.Part part = blockOfTicket.remove(ticket);
    ticketOfBlock.remove(part);
    return part;
  }

  /** The same for an order that goes on. */
  Replicate.@Nullable Part working(long ticket) {
    return blockOfTicket.get(ticket);
  }

  /** Stops a block's actors, and forgets its order. */
  void release(Replicate.Part part) {
    Location location = locations.remove(part);
    if (location != null) {
      location.addAgents(-part.agents.length);
      location.host.tell(new Host.Release(part.block));
    }
    blockOfTicket.remove(ticketOfBlock.remove(part));
  }

  /** Whether a block would be better off on another host, or on another number of them. */
  boolean shouldMove(Replicate.Part part) {
    Location location = locations.get(part);
    if (location == null) {
      return false;
    }
    if (spreading.hostsFor(part, machines.size()) != location.machines.size()) {
      return true;
    }
    return !location.isSpread()
        && leastBusy(part).loadWith(part.agents.length) < location.machines.get(0).loadWith(0);
  }

  private Location place(Replicate.Part part) {
    int count = spreading.hostsFor(part, machines.size());
    if (count == 1) {
      Machine machine = leastBusy(part);
      return new Location(machine.host, List.of(machine));
    }
    home = home == null ? newHome.get() : home;
    return new Location(
        home,
        machines.stream()
            .sorted(Comparator.comparingDouble(machine -> machine.loadWith(0)))
            .limit(count)
            .toList());
  }

  private Machine leastBusy(Replicate.Part part) {
    return machines.stream()
        .min(Comparator.comparingDouble(machine -> machine.loadWith(part.agents.length)))
        .orElseThrow();
  }
}
