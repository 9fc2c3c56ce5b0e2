package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.List;
import umwelt.model.Tables;
import umwelt.planning.matrix.Matrix;

/**
 * The matrices that are made from some tables. They are kept while the tables stay the same, unless
 * they contract beliefs: then each depth of each decision has its own.
 */
final class Matrices {
  /** Fills the matrices, by calling {@link #next} for each. */
  @FunctionalInterface
  interface Loader {
    void load(Tables tables, double[] weights, Matrices into);
  }

  /** One depth's matrices. Those past {@code count} are spares. */
  private static final class Loaded {
    final List<Matrix> matrices = new ArrayList<>();
    int count;
    long version = -1;
  }

  private final TableInputs inputs;
  private final Loader loader;
  private final List<Loaded> byDepth = new ArrayList<>();
  private Loaded current = new Loaded();
  private long version;

  Matrices(TableInputs inputs, Loader loader) {
    this.inputs = inputs;
    this.loader = loader;
  }

  void beginDecision(boolean tablesChanged) {
    version += tablesChanged || inputs.weightCount > 1 ? 1 : 0;
  }

  /** Makes {@link #get} give the matrices for a level, and returns how many there are. */
  int select(Tables tables, Level level) {
    int depth = inputs.weightCount > 1 ? level.depth : 0;
    while (byDepth.size() <= depth) {
      byDepth.add(new Loaded());
    }
    current = byDepth.get(depth);
    if (current.version != version) {
      current.count = 0;
      loader.load(tables, inputs.weights(level), this);
      current.version = version;
    }
    return current.count;
  }

  Matrix get(int index) {
    return current.matrices.get(index);
  }

  /** One more empty matrix, for about so many entries. */
  Matrix next(int rows, int columns, double entries) {
    boolean whole = columns == inputs.count;
    List<Matrix> matrices = current.matrices;
    int index = current.count++;
    if (index == matrices.size()) {
      matrices.add(Matrix.empty(rows, columns, entries, whole, null));
    } else {
      matrices.set(index, Matrix.empty(rows, columns, entries, whole, matrices.get(index)));
    }
    return matrices.get(index);
  }
}
