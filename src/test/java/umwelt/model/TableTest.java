package umwelt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.testing.Close.assertClose;

import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Vectors;

class TableTest {
  @Seeded
  void aTableHoldsAndSamplesItsEntries(@ForAll long seed) {
    DenseModel model = new RandomModels(RandomModels.stream(seed)).next();
    for (double[][] columns : model.tables) {
      Table table = DenseModel.table(columns);
      assertThat(DenseModel.dense(table)).isDeepEqualTo(columns);
      assertClose(table.entropy(0), Vectors.entropy(columns[0]));
      assertThat(shares(table)).containsExactly(columns[0], within(0.002));
    }
  }

  @Test
  void uniformNoiseTakesNoRoom() {
    TableBuilder builder = new TableBuilder(100);
    builder.addToAll(0.001);
    builder.add(7, 0.9);
    builder.endColumn();
    Table table = builder.build();
    assertThat(table.listed()).isOne();
    assertClose(table.get(7, 0), 0.901);
    assertClose(table.sum(0), 1);
  }

  @Test
  void anEntryTakenOutOfUniformNoiseIsNeverDrawn() {
    TableBuilder builder = new TableBuilder(11);
    builder.addToAll(0.1);
    builder.add(4, -0.1);
    builder.endColumn();
    assertClose(shares(builder.build()), Vectors.of(11, row -> row == 4 ? 0 : 0.1));
  }

  /** How often each row of the first column is drawn, over evenly spaced numbers. */
  private static double[] shares(Table table) {
    double[] shares = new double[table.rows()];
    for (int i = 0; i < 1000; i++) {
      long bits = (long) ((i + 0.5) / 1000 * 0x1p53) << 11;
      shares[table.sample(0, () -> bits)] += 0.001;
    }
    return shares;
  }
}
