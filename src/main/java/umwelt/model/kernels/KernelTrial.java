package umwelt.model.kernels;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One small call of a kernel. Together they take every branch, so that HotSpot compiles them all.
 */
final class KernelTrial {
  private static final int SIZE = 320;
  private static final int REPEATS = 20;
  private static final double[] GIVEN = new SplittableRandom(1).doubles(SIZE, 0.01, 1).toArray();

  private final BiConsumer<Kernels, double[]> call;
  private final double[] values = new double[SIZE];

  private KernelTrial(BiConsumer<Kernels, double[]> call) {
    this.call = call;
  }

  static List<KernelTrial> all() {
    List<KernelTrial> trials = new ArrayList<>();
    for (int[][] shapes :
        new int[][][] {
          {{4, 16}, {7, 17}, {3, 10}},
          {{4, 8}, {3, 7}, {8, 3}, {4, 2}},
          {{1, 32}, {28, 1}, {1, 35}},
          {{1, 16}, {14, 1}, {1, 4}, {3, 1}}
        }) {
      List<DenseSums> sums = Stream.of(shapes).map(shape -> sums(shape[0], 6)).toList();
      trials.add(
          new KernelTrial(
              (kernels, out) -> {
                for (int i = 0; i < shapes.length; i++) {
                  kernels.multiply(
                      sums.get(i),
                      GIVEN,
                      0,
                      lanes(GIVEN, 1),
                      lanes(out, shapes[i][1]),
                      shapes[i][1]);
                }
              }));
    }
    ListedSums listed = listed();
    trials.add(
        new KernelTrial(
            (kernels, out) ->
                IntStream.of(1, 3, 20, 40, 64)
                    .forEach(
                        lanes ->
                            kernels.multiply(listed, lanes(GIVEN, 1), lanes(out, lanes), lanes))));
    trials.add(
        new KernelTrial(
            (kernels, out) ->
                IntStream.of(1, 20, 24)
                    .forEach(
                        lanes ->
                            kernels.outer(
                                lanes(GIVEN, 1),
                                2,
                                lanes(GIVEN, 2),
                                5,
                                lanes(out, lanes),
                                lanes))));
    trials.add(
        new KernelTrial(
            (kernels, out) -> {
              kernels.ln(out, 16);
              kernels.sumXLnX(out, 8, 7);
            }));
    trials.add(
        new KernelTrial(
            (kernels, out) -> {
              kernels.exp(out, 40);
              kernels.exp(out, 8);
            }));
    return trials;
  }

  long nanos(Kernels kernels) {
    long least = Long.MAX_VALUE;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      System.arraycopy(GIVEN, 0, values, 0, SIZE);
      long began = System.nanoTime();
      call.accept(kernels, values);
      least = Math.min(least, System.nanoTime() - began);
    }
    return least;
  }

  double[] result(Kernels kernels) {
    double[] out = GIVEN.clone();
    call.accept(kernels, out);
    return out;
  }

  private static Lanes lanes(double[] values, int stride) {
    return new Lanes().of(values, 0, stride);
  }

  private static DenseSums sums(int rows, int terms) {
    int[] each = IntStream.range(0, 2 * terms).toArray();
    return new DenseSums(rows, 1, each, each, new int[] {0, rows});
  }

  private static ListedSums listed() {
    ListedSums sums = new ListedSums(sums(2, 1));
    IntStream.range(0, 14).forEach(k -> sums.count(k / 9, k % 3 - 1));
    sums.reserve();
    IntStream.range(0, 14).forEach(k -> sums.add(k / 9, k % 3 - 1, k, GIVEN[k]));
    return sums;
  }
}
