package umwelt.planning.matrix;

/**
 * Sums of −p ln p. An instance keeps scratch space and serves one thread.
 *
 * <p>With u the power of two nearest to p, ln p = ln u + 2 artanh((p − u) / (p + u)). The second
 * part needs only arithmetic, which HotSpot vectorises and every processor rounds alike.
 */
public final class Entropies {
  private static final double ROOT_OF_TWO = 1.4142135623730951;
  private static final double[] LN_OF_POWER = new double[2048];

  /** Short rows are gathered up to this many entries, so that the vector loops are long. */
  private static final int MOST_GATHERED = 512;

  private static final int LONG_ROW = 64;

  static {
    for (int exponent = 1; exponent < LN_OF_POWER.length; exponent++) {
      LN_OF_POWER[exponent] = (exponent - 1023) * StrictMath.log(2);
    }
  }

  /** ln(p / u) for each probability. */
  private double[] remainders = new double[MOST_GATHERED];

  private final double[] gathered = new double[MOST_GATHERED];
  private int size;

  /** The entropy of the first {@code count} probabilities. */
  public double of(double[] probabilities, int count) {
    findRemainders(probabilities, count);
    return sum(probabilities, 0, count);
  }

  /**
   * Writes the entropies of several distributions, which stand end to end and have equal lengths.
   */
  public void ofEach(double[] probabilities, int length, double[] entropies) {
    findRemainders(probabilities, length * entropies.length);
    for (int i = 0; i < entropies.length; i++) {
      entropies[i] = sum(probabilities, i * length, (i + 1) * length);
    }
  }

  /**
   * Adds one outcome's term to each lane's entropy, at the latest when {@link #flush} is called.
   */
  void addRow(double[] probabilities, int lanes, double[] entropies) {
    if (lanes >= LONG_ROW) {
      findRemainders(probabilities, lanes);
      subtractTerms(probabilities, remainders, lanes, entropies);
      return;
    }
    if (size + lanes > gathered.length) {
      flush(lanes, entropies);
    }
    System.arraycopy(probabilities, 0, gathered, size, lanes);
    size += lanes;
  }

  private static void subtractTerms(
      double[] probabilities, double[] rest, int lanes, double[] entropies) {
    for (int lane = 0; lane < lanes; lane++) {
      entropies[lane] -= xLnX(probabilities[lane], rest[lane]);
    }
  }

  void flush(int lanes, double[] entropies) {
    findRemainders(gathered, size);
    for (int row = 0; row < size; row += lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        entropies[lane] -= xLnX(gathered[row + lane], remainders[row + lane]);
      }
    }
    size = 0;
  }

  /** Adds at once the terms of so many outcomes, which all have their lane's probability. */
  void addEqualRows(double[] probabilities, int lanes, int outcomes, double[] entropies) {
    findRemainders(probabilities, lanes);
    for (int lane = 0; lane < lanes; lane++) {
      entropies[lane] -= outcomes * xLnX(probabilities[lane], remainders[lane]);
    }
  }

  /** Two running sums, because each addition would otherwise wait for the one before. */
  private double sum(double[] probabilities, int from, int to) {
    double[] rest = remainders;
    double even = 0;
    double odd = 0;
    int i = from;
    for (; i < to - 1; i += 2) {
      even -= xLnX(probabilities[i], rest[i]);
      odd -= xLnX(probabilities[i + 1], rest[i + 1]);
    }
    return (i < to ? even - xLnX(probabilities[i], rest[i]) : even) + odd;
  }

  /** It is 0 at 0 and 1, and stays tiny where rounding has left a probability just below 0. */
  private static double xLnX(double p, double remainder) {
    int exponent = (int) (Double.doubleToRawLongBits(p * ROOT_OF_TWO) >>> 52) & 2047;
    return p * (LN_OF_POWER[exponent] + remainder);
  }

  /** HotSpot vectorises only short loop bodies, so there are two. */
  private void findRemainders(double[] probabilities, int count) {
    remainders = remainders.length < count ? new double[count] : remainders;
    ratios(probabilities, count, remainders);
    twiceArtanh(remainders, count);
  }

  /** Rump's three operations give the leading power of two without reading any bits. */
  private static void ratios(double[] probabilities, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      double p = probabilities[i];
      double raised = p * ROOT_OF_TWO * (0x1p52 + 1);
      double power = raised - raised * (1 - 0x1p-53);
      out[i] = (p - power) / (p + power + Double.MIN_NORMAL);
    }
  }

  /** A Chebyshev fit, which is right to 1e-16 for ratios up to 0.1716. */
  private static void twiceArtanh(double[] ratios, int count) {
    for (int i = 0; i < count; i++) {
      double z = ratios[i];
      double w = z * z;
      double high = 0.18182889128565669 + w * (0.15331721490734293 + w * 0.14616451042479667);
      double middle = 0.28571428625975764 + w * (0.2222221113474973 + w * high);
      ratios[i] = z * (2 + w * (0.666666666666667 + w * (0.39999999999899505 + w * middle)));
    }
  }
}
