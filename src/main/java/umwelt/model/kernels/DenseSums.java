package umwelt.model.kernels;

/**
 * Which entries meet in a batch of matrix products. For batch b and row r, with k running over the
 * batch's terms:
 *
 * <pre>out[outputs[b] + r · rowStep] = Σ table[columns[k] + r] · in[inputs[k]]</pre>
 *
 * <p>An instance keeps scratch space and serves one thread.
 */
public final class DenseSums {
  public final int rows;
  public final int rowStep;
  public final int terms;
  public final int[] columns;
  public final int[] inputs;
  public final int[] outputs;

  /** Holds a product whose vectors cannot be stored where they belong. */
  final double[] spare;

  final PackedProduct packed = new PackedProduct();

  public DenseSums(int rows, int rowStep, int[] columns, int[] inputs, int[] outputs) {
    this.rows = rows;
    this.rowStep = rowStep;
    this.columns = columns;
    this.inputs = inputs;
    this.outputs = outputs;
    terms = columns.length / outputs.length;
    spare = new double[Kernels.SLACK * (rows + Kernels.SLACK)];
  }
}
