package umwelt.formats.rules.operations;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import umwelt.formats.rules.evaluation.Draws;
import umwelt.formats.rules.evaluation.EvaluationFault;

/** The values of a group of seats. Its statistic can be read with one of them left out. */
final class Tally {
  private final Statistic statistic;
  private final boolean keepsValues;
  private double[] values = {};
  private int members;
  private int count;
  private double sum;

  /** The sum of the values' sizes, and for the commonest value a hash of who has which. */
  private double size;

  private long hash;
  private boolean sorted;
  private double squares = Double.NaN;

  /** Where each run of equal values begins once they are sorted, and where the last one ends. */
  private int[] runs = {};

  Tally(Statistic statistic) {
    this.statistic = statistic;
    keepsValues = !statistic.counts() && statistic != Statistic.SUM && statistic != Statistic.MEAN;
  }

  void clear() {
    members = 0;
    count = 0;
    sum = 0;
    size = 0;
    hash = 0;
    sorted = false;
    squares = Double.NaN;
    runs = runs.length == 0 ? runs : new int[0];
  }

  /** Adds a member. NaN is for one that has no value, or that the condition leaves out. */
  void add(int seat, double value) {
    members++;
    if (Double.isNaN(value)) {
      return;
    }
    if (keepsValues) {
      values = count < values.length ? values : Arrays.copyOf(values, 2 * count + 4);
      values[count] = value + 0.0;
      hash += statistic == Statistic.COMMONEST ? hashOf(seat, value) : 0;
    }
    count++;
    sum += value;
    size += Math.abs(value);
  }

  /**
   * Whether taking a member's value out again would cancel the others' digits. Few members' can.
   */
  boolean isDominatedBy(double own) {
    return switch (statistic) {
      case SUM, MEAN -> Math.abs(own) > size / 2 || Double.isInfinite(size);
      case VARIANCE ->
          (own - sum / count) * (own - sum / count) > squares() / 4 || !Double.isFinite(squares());
      default -> false;
    };
  }

  /**
   * {@code withoutMember} leaves one member out, whose value is {@code own}. The asker makes any
   * draw.
   */
  double read(boolean withoutMember, double own, Draws draws, int asker) {
    boolean without = !Double.isNaN(own);
    int left = count - (without ? 1 : 0);
    double total = without ? sum - own : sum;
    if (left == 0) {
      return statistic.counts() || statistic == Statistic.SUM ? 0 : Double.NaN;
    }
    double value =
        switch (statistic) {
          case COUNT -> left;
          case SHARE -> (double) left / (members - (withoutMember ? 1 : 0));
          case SUM -> total;
          case MEAN -> total / left;
          case VARIANCE ->
              Math.max(0, squares() - (without ? (own - sum / count) * (own - total / left) : 0))
                  / left;
          case MIN -> ranked(0, own);
          case MAX -> ranked(left - 1, own);
          case DRAWN -> ranked(draws.nextBelow(asker, left), own);
          case COMMONEST -> throw new IllegalStateException("a tie needs its own draws");
        };
    if (!Double.isFinite(value)) {
      throw EvaluationFault.overflow();
    }
    return value;
  }

  /** Without one member whose value is {@code own}. {@code drawBelow} breaks ties. */
  double commonest(double own, IntUnaryOperator drawBelow) {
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
        best = ties == 1 || drawBelow.applyAsInt(ties) == 0 ? value : best;
      }
    }
    return best;
  }

  /** Tells groups apart by their members and values. */
  long hashWithout(int seat, double own) {
    return hash - (Double.isNaN(own) ? 0 : hashOf(seat, own));
  }

  private static long hashOf(int seat, double value) {
    return Draws.combine(Double.doubleToLongBits(value + 0.0), seat + 1);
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

  private double ranked(int rank, double own) {
    sort();
    return values[values[rank] >= own ? rank + 1 : rank];
  }

  private void sort() {
    if (!sorted) {
      Arrays.sort(values, 0, count);
      sorted = true;
    }
  }
}
