package umwelt.planning.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A linear map whose entries lie mostly on a few diagonals, as those of grids, rings and chains do.
 * It holds each row's commonest value once, the diagonals as vectors, and any other entry by
 * itself.
 */
final class BandedMap implements LinearMap {
  /**
   * A diagonal with fewer entries than this, or than this share of its rows, is not worth a vector.
   */
  private static final int FEWEST_ON_DIAGONAL = 16;

  private static final double LEAST_FULL = 0.2;

  /** One table's rows: their commonest values, and each diagonal with the belief that it meets. */
  private record Bands(
      int first,
      double[] usual,
      boolean hasUsual,
      List<double[]> diagonals,
      List<double[]> beliefs) {}

  private record LoneEntry(int row, int input, double value) {}

  private final int inputs;
  private final List<Bands> blocks = new ArrayList<>();

  /** The belief moved along by each diagonal's distance. Positions beyond its ends stay 0. */
  private final int[] distances;

  private final double[][] shifted;

  private final int[] otherRows;
  private final int[] otherInputs;
  private final double[] otherValues;
  private final double[] product;

  BandedMap(double[][] columns, int[] sizes) {
    inputs = columns.length;
    product = new double[Arrays.stream(sizes).max().orElse(0)];
    Map<Integer, double[]> byDistance = new TreeMap<>();
    List<LoneEntry> others = new ArrayList<>();
    int first = 0;
    for (int size : sizes) {
      blocks.add(block(columns, first, size, byDistance, others));
      first += size;
    }
    distances = byDistance.keySet().stream().mapToInt(distance -> distance).toArray();
    shifted = byDistance.values().toArray(double[][]::new);
    // Neighbours in this order add to different rows, so neither waits for the other.
    others.sort(Comparator.comparingInt(LoneEntry::input));
    otherRows = others.stream().mapToInt(LoneEntry::row).toArray();
    otherInputs = others.stream().mapToInt(LoneEntry::input).toArray();
    otherValues = others.stream().mapToDouble(LoneEntry::value).toArray();
  }

  @Override
  public void apply(double[] beliefs, int at, double[] out) {
    applyOnto(null, beliefs, at, out);
  }

  /** The same, with {@code base} added to each table's product. */
  void applyOnto(double @Nullable [] base, double[] beliefs, int at, double[] out) {
    for (int d = 0; d < distances.length; d++) {
      int row = Math.max(0, -distances[d]);
      int input = row + distances[d];
      System.arraycopy(
          beliefs, at + input, shifted[d], row, Math.min(product.length - row, inputs - input));
    }
    for (Bands block : blocks) {
      System.arraycopy(product(block, base), 0, out, block.first, block.usual.length);
    }
    for (int k = 0; k < otherValues.length; k++) {
      out[otherRows[k]] += otherValues[k] * beliefs[at + otherInputs[k]];
    }
  }

  @Override
  public double nanoseconds() {
    double nanoseconds = otherValues.length + distances.length * (6 + 0.06 * inputs);
    for (Bands block : blocks) {
      nanoseconds += (1 + block.diagonals.size()) * (6 + 0.12 * block.usual.length);
    }
    return nanoseconds;
  }

  private double[] product(Bands block, double @Nullable [] base) {
    List<double[]> weights = block.diagonals;
    double[] sum = base == null ? block.usual : base;
    if (base != null && block.hasUsual) {
      Kernels.add(product, base, block.usual.length, 1, block.usual);
      sum = product;
    }
    int d = 0;
    for (; d + 1 < weights.size(); d += 2, sum = product) {
      Kernels.addProducts(
          product,
          sum,
          block.usual.length,
          weights.get(d),
          block.beliefs.get(d),
          weights.get(d + 1),
          block.beliefs.get(d + 1));
    }
    if (d < weights.size()) {
      Kernels.addProducts(product, sum, block.usual.length, weights.get(d), block.beliefs.get(d));
      return product;
    }
    return sum;
  }

  private Bands block(
      double[][] columns,
      int first,
      int size,
      Map<Integer, double[]> byDistance,
      List<LoneEntry> others) {
    double[] usual = new double[size];
    Arrays.setAll(usual, row -> majority(columns, first + row));
    Bands block =
        new Bands(
            first,
            usual,
            Arrays.stream(usual).anyMatch(value -> value != 0),
            new ArrayList<>(),
            new ArrayList<>());
    for (int distance = 1 - size; distance < inputs; distance++) {
      List<LoneEntry> entries = new ArrayList<>();
      for (int row = Math.max(0, -distance); row < Math.min(size, inputs - distance); row++) {
        double excess = columns[row + distance][first + row] - usual[row];
        if (excess != 0) {
          entries.add(new LoneEntry(first + row, row + distance, excess));
        }
      }
      if (entries.size() < Math.max(FEWEST_ON_DIAGONAL, LEAST_FULL * size)) {
        others.addAll(entries);
      } else {
        double[] diagonal = new double[size];
        entries.forEach(entry -> diagonal[entry.row - first] = entry.value);
        block.diagonals.add(diagonal);
        block.beliefs.add(byDistance.computeIfAbsent(distance, key -> new double[product.length]));
      }
    }
    return block;
  }

  /** The value that over half of a row's entries have, or else 0. It is Boyer and Moore's vote. */
  private static double majority(double[][] columns, int row) {
    double candidate = 0;
    int lead = 0;
    for (double[] column : columns) {
      candidate = lead == 0 ? column[row] : candidate;
      lead += column[row] == candidate ? 1 : -1;
    }
    int votes = 0;
    for (double[] column : columns) {
      votes += column[row] == candidate ? 1 : 0;
    }
    return 2 * votes > columns.length ? candidate : 0;
  }
}
