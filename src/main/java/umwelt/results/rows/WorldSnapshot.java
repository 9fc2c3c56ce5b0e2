package umwelt.results.rows;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Some worlds and their agents between two episodes: all that is needed to go on from there. The
 * arrays are never changed. docs/resuming.md gives the format.
 *
 * @param episode the last that is done
 * @param ids the agents, counted through the job. Those of a whole job are in order
 * @param states what each of them has gained over its prior
 * @param agents by name, the variables that the worlds keep for each of them
 * @param worlds by name, the shared variables of each world from {@code firstWorld} on
 */
public record WorldSnapshot(
    int episode,
    int[] ids,
    byte[][] states,
    Map<String, double[]> agents,
    int firstWorld,
    Map<String, double[]> worlds) {
  /** Before the first episode, when every world and agent is new. */
  public static final WorldSnapshot NEW =
      new WorldSnapshot(0, new int[0], new byte[0][], Map.of(), 0, Map.of());

  /** It is written with a minus sign, because version 1 began with the number of agents. */
  private static final int VERSION = 2;

  /** Puts a job's snapshot together from those of its blocks. */
  public static final class Joiner {
    private final byte[][] states;
    private final int worldCount;
    private final Map<String, double[]> agents = new TreeMap<>();
    private final Map<String, double[]> worlds = new TreeMap<>();

    public Joiner(int agentCount, int worldCount) {
      states = new byte[agentCount][];
      this.worldCount = worldCount;
    }

    public void add(WorldSnapshot part) {
      for (int row = 0; row < part.ids.length; row++) {
        states[part.ids[row]] = part.states[row];
      }
      part.agents.forEach(
          (name, values) ->
              scatter(
                  values,
                  part.ids,
                  agents.computeIfAbsent(name, absent -> new double[states.length])));
      part.worlds.forEach(
          (name, values) ->
              System.arraycopy(
                  values,
                  0,
                  worlds.computeIfAbsent(name, absent -> new double[worldCount]),
                  part.firstWorld,
                  values.length));
    }

    public WorldSnapshot after(int episode) {
      return new WorldSnapshot(
          episode, IntStream.range(0, states.length).toArray(), states, agents, 0, worlds);
    }
  }

  /** Of a whole job's snapshot, these agents and the worlds in a range. */
  public WorldSnapshot part(int[] members, int fromWorld, int toWorld) {
    if (ids.length == 0) {
      return this;
    }
    int[] rows = new int[members.length];
    Arrays.setAll(rows, i -> Arrays.binarySearch(ids, members[i]));
    byte[][] chosen = new byte[rows.length][];
    Arrays.setAll(chosen, i -> states[rows[i]]);
    return new WorldSnapshot(
        episode,
        members,
        chosen,
        gather(agents, rows),
        fromWorld,
        gather(worlds, IntStream.range(fromWorld - firstWorld, toWorld - firstWorld).toArray()));
  }

  /** These rows of each column. */
  public static Map<String, double[]> gather(Map<String, double[]> columns, int[] rows) {
    if (columns.isEmpty()) {
      return Map.of();
    }
    Map<String, double[]> chosen = new TreeMap<>();
    columns.forEach(
        (name, column) ->
            chosen.put(name, Arrays.stream(rows).mapToDouble(row -> column[row]).toArray()));
    return chosen;
  }

  /** Puts values into these rows of a column. */
  public static void scatter(double[] values, int[] rows, double[] column) {
    for (int i = 0; i < rows.length; i++) {
      column[rows[i]] = values[i];
    }
  }

  /** Roughly what it takes in memory. */
  long bytes() {
    long bytes = 8L * agents.size() * ids.length;
    for (byte[] state : states) {
      bytes += 24 + state.length;
    }
    return bytes + worlds.values().stream().mapToLong(column -> 8L * column.length).sum();
  }

  /** Writes that of a whole job. */
  public void write(DataOutput out) throws IOException {
    out.writeInt(-VERSION);
    out.writeInt(ids.length);
    for (int from = 0, to = 1; from < ids.length; to++) {
      if (to == ids.length || ids[to] != ids[to - 1] + 1) {
        out.writeInt(ids[from]);
        out.writeInt(to - from);
        from = to;
      }
    }
    for (byte[] state : states) {
      out.writeInt(state.length);
      out.write(state);
    }
    for (Map<String, double[]> table : List.of(agents, worlds)) {
      out.writeInt(table.size());
      for (Map.Entry<String, double[]> column : table.entrySet()) {
        out.writeUTF(column.getKey());
        out.writeInt(column.getValue().length);
        Reals.write(column.getValue(), out);
      }
    }
  }

  /** Reads any version. The first had only the agents' states, in the order of their ids. */
  public static WorldSnapshot read(DataInput in, int episode) throws IOException {
    int opening = in.readInt();
    if (opening < -VERSION) {
      throw new IOException("a newer Umwelt saved these agents. Use that one");
    }
    boolean first = opening >= 0;
    int[] ids = IntStream.range(0, first ? opening : in.readInt()).toArray();
    for (int row = 0; !first && row < ids.length; ) {
      for (int id = in.readInt(), left = in.readInt(); left > 0; left--) {
        ids[row++] = id++;
      }
    }
    byte[][] states = new byte[ids.length][];
    for (int row = 0; row < states.length; row++) {
      states[row] = new byte[in.readInt()];
      in.readFully(states[row]);
    }
    return new WorldSnapshot(
        episode,
        ids,
        states,
        first ? Map.of() : readTable(in),
        0,
        first ? Map.of() : readTable(in));
  }

  private static Map<String, double[]> readTable(DataInput in) throws IOException {
    Map<String, double[]> table = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      table.put(in.readUTF(), Reals.read(in, new double[in.readInt()]));
    }
    return table;
  }
}
