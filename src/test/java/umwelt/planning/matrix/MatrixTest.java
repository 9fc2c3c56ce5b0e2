package umwelt.planning.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Vectors;

/** Each kernel against a plain loop. */
class MatrixTest {
  @Seeded
  void bothKindsOfMatrixGiveThePlainProductAndItsEntropy(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int rows = 1 + random.nextInt(40);
    int inputs = 1 + random.nextInt(40);
    int lanes = 1 + random.nextInt(70);
    Table table = table(rows, inputs, random);
    double[][] beliefs = new double[inputs][lanes];
    for (int lane = 0; lane < lanes; lane++) {
      double[] belief =
          Vectors.normalised(
              Vectors.of(
                  inputs, s -> s == 0 || random.nextBoolean() ? 0.01 + random.nextDouble() : 0));
      for (int input = 0; input < inputs; input++) {
        beliefs[input][lane] = belief[input];
      }
    }
    double[][] plain = new double[rows][lanes];
    double[] plainEntropy = new double[lanes];
    for (int row = 0; row < rows; row++) {
      for (int lane = 0; lane < lanes; lane++) {
        for (int input = 0; input < inputs; input++) {
          plain[row][lane] += table.get(row, input) * beliefs[input][lane];
        }
        plainEntropy[lane] -=
            plain[row][lane] > 0 ? plain[row][lane] * StrictMath.log(plain[row][lane]) : 0;
      }
    }

    for (Matrix matrix :
        List.of(
            new DenseMatrix(rows, inputs),
            new SparseMatrix(rows, inputs, true),
            new SparseMatrix(rows, inputs, false))) {
      // The second round uses a matrix that has held other entries.
      for (Table loaded : List.of(table(rows, inputs, random), table)) {
        matrix.clear();
        for (int input = 0; input < inputs; input++) {
          matrix.add(input, 1, loaded, input, 0, 1);
        }
        matrix.apply(beliefs, lanes, new double[rows][lanes]);
      }
      double[][] product = new double[rows][lanes];
      matrix.apply(beliefs, lanes, product);
      double[] entropy = new double[lanes];
      matrix.addEntropies(beliefs, lanes, new Entropies(), entropy);

      for (int row = 0; row < rows; row++) {
        assertThat(product[row]).containsExactly(plain[row], within(1e-14));
      }
      assertThat(entropy).containsExactly(plainEntropy, within(1e-13));
    }
  }

  @Seeded
  void eachTermOfAnEntropyIsRightToAFewUnitsInTheLastPlaceOfItsLogarithm(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    for (int i = 0; i < 700; i++) {
      double p = i % 2 == 0 ? 1 - random.nextDouble() : Math.exp(-600 * random.nextDouble());
      double ln = StrictMath.log(p);
      assertThat(new Entropies().of(new double[] {p}, 1))
          .isCloseTo(-p * ln, within(4 * p * Math.ulp(Math.max(1, -ln))));
    }
  }

  /**
   * The power of two is found once by arithmetic and once from the bits, and the two must agree.
   */
  @Test
  void aTermIsRightOnBothSidesOfEachChangeOfPower() {
    for (int exponent = -1; exponent > -900; exponent--) {
      double p = Math.scalb(Math.sqrt(2), exponent);
      p -= 4 * Math.ulp(p);
      for (int i = 0; i < 9; i++, p = Math.nextUp(p)) {
        double ln = StrictMath.log(p);
        assertThat(new Entropies().of(new double[] {p}, 1))
            .isCloseTo(-p * ln, within(4 * p * Math.ulp(Math.max(1, -ln))));
      }
    }
  }

  @Test
  void certainAndImpossibleOutcomesHaveNoEntropy() {
    assertThat(new Entropies().of(new double[] {0, 1, 0}, 3)).isZero();
    assertThat(new Entropies().of(new double[] {-1e-17, Double.MIN_VALUE}, 2))
        .isCloseTo(0, within(1e-15));
  }

  @Seeded
  void eachKindOfMapGivesThePlainProduct(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int inputs = 1 + random.nextInt(60);
    int[] blocks = random.ints(1 + random.nextInt(3), 1, 70).toArray();
    boolean alike = random.nextBoolean();
    Arrays.setAll(blocks, block -> blocks[alike ? 0 : block]);
    DenseMap dense = new DenseMap(IntStream.of(blocks).sum(), inputs);
    for (int block = 0, first = 0; block < blocks.length; first += blocks[block++]) {
      double floor = random.nextInt(2) * 0.01;
      int[] distances = random.ints(random.nextInt(5), -6, 7).toArray();
      for (int input = 0; input < inputs; input++) {
        for (int row = 0; row < blocks[block]; row++) {
          int distance = input - row;
          boolean listed =
              random.nextDouble()
                  < (IntStream.of(distances).anyMatch(d -> d == distance) ? 0.9 : 0.02);
          dense.columns[input][first + row] = listed ? random.nextDouble() : floor;
        }
      }
    }
    for (LinearMap map :
        List.of(
            dense,
            new BandedMap(dense.columns, blocks),
            alike ? new SharedPartMap(dense.columns, blocks) : dense)) {
      for (int at = 0; at < 3; at++) {
        double[] belief = Vectors.normalised(Vectors.of(inputs, s -> random.nextDouble()));
        double[] padded = Vectors.of(inputs + 4, s -> Double.NaN);
        System.arraycopy(belief, 0, padded, at, inputs);
        double[] plain =
            Vectors.of(
                dense.columns[0].length,
                row ->
                    IntStream.range(0, inputs)
                        .mapToDouble(s -> dense.columns[s][row] * belief[s])
                        .sum());
        double[] product = new double[plain.length];
        map.apply(padded, at, product);
        assertThat(product).containsExactly(plain, within(1e-14));
        assertThat(Kernels.dot(belief, padded, at))
            .isCloseTo(Arrays.stream(belief).map(p -> p * p).sum(), within(1e-14));
      }
    }
  }

  /** Its columns have no floors, one floor for all, or a floor each. */
  private static Table table(int rows, int columns, Random random) {
    int floors = random.nextInt(3);
    double density = random.nextDouble();
    TableBuilder builder = new TableBuilder(rows);
    for (int column = 0; column < columns; column++) {
      builder.addToAll((floors == 2 ? random.nextDouble() : floors) * 0.5 / rows);
      for (int row = 0; row < rows; row++) {
        if (random.nextDouble() < density * density) {
          builder.add(row, random.nextDouble() * 0.5 / rows);
        }
      }
      builder.endColumn();
    }
    return builder.build();
  }
}
