package umwelt.model;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import umwelt.model.kernels.Kernels;

/**
 * One A, B or D array, or its counts. A column is a distribution over the rows, given the states
 * (and for B the control) that the column's number stands for, the last changing fastest.
 *
 * <p>A column lists only the entries that differ from its <em>floor</em>. The floor is usually 0;
 * under a flat prior or uniform noise it is the common value, so those tables are small too.
 */
public final class Table {
  /** Shorter columns are quicker listed whole than held above a floor. */
  static final int FEWEST_ROWS_FOR_FLOOR = 9;

  static final int MOST_HELD_WHOLE = 1 << 18;

  /** Multiplying by a listed entry costs about as much as by so many of a dense table's. */
  private static final int DENSE_PER_LISTED = 8;

  private static final int ALWAYS_DENSE = 128;

  final int rows;
  final int[] start;
  final int[] row;
  final double[] value;
  final double @Nullable [] floor;
  private final double[] entropy;
  private final boolean identity;

  /** The counts that own this table and rewrite it, if any do. */
  private final @Nullable Dirichlet counts;

  private volatile double @Nullable [] allEntries;
  private volatile @Nullable Table listedWhole;

  Table(int rows, int[] start, int[] row, double[] value, double @Nullable [] floor) {
    this(rows, start, row, value, floor, null);
  }

  Table(
      int rows,
      int[] start,
      int[] row,
      double[] value,
      double @Nullable [] floor,
      @Nullable Dirichlet counts) {
    this.counts = counts;
    this.rows = rows;
    this.start = start;
    this.row = row;
    this.value = value;
    this.floor = floor;
    this.entropy = new double[start.length - 1];
    Arrays.fill(entropy, Double.NaN);
    this.identity = listsOnlyTheDiagonal();
  }

  /** Every entry is {@code value}. */
  public static Table flat(int rows, int columns, double value) {
    TableBuilder builder = new TableBuilder(rows);
    for (int column = 0; column < columns; column++) {
      builder.addToAll(value);
      builder.endColumn();
    }
    return builder.build();
  }

  /** From entries in pymdp's order, where the row changes slowest. */
  public static Table ofDense(int rows, double... entries) {
    int columns = entries.length / rows;
    TableBuilder builder = new TableBuilder(rows);
    for (int column = 0; column < columns; column++) {
      for (int r = 0; r < rows; r++) {
        builder.add(r, entries[r * columns + column]);
      }
      builder.endColumn();
    }
    return builder.build();
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return start.length - 1;
  }

  /** How many entries are stored. */
  public int listed() {
    return row.length;
  }

  /** Where a column's listed entries begin; they end where the next column's begin. */
  public int start(int column) {
    return start[column];
  }

  public int rowAt(int position) {
    return row[position];
  }

  public double valueAt(int position) {
    return value[position];
  }

  /** The value of the entries that the column does not list. */
  public double floor(int column) {
    return floor == null ? 0 : floor[column];
  }

  public boolean hasFloors() {
    return floor != null;
  }

  /** Whether, read as B over one factor, it leaves the state alone under every control. */
  public boolean isIdentity() {
    return identity;
  }

  /** Whether every column has one possible row. */
  public boolean isDeterministic() {
    return floor == null && row.length == columns();
  }

  /** How many of a column's entries are not 0, on average. Learning never raises that. */
  public double rowsPerColumn() {
    return hasFloors() ? rows : (double) listed() / columns();
  }

  /** Whether a product is quicker over all entries than over the listed ones. */
  public boolean isDense() {
    long entries = (long) rows * columns();
    return entries <= Math.max(ALWAYS_DENSE, (long) DENSE_PER_LISTED * listed())
        && entries <= TableBuilder.MOST_ENTRIES;
  }

