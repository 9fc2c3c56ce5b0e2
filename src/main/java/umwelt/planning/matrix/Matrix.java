package umwelt.planning.matrix;

import org.jspecify.annotations.Nullable;
import umwelt.model.Table;

/**
 * A linear map that is applied to many beliefs at once. They are given by state and then by lane,
 * with one belief in each lane.
 */
public sealed interface Matrix permits DenseMatrix, SparseMatrix {
  /** Under this share of entries, skipping the zeros is quicker than longer vectors. */
  double LEAST_DENSE = 0.3;

  /**
   * An empty matrix that suits so many entries. It is {@code spare} if that one does.
   *
   * @param sumsToOne whether each lane will hold a whole belief, and not a slice of one
   */
  static Matrix empty(
      int rows, int inputs, double entries, boolean sumsToOne, @Nullable Matrix spare) {
    boolean dense = entries >= LEAST_DENSE * rows * inputs;
    if (spare == null || dense != spare instanceof DenseMatrix) {
      return dense ? new DenseMatrix(rows, inputs) : new SparseMatrix(rows, inputs, sumsToOne);
    }
    spare.clear();
    return spare;
  }

  void clear();

  /** Adds a weighted column of a table to an input's column. Row r goes to first + r · stride. */
  void add(int input, double weight, Table table, int column, int first, int stride);

  /** Writes the products by row and lane. */
  void apply(double[][] beliefs, int lanes, double[][] out);

  /** Takes the products as probabilities of outcomes, and adds their entropy to each lane's. */
  void addEntropies(double[][] beliefs, int lanes, Entropies scratch, double[] entropies);
}
