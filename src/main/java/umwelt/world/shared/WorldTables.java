package umwelt.world.shared;

import java.util.Map;

/**
 * What a world holds between two episodes, by column. A label is its position, and NaN is a value
 * that is still to be started. The arrays are never changed.
 *
 * @param ids each seat's agent, counted through the job. An agent keeps its id for good. Where
 *     agents are born and die, these are the founders
 * @param agents the kept variables and traits of those seats, by name
 * @param shared the kept variables of the world itself
 * @param own by name, the tables whose rows are not those seats: its cells, its links, and its
 *     agents if they come and go
 */
public record WorldTables(
    int[] ids,
    Map<String, double[]> agents,
    Map<String, Double> shared,
    Map<String, Map<String, double[]>> own) {
  /** Of a world that holds nothing yet. */
  public static WorldTables empty(int[] ids) {
    return new WorldTables(ids, Map.of(), Map.of(), Map.of());
  }
}
