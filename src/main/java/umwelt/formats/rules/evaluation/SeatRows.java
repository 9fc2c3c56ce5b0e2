package umwelt.formats.rules.evaluation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The rows for which an expression is evaluated. Each has the seat that names refer to, the seat
 * whose rule it is, and the weight of the link that led from one to the other. Either seat may be a
 * cell instead.
 */
public final class SeatRows {
  /** So many rows are evaluated at once, which keeps the values in the processor's cache. */
  public static final int CHUNK = 512;

  public static final SeatRows FIRST = of(new int[1]);
  private static final SeatRows NONE = of(new int[0]);

  /** What a row's value must be for the row to be picked. */
  public enum Test {
    TRUE,
    NOT_TRUE,
    NOT_FALSE,
    KNOWN,
    UNKNOWN;

    boolean passes(double value) {
      return switch (this) {
        case TRUE -> Expression.isTrue(value);
        case NOT_TRUE -> !Expression.isTrue(value);
        case NOT_FALSE -> value != 0;
        case KNOWN -> !Double.isNaN(value);
        case UNKNOWN -> Double.isNaN(value);
      };
    }
  }

  private final int[] seats;
  private final int[] askers;
  private final double @Nullable [] weights;
  private final int @Nullable [] origins;
  private final boolean nested;
  private final boolean onCells;
  private final boolean askedByCells;

  private SeatRows(
      int[] seats,
      int[] askers,
      double @Nullable [] weights,
      int @Nullable [] origins,
      boolean nested,
      boolean onCells,
      boolean askedByCells) {
    this.seats = seats;
    this.askers = askers;
    this.weights = weights;
    this.origins = origins;
    this.nested = nested;
    this.onCells = onCells;
    this.askedByCells = askedByCells;
  }

  /** Seats that each evaluate their own rule. */
  public static SeatRows of(int[] seats) {
    return new SeatRows(seats, seats, null, null, false, false, false);
  }

  /** The same numbers as cells that each evaluate their own rule. */
  public SeatRows asCells() {
    return new SeatRows(seats, seats, null, null, false, true, true);
  }

  public static SeatRows range(int from, int to) {
    if (from == 0 && to == 1) {
      return FIRST;
    }
    int[] seats = new int[to - from];
    for (int row = 0; row < seats.length; row++) {
      seats[row] = from + row;
    }
    return of(seats);
  }

  /**
   * The members of groups that these rows ask about, each with its asker. Null weights are all 1.
   */
  public SeatRows members(
      int[] members, boolean areCells, int[] asking, double @Nullable [] linkWeights) {
    return new SeatRows(members, asking, linkWeights, null, true, areCells, askedByCells);
  }

  /** Whether names refer to cells. */
  public boolean areCells() {
    return onCells;
  }

  /** Read-only. */
  int[] seats() {
    return seats;
  }

  public int size() {
    return seats.length;
  }

  public int seat(int row) {
    return seats[row];
  }

  public int asker(int row) {
    return askers[row];
  }

  public double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  /** Whether a group, "of" or "my" has led to these seats. */
  public boolean isNested() {
    return nested;
  }

  /** For rows that {@link #where} picked: a row's position among those that it was picked from. */
  public int origin(int row) {
    return origins == null ? row : origins[row];
  }

  /** The same rows, with names that refer to other seats. */
  public SeatRows at(int[] otherSeats) {
    return members(otherSeats, false, askers, weights);
  }

  public SeatRows atCells(int[] cells) {
    return members(cells, true, askers, weights);
  }

  /** The same seats as members of a group that follows no links. */
  public SeatRows unweighted() {
    return members(seats, onCells, askers, null);
  }

  public SeatRows atAskers() {
    return members(askers, askedByCells, askers, weights);
  }

  public SeatRows row(int row) {
    return pick(new int[] {row});
  }

  /** Those whose value passes the test. */
  public SeatRows where(double[] values, Test test) {
    int count = 0;
    for (double value : values) {
      count += test.passes(value) ? 1 : 0;
    }
    if (count == 0) {
      return NONE;
    } else if (count == seats.length) {
      return all();
    }
    int[] picked = new int[count];
    for (int row = 0, found = 0; found < count; row++) {
      picked[found] = row;
      found += test.passes(values[row]) ? 1 : 0;
    }
    return pick(picked);
  }

  /** All of them, as if picked. */
  public SeatRows all() {
    return origins == null
        ? this
        : new SeatRows(seats, askers, weights, null, nested, onCells, askedByCells);
  }

  public SeatRows pick(int[] rows) {
    int[] pickedSeats = picked(seats, rows);
    double[] pickedWeights = null;
    if (weights != null) {
      pickedWeights = new double[rows.length];
      for (int row = 0; row < rows.length; row++) {
        pickedWeights[row] = weights[rows[row]];
      }
    }
    return new SeatRows(
        pickedSeats,
        nested ? picked(askers, rows) : pickedSeats,
        pickedWeights,
        rows,
        nested,
        onCells,
        askedByCells);
  }

  /** Puts the values of picked rows among those of the rows that they were picked from. */
  public void putBack(double[] values, double[] all) {
    for (int row = 0; row < values.length; row++) {
      all[origin(row)] = values[row];
    }
  }

  /**
   * The values of picked rows among those that they were picked from. The rest get {@code
   * otherwise}.
   */
  public double[] spread(double[] values, SeatRows all, double otherwise) {
    if (origins == null && size() == all.size()) {
      return values;
    }
    double[] spread = all.filled(otherwise);
    putBack(values, spread);
    return spread;
  }

  /** Each row's entry in a column. A column of one entry is shared by all seats. */
  public double[] read(double[] column) {
    if (column.length == 1) {
      return filled(column[0]);
    }
    double[] values = new double[seats.length];
    for (int row = 0; row < values.length; row++) {
      values[row] = column[seats[row]];
    }
    return values;
  }

  public double[] filled(double value) {
    double[] values = new double[seats.length];
    Arrays.fill(values, value);
    return values;
  }

  private static int[] picked(int[] values, int[] rows) {
    int[] picked = new int[rows.length];
    for (int row = 0; row < rows.length; row++) {
      picked[row] = values[rows[row]];
    }
    return picked;
  }
}
