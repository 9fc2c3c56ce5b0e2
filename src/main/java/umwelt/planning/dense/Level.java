package umwelt.planning.dense;

import java.util.stream.Stream;
import umwelt.model.Sparse;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;

/**
 * The beliefs at one depth of a tree of plans: for each block, a row for each state, with a lane
 * for each belief.
 */
final class Level {
  private final SteeredBlocks steered;
  private final double[][] beliefs;
  private final Lanes[] rows;

  /** How many steps it lies below the one belief that it has grown from. */
  int steps = -1;

  Level(SteeredBlocks steered) {
    this.steered = steered;
    beliefs = new double[steered.blocks.count()][0];
    rows = Stream.generate(Lanes::new).limit(beliefs.length).toArray(Lanes[]::new);
  }

  /** Makes room for the beliefs after so many steps, and returns itself. */
  Level after(int count) {
    for (int b = 0; b < beliefs.length && count != steps; b++) {
      int lanes = steered.of(b).lanes(count);
      beliefs[b] = Kernels.room(beliefs[b], steered.blocks.states(b) * lanes);
      rows[b].of(beliefs[b], 0, lanes);
    }
    steps = count;
    return this;
  }

  Lanes rows(int block) {
    return rows[block];
  }

  /** The belief of a node, whose lanes are those of {@code all}. It returns {@code out}. */
  Sparse read(Steering all, int node, Sparse out) {
    out.clear();
    for (int b = 0; b < beliefs.length; b++) {
      int lane = all.lanesOf(steered.of(b), steps)[node];
      for (int state = 0; state < steered.blocks.states(b); state++) {
        out.append(steered.blocks.offset(b) + state, Math.max(0, rows[b].get(state, lane)));
      }
    }
    return out;
  }

  /** For a level with one belief, or with one block. */
  void write(int lane, Sparse belief) {
    for (int b = 0, k = 0; b < beliefs.length; b++) {
      int lanes = steered.of(b).lanes(steps);
      for (int index = steered.blocks.offset(b), at = lane;
          index < steered.blocks.offset(b + 1);
          index++, at += lanes) {
        beliefs[b][at] = k < belief.size() && belief.index(k) == index ? belief.value(k++) : 0;
      }
    }
  }
}
