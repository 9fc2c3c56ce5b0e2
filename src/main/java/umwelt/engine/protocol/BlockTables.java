package umwelt.engine.protocol;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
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

  public WorldSnapshot snapshot(int episode, byte[][] states) {
    return new WorldSnapshot(episode, agents, states, ofAgents, block.fromWorld(), ofWorlds);
  }

  private WorldTables tablesOf(int world) {
    int[] ids = new int[seats[world].length];
    for (int seat = 0; seat < ids.length; seat++) {
      ids[seat] = agents[seats[world][seat]];
    }
    if (ofAgents.isEmpty() && ofWorlds.isEmpty()) {
      return WorldTables.empty(ids);
    }
    Map<String, Double> shared = new TreeMap<>();
    ofWorlds.forEach((name, column) -> shared.put(name, column[world]));
    return new WorldTables(ids, WorldSnapshot.gather(ofAgents, seats[world]), shared);
  }
}
