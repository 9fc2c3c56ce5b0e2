package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import umwelt.model.Numbers;
import umwelt.scenario.files.Section;
import umwelt.world.RandomOrder;
import umwelt.world.Seating;

/**
 * Who sits in which world. Here the agents of all populations are numbered in one row, in the order
 * of episodes.csv.
 */
public final class WorldAssignment {
  /** Worlds that hold the same populations. */
  private record WorldGroup(int firstWorld, int[] members, Seating full) {}

  private final List<String> names;
  private final int[] firstAgent;
  private final int[] perWorld;
  private final List<WorldGroup> groups = new ArrayList<>();
  private final int[] groupOfPopulation;
  private final boolean reassigns;
  private final int[] seatOrder;
  private int worlds;

  /**
   * What a world asks of its seating.
   *
   * @param usualSeats how many agents it holds where the scenario leaves that at 1
   * @param mixed whether it needs agents of several populations
   * @param seatOrder by population; those with a lower number sit first
   */
  record Demands(int capacity, int usualSeats, boolean mixed, int[] seatOrder) {}

  WorldAssignment(
      Section world, List<String> names, int[] sizes, Demands demands, Consumer<String> notes) {
    int capacity = demands.capacity;
    seatOrder = demands.seatOrder;
    this.names = names;
    firstAgent = new int[sizes.length + 1];
    for (int p = 0; p < sizes.length; p++) {
      firstAgent[p + 1] = firstAgent[p] + sizes[p];
    }
    perWorld = new int[sizes.length];
    groupOfPopulation = new int[sizes.length];
    for (int[] members : readGroups(world, demands, notes)) {
      addGroup(members, notes);
    }
    int most = mostInAWorld();
    if (most > capacity) {
      throw world.fault(
          "agents",
          "this world has room for "
              + Numbers.count(capacity, "agent")
              + ", not "
              + Numbers.count(most)
              + ". Put fewer in each world");
    }
    reassigns = world.flag("redeal") && most > 1;
  }

  public int agents() {
    return firstAgent[names.size()];
  }

  public int worlds() {
    return worlds;
  }

  /** How many agents the fullest world holds. */
  public int mostInAWorld() {
    return groups.stream().mapToInt(group -> group.full.agents()).max().orElse(1);
  }

  public boolean reassigns() {
    return reassigns;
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
    return reassigns ? size(population) : perWorld[population];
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
    WorldGroup group = groupOf(world);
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
    WorldGroup group = groupOf(world);
    int before = world - group.firstWorld;
    boolean full = Arrays.stream(group.members).allMatch(p -> seated(p, before) == perWorld[p]);
    return full ? group.full : seating(group.members, before);
  }

  /** All the agents, shuffled within each population for one episode. */
  public int[] deal(RandomStreams streams, int episode) {
    int[] order = IntStream.range(0, agents()).toArray();
    for (int p = 0; p < names.size(); p++) {
      RandomOrder.shuffle(
          order,
          firstAgent[p],
          firstAgent[p + 1],
          streams.deal(RandomStreams.tag(names.get(p)), episode));
    }
    return order;
  }

  private List<int[]> readGroups(Section world, Demands demands, Consumer<String> notes) {
    List<int[]> read = new ArrayList<>();
    if (world.isSection("agents")) {
      read.add(readGroup(world.inside("agents")));
    } else if (world.isList("agents")) {
      Section list = world.inside("agents");
      list.keys().forEach(key -> read.add(readGroup(list.inside(key))));
    } else if (demands.mixed) {
      if (world.integer("agents", 1, PopulationReader.MOST_AGENTS) > 1) {
        throw world.fault(
            "agents",
            "this world has several roles, so say how many of each population it holds, as in world.agents { "
                + names.get(0)
                + " = 1, "
                + names.get(1)
                + " = 1 }");
      }
      Arrays.fill(perWorld, 1);
      read.add(inSeatOrder(IntStream.range(0, names.size()).boxed().toList()));
    } else {
      int typed = world.integer("agents", 1, PopulationReader.MOST_AGENTS);
      Arrays.fill(perWorld, typed == 1 ? demands.usualSeats : typed);
      for (int p = 0; p < perWorld.length; p++) {
        read.add(new int[] {p});
        if (size(p) == 1 && perWorld[p] > 1 && names.size() > 1) {
          notes.accept(
              "populations are kept apart, so the one agent of "
                  + names.get(p)
                  + " is alone in its world. To mix them, write world.agents { NAME = 1, OTHER = 1 }");
        }
      }
    }
    for (int p = 0; p < perWorld.length; p++) {
      if (perWorld[p] == 0) {
        throw world.fault("agents", "say how many of " + names.get(p) + " are in a world too");
      }
      perWorld[p] = Math.min(perWorld[p], size(p));
    }
    read.removeIf(members -> members.length == 0);
    return read;
  }

