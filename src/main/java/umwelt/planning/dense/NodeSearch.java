package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import umwelt.model.PortableMath;
import umwelt.model.Sparse;
import umwelt.model.Tables;
import umwelt.planning.Situation;
import umwelt.planning.matrix.DenseMap;
import umwelt.planning.matrix.Entropies;
import umwelt.planning.matrix.Kernels;
import umwelt.planning.matrix.LinearMap;

/**
 * The backward pass over policies, a belief at a time, where actions steer one part. One product
 * gives the next beliefs under all actions, and another all of a belief's outcomes. So its vectors
 * are long even where the levels of the tree are narrow.
 */
final class NodeSearch {
  /** Bounds the matrices of one depth. */
  private static final double MOST_ENTRIES = 5e5;

  private static final double PER_NODE = 25;
  private static final double PER_OUTCOME = 1.6;

  /** What serves the nodes at one depth. */
  private final class Depth {
    final double[] beliefs = new double[actions * states];
    final double[] scores = new double[actions];

    /** The linear terms of −G: by next state, and by action and present state. */
    final double[] gainOfNext = new double[states];

    final double[][] gainOfPresent = new double[actions][states];

    /** The states whose {@link #gainOfNext} is not 0. On a map they are few. */
    final Sparse gaining = new Sparse();

    /** The {@link #gainOfNext} from which {@link #gainOfPresent} was computed. */
    double[] pulledBack = {};

    LinearMap sense = senses.map();
    double[] lnHabits = {};
    double weight;
  }

  private final int part;
  private final int actions;
  private final int states;
  private final StackedMoves moves;
  private final StackedSenses senses;

  /**
   * A·B for all actions, where both are fixed and dense. The last beliefs then need not be
   * predicted.
   */
  private final @Nullable DenseMap outcomesOfMoves;

  private final double[] root;
  private final double[] outcomes;
  private final List<Depth> depths = new ArrayList<>();
  private final Entropies entropies = new Entropies();
  private final double[] outcomesOfOne;
  private boolean hasNovelty;

  private NodeSearch(Parts parts, int part, StackedMoves moves, StackedSenses senses) {
    this.part = part;
    this.moves = moves;
    this.senses = senses;
    actions = parts.structure().actions();
    states = parts.states(part);
    root = new double[states];
    outcomes = new double[actions * senses.rows()];
    outcomesOfOne = new double[senses.rows()];
    outcomesOfMoves =
        moves.areFixed()
                && senses.areFixed()
                && (double) outcomes.length * states <= MOST_ENTRIES
                && DenseMap.nanoseconds(outcomes.length, states)
                    < moves.map().nanoseconds() + actions * senses.map().nanoseconds()
            ? multiplyOut()
            : null;
  }

  /** There is none if several parts are steered, or the matrices would be too large. */
  static Optional<NodeSearch> of(
      Parts parts, List<PartMove> moves, List<ModalityGroup> groups, Tables tables) {
    List<PartMove> steered = moves.stream().filter(move -> parts.isSteered(move.part)).toList();
    if (steered.size() != 1) {
      return Optional.empty();
    }
    PartMove move = steered.get(0);
    List<ModalityGroup> sensed = groups.stream().filter(group -> group.steered).toList();
    double states = parts.states(move.part);
    double entries =
        parts.structure().actions() * states * states
            + sensed.stream()
                .mapToDouble(group -> group.outcomeCount() * group.inputs.scope.states())
                .sum();
    if (entries > MOST_ENTRIES || !StackedMoves.canHold(parts, move, tables)) {
      return Optional.empty();
    }
    return Optional.of(
        new NodeSearch(
            parts,
            move.part,
            new StackedMoves(parts, move, tables),
            new StackedSenses(sensed, (int) states, tables)));
  }

  /** About how long a decision takes that has so many beliefs. */
  double nanoseconds(int horizon, double beliefs) {
    double parents = beliefs / actions;
    double products =
        outcomesOfMoves == null
            ? parents * moves.map().nanoseconds() + beliefs * senses.map().nanoseconds()
            : parents * (outcomesOfMoves.nanoseconds() + moves.map().nanoseconds() / actions);
    return products
        + beliefs * (PER_NODE + 0.3 * states + PER_OUTCOME * senses.rows())
        + moves.loading()
        + senses.loading(horizon);
  }

