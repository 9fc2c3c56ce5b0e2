package umwelt.results.rows;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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
 * @param own what else each of those worlds holds; empty if none holds anything
 */
public record WorldSnapshot(
    int episode,
    int[] ids,
    byte[][] states,
    Map<String, double[]> agents,
    int firstWorld,
    Map<String, double[]> worlds,
    List<SavedWorld> own) {
  /** Before the first episode, when every world and agent is new. */
  public static final WorldSnapshot NEW =
      new WorldSnapshot(0, new int[0], new byte[0][], Map.of(), 0, Map.of(), List.of());

  /**
   * The tables of one world whose rows are not the job's agents, by name and column.
   *
   * @param states where agents are born and die, those of the living
   */
  public record SavedWorld(Map<String, Map<String, double[]>> tables, byte[][] states) {
    public static final SavedWorld NOTHING = new SavedWorld(Map.of(), new byte[0][]);
  }

  /** It is written with a minus sign, because version 1 began with the number of agents. */
  private static final int VERSION = 2;

  /** Puts a job's snapshot together from those of its blocks. */
  public static final class Joiner {
    private final byte[][] states;
    private final int worldCount;
    private final Map<String, double[]> agents = new TreeMap<>();
    private final Map<String, double[]> worlds = new TreeMap<>();

    private final List<SavedWorld> own = new ArrayList<>();

    public Joiner(int agentCount, int worldCount) {
      states = new byte[agentCount][];
      this.worldCount = worldCount;
    }

    public void add(WorldSnapshot part) {
      if (own.isEmpty() && !part.own.isEmpty()) {
        own.addAll(Collections.nCopies(worldCount, SavedWorld.NOTHING));
      }
      for (int world = 0; world < part.own.size(); world++) {
        own.set(part.firstWorld + world, part.own.get(world));
      }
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
          episode, IntStream.range(0, states.length).toArray(), states, agents, 0, worlds, own);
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
        gather(worlds, IntStream.range(fromWorld - firstWorld, toWorld - firstWorld).toArray()),
        own.isEmpty()
            ? own
            : List.copyOf(own.subList(fromWorld - firstWorld, toWorld - firstWorld)));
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
    long bytes = bytes(states) + bytes(agents) + bytes(worlds);
    for (SavedWorld world : own) {
      bytes +=
          bytes(world.states)
              + world.tables.values().stream().mapToLong(WorldSnapshot::bytes).sum();
    }
    return bytes;
  }

  private static long bytes(byte[][] states) {
    return Arrays.stream(states).mapToLong(state -> 24 + state.length).sum();
  }

  private static long bytes(Map<String, double[]> table) {
    return table.values().stream().mapToLong(column -> 56 + 8L * column.length).sum();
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
    write(states, out);
    write(agents, out);
    write(worlds, out);
    out.writeInt(own.size());
    for (SavedWorld world : own) {
      out.writeInt(world.tables.size());
      for (Map.Entry<String, Map<String, double[]>> table : world.tables.entrySet()) {
        out.writeUTF(table.getKey());
        write(table.getValue(), out);
      }
      out.writeInt(world.states.length);
      write(world.states, out);
    }
  }

  private static void write(byte[][] states, DataOutput out) throws IOException {
    for (byte[] state : states) {
      out.writeInt(state.length);
      out.write(state);
    }
  }

  private static void write(Map<String, double[]> table, DataOutput out) throws IOException {
    out.writeInt(table.size());
    for (Map.Entry<String, double[]> column : table.entrySet()) {
      out.writeUTF(column.getKey());
      out.writeInt(column.getValue().length);
      Reals.write(column.getValue(), out);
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
    byte[][] states = readStates(ids.length, in);
    if (first) {
      return new WorldSnapshot(episode, ids, states, Map.of(), 0, Map.of(), List.of());
    }
    Map<String, double[]> agents = readTable(in);
    Map<String, double[]> worlds = readTable(in);
    List<SavedWorld> own = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      Map<String, Map<String, double[]>> tables = new TreeMap<>();
      for (int table = in.readInt(); table > 0; table--) {
        tables.put(in.readUTF(), readTable(in));
      }
      own.add(new SavedWorld(tables, readStates(in.readInt(), in)));
    }
    return new WorldSnapshot(episode, ids, states, agents, 0, worlds, own);
  }

  private static byte[][] readStates(int count, DataInput in) throws IOException {
    byte[][] states = new byte[count][];
    for (int row = 0; row < count; row++) {
      states[row] = new byte[in.readInt()];
      in.readFully(states[row]);
    }
    return states;
  }

  private static Map<String, double[]> readTable(DataInput in) throws IOException {
    Map<String, double[]> table = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      table.put(in.readUTF(), Reals.read(in, new double[in.readInt()]));
    }
    return table;
  }
}
