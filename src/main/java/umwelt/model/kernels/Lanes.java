package umwelt.model.kernels;

/**
 * Some rows of numbers within an array. A row has one number for each lane, and a lane is one
 * belief. An instance is pointed at one place after another.
 */
public final class Lanes {
  double[] values = {};
  int at;
  int stride;

  /** The first lane of row r is at {@code first} + r · {@code rowStride}. It returns itself. */
  @SuppressWarnings("ReferenceEquality") // Storing a reference costs more than comparing it.
  public Lanes of(double[] array, int first, int rowStride) {
    if (values != array) {
      values = array;
    }
    at = first;
    stride = rowStride;
    return this;
  }

  /** The same rows as another's, from one of its lanes on. */
  public Lanes from(Lanes other, int lane) {
    return of(other.values, other.at + lane, other.stride);
  }

  public double get(int row, int lane) {
    return values[at + row * stride + lane];
  }
}
