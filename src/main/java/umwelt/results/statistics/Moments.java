package umwelt.results.statistics;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The mean and spread of values that come in independent units, such as the agents of one world.
 *
 * <p>With r = (a unit's sum) − (its size) · mean, the mean's variance over k units and n values is
 * k/(k−1) · Σ r² / n². For units of one size that is the usual variance of their means over k.
 */
public final class Moments {
  private long count;
  private long units;
  private double mean;
  private double squares;
  private double residualSquares;
  private double residualsBySize;
  private double sizeSquares;

  /** Of values in a row, each {@code unitSize} of which form a unit. NaN is left out. */
  static Moments of(double[] values, int unitSize) {
    Moments moments = new Moments();
    double origin = Double.NaN;
    double sum = 0;
    boolean constant = true;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        origin = moments.count++ == 0 ? value : origin;
        constant &= value == origin;
        sum += value;
      }
    }
    moments.mean = constant ? origin : sum / moments.count;
    for (int from = 0; from < values.length; from += unitSize) {
      int size = 0;
      double residual = 0;
      for (int i = from, to = Math.min(values.length, from + unitSize); i < to; i++) {
        if (!Double.isNaN(values[i])) {
          double deviation = values[i] - moments.mean;
          moments.squares += deviation * deviation;
          residual += deviation;
          size++;
        }
      }
      moments.units += size > 0 ? 1 : 0;
      moments.residualSquares += residual * residual;
      moments.residualsBySize += size * residual;
      moments.sizeSquares += (double) size * size;
    }
    return moments;
  }

  /** Of values that are each a unit, or else form one together. */
  static Moments of(long count, double mean, double squares, boolean independent) {
    Moments moments = new Moments();
    moments.count = count;
    moments.mean = mean;
    moments.squares = squares;
    moments.units = independent ? count : 1;
    moments.residualSquares = independent ? squares : 0;
    moments.sizeSquares = independent ? (double) count : (double) count * count;
    return moments;
  }

  /** Of units of which only the sums and the sizes are known. It has no standard deviation. */
  static Moments ofUnits(double[] sums, double[] sizes) {
    Moments moments = new Moments();
    for (int unit = 0; unit < sums.length; unit++) {
      moments.add(of((long) sizes[unit], sums[unit] / sizes[unit], 0, false));
    }
    return moments;
  }

  /** Takes in one more value of a single unit. NaN is left out. */
  public void addToUnit(double value) {
    if (!Double.isNaN(value)) {
      double deviation = value - mean;
      mean += deviation / ++count;
      squares += deviation * (value - mean);
      units = 1;
      sizeSquares = (double) count * count;
    }
  }

  /** That of the values themselves, where they are no sample. */
  public double populationSd() {
    return Math.sqrt(squares / (double) count);
  }

  public double mean() {
    return mean;
  }

  /** Takes in further units. */
  public void add(Moments other) {
    if (other.count == 0) {
      return;
    }
    double share = (double) other.count / (count + other.count);
    double joint = count == 0 ? other.mean : mean + (other.mean - mean) * share;
    Moments mine = copy();
    squares = 0;
    residualSquares = 0;
    residualsBySize = 0;
    for (Moments part : new Moments[] {mine, other}) {
      double shift = part.count == 0 ? 0 : joint - part.mean;
      squares += part.squares + part.count * shift * shift;
      residualSquares +=
          part.residualSquares + shift * (shift * part.sizeSquares - 2 * part.residualsBySize);
      residualsBySize += part.residualsBySize - shift * part.sizeSquares;
    }
    mean = joint;
    count += other.count;
    units += other.units;
    sizeSquares += other.sizeSquares;
  }

  public long count() {
    return count;
  }

  double sum() {
    return count * mean;
  }

  public long units() {
    return units;
  }

  /** The standard deviation of the values themselves. */
  public double sd() {
    return count < 2 ? Double.NaN : finite(Math.sqrt(squares / (count - 1)));
  }

  public Estimate estimate() {
    if (count == 0) {
      return Estimate.NONE;
    }
    double variance = Math.max(0, residualSquares) * units / (units - 1.0) / count / count;
    return new Estimate(finite(mean), units < 2 ? Double.NaN : finite(variance), units - 1.0);
  }

  boolean isConstant() {
    return squares == 0;
  }

  void write(DataOutput out) throws IOException {
    out.writeInt((int) count);
    if (count > 0) {
      out.writeInt((int) units);
      out.writeDouble(mean);
      out.writeDouble(sizeSquares);
      out.writeDouble(squares);
    }
    if (!isConstant()) {
      out.writeDouble(residualSquares);
      out.writeDouble(residualsBySize);
    }
  }

  static Moments read(DataInput in) throws IOException {
    Moments moments = new Moments();
    moments.count = in.readInt();
    if (moments.count > 0) {
      moments.units = in.readInt();
      moments.mean = in.readDouble();
      moments.sizeSquares = in.readDouble();
      moments.squares = in.readDouble();
    }
    if (!moments.isConstant()) {
      moments.residualSquares = in.readDouble();
      moments.residualsBySize = in.readDouble();
    }
    return moments;
  }

  /** The squares of values beyond 1e154 overflow, and what rests on them is then left empty. */
  private static double finite(double value) {
    return Double.isInfinite(value) ? Double.NaN : value;
  }

  private Moments copy() {
    Moments copy = new Moments();
    copy.count = count;
    copy.mean = mean;
    copy.squares = squares;
    copy.residualSquares = residualSquares;
    copy.residualsBySize = residualsBySize;
    copy.sizeSquares = sizeSquares;
    return copy;
  }
}
