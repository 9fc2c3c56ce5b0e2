package umwelt.formats.rules.groups;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import umwelt.formats.rules.evaluation.EvaluationFault;

/** A tally whose statistic does not depend on who has which value. */
final class ValueTally extends Tally {
  /** A total that has shrunk to this share of what it once was has too few digits left. */
  private static final double LEAST_SHARE_LEFT = 1e-4;

  private final boolean keepsValues;
  private double[] values = {};
  private int members;
  private int count;
  private double sum;

  /** The sum of the values' sizes. */
  private double size;

  private boolean sorted;
  private double squares = Double.NaN;
  private double largestSize;
  private double largestSquares;

  ValueTally(Statistic statistic) {
    super(statistic);
    keepsValues = !statistic.counts() && statistic != Statistic.SUM && statistic != Statistic.MEAN;
  }

  @Override
  void clear() {
    super.clear();
    members = 0;
    count = 0;
    sum = 0;
    size = 0;
    sorted = false;
    squares = Double.NaN;
  }

  @Override
  void add(int seat, double value) {
    super.add(seat, value);
    members++;
    if (!Double.isNaN(value)) {
      if (keepsValues) {
        makeRoom();
        values[count] = value + 0.0;
      }
      count(value, 1);
    }
  }

  @Override
  boolean replace(int seat, double before, double after) {
    super.replace(seat, before, after);
    largestSize = Math.max(largestSize, size);
    if (statistic == Statistic.VARIANCE) {
      largestSquares = Math.max(largestSquares, squares());
    } else if (keepsValues) {
      moveInOrder(before + 0.0, after + 0.0);
    }
    for (int sign = -1; sign <= 1; sign += 2) {
      double value = sign < 0 ? before : after;
      if (!Double.isNaN(value)) {
        double meanBefore = count == 0 ? value : sum / count;
        count(value, sign);
        squares = count == 0 ? 0 : squares + sign * (value - meanBefore) * (value - sum / count);
      }
    }
    return (keepsValues && statistic != Statistic.VARIANCE)
        || (size >= LEAST_SHARE_LEFT * largestSize
            && !(squares < LEAST_SHARE_LEFT * largestSquares && keepsValues));
  }

  @Override
  boolean remove(int seat, double before) {
    members--;
    return super.remove(seat, before);
  }

  @Override
  boolean isDominatedBy(double own) {
    return switch (statistic) {
      case SUM, MEAN -> Math.abs(own) > size / 2 || Double.isInfinite(size);
      case VARIANCE ->
          (own - sum / count) * (own - sum / count) > squares() / 4 || !Double.isFinite(squares());
      default -> false;
    };
  }

  @Override
  double read(int seat, double own, IntToDoubleFunction uniform) {
    boolean without = !Double.isNaN(own);
    int left = count - (without ? 1 : 0);
    double total = without ? sum - own : sum;
    if (left == 0) {
      return statistic.counts() || statistic == Statistic.SUM ? 0 : Double.NaN;
    }
    double value =
        switch (statistic) {
          case COUNT -> left;
          case SHARE -> (double) left / (members - (seat < 0 ? 0 : 1));
          case SUM -> total;
          case MEAN -> total / left;
          case VARIANCE ->
              Math.max(0, squares() - (without ? (own - sum / count) * (own - total / left) : 0))
                  / left;
          case MEDIAN -> ranked((left - 1) / 2, own) / 2 + ranked(left / 2, own) / 2;
          case MIN -> ranked(0, own);
          case MAX -> ranked(left - 1, own);
          case DRAWN -> ranked((int) (uniform.applyAsDouble(0) * left), own);
          default -> commonest(own, uniform);
        };
    if (!Double.isFinite(value)) {
      throw EvaluationFault.overflow();
    }
    return value;
  }

  private void count(double value, int sign) {
    count += sign;
    sum += sign * value;
    size += sign * Math.abs(value);
  }

  private void makeRoom() {
    values = count < values.length ? values : Arrays.copyOf(values, 2 * count + 4);
  }

  /** Moves only the values that lie between the old one and the new. NaN stands beyond the last. */
  private void moveInOrder(double before, double after) {
    sort();
    makeRoom();
    boolean rises = Double.isNaN(after) || after > before;
    int from =
        Double.isNaN(before)
            ? count
            : rises ? firstAbove(before, 0) - 1 : firstAbove(Math.nextDown(before), 0);
    int to =
        Double.isNaN(after)
            ? count - 1
            : rises ? firstAbove(Math.nextDown(after), 0) - 1 : firstAbove(after, 0);
    System.arraycopy(
        values, rises ? from + 1 : to, values, rises ? from : to + 1, Math.abs(to - from));
    values[to] = after;
  }

  private double commonest(double own, IntToDoubleFunction uniform) {
    sort();
    double best = Double.NaN;
    for (int start = 0, end, most = 0, ties = 0; start < count; start = end) {
      double value = values[start];
      end = start + 1 == count || values[start + 1] > value ? start + 1 : firstAbove(value, start);
      int length = end - start - (value == own ? 1 : 0);
      if (length > 0 && length >= most) {
        ties = length > most ? 1 : ties + 1;
        most = length;
        best = ties == 1 || (int) (uniform.applyAsDouble(ties) * ties) == 0 ? value : best;
      }
    }
    return best;
  }

  private int firstAbove(double value, int from) {
    int low = from;
    for (int high = count; low < high; ) {
      int middle = (low + high) >>> 1;
      if (values[middle] > value) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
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
