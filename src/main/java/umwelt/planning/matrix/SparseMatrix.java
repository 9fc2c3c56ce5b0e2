package umwelt.planning.matrix;

import java.util.Arrays;
import umwelt.model.Table;

/** A matrix that lists its entries row by row, above a floor that all rows share. */
final class SparseMatrix implements Matrix {
  /** Up to so many lanes, a vector loop spends longer starting than adding. */
  private static final int FEW_LANES = 4;

  private final int rows;
  private final double[] floors;
  private final boolean sumsToOne;
  private boolean hasFloors;

  /** Where every input has the same floor, and the inputs sum to one, it is moved here. */
  private double usualFloor;

  /** The entries in the order in which they were added. */
  private int[] addedRow = new int[16];

  private int[] addedInput = new int[16];
  private double[] addedValue = new double[16];
  private int size;

  /** The same by row, once they are {@link #sorted}. */
  private final int[] start;

  private int[] input = {};
  private double[] value = {};
  private boolean sorted;

  /** By lane: what the floors give to every row, and one row's product. */
  private double[] common = {};

  private double[] product = {};

  SparseMatrix(int rows, int inputs, boolean sumsToOne) {
    this.sumsToOne = sumsToOne;
    this.rows = rows;
    floors = new double[inputs];
    start = new int[rows + 2];
  }

  @Override
  public void clear() {
    Arrays.fill(floors, 0);
    hasFloors = false;
    size = 0;
    sorted = false;
  }

  @Override
  public void add(int from, double weight, Table table, int column, int first, int stride) {
    double floor = table.floor(column);
    if (floor > 0 && table.rows() < rows) {
      for (int r = 0; r < table.rows(); r++) {
        list(first + r * stride, from, weight * table.get(r, column));
      }
      return;
    }
    floors[from] += weight * floor;
    hasFloors |= floor > 0;
    for (int k = table.start(column); k < table.start(column + 1); k++) {
      list(first + table.rowAt(k) * stride, from, weight * (table.valueAt(k) - floor));
    }
  }

  @Override
  public void apply(double[][] beliefs, int lanes, double[][] out) {
    begin(beliefs, lanes);
    for (int row = 0; row < rows; row++) {
      if (start[row] == start[row + 1]) {
        System.arraycopy(common, 0, out[row], 0, lanes);
      } else {
        ofRow(row, beliefs, lanes, out[row]);
      }
    }
  }

  @Override
  public void addEntropies(double[][] beliefs, int lanes, Entropies scratch, double[] entropies) {
    begin(beliefs, lanes);
    int unlisted = 0;
    for (int row = 0; row < rows; row++) {
      if (start[row] == start[row + 1]) {
        unlisted++;
      } else {
        ofRow(row, beliefs, lanes, product);
        scratch.addRow(product, lanes, entropies);
      }
    }
    scratch.flush(lanes, entropies);
    if (hasFloors && unlisted > 0) {
      scratch.addEqualRows(common, lanes, unlisted, entropies);
    }
  }

  private void ofRow(int row, double[][] x, int lanes, double[] out) {
    double[] sum = common;
    int k = start[row];
    int end = start[row + 1];
    if (lanes == 1) {
      double total = sum[0];
      for (; k < end; k++) {
        total += value[k] * x[input[k]][0];
      }
      out[0] = total;
    }
    if (lanes > 1 && lanes <= FEW_LANES) {
      for (int lane = 0; lane < lanes; lane += 2) {
        ofTwoLanes(k, end, x, Math.min(lane, lanes - 2), out);
      }
      return;
    }
    for (; k + 3 < end; k += 4, sum = out) {
      Kernels.add(
          out,
          sum,
          lanes,
          value[k],
          x[input[k]],
          value[k + 1],
          x[input[k + 1]],
          value[k + 2],
          x[input[k + 2]],
          value[k + 3],
          x[input[k + 3]]);
    }
    if (k + 1 < end) {
      Kernels.add(out, sum, lanes, value[k], x[input[k]], value[k + 1], x[input[k + 1]]);
      k += 2;
      sum = out;
    }
    if (k < end) {
      Kernels.add(out, sum, lanes, value[k], x[input[k]]);
    }
  }

  private void ofTwoLanes(int from, int to, double[][] x, int lane, double[] out) {
    double first = common[lane];
    double second = common[lane + 1];
    for (int k = from; k < to; k++) {
      double[] lanes = x[input[k]];
      first += value[k] * lanes[lane];
      second += value[k] * lanes[lane + 1];
    }
    out[lane] = first;
    out[lane + 1] = second;
  }

  private void begin(double[][] beliefs, int lanes) {
    if (!sorted) {
      sort();
    }
    if (common.length < lanes) {
      common = new double[lanes];
      product = new double[lanes];
    }
    Kernels.combine(floors, beliefs, hasFloors ? floors.length : 0, common, lanes);
    if (usualFloor != 0) {
      for (int lane = 0; lane < lanes; lane++) {
        common[lane] += usualFloor;
      }
    }
  }

  private void list(int row, int from, double entry) {
    if (size == addedRow.length) {
      addedRow = Arrays.copyOf(addedRow, 2 * size);
      addedInput = Arrays.copyOf(addedInput, 2 * size);
      addedValue = Arrays.copyOf(addedValue, 2 * size);
    }
    addedRow[size] = row;
    addedInput[size] = from;
    addedValue[size++] = entry;
  }

  /** A counting sort. Each row's start moves down one place as the row is filled. */
  private void sort() {
    if (input.length < size) {
      input = new int[addedRow.length];
      value = new double[addedRow.length];
    }
    Arrays.fill(start, 0);
    for (int k = 0; k < size; k++) {
      start[addedRow[k] + 2]++;
    }
    for (int row = 2; row < start.length; row++) {
      start[row] += start[row - 1];
    }
    for (int k = 0; k < size; k++) {
      int at = start[addedRow[k] + 1]++;
      input[at] = addedInput[k];
      value[at] = addedValue[k];
    }
    boolean even =
        sumsToOne && hasFloors && Arrays.stream(floors).allMatch(floor -> floor == floors[0]);
    usualFloor = even ? floors[0] : 0;
    if (even) {
      Arrays.fill(floors, 0);
    }
    sorted = true;
  }
}
