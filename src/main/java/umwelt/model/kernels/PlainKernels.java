package umwelt.model.kernels;

import static umwelt.model.kernels.SeriesConstants.BIAS;
import static umwelt.model.kernels.SeriesConstants.E10;
import static umwelt.model.kernels.SeriesConstants.E11;
import static umwelt.model.kernels.SeriesConstants.E12;
import static umwelt.model.kernels.SeriesConstants.E13;
import static umwelt.model.kernels.SeriesConstants.E2;
import static umwelt.model.kernels.SeriesConstants.E3;
import static umwelt.model.kernels.SeriesConstants.E4;
import static umwelt.model.kernels.SeriesConstants.E5;
import static umwelt.model.kernels.SeriesConstants.E6;
import static umwelt.model.kernels.SeriesConstants.E7;
import static umwelt.model.kernels.SeriesConstants.E8;
import static umwelt.model.kernels.SeriesConstants.E9;
import static umwelt.model.kernels.SeriesConstants.FRACTION;
import static umwelt.model.kernels.SeriesConstants.L1;
import static umwelt.model.kernels.SeriesConstants.L2;
import static umwelt.model.kernels.SeriesConstants.L3;
import static umwelt.model.kernels.SeriesConstants.L4;
import static umwelt.model.kernels.SeriesConstants.L5;
import static umwelt.model.kernels.SeriesConstants.L6;
import static umwelt.model.kernels.SeriesConstants.L7;
import static umwelt.model.kernels.SeriesConstants.LN_2;
import static umwelt.model.kernels.SeriesConstants.LN_2_HIGH;
import static umwelt.model.kernels.SeriesConstants.LN_2_LOW;
import static umwelt.model.kernels.SeriesConstants.LOWEST_EXPONENT;
import static umwelt.model.kernels.SeriesConstants.ROOT_OF_HALF;
import static umwelt.model.kernels.SeriesConstants.TO_NEAREST_POWER;
import static umwelt.model.kernels.SeriesConstants.TWO_TO_52;

import java.util.Arrays;

/** The kernels in plain loops. */
final class PlainKernels implements Kernels {
  static final PlainKernels INSTANCE = new PlainKernels();

  private PlainKernels() {}

  @Override
  public void multiply(
      DenseSums sums, double[] table, int tableAt, Lanes in, Lanes out, int lanes) {
    if (PackedProduct.repays(sums, lanes)) {
      sums.packed.multiply(sums, table, tableAt, in, out, lanes);
      return;
    }
    int step = sums.rowStep * out.stride;
    for (int batch = 0; batch < sums.outputs.length; batch++) {
      for (int lane = 0; lane < lanes; lane += 2) {
        for (int row = 0, to = out.at + sums.outputs[batch] * out.stride + lane;
            row < sums.rows;
            row += 4, to += 4 * step) {
          int last = Math.min(3, sums.rows - 1 - row);
          if (lane + 1 < lanes) {
            fourRowsOfTwoLanes(
                sums, batch, table, tableAt + row, in, lane, out.values, to, step, last);
          } else {
            fourRows(sums, batch, table, tableAt + row, in, lane, out.values, to, step, last);
          }
        }
      }
    }
  }

  /**
   * The sums stay in registers. Those past the {@code last} row go to its place first, and are
   * overwritten.
   */
  private static void fourRowsOfTwoLanes(
      DenseSums sums,
      int batch,
      double[] table,
      int first,
      Lanes in,
      int lane,
      double[] out,
      int to,
      int step,
      int last) {
    double[] values = in.values;
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    double b0 = 0;
    double b1 = 0;
    double b2 = 0;
    double b3 = 0;
    for (int k = batch * sums.terms, end = k + sums.terms; k < end; k++) {
      int column = first + sums.columns[k];
      int input = in.at + lane + sums.inputs[k] * in.stride;
      double a = values[input];
      double b = values[input + 1];
      a0 += table[column] * a;
      b0 += table[column] * b;
      a1 += table[column + 1] * a;
      b1 += table[column + 1] * b;
      a2 += table[column + 2] * a;
      b2 += table[column + 2] * b;
      a3 += table[column + 3] * a;
      b3 += table[column + 3] * b;
    }
    out[to + last * step] = a3;
    out[to + last * step + 1] = b3;
    out[to + Math.min(2, last) * step] = a2;
    out[to + Math.min(2, last) * step + 1] = b2;
    out[to + Math.min(1, last) * step] = a1;
    out[to + Math.min(1, last) * step + 1] = b1;
    out[to] = a0;
    out[to + 1] = b0;
  }

  private static void fourRows(
      DenseSums sums,
      int batch,
      double[] table,
      int first,
      Lanes in,
      int lane,
      double[] out,
      int to,
      int step,
      int last) {
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    for (int k = batch * sums.terms, end = k + sums.terms; k < end; k++) {
      int column = first + sums.columns[k];
      double a = in.get(sums.inputs[k], lane);
      a0 += table[column] * a;
      a1 += table[column + 1] * a;
      a2 += table[column + 2] * a;
      a3 += table[column + 3] * a;
    }
    out[to + last * step] = a3;
    out[to + Math.min(2, last) * step] = a2;
    out[to + Math.min(1, last) * step] = a1;
    out[to] = a0;
  }

