package umwelt.planning.dense;

import java.util.Arrays;

/** Beliefs at one depth of the tree of plans, side by side in lanes. */
final class Level {
  final int depth;

  /** By part, state and lane. A part that is not steered has one lane. */
  final double[][][] beliefs;

  /** By lane: what the move that led here is expected to teach about B. */
  final double[] noveltyOfB;

  /** By lane: −G of the step that led here, and ln Σ E exp(−precision · G) of all that follows. */
  final double[] gains;

  final double[] values;

  /** By lane and action: the scores, which then become probabilities. */
  final double[][] scores;

  Level(Parts parts, int depth, int mostLanes) {
    this.depth = depth;
    beliefs = new double[parts.count()][][];
    Arrays.setAll(
        beliefs, part -> new double[parts.states(part)][parts.isSteered(part) ? mostLanes : 1]);
    noveltyOfB = new double[mostLanes];
    gains = new double[mostLanes];
    values = new double[mostLanes];
    scores = new double[mostLanes][0];
  }
}
