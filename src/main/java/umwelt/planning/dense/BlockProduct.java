package umwelt.planning.dense;

import java.util.Arrays;
import umwelt.inference.blocks.Axes;
import umwelt.inference.blocks.Axes.AxisKind;
import umwelt.model.Scope;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;

/** The joint belief about some blocks, which is their product, in the lanes of one steering. */
final class BlockProduct {
  final Scope scope;
  final Axes axes;

  private final SteeredBlocks steered;
  private final Steering steering;
  private final int[] blocks;
  private final Lanes next = new Lanes();
  private final Lanes[] products = {new Lanes(), new Lanes()};
  private final double[][] ofProducts = new double[2][0];
  private final double[][] gathered = new double[2][0];

  BlockProduct(SteeredBlocks steered, int[] blocks, Steering steering) {
    this.steered = steered;
    this.blocks = blocks;
    this.steering = steering;
    scope = steered.blocks.joined(blocks);
    axes = Axes.of(AxisKind.STATE, scope);
  }

  /** How many numbers it works out for each lane. */
  double products() {
    return blocks.length == 1 && steered.of(blocks[0]).count == steering.count ? 0 : scope.states();
  }

  /** From one lane on. It is valid until the next call. */
  Lanes lanes(Level level, int first, int lanes) {
    if (blocks.length == 0) {
      gathered[0] = Kernels.room(gathered[0], lanes);
      Arrays.fill(gathered[0], 1);
      return next.of(gathered[0], 0, lanes);
    }
    Lanes product = ofBlock(level, 0, first, lanes, products[0]);
    for (int i = 1, rows = steered.blocks.states(blocks[0]);
        i < blocks.length;
        rows *= steered.blocks.states(blocks[i++])) {
      int states = steered.blocks.states(blocks[i]);
      ofProducts[i & 1] = Kernels.room(ofProducts[i & 1], rows * states * lanes);
      Lanes wider = products[i & 1].of(ofProducts[i & 1], 0, lanes);
      Kernels.forWork(rows * states * lanes)
          .outer(product, rows, ofBlock(level, i, first, lanes, next), states, wider, lanes);
      product = wider;
    }
    return product;
  }

  private Lanes ofBlock(Level level, int position, int first, int lanes, Lanes view) {
    int block = blocks[position];
    Lanes own = level.rows(block);
    if (steered.of(block).count == steering.count) {
      return view.from(own, first);
    }
    int[] laneOf = steering.lanesOf(steered.of(block), level.steps);
    int states = steered.blocks.states(block);
    double[] values = Kernels.room(gathered[Math.min(1, position)], states * lanes);
    gathered[Math.min(1, position)] = values;
    for (int state = 0, at = 0; state < states; state++) {
      for (int lane = first; lane < first + lanes; lane++) {
        values[at++] = own.get(state, laneOf[lane]);
      }
    }
    return view.of(values, 0, lanes);
  }
}
