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

  private static final long INFINITY = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);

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

    /** Puts the positions of the values that pass in {@code rows}, and returns their number. */
    int select(double[] values, int[] rows) {
      // A loop for each test, without a branch that the values would make hard to predict.
      int count = 0;
      switch (this) {
        case TRUE, NOT_TRUE -> {
          int flip = this == TRUE ? 0 : 1;
          for (int row = 0; row < values.length; row++) {
            rows[count] = row;
            count += (isNotZero(values[row]) & ~isNaN(values[row])) ^ flip;
          }
        }
        case NOT_FALSE -> {
          for (int row = 0; row < values.length; row++) {
            rows[count] = row;
            count += isNotZero(values[row]);
          }
        }
        case KNOWN, UNKNOWN -> {
          int flip = this == KNOWN ? 1 : 0;
          for (int row = 0; row < values.length; row++) {
            rows[count] = row;
            count += isNaN(values[row]) ^ flip;
          }
        }
      }
      return count;
    }

    private static int isNotZero(double value) {
      return (int) (-(Double.doubleToRawLongBits(value) & Long.MAX_VALUE) >>> 63);
    }

    private static int isNaN(double value) {
      return (int) ((INFINITY - (Double.doubleToRawLongBits(value) & Long.MAX_VALUE)) >>> 63);
    }
  }

  private final int[] seats;
  private final int[] askers;
  private final double @Nullable [] weights;
  private final int @Nullable [] origins;
  private final boolean nested;
  private final boolean onCells;
  private final boolean askedByCells;

  /**
   * Where the arrays of these rows, and of all that follow from them, come from. Null for new ones.
   */
  private final @Nullable Scratch scratch;

  private boolean inRange;

  private SeatRows(
      int[] seats,
      int[] askers,
      double @Nullable [] weights,
      int @Nullable [] origins,
      boolean nested,
      boolean onCells,
      boolean askedByCells,
      @Nullable Scratch scratch) {
    this.scratch = scratch;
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
    return new SeatRows(seats, seats, null, null, false, false, false, null);
  }

  /**
   * Consecutive seats or cells that each evaluate their own rule. Whatever is worked out for them
   * holds only until the scratch space is released.
   */
  public static SeatRows range(int from, int to, boolean cells, Scratch scratch) {
    int[] seats = scratch.ints(to - from);
    for (int row = 0; row < seats.length; row++) {
      seats[row] = from + row;
    }
    SeatRows rows = new SeatRows(seats, seats, null, null, false, cells, cells, scratch);
    rows.inRange = true;
    return rows;
  }

  /** An array with any content, which lasts as long as these rows' values do. */
  public double[] doubles(int length) {
    return scratch == null ? new double[length] : scratch.doubles(length);
  }

  public int[] ints(int length) {
    return scratch == null ? new int[length] : scratch.ints(length);
  }

  /** Lets a loop give back, with {@link #release}, the arrays that each of its turns has used. */
  public int mark() {
    return scratch == null ? 0 : scratch.mark();
  }

  public void release(int mark) {
    if (scratch != null) {
      scratch.release(mark);
    }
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
    return new SeatRows(members, asking, linkWeights, null, true, areCells, askedByCells, scratch);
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

  /** Whether the seats are consecutive. */
  public boolean isRange() {
    return inRange;
  }

  /** No value before this position is NaN or infinite. Most columns hold none that is. */
  public static int firstNotFinite(double[] values) {
    int row = 0;
    // A sum is not finite if any of its terms is not, and it needs one branch for eight values.
    while (row + 8 <= values.length
        && Double.isFinite(
            ((values[row] + values[row + 1]) + (values[row + 2] + values[row + 3]))
                + ((values[row + 4] + values[row + 5]) + (values[row + 6] + values[row + 7])))) {
      row += 8;
    }
    while (row < values.length && Double.isFinite(values[row])) {
      row++;
    }
    return row;
  }

  /** Those whose value passes the test. */
  public SeatRows where(double[] values, Test test) {
    if (values.length == 1) {
      return test.passes(values[0]) ? all() : NONE;
    }
    if ((test == Test.KNOWN || test == Test.UNKNOWN) && firstNotFinite(values) == values.length) {
      return test == Test.KNOWN && values.length > 0 ? all() : NONE;
    }
    int mark = mark();
    int[] passed = ints(values.length);
    int count = test.select(values, passed);
    if (count == 0 || count == seats.length) {
      release(mark);
      return count == 0 ? NONE : all();
    }
    int[] picked = ints(count);
    System.arraycopy(passed, 0, picked, 0, count);
    return pick(picked);
  }

  /** All of them, as if picked. */
  public SeatRows all() {
    return origins == null
        ? this
        : new SeatRows(seats, askers, weights, null, nested, onCells, askedByCells, scratch);
  }

  public SeatRows pick(int[] rows) {
    int[] pickedSeats = picked(seats, rows);
    double[] pickedWeights = null;
    if (weights != null) {
      pickedWeights = doubles(rows.length);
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
        askedByCells,
        scratch);
  }

  /** Puts the values of picked rows among those of the rows that they were picked from. */
  public void putBack(double[] values, double[] all) {
    if (origins == null) {
      System.arraycopy(values, 0, all, 0, values.length);
      return;
    }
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
    double[] values = doubles(seats.length);
    if (inRange && values.length > 0) {
      System.arraycopy(column, seats[0], values, 0, values.length);
      return values;
    }
    for (int row = 0; row < values.length; row++) {
      values[row] = column[seats[row]];
    }
    return values;
  }

  public double[] filled(double value) {
    double[] values = doubles(seats.length);
    Arrays.fill(values, value);
    return values;
  }

  private int[] picked(int[] values, int[] rows) {
    int[] picked = ints(rows.length);
    for (int row = 0; row < rows.length; row++) {
      picked[row] = values[rows[row]];
    }
    return picked;
  }
}
