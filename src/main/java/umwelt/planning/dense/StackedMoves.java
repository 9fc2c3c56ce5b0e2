package umwelt.planning.dense;

import java.util.stream.IntStream;
import umwelt.model.Scope;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.matrix.DenseMap;
import umwelt.planning.matrix.LinearMap;

/** One part's B as a single map, from its belief to its next beliefs under each action in turn. */
final class StackedMoves {
  private final PartMove move;
  private final int actions;
  private final int states;
  private final boolean fixed;
  private final DenseMap entries;
  private final LinearMap map;

  StackedMoves(Parts parts, PartMove move, Tables tables) {
    this.move = move;
    actions = parts.structure().actions();
    states = parts.states(move.part);
    fixed = isFixed(move, tables);
    entries = new DenseMap(actions * states, states);
    if (fixed) {
      predictFromEachState(parts, tables);
    }
    map =
        fixed
            ? LinearMap.quickest(entries, IntStream.generate(() -> states).limit(actions).toArray())
            : entries;
  }

  /** The part must move by itself. Where its B is learned, it must be a single factor. */
  static boolean canHold(Parts parts, PartMove move, Tables tables) {
    Scope part = parts.scope(move.part);
    return move.moves.stream().allMatch(one -> one.inputs.scope.equals(part))
        && (isFixed(move, tables) || part.length() == 1);
  }

  boolean areFixed() {
    return fixed;
  }

  LinearMap map() {
    return map;
  }

  /** The next beliefs from one state, by action and then next state. */
  double[] from(int state) {
    return entries.columns[state];
  }

  /** About how many nanoseconds {@link #beginDecision} takes. */
  double loading() {
    return fixed ? 0 : (double) actions * states * (5 + 0.3 * states);
  }

  void beginDecision(Tables tables) {
    if (!fixed) {
      Table table = tables.b(move.moves.get(0).factor);
      for (int state = 0; state < states; state++) {
        for (int action = 0; action < actions; action++) {
          table.column(state * actions + action, entries.columns[state], action * states);
        }
      }
    }
  }

  /**
   * Writes what each action would teach about B in each state, and tells whether that is anything.
   */
  boolean novelties(double[][] byAction) {
    double[][][] novelties = fixed ? new double[0][][] : move.moves.get(0).novelties();
    for (int action = 0; action < novelties.length; action++) {
      byAction[action] = novelties[action][0];
    }
    return novelties.length > 0;
  }

  private static boolean isFixed(PartMove move, Tables tables) {
    return move.moves.stream().allMatch(one -> tables.countsOfB(one.factor) == null);
  }

  /** Each lane is certain of one state. */
  private void predictFromEachState(Parts parts, Tables tables) {
    Level certain = new Level(parts, 0, states);
    Level next = new Level(parts, 1, states);
    for (int state = 0; state < states; state++) {
      certain.beliefs[move.part][state][state] = 1;
    }
    for (int action = 0; action < actions; action++) {
      move.predict(tables, certain, states, action, 1, next, next.noveltyOfB);
      for (int to = 0; to < states; to++) {
        for (int state = 0; state < states; state++) {
          entries.columns[state][action * states + to] = next.beliefs[move.part][to][state];
        }
      }
    }
  }
}
