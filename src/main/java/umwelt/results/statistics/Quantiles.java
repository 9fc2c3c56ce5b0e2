package umwelt.results.statistics;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Quantiles over agents. Each replicate keeps its values if they are few, and otherwise every 5%
 * quantile. So they are exact for one replicate or small ones, and else within 5 percentile points.
 */
public final class Quantiles {
  public static final List<Integer> PERCENTS = List.of(5, 25, 50, 75, 95);

  private static final int KEPT = 21;

  private final List<double[]> kept = new ArrayList<>();
  private final List<Long> counts = new ArrayList<>();

  /** Writes one replicate's part. It reorders the values. */
  static void write(double[] values, Moments moments, DataOutput out) throws IOException {
    if (moments.isConstant()) {
      return;
    }
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        values[count++] = value;
      }
    }
    Ranks.settle(values, 0, count, count, KEPT - 1);
    for (int i = 0; i < Math.min(count, KEPT); i++) {
      out.writeDouble(count <= KEPT ? values[i] : quantile(values, count, i, KEPT - 1));
    }
  }

  /** Adds what {@link #write} wrote. */
  void read(Moments moments, DataInput in) throws IOException {
    double[] points = new double[(int) Math.min(moments.count(), KEPT)];
    for (int i = 0; i < points.length; i++) {
      points[i] = moments.isConstant() ? moments.estimate().mean() : in.readDouble();
    }
    if (points.length > 0) {
      kept.add(points);
      counts.add(moments.count());
    }
  }

  /** One value for each of {@link #PERCENTS}. */
  public double[] quantiles() {
    if (kept.size() > 1 && counts.stream().anyMatch(count -> count > KEPT)) {
      return pooled();
    }
    double[] all = kept.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
    return PERCENTS.stream()
        .mapToDouble(p -> all.length == 0 ? Double.NaN : quantile(all, all.length, p, 100))
        .toArray();
  }

  private double[] pooled() {
    record WeightedValue(double value, double weight) {}
    List<WeightedValue> points = new ArrayList<>();
    double total = 0;
    for (int r = 0; r < kept.size(); r++) {
      double[] values = kept.get(r);
      long count = counts.get(r);
      for (int i = 0; i < values.length; i++) {
        double share = i == 0 || i == KEPT - 1 ? 0.5 : 1;
        points.add(new WeightedValue(values[i], count <= KEPT ? 1 : share * count / (KEPT - 1)));
      }
      total += count;
    }
    points.sort(Comparator.comparingDouble(WeightedValue::value));
    double[] quantiles = new double[PERCENTS.size()];
    double below = 0;
    int found = 0;
    for (WeightedValue point : points) {
      below += point.weight;
      while (found < quantiles.length && below >= total * PERCENTS.get(found) / 100) {
        quantiles[found++] = point.value;
      }
    }
    return quantiles;
  }

  /** By linear interpolation, as NumPy and R do by default. */
  private static double quantile(double[] sorted, int count, int parts, int whole) {
    long position = (long) (count - 1) * parts;
    int lower = (int) (position / whole);
    double rest = (double) (position % whole) / whole;
    return rest == 0 ? sorted[lower] : sorted[lower] + rest * (sorted[lower + 1] - sorted[lower]);
  }
}
