package umwelt.planning.dense;

import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.Contraction;
import umwelt.inference.blocks.DenseMove;
import umwelt.model.Table;
import umwelt.model.kernels.Kernels;

/** What a decision with dense beliefs takes, as far as the model's shape tells. */
public final class DenseWork {
  /** Products with the entries of dense and of listed tables. */
  public double dense;

  public double listed;

  /**
   * Calls of a kernel, the matrix products in them, logarithms that are taken, and edges of the
   * tree.
   */
  public double calls;

  public double batches;

  public double outcomes;
  public double edges;

  /** The most numbers in any one array, and those of all the lists and tables. */
  private double largest;

  double held;

  /** How often all that is added next is done. */
  double repeats = 1;

  public boolean fits() {
    return largest <= DenseMove.MOST_ENTRIES;
  }

  /** The table is null for one that is dense. */
  void add(Contraction step, @Nullable Table table, double lanes, double times) {
    if (table == null || table.isDense()) {
      dense += repeats * times * lanes * step.products();
    } else {
      listed += repeats * times * Math.max(lanes, Kernels.SLACK) * step.products(table);
    }
    calls += repeats * times;
    batches += repeats * times * step.batches();
    hold(step.results() + (table == null ? step.terms() : step.memory(table)));
  }

  void hold(double numbers) {
    largest = Math.max(largest, numbers);
    held += numbers;
  }
}
