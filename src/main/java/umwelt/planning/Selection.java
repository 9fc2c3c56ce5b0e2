package umwelt.planning;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import umwelt.model.Internal;
import umwelt.model.PortableMath;

/** How an action is picked from its probabilities. */
public enum Selection {
  /** Draws it. */
  SAMPLE,
  /** Takes the most probable, and breaks ties by a draw. */
  BEST;

  /** Actions this close differ only by rounding. */
  private static final double TIE = 1 - 1e-9;

  /**
   * Picks an action, using up the probabilities. It always takes one number from the stream, so
   * paired runs stay in step.
   */
  @Internal
  public int choose(double[] probabilities, double actionPrecision, RandomGenerator random) {
    double total = 1;
    if (this == BEST || actionPrecision != 1) {
      total = sharpen(probabilities, actionPrecision);
    }
    double left = random.nextDouble() * total;
    int chosen = 0;
    for (int action = 0; action < probabilities.length && left >= 0; action++) {
      if (probabilities[action] > 0) {
        chosen = action;
        left -= probabilities[action];
      }
    }
    return chosen;
  }

  /** The probabilities that {@link #choose} draws from, given the same ones. */
  @Internal
  public double[] distribution(double[] probabilities, double actionPrecision) {
    double[] drawn = probabilities.clone();
    if (this == BEST || actionPrecision != 1) {
      double total = sharpen(drawn, actionPrecision);
      Arrays.setAll(drawn, action -> drawn[action] / total);
    }
    return drawn;
  }

  private double sharpen(double[] weights, double power) {
    double highest = 0;
    for (double weight : weights) {
      highest = Math.max(highest, weight);
    }
    double total = 0;
    for (int action = 0; action < weights.length; action++) {
      double share = weights[action] / highest;
      if (this == BEST) {
        weights[action] = share >= TIE ? 1 : 0;
      } else if (share > 0) {
        weights[action] = PortableMath.exp(power * PortableMath.ln(share));
      }
      total += weights[action];
    }
    return total;
  }
}
