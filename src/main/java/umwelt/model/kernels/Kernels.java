package umwelt.model.kernels;

/**
 * Arithmetic on long arrays. Each result has one order of operations, whatever the width of the
 * vectors, and no multiplication is fused with an addition. So all versions give the same bits.
 *
 * <p>Every array needs {@link #SLACK} entries after those that are used. They may be read, and
 * those of a function that works in place may be overwritten.
 */
public interface Kernels {
  int SLACK = 8;

  /** The quickest version that is ready, for about so many operations. */
  static Kernels forWork(int operations) {
    return KernelChoice.forWork(operations);
  }

  /** The array itself if it has room for so many entries, and otherwise a new one. */
  static double[] room(double[] array, int entries) {
    return array.length >= entries + SLACK ? array : new double[entries + SLACK];
  }

  /**
   * A table with all its entries, whose column 0 begins at {@code tableAt}, applied to each lane.
   */
  void multiply(DenseSums sums, double[] table, int tableAt, Lanes in, Lanes out, int lanes);

  /** The same for a table that lists its entries. */
  void multiply(ListedSums sums, Lanes in, Lanes out, int lanes);

  /**
   * Row i · {@code rightRows} + j of {@code out} is row i of {@code left} times row j of {@code
   * right}.
   */
  void outer(Lanes left, int leftRows, Lanes right, int rightRows, Lanes out, int lanes);

  /**
   * Leaves each lane's Σ x ln x in the first row. The rows follow each other without a gap, and are
   * used up.
   */
  void sumXLnX(double[] values, int rows, int lanes);

  /** In place, for numbers that are positive and not subnormal. */
  void ln(double[] values, int count);

  /** In place, for numbers up to 700. */
  void exp(double[] values, int count);
}
