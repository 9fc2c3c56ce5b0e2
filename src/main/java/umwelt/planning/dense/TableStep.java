package umwelt.planning.dense;

import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.Axes;
import umwelt.inference.blocks.Axes.Dimension;
import umwelt.inference.blocks.Contraction;
import umwelt.model.Table;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;

/**
 * A {@link Contraction} with a table that may also depend on unsteered blocks. Those are the same
 * under every plan, so it is averaged over them once for each level.
 */
final class TableStep {
  final Contraction step;

  private final BlockProduct context;
  private final @Nullable Contraction averaging;
  private final Lanes view = new Lanes();
  private double[] averaged = {};

  TableStep(
      SteeredBlocks steered, int[] unsteered, Axes columns, Dimension row, Axes in, Axes out) {
    context = new BlockProduct(steered, unsteered, steered.of(unsteered));
    Axes left = columns.without(context.axes);
    averaging =
        unsteered.length == 0 ? null : new Contraction(columns, row, context.axes, left.and(row));
    step = new Contraction(left, row, in, out);
  }

  /** That into which the table is loaded. */
  Contraction first() {
    return averaging == null ? step : averaging;
  }

  /** Call it once for each level, before the step is applied. */
  void average(Level level) {
    if (averaging != null) {
      if (averaged.length == 0) {
        averaged = Kernels.room(averaged, averaging.rowCount());
        step.load(averaged);
      }
      averaging.apply(0, context.lanes(level, 0, 1), view.of(averaged, 0, 1), 1);
    }
  }

  /** The table is null for one that is dense. */
  void count(DenseWork work, @Nullable Table table, double lanes, int times) {
    if (averaging != null) {
      work.add(averaging, table, 1, 1);
    }
    work.add(step, averaging == null ? table : null, lanes, times);
  }
}
