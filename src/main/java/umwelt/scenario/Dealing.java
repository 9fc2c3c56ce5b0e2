package umwelt.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import umwelt.model.Numbers;
import umwelt.world.Lottery;
import umwelt.world.Seating;

/**
 * Who sits in which world. Here the agents of all populations are numbered in one row, in the order
 * of episodes.csv.
 */
public final class Dealing {
  /** Worlds that hold the same populations. */
  private record Group(int firstWorld, int worlds, int[] members, Seating full) {}

  private final List<Population> populations;
  private final int[] firstAgent;
  private final int[] perWorld;
  private final List<Group> groups = new ArrayList<>();
  private final boolean redeals;
  private int worlds;

  Dealing(Section world, List<Population> populations, int capacity, Consumer<String> notes) {
    this.populations = populations;
    firstAgent = new int[populations.size() + 1];
    for (int p = 0; p < populations.size(); p++) {
      firstAgent[p + 1] = firstAgent[p] + populations.get(p).size();
    }
    perWorld = new int[populations.size()];
    for (int[] members : readGroups(world)) {
      addGroup(members, notes);
    }
    int most = groups.stream().mapToInt(group -> group.full.agents()).max().orElse(1);
    if (most > capacity) {
      throw world.fault(
          "agents",
          "this world has room for "
              + Numbers.count(capacity, "agent")
              + ", not "
              + Numbers.count(most));
    }
    redeals = world.flag("redeal") && most > 1;
  }

  public int agents() {
    return firstAgent[populations.size()];
  }

  public int worlds() {
    return worlds;
  }

  public boolean redeals() {
    return redeals;
  }

  public int firstAgent(int population) {
    return firstAgent[population];
  }

  public int populationOf(int agent) {
    int found = Arrays.binarySearch(firstAgent, agent);
    return found >= 0 ? found : -found - 2;
  }

  /** How many of a population's agents, in number order, are not independent of each other. */
  public int unitSize(int population) {
    return redeals ? populations.get(population).size() : perWorld[population];
  }

  /** Whether a population's agents have company. */
  public boolean isShared(int population) {
    return groupWith(population).full.agents() > 1;
  }

  /** An agent's world, unless they are dealt again. */
  public int worldOf(int agent) {
    int p = populationOf(agent);
    return groupWith(p).firstWorld + (agent - firstAgent[p]) / perWorld[p];
  }

  /**
   * A world's agents, by seat. Where they are dealt again, these are positions in {@link #deal}.
   */
  public int[] seats(int world) {
    Group group = groupOf(world);
    int[] seats = new int[group.full.agents()];
    int taken = 0;
    for (int p : group.members) {
      long from = firstAgent[p] + (long) (world - group.firstWorld) * perWorld[p];
      for (long agent = from; agent < Math.min(from + perWorld[p], firstAgent[p + 1]); agent++) {
        seats[taken++] = (int) agent;
      }
    }
    return taken == seats.length ? seats : Arrays.copyOf(seats, taken);
  }

  public Seating seating(int world) {
    int[] seats = seats(world);
    Seating full = groupOf(world).full;
    return seats.length == full.agents()
        ? full
        : Seating.of(
            Arrays.stream(seats).mapToObj(a -> populations.get(populationOf(a)).name()).toList());
  }

  /** All the agents, shuffled within each population for one episode. */
  public int[] deal(Streams streams, int episode) {
    int[] order = IntStream.range(0, agents()).toArray();
    for (int p = 0; p < populations.size(); p++) {
      Lottery.shuffle(
          order, firstAgent[p], firstAgent[p + 1], streams.deal(populations.get(p).tag(), episode));
    }
    return order;
  }

  private List<int[]> readGroups(Section world) {
    List<int[]> read = new ArrayList<>();
    if (world.isSection("agents")) {
      read.add(readGroup(world.inside("agents")));
    } else if (world.isList("agents")) {
      Section list = world.inside("agents");
      list.keys().forEach(key -> read.add(readGroup(list.inside(key))));
    } else {
      Arrays.fill(perWorld, world.integer("agents", 1, PopulationReader.MOST_AGENTS));
      IntStream.range(0, perWorld.length).forEach(p -> read.add(new int[] {p}));
    }
    for (int p = 0; p < perWorld.length; p++) {
      if (perWorld[p] == 0) {
        throw world.fault(
            "agents", "say how many of " + populations.get(p).name() + " are in a world too");
      }
      perWorld[p] = Math.min(perWorld[p], populations.get(p).size());
    }
    read.removeIf(members -> members.length == 0);
    return read;
  }

  private int[] readGroup(Section group) {
    List<String> names = populations.stream().map(Population::name).toList();
    List<Integer> members = new ArrayList<>();
    for (String name : group.keys()) {
      int p = group.named(name, names, "a population");
      if (perWorld[p] > 0) {
        throw group.fault(name, "a population can be in only one group");
      }
      perWorld[p] = group.integer(name, 1, PopulationReader.MOST_AGENTS);
      members.add(p);
    }
    return members.stream().mapToInt(p -> p).sorted().toArray();
  }

  private void addGroup(int[] members, Consumer<String> notes) {
    int count = 0;
    int complete = Integer.MAX_VALUE;
    List<String> names = new ArrayList<>();
    for (int p : members) {
      int size = populations.get(p).size();
      count = Math.max(count, (size + perWorld[p] - 1) / perWorld[p]);
      complete = Math.min(complete, size / perWorld[p]);
      names.addAll(Collections.nCopies(perWorld[p], populations.get(p).name()));
    }
    groups.add(new Group(worlds, count, members, Seating.of(names)));
    worlds += count;
    if (complete < count) {
      notes.accept(
          "the agents of "
              + String.join(" and ", names.stream().distinct().toList())
              + " do not divide evenly: "
              + Numbers.count(complete)
              + " of their "
              + Numbers.count(count, "world")
              + " are full, with "
              + Numbers.count(names.size())
              + " each, and the last holds "
              + Numbers.count(seats(worlds - 1).length));
    }
  }

  private Group groupOf(int world) {
    int group = groups.size() - 1;
    while (groups.get(group).firstWorld > world) {
      group--;
    }
    return groups.get(group);
  }

  private Group groupWith(int population) {
    return groups.stream()
        .filter(group -> Arrays.binarySearch(group.members, population) >= 0)
        .findFirst()
        .orElseThrow();
  }
}
