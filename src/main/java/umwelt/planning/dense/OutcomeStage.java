package umwelt.planning.dense;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.matrix.Entropies;
import umwelt.planning.matrix.Kernels;
import umwelt.planning.matrix.Matrix;

/**
 * One step of {@link OutcomeStages}. Its matrix ranges only over the factors that it reads or sums
 * over. The earlier outcomes and the other factors lie beside the lanes, in <em>blocks</em>, which
 * makes the vectors long.
 */
final class OutcomeStage {
  final int modality;

  /** The factors that are left. */
  final Scope after;

  private final Scope before;
  private final Scope given;
  private final Scope read;
  private final Scope kept;
  private final Scope others;
  private final int outcomesBefore;
  private final int outcomes;
  private @Nullable Matrix matrix;

  /** By input and block: the row and the block that hold it in what the stage before gives. */
  private int[] sourceRow = {};

  private int[] sourceBlock = {};
  private double[][] inputs = {};
  private double[][] products = {};
  private double[] entropyByBlock = {};

  OutcomeStage(Structure structure, int modality, Scope before, Scope after, int outcomesBefore) {
    this.modality = modality;
    this.before = before;
    this.after = after;
    this.outcomesBefore = outcomesBefore;
    outcomes = structure.rows(modality).size();
    given = structure.given(modality);
    IntPredicate isRead = f -> given.positionOf(f) >= 0 || after.positionOf(f) < 0;
    read = structure.scope(IntStream.of(before.factors()).filter(isRead).toArray());
    kept = structure.scope(IntStream.of(after.factors()).filter(isRead).toArray());
    others = structure.scope(IntStream.of(after.factors()).filter(isRead.negate()).toArray());
  }

  /** How many numbers it gives for one belief. */
  double rows() {
    return (double) outcomesBefore * outcomes * after.states();
  }

  double entries(Tables tables) {
    return outcomesBefore * before.states() * DenseCost.rowsPerColumn(tables.a(modality)) + rows();
  }

  int blocks() {
    return outcomesBefore * (int) others.states();
  }

  void load(Tables tables) {
    Table table = tables.a(modality);
    int stride = (int) kept.states();
    matrix =
        Matrix.empty(
            outcomes * stride,
            (int) read.states(),
            read.states() * table.listed() / table.columns(),
            false,
            matrix);
    Projection column = read.onto(given);
    Projection first = read.onto(kept);
    for (int state = 0; state < read.states(); state++) {
      matrix.add(state, 1, table, column.of(state), first.of(state), stride);
    }
  }

  /** Takes in the products of the stage before, or else the beliefs. */
  void gather(@Nullable OutcomeStage previous, double[][] source, int lanes) {
    int blocks = blocks();
    if (sourceRow.length == 0) {
      findSources(previous);
    }
    if (inputs.length == 0 || inputs[0].length < blocks * lanes) {
      inputs = new double[(int) read.states()][blocks * lanes];
    }
    for (int input = 0, at = 0; input < inputs.length; input++) {
      for (int block = 0; block < blocks; block++, at++) {
        Kernels.copy(
            source[sourceRow[at]], sourceBlock[at] * lanes, inputs[input], block * lanes, lanes);
      }
    }
  }

  double[][] apply(int lanes) {
    if (products.length == 0 || products[0].length < blocks() * lanes) {
      products = new double[outcomes * (int) kept.states()][blocks() * lanes];
    }
    Objects.requireNonNull(matrix).apply(inputs, blocks() * lanes, products);
    return products;
  }

  /** For the last stage, whose products are the probabilities of the joint outcomes. */
  void addEntropies(int lanes, Entropies scratch, double[] entropies) {
    int width = blocks() * lanes;
    entropyByBlock = entropyByBlock.length < width ? new double[width] : entropyByBlock;
    Arrays.fill(entropyByBlock, 0, width, 0);
    Objects.requireNonNull(matrix).addEntropies(inputs, width, scratch, entropyByBlock);
    for (int first = 0; first < width; first += lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        entropies[lane] += entropyByBlock[first + lane];
      }
    }
  }

  private void findSources(@Nullable OutcomeStage previous) {
    sourceRow = new int[((int) read.states()) * blocks()];
    sourceBlock = new int[sourceRow.length];
    Projection input = before.onto(read);
    Projection other = before.onto(others);
    Projection row = before.onto(previous == null ? before : previous.kept);
    Projection block = before.onto(previous == null ? others : previous.others);
    for (int earlier = 0; earlier < outcomesBefore; earlier++) {
      for (int state = 0; state < before.states(); state++) {
        int at = input.of(state) * blocks() + earlier * (int) others.states() + other.of(state);
        sourceRow[at] = row.of(state);
        if (previous != null) {
          sourceRow[at] += earlier % previous.outcomes * (int) previous.kept.states();
          sourceBlock[at] =
              earlier / previous.outcomes * (int) previous.others.states() + block.of(state);
        }
      }
    }
  }
}
