package umwelt.planning.dense;

import java.util.Arrays;
import java.util.stream.IntStream;
import umwelt.model.Scope;
import umwelt.planning.matrix.Kernels;

/**
 * The parts that a table depends on. Those that no action steers are the same in every lane, so
 * they are contracted with the table once, as weights. The joint states of the others are its
 * inputs.
 */
final class TableInputs {
  /** A joint state's number is (the weight's number) · {@link #count} + (the input's number). */
  final Scope scope;

  final int count;
  final int weightCount;

  private final Parts parts;
  private final int[] byLane;
  private final int[] contracted;
  private double[] weights = {1};
  private double[][] products = {};

  /** If the result is not {@code steered} it has one lane, and nothing is contracted beforehand. */
  TableInputs(Parts parts, int[] members, boolean steered) {
    this.parts = parts;
    byLane = IntStream.of(members).filter(part -> parts.isSteered(part) == steered).toArray();
    contracted = IntStream.of(members).filter(part -> parts.isSteered(part) != steered).toArray();
    scope =
        parts.joined(IntStream.concat(IntStream.of(contracted), IntStream.of(byLane)).toArray());
    count = (int) parts.joined(byLane).states();
    weightCount = (int) parts.joined(contracted).states();
  }

  /** The belief in each joint state of the contracted parts. It is valid until the next call. */
  double[] weights(Level level) {
    weights = weights.length < weightCount ? new double[weightCount] : weights;
    weights[0] = 1;
    int size = 1;
    for (int part : contracted) {
      double[][] belief = level.beliefs[part];
      for (int j = size - 1; j >= 0; j--) {
        double weight = weights[j];
        for (int s = 0; s < belief.length; s++) {
          weights[j * belief.length + s] = weight * belief[s][0];
        }
      }
      size *= belief.length;
    }
    return weights;
  }

  /** The belief in each input, by lane. It is valid until the next call. */
  double[][] beliefs(Level level, int lanes) {
    if (byLane.length == 1) {
      return level.beliefs[byLane[0]];
    }
    if (products.length == 0 || products[0].length < lanes) {
      products = new double[count][lanes];
    }
    Arrays.fill(products[0], 0, lanes, 1);
    int size = 1;
    for (int part : byLane) {
      int states = parts.states(part);
      for (int joint = size * states - 1; joint >= 0; joint--) {
        Kernels.multiply(
            products[joint], lanes, products[joint / states], level.beliefs[part][joint % states]);
      }
      size *= states;
    }
    return products;
  }

  /** Averages a value for each joint state over the contracted parts. */
  void average(double[][] byWeightAndInput, Level level, double[] out) {
    Kernels.combine(weights(level), byWeightAndInput, weightCount, out, count);
  }
}
