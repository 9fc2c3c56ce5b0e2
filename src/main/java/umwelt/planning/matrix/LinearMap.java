package umwelt.planning.matrix;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A matrix that is applied to one belief at a time. Its rows are several tables, one below another.
 */
public sealed interface LinearMap permits DenseMap, BandedMap, SharedPartMap {
  /**
   * The quickest map for entries that will not change.
   *
   * @param blocks the number of rows of each table
   */
  static LinearMap quickest(DenseMap entries, int[] blocks) {
    List<LinearMap> maps =
        new ArrayList<>(List.of(entries, new BandedMap(entries.columns, blocks)));
    if (blocks.length > 2 && IntStream.of(blocks).allMatch(rows -> rows == blocks[0])) {
      maps.add(new SharedPartMap(entries.columns, blocks));
    }
    return Collections.min(maps, Comparator.comparingDouble(LinearMap::nanoseconds));
  }

  /** Applies it to the belief that begins at position {@code at}, and sums to one. */
  void apply(double[] beliefs, int at, double[] out);

  /** About how long {@link #apply} takes. It follows from the entries alone. */
  double nanoseconds();
}
