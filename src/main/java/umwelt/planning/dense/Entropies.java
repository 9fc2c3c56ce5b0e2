package umwelt.planning.dense;

import java.util.Arrays;

/**
 * Sums −p ln p for many beliefs, one in each lane. It gathers probabilities until there are enough
 * to take their logarithms with vector instructions.
 */
final class Entropies {
  private static final int BATCH = 512;
  private static final int EVERY_LANE = -1;
  private static final double LN_2 = 0x1.62e42fefa39efp-1;
  private static final long BITS_OF_ROOT_OF_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));

  /**
   * Its last bit counts 1, so an exponent can be added to its bits, which is quicker than
   * converting.
   */
  private static final double SHIFT = 0x1.8p52;

  private static final long BITS_OF_SHIFT = Double.doubleToRawLongBits(SHIFT);

  /** They interpolate the series of 2 artanh s at Chebyshev nodes, and are off by under 1e-17. */
  private static final double C1 = 0.666666666666667;

  private static final double C2 = 0.39999999999899505;
  private static final double C3 = 0.28571428625975487;
  private static final double C4 = 0.2222221113479508;
  private static final double C5 = 0.18182889125261723;
  private static final double C6 = 0.15331721600556053;
  private static final double C7 = 0.14616449685043253;

  private double[] probability = {};
  private double[] exponent = {};
  private double[] mantissa = {};
  private double[] terms = {};
  private int size;

  /** For each run of gathered probabilities: where it ends, its lane, and how often it counts. */
  private final int[] ends = new int[BATCH];

  private final int[] lanes = new int[BATCH];
  private final double[] times = new double[BATCH];
  private int runs;
  private double[] sums = {};

  /** Until {@link #finish}, the terms are added to these sums by lane. */
  void addTo(double[] byLane) {
    sums = byLane;
  }

  /** Takes the probability, in each lane, that {@code outcomes} outcomes have alike. */
  void addOutcome(double[] byLane, int laneCount, int outcomes) {
    gather(byLane, laneCount, EVERY_LANE, outcomes);
  }

  /** Takes the probabilities of one lane's outcomes. */
  void addLane(int lane, double[] byOutcome, int outcomes) {
    gather(byOutcome, outcomes, lane, 1);
  }

  void finish() {
    split(probability, exponent, mantissa, size);
    lnMantissas(mantissa, size);
    products(probability, exponent, mantissa, terms, size);
    for (int run = 0, from = 0; run < runs; from = ends[run++]) {
      if (lanes[run] == EVERY_LANE) {
        spread(from, ends[run] - from, times[run]);
      } else {
        sums[lanes[run]] -= total(from, ends[run]);
      }
    }
    size = 0;
    runs = 0;
  }

  private void gather(double[] values, int count, int lane, int repeats) {
    if (probability.length < size + count) {
      probability = Arrays.copyOf(probability, BATCH + count);
      exponent = new double[probability.length];
      mantissa = new double[probability.length];
      terms = new double[probability.length];
    }
    System.arraycopy(values, 0, probability, size, count);
    size += count;
    ends[runs] = size;
    lanes[runs] = lane;
    times[runs++] = repeats;
    if (size >= BATCH) {
      finish();
    }
  }

  /** p = m · 2ᵉ with √½ ≤ m < √2. For p = 0 the parts are finite, so its term is 0. */
  private static void split(double[] probability, double[] exponent, double[] mantissa, int size) {
    for (int i = 0; i < size; i++) {
      long bits = Double.doubleToRawLongBits(probability[i]);
      long power = (bits - BITS_OF_ROOT_OF_HALF) >> 52;
      exponent[i] = Double.longBitsToDouble(BITS_OF_SHIFT + power);
      mantissa[i] = Double.longBitsToDouble(bits - (power << 52));
    }
  }

  /** ln m = 2 artanh s, with s = (m − 1) / (m + 1). */
  private static void lnMantissas(double[] m, int size) {
    for (int i = 0; i < size; i++) {
      double s = (m[i] - 1) / (m[i] + 1);
      double z = s * s;
      m[i] = s * (2 + z * (C1 + z * (C2 + z * (C3 + z * (C4 + z * (C5 + z * (C6 + z * C7)))))));
    }
  }

  private static void products(double[] p, double[] e, double[] lnM, double[] out, int size) {
    for (int i = 0; i < size; i++) {
      out[i] = p[i] * ((e[i] - SHIFT) * LN_2 + lnM[i]);
    }
  }

  private void spread(int from, int count, double repeats) {
    // The mantissas are no longer needed, and the copy gives both arrays the same index.
    System.arraycopy(terms, from, mantissa, 0, count);
    Kernels.add(sums, sums, count, -repeats, mantissa);
  }

  private double total(int from, int to) {
    double even = 0;
    double odd = 0;
    int i = from;
    for (; i + 1 < to; i += 2) {
      even += terms[i];
      odd += terms[i + 1];
    }
    return even + odd + (i < to ? terms[i] : 0);
  }
}
