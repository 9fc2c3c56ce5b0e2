package umwelt.engine.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import umwelt.episode.AgentStates;
import umwelt.results.rows.WorldSnapshot;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.shared.WorldTables;

/**
 * Who sits where in a block, and what its worlds hold between episodes. A seat's variables are kept
 * by agent, so they follow it when the worlds are dealt again. Worlds count through the block.
 */
public final class BlockTables {
  /** The ids, in the order of {@link BlockAgents}. */
  public final int[] agents;

  private final Scenario scenario;
  private final Order.Block block;

  /** For each world, the position in {@link #agents} of the agent in each seat. */
  private final int[][] seats;

  private Map<String, double[]> ofAgents;
  private Map<String, double[]> ofWorlds;

  /** For each world, its own tables. */
  private final List<Map<String, Map<String, double[]>>> own = new ArrayList<>();

  public BlockTables(Scenario scenario, Order.Block block, WorldSnapshot start) {
    this.scenario = scenario;
    this.block = block;
    agents = BlockAgents.of(scenario.assignment(), block);
    ofAgents = start.agents();
    ofWorlds = start.worlds();
    seats = new int[block.toWorld() - block.fromWorld()][];
    for (int i = 0, taken = 0; i < seats.length; taken += seats[i++].length) {
      int size = scenario.assignment().seats(block.fromWorld() + i).length;
      seats[i] = IntStream.range(taken, taken + size).toArray();
      own.add(start.own().isEmpty() ? Map.of() : start.own().get(i).tables());
    }
  }

  /** Seats the agents for an episode, and hands each world its tables until it gives them back. */
  public WorldTables[] deal(int episode) {
    WorldAssignment assignment = scenario.assignment();
    if (assignment.reassigns()) {
      int[] deal = assignment.deal(scenario.streams(block.job().replicate()), episode);
      Arrays.setAll(
          seats,
          world ->
              Arrays.stream(assignment.seats(world)).map(position -> deal[position]).toArray());
    }
    WorldTables[] tables = new WorldTables[seats.length];
    Arrays.setAll(tables, this::tablesOf);
    ofAgents = new TreeMap<>();
    ofWorlds = new TreeMap<>();
    return tables;
  }

  /** For each seat, its agent's position in {@link #agents}. */
  public int[] seats(int world) {
    return seats[world];
  }

  /** Takes back what a world's episode has left. */
  public void keep(int world, WorldTables left) {
    own.set(world, left.own());
    left.agents()
        .forEach(
            (name, values) ->
                WorldSnapshot.scatter(
                    values,
                    seats[world],
                    ofAgents.computeIfAbsent(name, absent -> new double[agents.length])));
    left.shared()
        .forEach(
            (name, value) ->
                ofWorlds.computeIfAbsent(name, absent -> new double[seats.length])[world] = value);
  }

  /** Where agents come and go, the block has one world and the states are those of its living. */
  public WorldSnapshot snapshot(int episode, byte[][] states) {
    boolean living = scenario.hasLives();
    byte[][] ofFounders = living ? new byte[agents.length][] : states;
    if (living) {
      Arrays.fill(ofFounders, AgentStates.none());
    }
    List<WorldSnapshot.SavedWorld> saved =
        own.stream().allMatch(Map::isEmpty)
            ? List.of()
            : own.stream()
                .map(
                    tables -> new WorldSnapshot.SavedWorld(tables, living ? states : new byte[0][]))
                .toList();
    return new WorldSnapshot(
        episode, agents, ofFounders, ofAgents, block.fromWorld(), ofWorlds, saved);
  }

  /** What a world holds between episodes. */
  public WorldTables tablesOf(int world) {
    int[] ids = new int[seats[world].length];
    for (int seat = 0; seat < ids.length; seat++) {
      ids[seat] = agents[seats[world][seat]];
    }
    if (ofAgents.isEmpty() && ofWorlds.isEmpty() && own.get(world).isEmpty()) {
      return WorldTables.empty(ids);
    }
    Map<String, Double> shared = new TreeMap<>();
    ofWorlds.forEach((name, column) -> shared.put(name, column[world]));
    return new WorldTables(
        ids, WorldSnapshot.gather(ofAgents, seats[world]), shared, own.get(world));
  }
}
