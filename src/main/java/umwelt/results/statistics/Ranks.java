package umwelt.results.statistics;

import java.util.Arrays;

/**
 * Sorts just enough for evenly spaced quantiles. Most measures take few values, which is quickest.
 */
final class Ranks {
  private static final int SORTED_WHOLE = 24;

  private Ranks() {}

  /** Within a range of {@code count} values, puts in place both neighbours of each quantile. */
  static void settle(double[] values, int from, int to, int count, int parts) {
    if (to - from <= SORTED_WHOLE) {
      Arrays.sort(values, from, to);
      return;
    }
    // The first quantile whose upper neighbour is not before the range must begin inside it.
    long first = ((from - 1L) * parts + count - 2) / (count - 1);
    if (first * (count - 1) / parts >= to) {
      return;
    }
    double pivot = values[from + (int) ((to - from) * 0.381966)];
    int below = from;
    int above = to;
    for (int i = from; i < above; ) {
      double value = values[i];
      if (value < pivot) {
        values[i++] = values[below];
        values[below++] = value;
      } else if (value > pivot) {
        values[i] = values[--above];
        values[above] = value;
      } else {
        i++;
      }
    }
    if (Math.max(below - from, to - above) > (to - from) * 0.999) {
      // Values that defeat the pivot again and again would overflow the stack.
      Arrays.sort(values, from, to);
    } else {
      settle(values, from, below, count, parts);
      settle(values, above, to, count, parts);
    }
  }
}
