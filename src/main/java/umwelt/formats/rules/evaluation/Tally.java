package umwelt.formats.rules.evaluation;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The values of a group of seats. Any statistic can be read from it with one of them left out. */
final class Tally {
  private final boolean keepsValues;
  private double[] values = {};
  private int members;
  private int count;
  private double sum;
  private boolean sorted;
  private double squares = Double.NaN;

  /** Where each run of equal values begins once they are sorted, and where the last one ends. */
  private int[] runs = {};

  Tally(Statistic statistic) {
    keepsValues = !statistic.counts() && statistic != Statistic.SUM && statistic != Statistic.MEAN;
  }

  /** Adds a member. NaN is for one that has no value, or that the condition leaves out. */
  void add(double value) {
    members++;
    if (Double.isNaN(value)) {
      return;
    }
    if (keepsValues) {
      values = count < values.length ? values : Arrays.copyOf(values, 2 * count + 4);
      values[count] = value + 0.0;
    }
    count++;
    sum += value;
  }

  /** {@code withoutMember} leaves one member out, whose value is {@code own}. */
  double read(Statistic statistic, boolean withoutMember, double own, Frame frame) {
    boolean without = withoutMember && !Double.isNaN(own);
    int left = count - (without ? 1 : 0);
    double total = without ? sum - own : sum;
    if (left == 0) {
      return statistic.counts() || statistic == Statistic.SUM ? 0 : Double.NaN;
    }
    return switch (statistic) {
      case COUNT -> left;
      case SHARE -> (double) left / (members - (withoutMember ? 1 : 0));
      case SUM -> total;
      case MEAN -> total / left;
      case VARIANCE ->
          Math.max(0, squares() - (without ? (own - sum / count) * (own - total / left) : 0))
              / left;
      case MIN -> ranked(0, without, own);
      case MAX -> ranked(left - 1, without, own);
      case DRAWN -> ranked(frame.randomBelow(left), without, own);
      case COMMONEST -> commonest(without ? own : Double.NaN, frame);
    };
  }

  private double squares() {
    if (Double.isNaN(squares)) {
      squares = 0;
      for (int i = 0; i < count; i++) {
        squares += (values[i] - sum / count) * (values[i] - sum / count);
      }
    }
    return squares;
  }

  private double ranked(int rank, boolean without, double own) {
    sort();
    return values[without && values[rank] >= own ? rank + 1 : rank];
  }

  /** A tie is broken by a draw. */
  private double commonest(double own, Frame frame) {
    sort();
    if (runs.length == 0) {
      runs =
          IntStream.rangeClosed(0, count)
              .filter(i -> i == 0 || i == count || values[i] != values[i - 1])
              .toArray();
    }
    double best = Double.NaN;
    for (int run = 0, most = 0, ties = 0; run + 1 < runs.length; run++) {
      double value = values[runs[run]];
      int length = runs[run + 1] - runs[run] - (value == own ? 1 : 0);
      if (length > 0 && length >= most) {
        ties = length > most ? 1 : ties + 1;
        most = length;
        best = ties == 1 || frame.randomBelow(ties) == 0 ? value : best;
      }
    }
    return best;
  }

  private void sort() {
    if (!sorted) {
      Arrays.sort(values, 0, count);
      sorted = true;
    }
  }
}
