package umwelt.model;

import java.util.Arrays;
import org.hipparchus.special.Gamma;
import umwelt.model.kernels.Kernels;

/**
 * Logarithms and exponentials that give the same bits on every JVM and processor. {@link Math} does
 * not promise that, and {@link StrictMath} is several times slower.
 */
public final class PortableMath {
  /** A kernel takes longer to start than so few numbers take one by one. */
  private static final int FEWEST_FOR_KERNEL = 17;

  /** About what one logarithm or exponential costs, in products. */
  private static final int OPERATIONS = 20;

  private static final double LN_2 = 0x1.62e42fefa39efp-1;
  private static final double LN_2_HIGH = 0x1.62e42fee00000p-1;
  private static final double LN_2_LOW = 0x1.a39ef35793c76p-33;
  private static final double[] LN_OF_KNOT = new double[129];
  private static final double[] INVERSE_OF_KNOT = new double[129];
  private static final double[] ROOT_OF_TWO = new double[64];

  static {
    for (int i = 0; i < LN_OF_KNOT.length; i++) {
      LN_OF_KNOT[i] = StrictMath.log(1 + i / 128.0);
      INVERSE_OF_KNOT[i] = 1 / (1 + i / 128.0);
    }
    for (int i = 0; i < ROOT_OF_TWO.length; i++) {
      ROOT_OF_TWO[i] = StrictMath.pow(2, i / 64.0);
    }
  }

  private PortableMath() {}

  /** The logarithm of the nearest tabled knot, corrected by a short Taylor series. */
  public static double ln(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return x == 0 ? Double.NEGATIVE_INFINITY : StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x);
    long fraction = bits & 0xFFFFFFFFFFFFFL;
    int knot = (int) ((fraction + (1L << 44)) >>> 45);
    double mantissa = Double.longBitsToDouble(fraction | 0x3FF0000000000000L);
    double r = (mantissa - (1 + knot * 0x1p-7)) * INVERSE_OF_KNOT[knot];
    double r2 = r * r;
    double series = r2 * ((r * (1 / 3.0) - 0.5) + r2 * ((r * 0.2 - 0.25) - r2 * (1 / 6.0)));
    return (((int) (bits >>> 52) - 1023) * LN_2 + LN_OF_KNOT[knot]) + (r + series);
  }

  public static double exp(double x) {
    if (!(Math.abs(x) < 700)) {
      return x < -746 ? 0 : StrictMath.exp(x);
    }
    double nearest = Math.rint(x * (64 / LN_2));
    int n = (int) nearest;
    double r = (x - nearest * (LN_2_HIGH / 64)) - nearest * (LN_2_LOW / 64);
    double r2 = r * r;
    double series = r + r2 * ((0.5 + r * (1 / 6.0)) + r2 * (1 / 24.0 + r * (1 / 120.0)));
    double root = ROOT_OF_TWO[n & 63];
    return (root + root * series) * Double.longBitsToDouble((long) ((n >> 6) + 1023) << 52);
  }

  /**
   * ψ(x + 1) − ln x, for x above 0. The recurrence carries x past 10, where the asymptotic series
   * is right to 1e-15. Novelty needs this for every count, and the library's digamma is off by up
   * to 3e-9.
   */
  static double digammaAboveLn(double x) {
    double y = x;
    double steps = 0;
    for (; y < 10; y += 2) {
      steps += (2 * y + 3) / ((y + 1) * (y + 2));
    }
    double z = 1 / (y * y);
    double series =
        z
            * (1 / 12.0
                - z
                    * (1 / 120.0
                        - z
                            * (1 / 252.0
                                - z * (1 / 240.0 - z * (1 / 132.0 - z * (691 / 32760.0))))));
    return (x < 1e-300 ? ln(y) - ln(x) : ln(y / x)) - steps + (0.5 / y - series);
  }

  /** Four running sums, because each addition would otherwise wait for the one before. */
  static double sum(double[] terms, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int k = from;
    for (; k < to - 3; k += 4) {
      a += terms[k];
      b += terms[k + 1];
      c += terms[k + 2];
      d += terms[k + 3];
    }
    for (; k < to; k++) {
      a += terms[k];
    }
    return (a + b) + (c + d);
  }

  /** As {@link Kernels#exp}. */
  public static void exp(double[] values, int count) {
    if (count >= FEWEST_FOR_KERNEL) {
      Kernels.forWork(OPERATIONS * count).exp(values, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      values[i] = exp(values[i]);
    }
  }

  /** As {@link Kernels#ln}. */
  public static void ln(double[] values, int count) {
    if (count >= FEWEST_FOR_KERNEL) {
      Kernels.forWork(OPERATIONS * count).ln(values, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      values[i] = ln(values[i]);
    }
  }

  /**
   * Adds each lane's entropy to the sums, from one position on. The probabilities are as for {@link
   * Kernels#sumXLnX}.
   */
  public static void addEntropies(
      double[] probabilities, int rows, int lanes, double[] sums, int at) {
    boolean many = rows * lanes >= FEWEST_FOR_KERNEL;
    if (many) {
      Kernels.forWork(OPERATIONS * rows * lanes).sumXLnX(probabilities, rows, lanes);
    }
    for (int lane = 0; lane < lanes; lane++) {
      double sum = many ? probabilities[lane] : 0;
      for (int i = lane; !many && i < rows * lanes; i += lanes) {
        sum += xLnX(probabilities[i]);
      }
      sums[at + lane] -= sum;
    }
  }

  /** ln B(α) = Σ ln Γ(αᵢ) − ln Γ(Σ α), which normalises a Dirichlet density. */
  public static double lnBeta(double[] counts) {
    return Arrays.stream(counts).map(Gamma::logGamma).sum()
        - Gamma.logGamma(Arrays.stream(counts).sum());
  }

  /** x ln x, with 0 ln 0 = 0. */
  public static double xLnX(double x) {
    return x > 0 && x != 1 ? x * ln(x) : 0;
  }

  /**
   * The paper's σ: replaces the first {@code size} scores by their softmax.
   *
   * @return ln Σ exp(score)
   */
  public static double softmax(double[] scores, int size) {
    double highest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      highest = scores[i] > highest ? scores[i] : highest;
    }
    double sum = 0;
    for (int i = 0; i < size; i++) {
      scores[i] = scores[i] == highest ? 1 : exp(scores[i] - highest);
      sum += scores[i];
    }
    for (int i = 0; i < size; i++) {
      scores[i] /= sum;
    }
    return highest + ln(sum);
  }
}
