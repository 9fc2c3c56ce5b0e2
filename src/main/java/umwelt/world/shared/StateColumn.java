package umwelt.world.shared;

import java.util.List;

/**
 * The present values of one variable or measure of a world.
 *
 * @param labels empty for a number
 * @param values read-only. A label is its position, and one value may stand for all
 */
public record StateColumn(String name, Owner owner, List<String> labels, double[] values) {
  /** What has a value of it. */
  public enum Owner {
    CELL,
    AGENT,
    WORLD,
    SHARED_MEASURE
  }

  public double at(int row) {
    return values[values.length == 1 ? 0 : row];
  }
}
