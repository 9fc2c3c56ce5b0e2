package umwelt.formats.graph;

import org.jspecify.annotations.Nullable;

/**
 * What a scenario says of a network's file. Whatever is null is judged from the file.
 *
 * @param from a column's name, or its number from 1, as are {@code to} and {@code weight}
 * @param sums whether the weights of a repeated link add up
 */
public record FileOptions(
    @Nullable TableShape shape,
    @Nullable String from,
    @Nullable String to,
    @Nullable String weight,
    @Nullable Boolean header,
    @Nullable Boolean directed,
    boolean sums) {
  public static final FileOptions USUAL =
      new FileOptions(null, null, null, null, null, null, false);

  /** How a table holds a network. */
  public enum TableShape {
    EDGE_LIST,
    MATRIX,
    ADJACENCY_LIST
  }

  boolean ignoresWeights() {
    return "none".equalsIgnoreCase(weight);
  }
}
