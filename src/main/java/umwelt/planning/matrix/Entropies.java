package umwelt.planning.matrix;

/**
 * Sums of −p ln p. Each logarithm is right to about 1e-15 absolutely, which is all that a sum
 * needs. So it takes no branch, and a shorter series than {@code PortableMath.ln}.
 */
public final class Entropies {
  private static final int KNOT_BITS = 9;
  private static final int KNOT_SHIFT = 52 - KNOT_BITS;

  /** For each exponent, and each knot of the mantissa: the inverse and the logarithm. */
  private static final double[] INVERSE_OF_POWER = new double[2048];

  private static final double[] LN_OF_POWER = new double[2048];
  private static final double[] INVERSE_OF_KNOT = new double[1 << KNOT_BITS];
  private static final double[] LN_OF_KNOT = new double[1 << KNOT_BITS];

  static {
    double lnTwo = StrictMath.log(2);
    for (int e = 1; e < LN_OF_POWER.length; e++) {
      INVERSE_OF_POWER[e] = Math.scalb(1.0, 1023 - e);
      LN_OF_POWER[e] = (e - 1023) * lnTwo;
    }
    for (int k = 0; k < LN_OF_KNOT.length; k++) {
      double knot = 1 + (double) k / LN_OF_KNOT.length;
      INVERSE_OF_KNOT[k] = 1 / knot;
      LN_OF_KNOT[k] = StrictMath.log(knot);
    }
  }

  private Entropies() {}

  /** The entropy of the probabilities in a range. */
  public static double of(double[] probabilities, int from, int to) {
    double entropy = 0;
    for (int i = from; i < to; i++) {
      entropy -= xLnX(probabilities[i]);
    }
    return entropy;
  }

  /**
   * Adds to each lane's entropy the terms of so many outcomes, which all have that lane's
   * probability.
   */
  static void addTo(double[] entropies, double[] probabilities, int lanes, double outcomes) {
    for (int lane = 0; lane < lanes; lane++) {
      entropies[lane] -= outcomes * xLnX(probabilities[lane]);
    }
  }

  /** It is 0 at 0 and 1, and stays tiny where rounding has left a probability just below 0. */
  private static double xLnX(double p) {
    long rounded = Double.doubleToRawLongBits(p) + (1L << (KNOT_SHIFT - 1));
    int exponent = (int) (rounded >>> 52) & 2047;
    int knot = (int) (rounded >>> KNOT_SHIFT) & ((1 << KNOT_BITS) - 1);
    double r = p * INVERSE_OF_POWER[exponent] * INVERSE_OF_KNOT[knot] - 1;
    double series = r * (1 + r * (-0.5 + r * (1 / 3.0 - r * 0.25)));
    return p * (LN_OF_POWER[exponent] + LN_OF_KNOT[knot] + series);
  }
}
