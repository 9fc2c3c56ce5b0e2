package umwelt.planning.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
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

    for (Matrix matrix : List.of(new DenseMatrix(rows, inputs), new SparseMatrix(rows, inputs))) {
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
      Entropies entropies = new Entropies();
      entropies.addTo(entropy);
      matrix.addOutcomes(beliefs, lanes, entropies);
      entropies.finish();

      for (int row = 0; row < rows; row++) {
        assertThat(product[row]).containsExactly(plain[row], within(1e-14));
      }
      assertThat(entropy).containsExactly(plainEntropy, within(1e-13));
    }
  }

  @Seeded
  void logarithmsAreRightToAFewUnitsInTheLastPlace(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    double[] probabilities =
        Vectors.of(
            700, i -> i % 2 == 0 ? 1 - random.nextDouble() : Math.exp(-600 * random.nextDouble()));
    probabilities[0] = 1;
    double[] terms = new double[probabilities.length];
    Entropies entropies = new Entropies();
    entropies.addTo(terms);
    entropies.addOutcome(probabilities, probabilities.length, 1);
    entropies.finish();

    for (int i = 0; i < terms.length; i++) {
      double plain = -probabilities[i] * StrictMath.log(probabilities[i]);
      assertThat(terms[i]).isCloseTo(plain, within(6 * Math.ulp(plain)));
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
