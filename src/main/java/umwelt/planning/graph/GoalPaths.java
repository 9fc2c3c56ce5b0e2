package umwelt.planning.graph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.Induction;

/** For one factor: the states from which a goal can be reached in exactly k moves, for each k. */
final class GoalPaths {
  final int factor;
  private final int controls;
  private final BitSet goals;

  /** They are found as far as they are needed, and kept while B and the threshold stay the same. */
  private final List<BitSet> reaching = new ArrayList<>();

  private final BitSet reachingAny = new BitSet();
  private boolean exhausted;
  private @Nullable Object revision;
  private double threshold;

  GoalPaths(Structure structure, int factor, BitSet goals) {
    this.factor = factor;
    this.goals = goals;
    controls = structure.controlCount(factor);
  }

  /**
   * The states that are one move nearer to a goal than this one; none if no goal is within reach.
   */
  @SuppressWarnings("ReferenceEquality") // A revision is equal only to itself.
  Optional<BitSet> nearerThan(int state, Tables tables, Induction settings) {
    Object current = tables.countsOfB(factor) == null ? tables.b(factor) : tables.revision();
    if (current != revision || settings.threshold() != threshold) {
      revision = current;
      threshold = settings.threshold();
      reaching.clear();
      reachingAny.clear();
      add(goals);
    }
    for (int moves = 0; moves < settings.depth(); moves++) {
      if (moves == reaching.size()) {
        if (exhausted) {
          break;
        }
        add(movingInto(reaching.get(moves - 1), tables.b(factor)));
      }
      if (reaching.get(moves).get(state)) {
        return Optional.of(reaching.get(Math.max(0, moves - 1)));
      }
    }
    return Optional.empty();
  }

  /** Once a set brings no new state, no later one can. */
  private void add(BitSet states) {
    int known = reachingAny.cardinality();
    reaching.add(states);
    reachingAny.or(states);
    exhausted = reachingAny.cardinality() == known;
  }

  private BitSet movingInto(BitSet targets, Table moves) {
    BitSet sources = new BitSet();
    for (int column = 0; column < moves.columns(); column++) {
      boolean arrives = moves.floor(column) > threshold;
      for (int k = moves.start(column); k < moves.start(column + 1) && !arrives; k++) {
        arrives = moves.valueAt(k) > threshold && targets.get(moves.rowAt(k));
      }
      if (arrives) {
        sources.set(column / controls);
      }
    }
    return sources;
  }
}
