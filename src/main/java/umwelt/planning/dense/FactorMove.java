package umwelt.planning.dense;

import umwelt.model.Dirichlet;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.Situation;
import umwelt.planning.matrix.Kernels;
import umwelt.planning.matrix.Matrix;

/** Applies one factor's B to its part, and finds what the move would teach about B. */
final class FactorMove {
  final int factor;
  final TableInputs inputs;

  private final Structure structure;
  private final Scope part;
  private final int controls;
  private final TableWatch watch;
  private final Matrices byControl;

  private double[][][] novelties = {};

  private double[] averaged = {};
  private double[][] moved = {};
  private double[] novelty = {};

  FactorMove(Parts parts, int partNumber, int factor) {
    this.factor = factor;
    structure = parts.structure();
    part = parts.scope(partNumber);
    controls = structure.controlCount(factor);
    int[] members =
        part.length() > 1
            ? new int[] {partNumber}
            : parts.of(structure.given(structure.slotB(factor)));
    inputs = new TableInputs(parts, members, parts.isSteered(partNumber));
    watch = new TableWatch(structure.slotB(factor));
    byControl = new Matrices(inputs, this::load);
  }

  void beginDecision(Situation situation) {
    Tables tables = situation.tables();
    boolean changed = watch.changed(tables);
    byControl.beginDecision(changed);
    Dirichlet counts = situation.planning().novelty() ? tables.countsOfB(factor) : null;
    if (counts != null && changed) {
      loadNovelties(counts);
    }
  }

  /**
   * The part's beliefs after the move, given those of its inputs. They are valid until the next
   * call.
   */
  double[][] apply(Tables tables, Level from, double[][] beliefs, int lanes, int control) {
    if (novelty.length < lanes) {
      moved = new double[(int) part.states()][lanes];
      novelty = new double[lanes];
    }
    byControl.select(tables, from);
    byControl.get(control).apply(beliefs, lanes, moved);
    if (novelties.length > 0) {
      inputs.average(novelties[control], from, averaged);
      Kernels.combine(averaged, beliefs, inputs.count, novelty, lanes);
    }
    return moved;
  }

  /** What {@link #apply} last returned. */
  double[][] moved() {
    return moved;
  }

  /** By control, weight and input. It is empty unless the move has novelty. */
  double[][][] novelties() {
    return novelties;
  }

  /** By lane, for the last move. */
  double[] novelty() {
    return novelty;
  }

  /** About how many entries one control's matrix has, or will have once B is learned. */
  double entries(Tables tables) {
    Table table = tables.b(factor);
    boolean floorsListed = part.length() > 1 || tables.countsOfB(factor) != null;
    return inputs.scope.states()
        * (floorsListed
            ? DenseCost.rowsPerColumn(table)
            : (double) table.listed() / table.columns());
  }

  private void load(Tables tables, double[] weights, Matrices into) {
    Table table = tables.b(factor);
    Projection given = inputs.scope.onto(structure.given(structure.slotB(factor)));
    int stride = part.stride(part.positionOf(factor));
    for (int control = 0; control < controls; control++) {
      Matrix matrix =
          into.next(
              (int) part.states(),
              part.length() > 1
                  ? entries(tables)
                  : inputs.scope.states() * table.listed() / table.columns());
      for (int w = 0, joint = 0; w < inputs.weightCount; w++) {
        for (int input = 0; input < inputs.count; input++, joint++) {
          // In a part of several factors, the others stay where they are.
          int others = part.length() == 1 ? 0 : input - input / stride % table.rows() * stride;
          matrix.add(
              input, weights[w], table, given.of(joint) * controls + control, others, stride);
        }
      }
    }
  }

  private void loadNovelties(Dirichlet counts) {
    if (novelties.length == 0) {
      novelties = new double[controls][inputs.weightCount][inputs.count];
      averaged = new double[inputs.count];
    }
    Projection given = inputs.scope.onto(structure.given(structure.slotB(factor)));
    for (int control = 0; control < controls; control++) {
      for (int w = 0, joint = 0; w < inputs.weightCount; w++) {
        for (int input = 0; input < inputs.count; input++, joint++) {
          novelties[control][w][input] = counts.novelty(given.of(joint) * controls + control);
        }
      }
    }
  }
}