  /**
   * Read-only. Every entry, column by column, with a kernel's slack. Those of a learned table may
   * be written to {@code spare}, or to a larger array.
   */
  public double[] entries(double[] spare) {
    double[] all = allEntries;
    if (counts != null && listed() == rows * columns()) {
      return value;
    } else if (all == null) {
      all =
          counts == null
              ? new double[rows * columns() + Kernels.SLACK]
              : Kernels.room(spare, rows * columns());
      for (int column = 0; column < columns(); column++) {
        column(column, all, column * rows);
      }
      allEntries = counts == null ? all : null;
    }
    return all;
  }

  /** Whether {@link #entries} writes to its spare. */
  public boolean needsSpare() {
    return counts != null && listed() < rows * columns();
  }

  public double get(int wanted, int column) {
    double[] all = allEntries;
    if (all != null) {
      return all[column * rows + wanted];
    }
    int found = find(wanted, column);
    return found >= 0 ? value[found] : floor(column);
  }

  /** Where an entry is listed; negative if it is not. */
  int find(int wanted, int column) {
    int from = start[column];
    int to = start[column + 1];
    if (to - from == rows) {
      return from + wanted;
    }
    // Rows rise, so an entry cannot stand further from either end than its row does.
    int low = Math.max(from, to - (rows - wanted));
    int high = Math.min(to, from + wanted + 1);
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      boolean before = wanted < row[middle];
      high = before ? middle : high;
      low = before ? low : middle;
    }
    return low < high && row[low] == wanted ? low : -1;
  }

  /** Writes out one column. */
  public void column(int column, Sparse out) {
    int from = start[column];
    int to = start[column + 1];
    double rest = floor(column);
    out.clear();
    if (rest == 0) {
      for (int k = from; k < to; k++) {
        out.append(row[k], value[k]);
      }
    } else {
      for (int r = 0, k = from; r < rows; r++) {
        out.append(r, k < to && row[k] == r ? value[k++] : rest);
      }
    }
  }

  /** Writes every row of one column, from position {@code at} on. */
  public void column(int column, double[] out, int at) {
    int from = start[column];
    int to = start[column + 1];
    if (to - from == rows) {
      System.arraycopy(value, from, out, at, rows);
      return;
    }
    Arrays.fill(out, at, at + rows, floor(column));
    for (int k = from; k < to; k++) {
      out[at + row[k]] = value[k];
    }
  }

  /** Σ weight(c) · column(c · stride + offset): the table applied to a distribution. */
  public void mix(Sparse weights, int stride, int offset, Accumulator sum, Sparse out) {
    if (weights.size() == 1 && weights.value(0) == 1) {
      column(weights.index(0) * stride + offset, out);
      return;
    }
    boolean fillsRows = (long) weights.size() * row.length >= (long) rows * columns();
    double[] sums = fillsRows ? sum.touchAll(rows) : null;
    double base = 0;
    for (int i = 0; i < weights.size(); i++) {
      int column = weights.index(i) * stride + offset;
      double weight = weights.value(i);
      double rest = floor(column);
      base += weight * rest;
      if (sums != null) {
        addAbove(rest, column, weight, sums);
      } else {
        for (int k = start[column], to = start[column + 1]; k < to; k++) {
          sum.add(row[k], weight * (value[k] - rest));
        }
      }
    }
    sum.drain(base, rows, out);
  }

  private void addAbove(double rest, int column, double weight, double[] sums) {
    for (int k = start[column], to = start[column + 1]; k < to; k++) {
      sums[row[k]] += weight * (value[k] - rest);
    }
  }

  public double sum(int column) {
    double sum = floor(column) * unlisted(column);
    for (int k = start[column]; k < start[column + 1]; k++) {
      sum += value[k];
    }
    return sum;
  }

  public double entropy(int column) {
    double known = entropy[column];
    if (Double.isNaN(known)) {
      known =
          counts != null && hasLongColumns() ? counts.entropy(column) : entropyOfEntries(column);
      // Threads that share the table can only write the same number here.
      entropy[column] = known;
    }
    return known;
  }

  private double entropyOfEntries(int column) {
    double sum = -PortableMath.xLnX(floor(column)) * unlisted(column);
    for (int k = start[column]; k < start[column + 1]; k++) {
      sum -= PortableMath.xLnX(value[k]);
    }
    return sum;
  }

  /** Whether learning keeps a term of the entropy for each count, to save logarithms. */
  public boolean hasLongColumns() {
    return listed() >= 4L * columns();
  }

  /** Agents that soon need every entry share one table that lists them all. */
  Table listedWhole() {
    Table whole = listedWhole;
    if (whole == null) {
      whole = Listing.whole(this);
      listedWhole = whole;
    }
    return whole;
  }

  /** Whether the two store entries in the same places. */
  public boolean listsTheSameAs(Table other) {
    return Arrays.equals(start, other.start)
        && Arrays.equals(row, other.row)
        && hasFloors() == other.hasFloors();
  }

  public boolean sameColumns(int one, int other) {
    int shift = start[other] - start[one];
    if (start[other + 1] - start[one + 1] != shift || floor(one) != floor(other)) {
      return false;
    }
    for (int k = start[one]; k < start[one + 1] && shift != 0; k++) {
      if (value[k] != value[k + shift] || row[k] != row[k + shift]) {
        return false;
      }
    }
    return true;
  }

  /** The total variation distance from the same column of a table of the same shape. */
  public double distance(int column, Table other) {
    int k = start[column];
    int j = other.start[column];
    int end = start[column + 1];
    int otherEnd = other.start[column + 1];
    int unlistedInBoth = rows;
    double sum = 0;
    if (end - k == rows && otherEnd - j == rows) {
      for (; k < end; k++) {
        sum += Math.abs(value[k] - other.value[j++]);
      }
      return sum / 2;
    }
    for (; k < end || j < otherEnd; unlistedInBoth--) {
      int mine = k < end ? row[k] : rows;
      int theirs = j < otherEnd ? other.row[j] : rows;
      double here = mine <= theirs ? value[k++] : floor(column);
      double there = theirs <= mine ? other.value[j++] : other.floor(column);
      sum += Math.abs(here - there);
    }
    return (sum + unlistedInBoth * Math.abs(floor(column) - other.floor(column))) / 2;
  }

  /** Draws a row. It always takes one number from the stream, so paired runs stay in step. */
  public int sample(int column, RandomGenerator random) {
    double left = random.nextDouble();
    double rest = floor(column);
    int last = rows - 1;
    for (int k = start[column]; k < start[column + 1]; k++) {
      if (value[k] > rest) {
        last = row[k];
        left -= value[k] - rest;
        if (left < 0) {
          return last;
        }
      }
    }
    return rest > 0 ? Math.min(rows - 1, (int) (left / rest)) : last;
  }

  public Table times(double factor) {
    double[] scaled = Arrays.stream(value).map(entry -> entry * factor).toArray();
    double[] floors = floor == null ? null : Arrays.stream(floor).map(f -> f * factor).toArray();
    return new Table(rows, start, row, scaled, floors);
  }

  /** Each column divided by its sum. */
  public Table normalised() {
    double[] shares = new double[value.length];
    double[] floors = floor == null ? null : new double[floor.length];
    for (int column = 0; column < columns(); column++) {
      double sum = sum(column);
      for (int k = start[column]; k < start[column + 1]; k++) {
        shares[k] = value[k] / sum;
      }
      if (floors != null) {
        floors[column] = floor(column) / sum;
      }
    }
    return new Table(rows, start, row, shares, floors);
  }

  int unlisted(int column) {
    return rows - (start[column + 1] - start[column]);
  }

  /** For the {@link Dirichlet} that owns this table and has just rewritten the column. */
  void columnChanged(int column) {
    entropy[column] = Double.NaN;
  }

  private boolean listsOnlyTheDiagonal() {
    if (!isDeterministic() || columns() % rows != 0) {
      return false;
    }
    int controls = columns() / rows;
    for (int column = 0; column < columns(); column++) {
      if (start[column] != column || row[column] != column / controls) {
        return false;
      }
    }
    return true;
  }
}
