package umwelt.planning.matrix;

/** A linear map with every entry stored. */
public final class DenseMap implements LinearMap {
  /** By input and row. Its owner fills them in. */
  public final double[][] columns;

  private final int rows;

  public DenseMap(int rows, int inputs) {
    this.rows = rows;
    columns = new double[inputs][rows];
  }

  public static double nanoseconds(double rows, double inputs) {
    return Math.ceil(inputs / 4 + 1) * (8 + 0.3 * rows);
  }

  @Override
  public void apply(double[] beliefs, int at, double[] out) {
    Kernels.combine(beliefs, at, columns, columns.length, out, rows);
  }

  @Override
  public double nanoseconds() {
    return nanoseconds(rows, columns.length);
  }
}
