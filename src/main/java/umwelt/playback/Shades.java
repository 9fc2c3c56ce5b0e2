package umwelt.playback;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A variable's values at one step, a byte each. Labels and small whole numbers are exact, and other
 * numbers are within 2% of their range.
 *
 * @param step a power of two, so that the bytes of values that stay do too
 */
public record Shades(double low, double step, byte[] levels) {
  static final int NONE = 255;

  /** Beyond so many values, each gets fewer shades, so that more steps fit in a page. */
  static final int MANY = 2_000;

  static Shades of(int count, IntToDoubleFunction value, @Nullable Shades before) {
    double[] values = new double[count];
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    boolean whole = true;
    for (int i = 0; i < count; i++) {
      values[i] = value.applyAsDouble(i);
      if (Double.isFinite(values[i])) {
        least = Math.min(least, values[i]);
        most = Math.max(most, values[i]);
        whole &= values[i] == Math.rint(values[i]);
      }
    }
    double step =
        most > least
            ? Math.scalb(
                1.0, Math.getExponent((most - least) / (whole ? 252 : count > MANY ? 52 : 252)) + 1)
            : 1;
    step = whole ? Math.max(1, step) : step;
    double low = most > least ? Math.floor(least / step) * step : most == least ? least : 0;
    byte[] levels = new byte[count];
    for (int i = 0; i < count; i++) {
      levels[i] =
          (byte) (Double.isFinite(values[i]) ? (int) ((values[i] - low) / step + 0.5) : NONE);
    }
    return new Shades(
        low, step, before != null && Arrays.equals(before.levels, levels) ? before.levels : levels);
  }

  /** NaN where there is none. */
  public double at(int index) {
    int level = levels[index] & NONE;
    return level == NONE ? Double.NaN : low + level * step;
  }
}