  @Override
  public void multiply(ListedSums sums, Lanes in, Lanes out, int lanes) {
    DenseSums shape = sums.shape;
    for (int batch = 0; batch < shape.outputs.length; batch++) {
      int to = out.at + shape.outputs[batch] * out.stride;
      for (int lane = 0; lane < lanes; lane += lanes < 4 ? 1 : 4) {
        if (lanes < 4) {
          listed(sums, batch, in, lane, out.values, to + lane, shape.rowStep * out.stride);
        } else {
          int first = Math.min(lane, lanes - 4);
          listedFour(sums, batch, in, first, out.values, to + first, shape.rowStep * out.stride);
        }
      }
    }
  }

  private static void listed(
      ListedSums sums, int batch, Lanes in, int lane, double[] out, int to, int step) {
    int rows = sums.shape.rows;
    double floor = 0;
    for (int row = -1, list = batch * (rows + 1); row < rows; row++, list++) {
      double sum = floor;
      for (int k = sums.start[list], end = sums.start[list + 1]; k < end; k++) {
        sum += in.get(sums.inputs[k], lane) * sums.weights[k];
      }
      floor = row < 0 ? sum : floor;
      out[to + Math.max(0, row) * step] = sum;
    }
  }

  /** The floors' sums wait in the first row, which is done last. */
  private static void listedFour(
      ListedSums sums, int batch, Lanes in, int lane, double[] out, int to, int step) {
    int rows = sums.shape.rows;
    double[] values = in.values;
    Arrays.fill(out, to, to + 4, 0);
    for (int turn = rows; turn >= 0; turn--) {
      int list = batch * (rows + 1) + (turn == rows ? 0 : turn + 1);
      double a = out[to];
      double b = out[to + 1];
      double c = out[to + 2];
      double d = out[to + 3];
      for (int k = sums.start[list], end = sums.start[list + 1]; k < end; k++) {
        int input = in.at + lane + sums.inputs[k] * in.stride;
        double weight = sums.weights[k];
        a += values[input] * weight;
        b += values[input + 1] * weight;
        c += values[input + 2] * weight;
        d += values[input + 3] * weight;
      }
      int at = to + (turn == rows ? 0 : turn * step);
      out[at] = a;
      out[at + 1] = b;
      out[at + 2] = c;
      out[at + 3] = d;
    }
  }

  @Override
  public void outer(Lanes left, int leftRows, Lanes right, int rightRows, Lanes out, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      for (int i = 0, to = out.at + lane; i < leftRows; i++) {
        double weight = left.get(i, lane);
        for (int j = 0; j < rightRows; j++, to += out.stride) {
          out.values[to] = weight * right.get(j, lane);
        }
      }
    }
  }

  @Override
  public void sumXLnX(double[] values, int rows, int lanes) {
    if (rows * lanes >= LogarithmPasses.FEWEST) {
      LogarithmPasses.timesLn(values, rows * lanes);
    } else {
      for (int i = 0; i < rows * lanes; i++) {
        values[i] *= ln(values[i]);
      }
    }

    for (int left = rows; left > 1; left = (left + 1) / 2) {
      for (int i = 0, upper = (left + 1) / 2 * lanes; i < left / 2 * lanes; i++) {
        values[i] += values[upper + i];
      }
    }
  }

  @Override
  public void ln(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = ln(values[i]);
    }
  }

  /**
   * With x = 2ᵏ m and m near 1, ln x = k ln 2 + 2 artanh((m − 1) / (m + 1)). It is finite at 0 and
   * just below.
   */
  private static double ln(double x) {
    long bits = Double.doubleToRawLongBits(x) + TO_NEAREST_POWER;
    double k = Double.longBitsToDouble(bits >>> 52 | TWO_TO_52) - BIAS;
    double m = Double.longBitsToDouble((bits & FRACTION) + ROOT_OF_HALF);
    double z = (m - 1) / (m + 1);
    double w = z * z;
    double square = w * w;
    double low = (w * L1 + 2) + square * (w * L3 + L2);
    double high = (w * L5 + L4) + square * (w * L7 + L6);
    return k * LN_2 + z * (low + square * square * high);
  }

  /** With x = k ln 2 + r, eˣ = 2ᵏ eʳ. */
  @Override
  public void exp(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      double x = values[i] < LOWEST_EXPONENT ? LOWEST_EXPONENT : values[i];
      double rounded = x * (1 / LN_2) + BIAS;
      double k = rounded - BIAS;
      double r = (x - k * LN_2_HIGH) - k * LN_2_LOW;
      double r2 = r * r;
      double r4 = r2 * r2;
      double low = (r * E3 + E2) + r2 * (r * E5 + E4);
      double middle = (r * E7 + E6) + r2 * (r * E9 + E8);
      double high = (r * E11 + E10) + r2 * (r * E13 + E12);
      double series = (r + r2 * (low + r4 * (middle + r4 * high))) + 1;
      values[i] = series * Double.longBitsToDouble(Double.doubleToRawLongBits(rounded) << 52);
    }
  }
}
