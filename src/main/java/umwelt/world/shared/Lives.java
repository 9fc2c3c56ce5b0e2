package umwelt.world.shared;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Who has each row of a world in which agents are born and die. The arrays are never changed.
 *
 * @param serials the founders count from 0 by their first seats, and the children go on from there
 *     in the order of their births
 * @param founders the serial of the founder that each descends from, whose population and drawn
 *     settings it has
 * @param parents the parent's serial, or NaN
 * @param seats from 1. A child gets a new one, unless it replaces an agent
 */
public record Lives(
    double[] serials,
    double[] founders,
    double[] parents,
    double[] seats,
    double[] bornInEpisode,
    double[] bornAtStep) {
  /** Its name among a world's tables. */
  public static final String TABLE = "lives";

  private static final List<String> COLUMNS =
      List.of("serial", "founder", "parent", "seat", "episode", "step");

  public static Lives ofFounders(int count) {
    double[] serials = IntStream.range(0, count).asDoubleStream().toArray();
    double[] none = new double[count];
    Arrays.fill(none, Double.NaN);
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return new Lives(
        serials,
        serials,
        none,
        Arrays.stream(serials).map(serial -> serial + 1).toArray(),
        ones,
        ones);
  }

  /** Those that the tables hold, or else the founders. */
  public static Lives in(WorldTables tables) {
    Map<String, double[]> table = tables.own().get(TABLE);
    return table == null
        ? ofFounders(tables.ids().length)
        : of(COLUMNS.stream().map(table::get).toList());
  }

  public Map<String, double[]> table() {
    Map<String, double[]> table = new TreeMap<>();
    COLUMNS.forEach(name -> table.put(name, columns().get(table.size())));
    return table;
  }

  /** With each column made anew from the present one. */
  public Lives map(UnaryOperator<double[]> change) {
    return of(columns().stream().map(change).toList());
  }

  public int size() {
    return serials.length;
  }

  public int founder(int row) {
    return (int) founders[row];
  }

  private List<double[]> columns() {
    return List.of(serials, founders, parents, seats, bornInEpisode, bornAtStep);
  }

  private static Lives of(List<double[]> columns) {
    return new Lives(
        columns.get(0),
        columns.get(1),
        columns.get(2),
        columns.get(3),
        columns.get(4),
        columns.get(5));
  }
}
