package umwelt.model.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Vectors;

/** Both versions, against the definitions and against each other. */
class KernelsTest {
  private static final Kernels VECTOR = KernelChoice.vector().orElseThrow();

  @Seeded
  void aProductIsTheSumOfItsTermsInOrder(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int rows = 1 + random.nextInt(random.nextBoolean() ? 6 : 40);
    int lanes = 1 + random.nextInt(random.nextBoolean() ? 6 : 40);
    int terms = 1 + random.nextInt(20);
    boolean interleaved = random.nextBoolean();
    DenseSums sums =
        new DenseSums(
            rows,
            interleaved ? 2 : 1,
            random.ints(2L * terms, 0, 9).map(column -> column * rows).toArray(),
            random.ints(2L * terms, 0, 7).toArray(),
            new int[] {0, interleaved ? 1 : rows});
    double[] table = random.doubles(9L * rows + Kernels.SLACK).toArray();
    Lanes in =
        new Lanes()
            .of(random.doubles(7L * (lanes + 1) + 3 + Kernels.SLACK).toArray(), 3, lanes + 1);
    int stride = lanes + random.nextInt(2);
    double[] expected = new double[2 * rows * stride + Kernels.SLACK];
    ListedSums listed = new ListedSums(sums);
    for (int k = 0; k < 2 * terms * rows; k++) {
      listed.count(k / rows / terms, k % rows);
    }
    listed.count(1, -1);
    listed.reserve();
    listed.add(1, -1, 2, 0.25);
    double[] floored = new double[expected.length];
    for (int i = 0; i < rows * lanes; i++) {
      floored[(sums.outputs[1] + i / lanes * sums.rowStep) * stride + i % lanes] =
          0.25 * in.get(2, i % lanes);
    }

    for (int k = 0; k < 2 * terms; k++) {
      for (int row = 0; row < rows; row++) {
        listed.add(k / terms, row, sums.inputs[k], table[sums.columns[k] + row]);
        for (int lane = 0; lane < lanes; lane++) {
          int at = (sums.outputs[k / terms] + row * sums.rowStep) * stride + lane;
          expected[at] += table[sums.columns[k] + row] * in.get(sums.inputs[k], lane);
          floored[at] += table[sums.columns[k] + row] * in.get(sums.inputs[k], lane);
        }
      }
    }
    assertThat(
            both(
                new double[expected.length],
                expected.length,
                (kernels, out) ->
                    kernels.multiply(sums, table, 0, in, new Lanes().of(out, 0, stride), lanes)))
        .containsExactly(expected);
    assertThat(
            both(
                new double[expected.length],
                expected.length,
                (kernels, out) ->
                    kernels.multiply(listed, in, new Lanes().of(out, 0, stride), lanes)))
        .containsExactly(floored);
  }

  @Seeded
  void anOuterProductHasEachPairOfRows(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int lanes = 1 + random.nextInt(30);
    Lanes left = new Lanes().of(random.doubles(200).toArray(), 1, lanes);
    Lanes right = new Lanes().of(random.doubles(200).toArray(), 2, lanes + 1);
    assertThat(
            both(
                new double[200],
                6 * lanes,
                (kernels, out) ->
                    kernels.outer(left, 2, right, 3, new Lanes().of(out, 0, lanes), lanes)))
        .containsExactly(
            Vectors.of(
                6 * lanes,
                i -> left.get(i / lanes / 3, i % lanes) * right.get(i / lanes % 3, i % lanes)));
  }

  @Seeded
  void logarithmsAndExponentialsAreRightToTheLastDigits(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int count = 4 + random.nextInt(30);
    double[] exponents =
        Vectors.of(
            count + Kernels.SLACK,
            i ->
                i == 0
                    ? 0
                    : i == 1
                        ? Double.NEGATIVE_INFINITY
                        : i == 2 ? -708 : -Math.pow(700, 2 * random.nextDouble() - 1));
    double[] powers = both(exponents, count, (kernels, out) -> kernels.exp(out, count));
    double[] logarithms =
        both(
            Arrays.copyOf(powers, exponents.length),
            count,
            (kernels, out) -> kernels.ln(out, count));
    assertThat(powers).startsWith(1, 0);
    assertThat(logarithms[0]).isZero();
    for (int i = 2; i < count; i++) {
      assertThat(ulpsApart(powers[i], StrictMath.exp(exponents[i]))).isLessThanOrEqualTo(2);
      assertThat(ulpsApart(logarithms[i], StrictMath.log(powers[i]))).isLessThanOrEqualTo(3);
    }
  }

  /** AssertJ's own closeness subtracts decimal forms, which are too coarse for this. */
  private static double ulpsApart(double found, double expected) {
    return Math.abs(found - expected) / Math.ulp(found);
  }

  @Seeded
  void sumsXLnXByLaneWithZeros(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int rows = 1 + random.nextInt(20);
    int lanes = 1 + random.nextInt(100);
    double[] values =
        Vectors.of(
            rows * lanes + Kernels.SLACK, i -> random.nextInt(4) == 0 ? 0 : random.nextDouble());
    assertThat(both(values, lanes, (kernels, out) -> kernels.sumXLnX(out, rows, lanes)))
        .containsExactly(
            Vectors.of(
                lanes,
                lane ->
                    IntStream.range(0, rows)
                        .mapToDouble(row -> values[row * lanes + lane])
                        .map(x -> x == 0 ? 0 : x * Math.log(x))
                        .sum()),
            within(1e-14));
  }

  private static double[] both(double[] given, int count, BiConsumer<Kernels, double[]> call) {
    double[] plain = given.clone();
    double[] vector = given.clone();
    call.accept(PlainKernels.INSTANCE, plain);
    call.accept(VECTOR, vector);
    assertThat(Arrays.copyOf(vector, count)).containsExactly(Arrays.copyOf(plain, count));
    return Arrays.copyOf(plain, count);
  }
}
