package umwelt.model;

import java.util.Arrays;

/** Sums entries that arrive in any order into a {@link Sparse}, at a cost set by their number. */
public final class Accumulator {
  private double[] sums = new double[64];
  private long[] touched = new long[1];
  private int firstWord = Integer.MAX_VALUE;
  private int lastWord = -1;

  public void add(int index, double value) {
    int word = index >>> 6;
    if (word >= touched.length) {
      reserve(index + 1);
    }
    sums[index] += value;
    touched[word] |= 1L << index;
    firstWord = Math.min(firstWord, word);
    lastWord = Math.max(lastWord, word);
  }

  /** The sums themselves, for a caller that will add to most of the first {@code length}. */
  public double[] touchAll(int length) {
    reserve(length);
    firstWord = 0;
    lastWord = Math.max(lastWord, (length - 1) >>> 6);
    for (int word = 0, left = length; left > 0; word++, left -= 64) {
      touched[word] |= left >= 64 ? -1 : (1L << left) - 1;
    }
    return sums;
  }

  /** Moves the sums to {@code out}, and is empty again. */
  public void drain(Sparse out) {
    out.clear();
    for (int word = firstWord; word <= lastWord; word++) {
      for (long bits = touched[word]; bits != 0; bits &= bits - 1) {
        int index = (word << 6) + Long.numberOfTrailingZeros(bits);
        out.append(index, sums[index]);
        sums[index] = 0;
      }
      touched[word] = 0;
    }
    firstWord = Integer.MAX_VALUE;
    lastWord = -1;
  }

  /** As {@link #drain(Sparse)}, with {@code base} added to every index below {@code length}. */
  public void drain(double base, int length, Sparse out) {
    if (base == 0) {
      drain(out);
      return;
    }
    reserve(length);
    out.clear();
    for (int index = 0; index < length; index++) {
      out.append(index, base + sums[index]);
      sums[index] = 0;
    }
    Arrays.fill(touched, 0, lastWord + 1, 0);
    firstWord = Integer.MAX_VALUE;
    lastWord = -1;
  }

  private void reserve(int length) {
    if (length > sums.length) {
      int words = Math.max(2 * touched.length, (length + 63) >>> 6);
      touched = Arrays.copyOf(touched, words);
      sums = Arrays.copyOf(sums, words << 6);
    }
  }
}
