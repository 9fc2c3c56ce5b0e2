package umwelt.model.kernels;

import java.util.Arrays;

/**
 * The products of {@link DenseSums} for a table that lists its entries above a floor. Each batch
 * has one list for the floors, whose sum all its rows start from, and then one for each row.
 */
public final class ListedSums {
  final DenseSums shape;

  /** Where each list begins. While they are filled, each stands one place further on. */
  final int[] start;

  int[] inputs = {};
  double[] weights = {};

  public ListedSums(DenseSums shape) {
    this.shape = shape;
    start = new int[shape.outputs.length * (shape.rows + 1) + 2];
  }

  /**
   * Begins again: first {@link #count} each entry, then {@link #reserve}, and then {@link #add}
   * each.
   */
  public void clear() {
    Arrays.fill(start, 0);
  }

  /** The floor's row is −1. */
  public void count(int batch, int row) {
    start[batch * (shape.rows + 1) + row + 3]++;
  }

  public void reserve() {
    for (int list = 2; list < start.length; list++) {
      start[list] += start[list - 1];
    }
    int entries = start[start.length - 1];
    if (inputs.length < entries) {
      inputs = new int[entries + entries / 4];
      weights = new double[inputs.length];
    }
  }

  public void add(int batch, int row, int input, double weight) {
    int at = start[batch * (shape.rows + 1) + row + 2]++;
    inputs[at] = input;
    weights[at] = weight;
  }
}