  private int[] readGroup(Section group) {
    List<Integer> members = new ArrayList<>();
    for (String name : group.keys()) {
      int p = group.named(name, names, "a population");
      if (perWorld[p] > 0) {
        throw group.fault(name, "a population can be in only one group");
      }
      perWorld[p] = group.integer(name, 0, PopulationReader.MOST_AGENTS);
      if (perWorld[p] == 0) {
        throw group.fault(
            name, "must be at least 1, not 0. To leave the population out, set its size to 0");
      }
      members.add(p);
    }
    return inSeatOrder(members);
  }

  private int[] inSeatOrder(List<Integer> members) {
    return members.stream()
        .sorted(Comparator.<Integer>comparingInt(p -> seatOrder[p]).thenComparing(p -> p))
        .mapToInt(p -> p)
        .toArray();
  }

  private void addGroup(int[] members, Consumer<String> notes) {
    int count = 0;
    int complete = Integer.MAX_VALUE;
    for (int p : members) {
      count = Math.max(count, (size(p) + perWorld[p] - 1) / perWorld[p]);
      complete = Math.min(complete, size(p) / perWorld[p]);
      groupOfPopulation[p] = groups.size();
    }
    Seating full = seating(members, 0);
    groups.add(new WorldGroup(worlds, members, full));
    worlds += count;
    if (complete < count) {
      notes.accept(
          "the agents of "
              + String.join(" and ", namesOf(members))
              + " do not divide evenly: "
              + Numbers.count(complete)
              + " of their "
              + Numbers.count(count, "world")
              + (complete == 1 ? " is full, with " : " are full, with ")
              + Numbers.count(full.agents(), "agent")
              + ", and the last holds "
              + Numbers.count(seating(members, count - 1).agents()));
    }
  }

  /** The seat that a population's agents have in every full world, if it is always the same. */
  OptionalInt onlySeat(int population) {
    return perWorld[population] > 1 ? OptionalInt.empty() : OptionalInt.of(firstSeat(population));
  }

  /** The first seat that a population has in a full world. */
  int firstSeat(int population) {
    return Arrays.stream(groupWith(population).members)
        .takeWhile(p -> p != population)
        .map(p -> perWorld[p])
        .sum();
  }

  /** How many of a population's agents a full world holds. */
  public int perWorld(int population) {
    return perWorld[population];
  }

  /** The first and the last world of each group, between which all other seatings lie. */
  List<Seating> seatings() {
    return IntStream.range(0, groups.size())
        .flatMap(
            g ->
                IntStream.of(
                    groups.get(g).firstWorld,
                    (g + 1 < groups.size() ? groups.get(g + 1).firstWorld : worlds) - 1))
        .mapToObj(this::seating)
        .distinct()
        .toList();
  }

  /** How many worlds with the same populations come before this one. */
  public int rankInGroup(int world) {
    return world - groupOf(world).firstWorld;
  }

  private Seating seating(int[] members, int worldsBefore) {
    int[] present = Arrays.stream(members).filter(p -> seated(p, worldsBefore) > 0).toArray();
    return Seating.of(
        namesOf(present), Arrays.stream(present).map(p -> seated(p, worldsBefore)).toArray());
  }

  private int seated(int population, int worldsBefore) {
    long left = size(population) - (long) worldsBefore * perWorld[population];
    return (int) Math.max(0, Math.min(left, perWorld[population]));
  }

  private int size(int population) {
    return firstAgent[population + 1] - firstAgent[population];
  }

  private List<String> namesOf(int[] members) {
    return Arrays.stream(members).mapToObj(names::get).toList();
  }

  private WorldGroup groupOf(int world) {
    int group = groups.size() - 1;
    while (groups.get(group).firstWorld > world) {
      group--;
    }
    return groups.get(group);
  }

  private WorldGroup groupWith(int population) {
    return groups.get(groupOfPopulation[population]);
  }
}
