package umwelt.fitting.estimation;

import java.util.List;

/**
 * Where the fit of a group stands after a round. The next round follows from this alone.
 *
 * @param number from 1
 * @param fits every participant's, under {@code prior}
 * @param moved how far one more step of expectation maximisation would move the prior
 * @param stride the most such steps that the next round may take at once
 * @param problem why it cannot go on; otherwise empty
 */
public record GroupRound(
    int number, GroupPrior prior, List<Posterior> fits, double moved, int stride, String problem) {
  static final double TOLERANCE = 1e-6;

  /** About how much of the way it has come, from 0 to 1. */
  public double progress() {
    return ended() ? 1 : Math.max(0, StrictMath.log(moved) / StrictMath.log(TOLERANCE));
  }

  public boolean ended() {
    return moved < TOLERANCE || !problem.isEmpty();
  }
}
