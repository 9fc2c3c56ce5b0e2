package umwelt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Vectors;

/** The shortcuts for long columns, against plain loops. */
class DirichletKernelsTest {
  @Seeded
  void aLearnedColumnHasThePlainEntropyAfterEveryChange(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int rows = 4 + random.nextInt(12);
    Table prior = Table.flat(rows, 3, 0.1 + random.nextDouble());
    Dirichlet counts = new Dirichlet(prior, prior.normalised());
    for (int step = 0; step < 40; step++) {
      Sparse seen = new Sparse();
      seen.setCertain(random.nextInt(rows));
      counts.forget(step % 7 == 0 ? 0.9 : 1);
      counts.add(random.nextInt(3), seen, 5 * random.nextDouble());
      counts.commit();
      for (int column = 0; column < 3; column++) {
        double plain = 0;
        for (int row = 0; row < rows; row++) {
          plain -= counts.mean().get(row, column) * Math.log(counts.mean().get(row, column));
        }
        assertThat(counts.mean().entropy(column)).isCloseTo(plain, within(1e-13));
      }
    }
  }

  /** A table is mixed in one way until it is learned, and in another after. */
  @Seeded
  void aDenseTableMixesToTheBitsOfAPlainLoop(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int rows = 2 + random.nextInt(7);
    int columns = 4 + random.nextInt(20);
    Table table =
        Table.ofDense(
            rows,
            Vectors.of(
                rows * columns,
                i -> i < columns || random.nextBoolean() ? random.nextDouble() : 0));
    Sparse weights = new Sparse();
    double[] plain = new double[rows];
    for (int column = 0; column < columns; column++) {
      double weight = random.nextDouble();
      weights.append(column, weight);
      for (int row = 0; row < rows; row++) {
        plain[row] += weight * table.get(row, column);
      }
    }
    Sparse mixed = new Sparse();
    table.mix(weights, 1, 0, new Accumulator(), mixed);
    assertThat(mixed.toDense(rows)).containsExactly(plain);
  }
}