  /** {@code levels} hold the present belief, and the future of the parts that are not steered. */
  void plan(Situation situation, List<Level> levels, double[] probabilities) {
    int horizon = situation.horizon();
    while (depths.size() < horizon) {
      depths.add(new Depth());
    }
    Tables tables = situation.tables();
    moves.beginDecision(tables);
    senses.beginDecision(tables);
    for (int d = 0; d < horizon; d++) {
      Depth depth = depths.get(d);

      depth.sense = senses.at(levels.get(d + 1));
      depth.lnHabits = DenseSearch.lnHabits(situation, d);
      depth.weight = situation.planning().precision() * situation.planning().discountAt(d);
      senses.gains(situation, levels.get(d + 1), depth.gainOfNext);
      if (outcomesOfMoves == null) {
        hasNovelty = moves.novelties(depth.gainOfPresent);
        depth.gaining.clear();
        for (int state = 0; state < states; state++) {
          depth.gaining.append(state, depth.gainOfNext[state]);
        }
      } else if (!Arrays.equals(depth.gainOfNext, depth.pulledBack)) {
        pullBack(depth);
      }
    }

    double[][] present = levels.get(0).beliefs[part];
    for (int state = 0; state < states; state++) {
      root[state] = present[state][0];
    }
    weigh(0, horizon, root, 0);
    System.arraycopy(depths.get(0).scores, 0, probabilities, 0, actions);
  }

  /** Returns ln Σ E exp(−precision · G) from a belief on, and leaves the actions' shares of it. */
  private double weigh(int d, int horizon, double[] beliefs, int at) {
    Depth depth = depths.get(d);
    boolean last = d + 1 == horizon;
    if (!last || outcomesOfMoves == null) {
      moves.map().apply(beliefs, at, depth.beliefs);
    }
    if (outcomesOfMoves == null) {
      scoreFromNext(depth, beliefs, at);
    } else {
      scoreFromPresent(depth, outcomesOfMoves, beliefs, at);
    }
    for (int action = 0; action < actions && !last; action++) {
      depth.scores[action] += weigh(d + 1, horizon, depth.beliefs, action * states);
    }
    return PortableMath.softmax(depth.scores, actions);
  }

  private void scoreFromNext(Depth depth, double[] beliefs, int at) {
    int rows = outcomesOfOne.length;
    for (int action = 0; action < actions; action++) {
      depth.sense.apply(depth.beliefs, action * states, outcomesOfOne);
      System.arraycopy(outcomesOfOne, 0, outcomes, action * rows, rows);
    }
    entropies.ofEach(outcomes, rows, depth.scores);
    for (int action = 0; action < actions; action++) {
      double gain =
          depth.scores[action]
              + gainOfNext(depth, action * states)
              + (hasNovelty ? Kernels.dot(depth.gainOfPresent[action], beliefs, at) : 0);
      depth.scores[action] = depth.lnHabits[action] + depth.weight * gain;
    }
  }

  private double gainOfNext(Depth depth, int at) {
    if (4 * depth.gaining.size() > states) {
      return Kernels.dot(depth.gainOfNext, depth.beliefs, at);
    }
    double gain = 0;
    for (int k = 0; k < depth.gaining.size(); k++) {
      gain += depth.gaining.value(k) * depth.beliefs[at + depth.gaining.index(k)];
    }
    return gain;
  }

  private void scoreFromPresent(Depth depth, DenseMap composed, double[] beliefs, int at) {
    composed.apply(beliefs, at, outcomes);
    entropies.ofEach(outcomes, senses.rows(), depth.scores);
    for (int action = 0; action < actions; action++) {
      double gain = depth.scores[action] + Kernels.dot(depth.gainOfPresent[action], beliefs, at);
      depth.scores[action] = depth.lnHabits[action] + depth.weight * gain;
    }
  }

  private void pullBack(Depth depth) {
    for (int action = 0; action < actions; action++) {
      for (int state = 0; state < states; state++) {
        depth.gainOfPresent[action][state] =
            Kernels.dot(depth.gainOfNext, moves.from(state), action * states);
      }
    }
    depth.pulledBack = depth.gainOfNext.clone();
  }

  private DenseMap multiplyOut() {
    DenseMap product = new DenseMap(outcomes.length, states);
    for (int state = 0; state < states; state++) {
      for (int action = 0; action < actions; action++) {
        senses.map().apply(moves.from(state), action * states, outcomes);
        System.arraycopy(
            outcomes, 0, product.columns[state], action * senses.rows(), senses.rows());
      }
    }
    return product;
  }
}
