package umwelt.inference;

import umwelt.model.Sparse;

/** Takes weight · rows for one column of a table. */
@FunctionalInterface
public interface ColumnSink {
  void add(int column, Sparse rows, double weight);
}
