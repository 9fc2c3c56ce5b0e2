package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.matrix.Matrix;

/**
 * The joint outcome of several modalities by variable elimination. Each stage adds one modality's
 * outcome, and sums over the factors that no later modality depends on.
 */
final class OutcomeStages {
  /**
   * Its inputs are the joint outcomes so far, each with every joint state of {@code before}.
   *
   * @param after the factors that are left
   */
  private record Summation(
      int modality, Scope before, Scope after, int outcomesBefore, int outcomes) {
    double inputs() {
      return outcomesBefore * before.states();
    }

    double rows() {
      return (double) outcomesBefore * outcomes * after.states();
    }
  }

  private final Structure structure;
  private final List<Summation> stages = new ArrayList<>();
  private final List<Matrix> matrices = new ArrayList<>();
  private double[][][] products = {};
  private boolean loaded;

  /** Each stage takes the modality that leaves the fewest rows. */
  OutcomeStages(Structure structure, Scope all, int[] modalities) {
    this.structure = structure;
    List<Integer> left = new ArrayList<>(IntStream.of(modalities).boxed().toList());
    Scope before = all;
    for (int outcomes = 1; !left.isEmpty(); ) {
      Summation best = stage(left.get(0), left, before, outcomes);
      for (int m : left) {
        Summation other = stage(m, left, before, outcomes);
        best = other.rows() < best.rows() ? other : best;
      }
      stages.add(best);
      left.remove(Integer.valueOf(best.modality));
      before = best.after;
      outcomes *= best.outcomes;
    }
  }

  /** About how many entries the stages have together. */
  double entries(Tables tables) {
    return stages.stream()
        .mapToDouble(
            stage ->
                stage.inputs() * DenseCost.rowsPerColumn(tables.a(stage.modality)) + stage.rows())
        .sum();
  }

  void beginDecision(boolean tablesChanged) {
    loaded &= !tablesChanged;
  }

  void addEntropies(Tables tables, double[][] beliefs, int lanes, double[] entropies) {
    if (!loaded) {
      IntStream.range(0, stages.size()).forEach(i -> load(i, tables));
      loaded = true;
    }
    int last = stages.size() - 1;
    if (products.length == 0 || products[0][0].length < lanes) {
      products =
          stages.stream()
              .limit(last)
              .map(stage -> new double[(int) stage.rows()][lanes])
              .toArray(double[][][]::new);
    }
    for (int i = 0; i < last; i++) {
      matrices.get(i).apply(i == 0 ? beliefs : products[i - 1], lanes, products[i]);
    }
    matrices.get(last).addEntropies(products[last - 1], lanes, entropies);
  }

  private Summation stage(int modality, List<Integer> left, Scope before, int outcomes) {
    int[] needed =
        IntStream.of(before.factors())
            .filter(
                f ->
                    left.stream()
                        .anyMatch(m -> m != modality && structure.given(m).positionOf(f) >= 0))
            .toArray();
    return new Summation(
        modality, before, structure.scope(needed), outcomes, structure.rows(modality).size());
  }

  private void load(int index, Tables tables) {
    Summation stage = stages.get(index);
    Table table = tables.a(stage.modality);
    boolean first = index == matrices.size();
    Matrix matrix =
        Matrix.empty(
            (int) stage.rows(),
            (int) stage.inputs(),
            stage.inputs() * DenseCost.rowsPerColumn(table),
            first ? null : matrices.get(index));
    if (first) {
      matrices.add(matrix);
    }
    Projection column = stage.before.onto(structure.given(stage.modality));
    Projection kept = stage.before.onto(stage.after);
    int stride = (int) stage.after.states();
    for (int earlier = 0, input = 0; earlier < stage.outcomesBefore; earlier++) {
      for (int state = 0; state < stage.before.states(); state++) {
        matrix.add(
            input++,
            1,
            table,
            column.of(state),
            earlier * stage.outcomes * stride + kept.of(state),
            stride);
      }
    }
  }
}
