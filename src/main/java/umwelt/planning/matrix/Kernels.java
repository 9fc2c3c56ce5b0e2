package umwelt.planning.matrix;

import java.util.Arrays;

/**
 * Loops that HotSpot turns into vector instructions. It does so only if every array has the same
 * index, so none takes an offset. Each element keeps one order of addition, and so the bits do not
 * depend on the processor.
 */
public final class Kernels {
  private Kernels() {}

  /**
   * out = Σ weights[k] · vectors[k], over the first {@code count} vectors and {@code size}
   * elements.
   */
  public static void combine(
      double[] weights, double[][] vectors, int count, double[] out, int size) {
    combine(weights, 0, vectors, count, out, size);
  }

  /** The same with the weights from position {@code at} on. */
  public static void combine(
      double[] weights, int at, double[][] vectors, int count, double[] out, int size) {
    Arrays.fill(out, 0, size, 0);
    int k = 0;
    for (; k + 3 < count; k += 4) {
      double a = weights[at + k];
      double b = weights[at + k + 1];
      double c = weights[at + k + 2];
      double d = weights[at + k + 3];
      if (a == 0 && b == 0 && c == 0 && d == 0) {
        continue;
      }
      double[] x = vectors[k];
      double[] y = vectors[k + 1];
      double[] z = vectors[k + 2];
      double[] w = vectors[k + 3];
      // It is written out, since a call to add() costs much of the time of a short vector.
      for (int i = 0; i < size; i++) {
        out[i] += (a * x[i] + b * y[i]) + (c * z[i] + d * w[i]);
      }
    }
    if (k + 1 < count) {
      add(out, out, size, weights[at + k], vectors[k], weights[at + k + 1], vectors[k + 1]);
      k += 2;
    }
    if (k < count) {
      add(out, out, size, weights[at + k], vectors[k]);
    }
  }

  /** out = start + a · x. */
  public static void add(double[] out, double[] start, int size, double a, double[] x) {
    for (int i = 0; i < size; i++) {
      out[i] = start[i] + a * x[i];
    }
  }

  public static void add(
      double[] out, double[] start, int size, double a, double[] x, double b, double[] y) {
    for (int i = 0; i < size; i++) {
      out[i] = start[i] + (a * x[i] + b * y[i]);
    }
  }

  /** Four vectors at a time, since loading and storing the sum costs as much as adding one. */
  public static void add(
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

  /** A single element is not worth a call to {@link System#arraycopy}. */
  public static void copy(double[] from, int first, double[] to, int at, int size) {
    if (size == 1) {
      to[at] = from[first];
    } else {
      System.arraycopy(from, first, to, at, size);
    }
  }

  public static void multiply(double[] out, int size, double[] x, double[] y) {
    for (int i = 0; i < size; i++) {
      out[i] = x[i] * y[i];
    }
  }

  /** out = start + a ∘ x, element by element. */
  static void addProducts(double[] out, double[] start, int size, double[] a, double[] x) {
    for (int i = 0; i < size; i++) {
      out[i] = start[i] + a[i] * x[i];
    }
  }

  static void addProducts(
      double[] out, double[] start, int size, double[] a, double[] x, double[] b, double[] y) {
    for (int i = 0; i < size; i++) {
      out[i] = start[i] + (a[i] * x[i] + b[i] * y[i]);
    }
  }

  /** Four running sums, because each addition would otherwise wait for the one before. */
  public static double dot(double[] left, double[] right, int at) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < left.length - 3; i += 4) {
      a += left[i] * right[at + i];
      b += left[i + 1] * right[at + i + 1];
      c += left[i + 2] * right[at + i + 2];
      d += left[i + 3] * right[at + i + 3];
    }
    for (; i < left.length; i++) {
      a += left[i] * right[at + i];
    }
    return (a + b) + (c + d);
  }
}
