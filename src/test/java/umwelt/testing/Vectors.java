package umwelt.testing;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;

/** Plain arithmetic for the reference versions. */
public final class Vectors {
  private Vectors() {}

  public static double[] of(int length, IntToDoubleFunction entry) {
    double[] vector = new double[length];
    Arrays.setAll(vector, entry);
    return vector;
  }

  public static double sum(int length, IntToDoubleFunction term) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += term.applyAsDouble(i);
    }
    return sum;
  }

  public static double sum(double[] vector) {
    return sum(vector.length, i -> vector[i]);
  }

  public static double[] normalised(double[] vector) {
    double sum = sum(vector);
    return of(vector.length, i -> vector[i] / sum);
  }

  public static double[] softmax(double[] scores) {
    double highest = Arrays.stream(scores).max().orElseThrow();
    return normalised(of(scores.length, i -> Math.exp(scores[i] - highest)));
  }

  public static double entropy(double[] p) {
    return -sum(p.length, i -> p[i] == 0 ? 0 : p[i] * Math.log(p[i]));
  }

  public static double divergence(double[] p, double[] q) {
    return sum(p.length, i -> p[i] == 0 ? 0 : p[i] * Math.log(p[i] / q[i]));
  }

  /** KL between two Dirichlet distributions that have the same zero counts. */
  public static double dirichletDivergence(double[] a, double[] b) {
    return dirichletDivergence(a, b, Vectors::digamma);
  }

  public static double dirichletDivergence(double[] a, double[] b, DoubleUnaryOperator digamma) {
    double ofTotal = digamma.applyAsDouble(sum(a));
    return lnBeta(b)
        - lnBeta(a)
        + sum(
            a.length, i -> a[i] == 0 ? 0 : (a[i] - b[i]) * (digamma.applyAsDouble(a[i]) - ofTotal));
  }

  public static double lnBeta(double[] a) {
    return sum(a.length, i -> a[i] == 0 ? 0 : Gamma.logGamma(a[i])) - Gamma.logGamma(sum(a));
  }

  public static int product(int[] sizes) {
    return Arrays.stream(sizes).reduce(1, (a, b) -> a * b);
  }

  /** Every combination of values, the last changing fastest. */
  public static int[][] combinations(int[] sizes) {
    int[][] all = new int[product(sizes)][sizes.length];
    for (int n = 0; n < all.length; n++) {
      for (int i = sizes.length - 1, left = n; i >= 0; i--) {
        all[n][i] = left % sizes[i];
        left /= sizes[i];
      }
    }
    return all;
  }

  public static int[][] sequences(int values, int length) {
    return combinations(IntStream.range(0, length).map(i -> values).toArray());
  }

  public static int draw(double[] p, RandomGenerator random) {
    double left = random.nextDouble();
    int last = 0;
    for (int i = 0; i < p.length && left >= 0; i++) {
      last = p[i] > 0 ? i : last;
      left -= p[i];
    }
    return last;
  }

  /**
   * The library's is off by up to 3e-9 for small numbers, so the recurrence carries them far up
   * first.
   */
  private static double digamma(double x) {
    return Gamma.digamma(x + 2000) - sum(2000, k -> 1 / (x + k));
  }
}
