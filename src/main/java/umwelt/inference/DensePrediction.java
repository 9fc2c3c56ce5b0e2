package umwelt.inference;

import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.DenseMove;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;

/**
 * Predicts a block with a {@link DenseMove} where its belief is spread widely enough to repay that.
 */
final class DensePrediction {
  /** Fewer states than this, or than this share of them, are quicker moved one by one. */
  private static final int FEWEST_STATES = 4;

  private static final int MOST_RULED_OUT = 6;

  private final Structure structure;
  private final Scope block;
  private final Scope given;
  private final Lanes from = new Lanes();
  private final Lanes to = new Lanes();
  private @Nullable DenseMove move;
  private boolean fits;
  private double[] before = {};
  private double[] after = {};

  DensePrediction(Structure structure, Scope block, Scope given) {
    this.structure = structure;
    this.block = block;
    this.given = given;
  }

  /** False leaves the work to the caller. */
  boolean predict(Tables tables, Sparse belief, int action, Sparse out) {
    if (belief.size() < FEWEST_STATES
        || belief.size() * MOST_RULED_OUT < given.states()
        || !hasDenseTables(tables)) {
      return false;
    }
    if (move == null) {
      move = new DenseMove(structure, block, given);
      fits = move.widest() <= DenseMove.MOST_ENTRIES;
      before = Kernels.room(before, (int) given.states());
      after = Kernels.room(after, (int) block.states());
    }
    if (fits) {
      belief.writeTo(before, (int) given.states());
      move.load(tables);
      move.finish(action, move.begin(from.of(before, 0, 1), 1), to.of(after, 0, 1), 1);
      out.clear();
      for (int state = 0, states = (int) block.states(); state < states; state++) {
        out.append(state, after[state]);
      }
    }
    return fits;
  }

  /** Where each state has one successor, there is nothing to multiply. */
  private boolean hasDenseTables(Tables tables) {
    boolean noisy = false;
    for (int i = 0; i < block.length(); i++) {
      Table moves = tables.b(block.factor(i));
      if (!moves.isDense()) {
        return false;
      }
      noisy |= !moves.isDeterministic();
    }
    return noisy;
  }
}
