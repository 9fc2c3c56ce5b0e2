package umwelt.planning.matrix;

/**
 * A matrix that is applied to one belief at a time. Its rows are several tables, one below another.
 */
public sealed interface LinearMap permits DenseMap, BandedMap {
  /**
   * The quickest map for entries that will not change.
   *
   * @param blocks the number of rows of each table
   */
  static LinearMap quickest(DenseMap entries, int[] blocks) {
    BandedMap banded = new BandedMap(entries.columns, blocks);
    return banded.nanoseconds() < entries.nanoseconds() ? banded : entries;
  }

  /** Applies it to the belief that begins at position {@code at}, and sums to one. */
  void apply(double[] beliefs, int at, double[] out);

  /** About how long {@link #apply} takes. It follows from the entries alone. */
  double nanoseconds();
}
