package umwelt.inference.blocks;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.Axes.AxisKind;
import umwelt.inference.blocks.Axes.Dimension;
import umwelt.model.Table;
import umwelt.model.kernels.DenseSums;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;
import umwelt.model.kernels.ListedSums;

/**
 * One step of variable elimination, for many beliefs at once. It multiplies them by a table, which
 * adds an axis for the table's rows, and sums over the axes that the result lacks. A prediction, an
 * outcome's distribution and an expectation are each made of such steps. An instance serves one
 * thread.
 */
public final class Contraction {
  /** In place of the axis of the rows, for a table with one number in each column. */
  public static final Dimension ONE_ROW = new Dimension(AxisKind.OUTCOME, -1, 1);

  private static final double[] NOTHING = {};

  private final Axes columns;
  private final Dimension row;
  private final Axes in;
  private final Axes out;
  private final Axes summed;

  /**
   * The values of a control that the result has no axis for, each of which is applied by itself.
   */
  private final int controls;

  /** It is made at first use, since a contraction that is too large is only asked for its size. */
  private @Nullable DenseSums sums;

  private ListedSums[] listed = {};
  private boolean isListed;
  private double[] entries = NOTHING;
  private double[] spare = NOTHING;

  /**
   * {@code out} has the table's {@code row}, and any axes of the beliefs or of the columns that are
   * not summed over.
   */
  public Contraction(Axes columns, Dimension row, Axes in, Axes out) {
    this.columns = columns;
    this.row = row;
    this.in = in;
    this.out = out;
    summed = in.without(out);
    controls = (int) columns.without(in).without(out).size();
  }

  /** How many rows the result has. */
  public double results() {
    return out.size();
  }

  /** The same, for one that fits. */
  public int rowCount() {
    return sums().outputs.length * row.size();
  }

  /** How many entries of a table it multiplies each belief by. */
  public double products(Table table) {
    return table.isDense()
        ? products()
        : products() / row.size() * (1 + (double) table.listed() / table.columns()) + results();
  }

  public double products() {
    return results() * summed.size();
  }

  /** How many matrix products it is made of. */
  public double batches() {
    return results() / row.size();
  }

  /** How many terms those have in all. */
  public double terms() {
    return batches() * summed.size();
  }

  /** About how many numbers it holds. */
  public double memory(Table table) {
    return terms() + (table.isDense() ? 0 : controls * products(table));
  }

  /** Uses this table from now on. Call it again when a learned one has changed. */
  public void load(Table table) {
    if (table.isDense()) {
      load(table.entries(spare));
      spare = table.needsSpare() ? entries : spare;
      return;
    }
    isListed = true;
    if (listed.length == 0) {
      listed =
          Stream.generate(() -> new ListedSums(sums())).limit(controls).toArray(ListedSums[]::new);
    }
    for (int control = 0; control < controls; control++) {
      list(table, control, listed[control]);
    }
  }

  /**
   * The same for a table's entries, column by column and with a kernel's slack. They are read when
   * it is applied.
   */
  public void load(double[] dense) {
    entries = dense;
    isListed = false;
  }

  public void apply(int control, Lanes beliefs, Lanes result, int lanes) {
    DenseSums shape = sums();
    if (isListed) {
      Kernels.forWork(shape.columns.length * lanes)
          .multiply(listed[control], beliefs, result, lanes);
    } else {
      Kernels.forWork(shape.columns.length * shape.rows * lanes)
          .multiply(shape, entries, control * shape.rows, beliefs, result, lanes);
    }
  }

  private void list(Table table, int control, ListedSums lists) {
    DenseSums shape = sums();
    lists.clear();
    for (int term = 0; term < shape.columns.length; term++) {
      int column = shape.columns[term] / shape.rows + control;
      int batch = term / shape.terms;
      if (table.floor(column) > 0) {
        lists.count(batch, -1);
      }
      for (int k = table.start(column); k < table.start(column + 1); k++) {
        lists.count(batch, table.rowAt(k));
      }
    }
    lists.reserve();
    for (int term = 0; term < shape.columns.length; term++) {
      int column = shape.columns[term] / shape.rows + control;
      int batch = term / shape.terms;
      double floor = table.floor(column);
      if (floor > 0) {
        lists.add(batch, -1, shape.inputs[term], floor);
      }
      for (int k = table.start(column); k < table.start(column + 1); k++) {
        lists.add(batch, table.rowAt(k), shape.inputs[term], table.valueAt(k) - floor);
      }
    }
  }

  private DenseSums sums() {
    if (sums == null) {
      Axes batches = out.where(axis -> !axis.equals(row));
      Axes terms = batches.and(summed);
      sums =
          new DenseSums(
              row.size(),
              Math.max(1, out.stride(row)),
              columns.and(row).offsets(terms),
              in.offsets(terms),
              out.offsets(batches));
    }
    return sums;
  }
}
