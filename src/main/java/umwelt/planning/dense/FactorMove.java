package umwelt.planning.dense;

import org.jspecify.annotations.Nullable;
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

  /** Null unless the factor moves by itself, within a part of several. */
  private final @Nullable FactorRows alone;

  private double[][][] novelties = {};

  private double[] averaged = {};
  private double[][] moved = {};
  private double[] novelty = {};
  private boolean scattered;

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
    boolean byItself = structure.given(structure.slotB(factor)).equals(structure.only(factor));
    alone = part.length() > 1 && byItself ? new FactorRows(part, factor) : null;
    byControl = new Matrices(inputs, alone == null ? this::load : this::loadAlone);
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

  /** Moves beliefs. With {@code again} they are those of the last call, under another control. */
  void apply(Tables tables, Level from, double[][] beliefs, int lanes, int control, boolean again) {
    if (novelty.length < lanes) {
      moved = new double[(int) part.states()][lanes];
      novelty = new double[lanes];
    }
    byControl.select(tables, from);
    if (alone == null) {
      byControl.get(control).apply(beliefs, lanes, moved);
    } else {
      if (!again) {
        alone.gather(beliefs, lanes);
      }
      alone.apply(byControl.get(control), lanes);
    }
    scattered = alone == null;
    if (novelties.length > 0) {
      inputs.average(novelties[control], from, averaged);
      Kernels.combine(averaged, beliefs, inputs.count, novelty, lanes);
    }
  }

  /** The part's beliefs after the last move. They are valid until the next. */
  double[][] moved(int lanes) {
    if (!scattered) {
      copyTo(lanes, moved, 0);
      scattered = true;
    }
    return moved;
  }

  /** Writes the same beliefs from lane {@code offset} on. */
  void copyTo(int lanes, double[][] to, int offset) {
    if (alone != null) {
      alone.scatter(lanes, to, offset);
    } else {
      PartMove.copy(moved, lanes, to, offset);
    }
  }

  /** How many joint states share each entry of the matrices. */
  double sharing() {
    return alone == null ? 1 : part.states() / structure.factors().get(factor).size();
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
              inputs.count,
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

  private void loadAlone(Tables tables, double[] weights, Matrices into) {
    Table table = tables.b(factor);
    for (int control = 0; control < controls; control++) {
      Matrix matrix = into.next(table.rows(), table.rows(), (double) table.listed() / controls);
      for (int state = 0; state < table.rows(); state++) {
        matrix.add(state, 1, table, state * controls + control, 0, 1);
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
