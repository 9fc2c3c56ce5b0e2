package umwelt.model.kernels;

import static umwelt.model.kernels.SeriesConstants.FRACTION;
import static umwelt.model.kernels.SeriesConstants.L1;
import static umwelt.model.kernels.SeriesConstants.L2;
import static umwelt.model.kernels.SeriesConstants.L3;
import static umwelt.model.kernels.SeriesConstants.L4;
import static umwelt.model.kernels.SeriesConstants.L5;
import static umwelt.model.kernels.SeriesConstants.L6;
import static umwelt.model.kernels.SeriesConstants.L7;
import static umwelt.model.kernels.SeriesConstants.LN_2;
import static umwelt.model.kernels.SeriesConstants.ROOT_OF_HALF;
import static umwelt.model.kernels.SeriesConstants.TO_NEAREST_POWER;

/**
 * The plain logarithm for many numbers, cut into loops that are simple enough for HotSpot to
 * vectorise.
 */
final class LogarithmPasses {
  static final int FEWEST = 200;

  private static final int LENGTH = 1024;
  private static final ThreadLocal<double[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[3][LENGTH]);

  private LogarithmPasses() {}

  static void timesLn(double[] values, int count) {
    double[][] scratch = SCRATCH.get();
    double[] z = scratch[0];
    double[] k = scratch[1];
    double[] series = scratch[2];
    for (int at = 0; at < count; at += LENGTH) {
      int length = Math.min(LENGTH, count - at);
      for (int i = 0; i < length; i++) {
        long bits = Double.doubleToRawLongBits(values[at + i]) + TO_NEAREST_POWER;
        k[i] = (int) (bits >>> 52) - 1023;
        z[i] = Double.longBitsToDouble((bits & FRACTION) + ROOT_OF_HALF);
      }
      highTerms(z, series, length);
      lowTerms(z, series, length);
      for (int i = 0; i < length; i++) {
        values[at + i] *= k[i] * LN_2 + series[i];
      }
    }
  }

  private static void highTerms(double[] z, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      z[i] = (z[i] - 1) / (z[i] + 1);
    }
    for (int i = 0; i < length; i++) {
      double w = z[i] * z[i];
      double square = w * w;
      out[i] = square * square * ((w * L5 + L4) + square * (w * L7 + L6));
    }
  }

  private static void lowTerms(double[] z, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      double w = z[i] * z[i];
      out[i] = z[i] * (((w * L1 + 2) + w * w * (w * L3 + L2)) + out[i]);
    }
  }
}
