package umwelt.formats.rules.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A thread's arrays for the values of one chunk of rows. They are used again for the next chunk,
 * and so stay in the processor's cache, where new ones would stream through all of memory.
 */
public final class Scratch {
  private static final int LONGEST = 2 * SeatRows.CHUNK;

  /** No more is kept than this, however many values a chunk's rules work out. */
  private static final int MOST_BYTES = 4 << 20;

  private static final int MISSES_BORNE = 1 << 16;

  private static final ThreadLocal<Scratch> OF_THREAD = ThreadLocal.withInitial(Scratch::new);

  private final Shelf<double[]> doubles = new Shelf<>();
  private final Shelf<int[]> ints = new Shelf<>();

  /** The length of each array that is in use, in order. That of an array of ints is negative. */
  private int[] lent = new int[64];

  private int count;
  private int bytes;
  private long misses;

  private Scratch() {}

  public static Scratch ofThread() {
    return OF_THREAD.get();
  }

  /** How many arrays are in use. */
  public int mark() {
    return count;
  }

  /** Takes back all that was lent since a mark. Nothing may refer to it any longer. */
  public void release(int mark) {
    while (count > mark) {
      int length = lent[--count];
      (length < 0 ? ints : doubles).used[Math.abs(length)]--;
    }
  }

  /** With any content. */
  double[] doubles(int length) {
    double[] kept = length == 0 || length > LONGEST ? null : doubles.free(length);
    if (kept == null && !hasRoom(length, Double.BYTES)) {
      return new double[length];
    }
    note(length);
    return doubles.lend(length, kept == null ? new double[length] : kept);
  }

  /** With any content. */
  int[] ints(int length) {
    int[] kept = length == 0 || length > LONGEST ? null : ints.free(length);
    if (kept == null && !hasRoom(length, Integer.BYTES)) {
      return new int[length];
    }
    note(-length);
    return ints.lend(length, kept == null ? new int[length] : kept);
  }

  /** Once it is full, it forgets the arrays that are free, since other lengths are wanted now. */
  private boolean hasRoom(int length, int bytesEach) {
    if (length == 0 || length > LONGEST) {
      return false;
    } else if (bytes + length * bytesEach > MOST_BYTES && ++misses % MISSES_BORNE == 0) {
      bytes -= Double.BYTES * doubles.forgetFree() + Integer.BYTES * ints.forgetFree();
    }
    boolean fits = bytes + length * bytesEach <= MOST_BYTES;
    bytes += fits ? length * bytesEach : 0;
    return fits;
  }

  private void note(int length) {
    lent = count < lent.length ? lent : Arrays.copyOf(lent, 2 * count);
    lent[count++] = length;
  }

  /** Arrays by their length, of which the first so many are in use. */
  private static final class Shelf<T> {
    final int[] used = new int[LONGEST + 1];
    private final List<List<T>> byLength =
        Stream.<List<T>>generate(ArrayList::new).limit(LONGEST + 1).toList();

    @Nullable T free(int length) {
      List<T> all = byLength.get(length);
      return used[length] < all.size() ? all.get(used[length]) : null;
    }

    T lend(int length, T array) {
      List<T> all = byLength.get(length);
      if (used[length]++ == all.size()) {
        all.add(array);
      }
      return array;
    }

    /** Returns how many entries they had. */
    int forgetFree() {
      int entries = 0;
      for (int length = 1; length <= LONGEST; length++) {
        List<T> all = byLength.get(length);
        entries += length * (all.size() - used[length]);
        all.subList(used[length], all.size()).clear();
      }
      return entries;
    }
  }
}
