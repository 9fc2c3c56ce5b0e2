package umwelt.planning.dense;

import java.util.Arrays;

/**
 * Loops that HotSpot turns into vector instructions. It does so only if every array has the same
 * index, so none takes an offset. Each element keeps one order of addition, and so the bits do not
 * depend on the processor.
 */
final class Kernels {
  private Kernels() {}

  /**
   * out = Σ weights[k] · vectors[k], over the first {@code count} vectors and {@code size}
   * elements.
   */
  static void combine(double[] weights, double[][] vectors, int count, double[] out, int size) {
    Arrays.fill(out, 0, size, 0);
    int k = 0;
    for (; k + 3 < count; k += 4) {
      if (weights[k] != 0 || weights[k + 1] != 0 || weights[k + 2] != 0 || weights[k + 3] != 0) {
        add(
            out,
            out,
            size,
            weights[k],
            vectors[k],
            weights[k + 1],
            vectors[k + 1],
            weights[k + 2],
            vectors[k + 2],
            weights[k + 3],
            vectors[k + 3]);
      }
    }
    if (k + 1 < count) {
      add(out, out, size, weights[k], vectors[k], weights[k + 1], vectors[k + 1]);
      k += 2;
    }
    if (k < count) {
      add(out, out, size, weights[k], vectors[k]);
    }
  }

  /** out = start + a · x. */
  static void add(double[] out, double[] start, int size, double a, double[] x) {
    for (int i = 0; i < size; i++) {
      out[i] = start[i] + a * x[i];
    }
  }

  static void add(
      double[] out, double[] start, int size, double a, double[] x, double b, double[] y) {
    for (int i = 0; i < size; i++) {
      out[i] = start[i] + (a * x[i] + b * y[i]);
    }
  }

  /** Four vectors at a time, since loading and storing the sum costs as much as adding one. */
  static void add(
      double[] out,
      double[] start,
      int size,
      double a,
      double[] x,
      double b,
      double[] y,
      double c,
      double[] z,
      double d,
      double[] w) {
    for (int i = 0; i < size; i++) {
      out[i] = start[i] + ((a * x[i] + b * y[i]) + (c * z[i] + d * w[i]));
    }
  }

  static void multiply(double[] out, int size, double[] x, double[] y) {
    for (int i = 0; i < size; i++) {
      out[i] = x[i] * y[i];
    }
  }
}
