package umwelt.planning.matrix;

import java.util.Arrays;
import umwelt.model.Table;

/**
 * A matrix with every entry stored. Its vectors run along the rows or the lanes, whichever are
 * more.
 */
final class DenseMatrix implements Matrix {
  private final int rows;
  private final double[][] columns;

  private final double[] weights;
  private double[] product;

  DenseMatrix(int rows, int inputs) {
    this.rows = rows;
    columns = new double[inputs][rows];
    weights = new double[inputs];
    product = new double[rows];
  }

  @Override
  public void clear() {
    for (double[] column : columns) {
      Arrays.fill(column, 0);
    }
  }

  @Override
  public void add(int input, double weight, Table table, int column, int first, int stride) {
    double[] sums = columns[input];
    int k = table.start(column);
    int end = table.start(column + 1);
    double floor = table.floor(column);
    for (int r = 0; floor > 0 && r < table.rows(); r++) {
      sums[first + r * stride] += weight * floor;
    }
    for (; k < end; k++) {
      sums[first + table.rowAt(k) * stride] += weight * (table.valueAt(k) - floor);
    }
  }

  @Override
  public void apply(double[][] beliefs, int lanes, double[][] out) {
    if (lanes >= rows) {
      for (int row = 0; row < rows; row++) {
        combine(columns, row, beliefs, out[row], lanes);
      }
      return;
    }
    for (int lane = 0; lane < lanes; lane++) {
      combine(beliefs, lane, columns, product, rows);
      for (int row = 0; row < rows; row++) {
        out[row][lane] = product[row];
      }
    }
  }

  @Override
  public void addEntropies(double[][] beliefs, int lanes, Entropies scratch, double[] entropies) {
    if (lanes >= rows) {
      product = product.length < lanes ? new double[lanes] : product;
      for (int row = 0; row < rows; row++) {
        combine(columns, row, beliefs, product, lanes);
        scratch.addRow(product, lanes, entropies);
      }
      scratch.flush(lanes, entropies);
      return;
    }
    for (int lane = 0; lane < lanes; lane++) {
      combine(beliefs, lane, columns, product, rows);
      entropies[lane] += scratch.of(product, rows);
    }
  }

  /** Sums the vectors, each weighed by its input's value at an index. */
  private void combine(double[][] byInput, int index, double[][] vectors, double[] out, int size) {
    for (int input = 0; input < weights.length; input++) {
      weights[input] = byInput[input][index];
    }
    Kernels.combine(weights, vectors, weights.length, out, size);
  }
}
