package umwelt.formats.rules.evaluation;

import org.jspecify.annotations.Nullable;

/**
 * The random numbers of rules. One depends only on the key, on what it is for, on the step, on the
 * seat, and on how many that seat has drawn for the same thing. So no draw depends on the order in
 * which seats are evaluated, or on what else is drawn.
 */
public final class RuleDraws {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private long key;
  private long purpose;
  private int[] counts = {};

  /** The rows whose counts the first draw sets back, since most rules never draw. */
  private SeatRows begun = SeatRows.FIRST;

  private boolean drawn;

  /** Where seats come and go, each row's seat from 1. Otherwise a row's position is its seat. */
  private double @Nullable [] numbers;

  private int rowsInAll;

  RuleDraws(long key) {
    this.key = key;
  }

  long key() {
    return key;
  }

  /** Draws from another key from now on, and returns the one before. */
  public long swapKey(long other) {
    long before = key;
    key = other;
    return before;
  }

  /** Begins these seats' draws for one thing at one step. */
  void begin(long stream, int step, SeatRows rows, int size, double @Nullable [] seatNumbers) {
    purpose = combine(combine(key, stream), step);
    numbers = seatNumbers;
    rowsInAll = size;
    drawn = false;
    begun = rows;
  }

  /** Evenly from [0, 1). */
  public double next(int seat) {
    if (!drawn) {
      drawn = true;
      counts =
          counts.length >= Math.max(1, rowsInAll) ? counts : new int[1 + rowsInAll + rowsInAll / 8];
      for (int row = 0; row < begun.size(); row++) {
        counts[begun.asker(row)] = 0;
      }
    }
    long number = numbers == null ? seat : (long) numbers[seat] - 1;
    return fraction(combine(combine(purpose, number), ++counts[seat]));
  }

  public int nextBelow(int seat, int count) {
    return (int) (next(seat) * count);
  }

  /** Evenly from [0, 1), and the same for everyone who asks about this subject at this step. */
  public double common(long subject, int step) {
    return fraction(combine(combine(~key, subject), step));
  }

  /** A hash of two numbers, by SplitMix64's finaliser. */
  public static long combine(long one, long other) {
    long z = one + other * GOLDEN;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** Unlike {@link String#hashCode}, it tells any two names apart in practice. */
  public static long hash(String text) {
    return text.chars().asLongStream().reduce(0, RuleDraws::combine);
  }

  private static double fraction(long bits) {
    return (bits >>> 11) * 0x1p-53;
  }
}
