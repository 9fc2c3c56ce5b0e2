package umwelt.model.kernels;

import java.util.Arrays;

/**
 * A large matrix product in plain loops. HotSpot vectorises a loop only if all its arrays have the
 * same index, so the operands are copied to arrays of their own, along the result's longer side.
 */
final class PackedProduct {
  private static final int SHORTEST = 32;
  private static final int TERMS_AT_ONCE = 8;

  private double[][] operands = {};
  private double[][] totals = {};

  static boolean repays(DenseSums sums, int lanes) {
    return sums.terms >= TERMS_AT_ONCE
        && (lanes >= SHORTEST || (sums.rows >= SHORTEST && lanes >= 3));
  }

  void multiply(DenseSums sums, double[] table, int tableAt, Lanes in, Lanes out, int lanes) {
    boolean alongRows = sums.rows >= lanes;
    int length = Math.max(sums.rows, lanes);
    int count = Math.min(sums.rows, lanes);
    if (totals.length < count || totals[0].length < length) {
      int longest = totals.length == 0 ? length : Math.max(length, totals[0].length);
      totals = new double[Math.max(count, totals.length)][longest];
      operands = new double[TERMS_AT_ONCE][longest];
    }
    double[] copied = alongRows ? table : in.values;
    double[] weights = alongRows ? in.values : table;
    int[] weightAt = new int[TERMS_AT_ONCE];
    int rowStep = sums.rowStep * out.stride;
    for (int batch = 0; batch < sums.outputs.length; batch++) {
      for (int j = 0; j < count; j++) {
        Arrays.fill(totals[j], 0, length, 0);
      }
      for (int k = batch * sums.terms, end = k + sums.terms; k < end; k += TERMS_AT_ONCE) {
        for (int t = 0; t < TERMS_AT_ONCE; t++) {
          if (k + t < end) {
            int column = tableAt + sums.columns[k + t];
            int input = in.at + sums.inputs[k + t] * in.stride;
            System.arraycopy(copied, alongRows ? column : input, operands[t], 0, length);
            weightAt[t] = alongRows ? input : column;
          } else {
            Arrays.fill(operands[t], 0);
            weightAt[t] = weightAt[0];
          }
        }
        for (int j = 0; j < count; j++) {
          addFour(totals[j], length, weights, weightAt, j, 0);
          addFour(totals[j], length, weights, weightAt, j, 4);
        }
      }
      for (int j = 0, first = out.at + sums.outputs[batch] * out.stride; j < count; j++) {
        if (alongRows) {
          for (int row = 0; row < length; row++) {
            out.values[first + row * rowStep + j] = totals[j][row];
          }
        } else {
          System.arraycopy(totals[j], 0, out.values, first + j * rowStep, length);
        }
      }
    }
  }

  private void addFour(double[] total, int length, double[] weights, int[] at, int j, int t) {
    double[] a = operands[t];
    double[] b = operands[t + 1];
    double[] c = operands[t + 2];
    double[] d = operands[t + 3];
    double ofA = weights[at[t] + j];
    double ofB = weights[at[t + 1] + j];
    double ofC = weights[at[t + 2] + j];
    double ofD = weights[at[t + 3] + j];
    for (int i = 0; i < length; i++) {
      total[i] = total[i] + a[i] * ofA + b[i] * ofB + c[i] * ofC + d[i] * ofD;
    }
  }
}
