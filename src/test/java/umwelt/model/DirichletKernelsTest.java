package umwelt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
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

  /** Few columns at a time keep the table above its floors, and many list it whole. */
  @Seeded
  void countsAreThePlainOnesAndGoOnToTheSameBitsAfterBeingSaved(@ForAll long seed)
      throws IOException {
    Random random = RandomModels.stream(seed);
    int rows = 9 + random.nextInt(30);
    int columns = 2 + random.nextInt(30);
    double share = random.nextDouble() * random.nextDouble();
    Table prior = Table.flat(rows, columns, 0.5);
    double[][] plain = new double[columns][];
    Arrays.setAll(plain, column -> Vectors.of(rows, row -> 0.5));
    Dirichlet counts = new Dirichlet(prior, prior.normalised());

    for (int step = 0; step < 12; step++) {
      ByteArrayOutputStream saved = new ByteArrayOutputStream();
      counts.save(new DataOutputStream(saved));
      Dirichlet restored = new Dirichlet(prior, prior.normalised());
      restored.load(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
      Sparse given = some(columns, share, random);
      Sparse seen = some(rows, step % 3 == 0 ? share : 0, random);
      for (Dirichlet each : List.of(counts, restored)) {
        each.addOuter(given, 1, 0, seen, 2);
        each.commit();
      }

      for (int column = 0; column < columns; column++) {
        for (int row = 0; row < rows; row++) {
          plain[column][row] += 2 * given.get(column) * seen.get(row);
        }
        double total = Arrays.stream(plain[column]).sum();
        double novelty = -PortableMath.digammaAboveLn(total);
        for (int row = 0; row < rows; row++) {
          double mean = plain[column][row] / total;
          novelty += mean * PortableMath.digammaAboveLn(plain[column][row]);
          assertThat(counts.mean().get(row, column))
              .isCloseTo(mean, within(1e-15))
              .isEqualTo(restored.mean().get(row, column));
        }
        assertThat(counts.novelty(column))
            .isCloseTo(novelty, within(1e-13))
            .isEqualTo(restored.novelty(column));
        assertThat(counts.mean().entropy(column)).isEqualTo(restored.mean().entropy(column));
      }
    }
  }

  private static Sparse some(int length, double share, Random random) {
    Sparse some = new Sparse();
    int surely = random.nextInt(length);
    for (int index = 0; index < length; index++) {
      some.append(
          index, index == surely || random.nextDouble() < share ? 0.1 + random.nextDouble() : 0);
    }
    return some;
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
