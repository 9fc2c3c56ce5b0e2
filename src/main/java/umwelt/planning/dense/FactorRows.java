package umwelt.planning.dense;

import umwelt.model.Scope;
import umwelt.planning.matrix.Kernels;
import umwelt.planning.matrix.Matrix;

/**
 * A part's beliefs with one row for each state of one factor. The other factors' states lie beside
 * the lanes, so that a small matrix over this factor alone is applied to long vectors.
 */
final class FactorRows {
  private final int states;
  private final int stride;
  private final int others;
  private double[][] before = {};
  private double[][] after = {};

  FactorRows(Scope part, int factor) {
    int position = part.positionOf(factor);
    states = part.sizeAt(position);
    stride = part.stride(position);
    others = (int) part.states() / states;
  }

  void gather(double[][] beliefs, int lanes) {
    if (before.length == 0 || before[0].length < others * lanes) {
      before = new double[states][others * lanes];
      after = new double[states][others * lanes];
    }
    for (int state = 0; state < states; state++) {
      for (int first = state * stride, at = 0; first < beliefs.length; first += states * stride) {
        for (int joint = first; joint < first + stride; joint++, at += lanes) {
          Kernels.copy(beliefs[joint], 0, before[state], at, lanes);
        }
      }
    }
  }

  void apply(Matrix move, int lanes) {
    move.apply(before, others * lanes, after);
  }

  /** Writes the moved beliefs by joint state, from lane {@code offset} on. */
  void scatter(int lanes, double[][] beliefs, int offset) {
    for (int state = 0; state < states; state++) {
      for (int first = state * stride, at = 0; first < beliefs.length; first += states * stride) {
        for (int joint = first; joint < first + stride; joint++, at += lanes) {
          Kernels.copy(after[state], at, beliefs[joint], offset, lanes);
        }
      }
    }
  }
}
