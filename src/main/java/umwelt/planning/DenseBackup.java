package umwelt.planning;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import umwelt.model.Dirichlet;
import umwelt.model.Logs;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/**
 * {@link Backup} over policies for an agent that maps one factor from flat counts, with noiseless
 * senses. Its future beliefs are dense and seldom merge, so it walks the tree with plain arrays.
 */
final class DenseBackup implements Shortcut {
  private static final int MOST_STATES = 4096;

  private final int states;
  private final int actions;
  private final int[] valued;
  private final Partition[] partitions;

  /** B, by action: each column's floor and novelty, and the entries that rise above the floor. */
  private final double[][] floors;

  private final double[][] novelties;
  private final int[] firstEntry;
  private int[] from = {};
  private int[] to = {};
  private double[] excess = {};

  /** By depth. */
  private double[][] beliefs = {};

  private double[][] utilities = {};
  private double[][] scores = {};

  private DenseBackup(Structure structure, int[] valued, Partition[] partitions) {
    this.valued = valued;
    this.partitions = partitions;
    states = structure.factors().get(0).size();
    actions = structure.actions();
    floors = new double[actions][states];
    novelties = new double[actions][states];
    firstEntry = new int[actions + 1];
  }

  static Optional<Shortcut> of(Structure structure, Senses senses, Situation first) {
    Tables tables = first.tables();
    int states = structure.factors().get(0).size();
    if (structure.factorCount() > 1
        || states > MOST_STATES
        || tables.countsOfB(0) == null
        || !tables.b(0).hasFloors()
        || IntStream.rangeClosed(0, structure.slotB(0))
            .anyMatch(slot -> structure.given(slot).length() != 1)
        || Arrays.stream(senses.observed()).anyMatch(m -> !tables.a(m).isDeterministic())) {
      return Optional.empty();
    }
    List<Table> seen = Arrays.stream(senses.observed()).mapToObj(tables::a).toList();
    Partition[] partitions =
        first.planning().informationGain() == InformationGain.PER_MODALITY
            ? seen.stream().map(a -> new Partition(states, List.of(a))).toArray(Partition[]::new)
            : new Partition[] {new Partition(states, seen)};
    int[] valued =
        IntStream.concat(IntStream.of(senses.observed()), IntStream.of(senses.unobserved()))
            .toArray();
    return Optional.of(new DenseBackup(structure, valued, partitions));
  }

  @Override
  public boolean plan(Situation situation, double[] probabilities) {
    int horizon = situation.horizon();
    if (actions == 1 || Math.pow(actions, horizon) > NodePool.MOST_NODES) {
      return false;
    }
    if (beliefs.length <= horizon) {
      beliefs = new double[horizon + 1][states];
      utilities = new double[horizon + 1][states];
      scores = new double[horizon][actions];
    }
    loadMoves(situation);
    for (int depth = 1; depth <= horizon; depth++) {
      loadUtilities(situation, situation.step() + depth, utilities[depth]);
    }
    Sparse belief = situation.belief();
    Arrays.fill(beliefs[0], 0);
    for (int k = 0; k < belief.size(); k++) {
      beliefs[0][belief.index(k)] = belief.value(k);
    }
    weigh(situation, 0, horizon);
    System.arraycopy(scores[0], 0, probabilities, 0, actions);
    return true;
  }

  /** Returns ln Σ E exp(−precision · G) from a depth on, and leaves the actions' shares of it. */
  private double weigh(Situation situation, int depth, int horizon) {
    double[] next = beliefs[depth + 1];
    for (int action = 0; action < actions; action++) {
      predict(beliefs[depth], action, next);
      double gain = dot(next, utilities[depth + 1]);
      for (Partition partition : partitions) {
        gain += partition.informationGain(next);
      }
      gain += situation.planning().novelty() ? dot(beliefs[depth], novelties[action]) : 0;
      double later = depth + 1 < horizon ? weigh(situation, depth + 1, horizon) : 0;
      scores[depth][action] =
          situation.lnHabits()[action] + situation.planning().precision() * gain + later;
    }
    return Logs.softmax(scores[depth], actions);
  }

  private void predict(double[] belief, int action, double[] next) {
    Arrays.fill(next, dot(belief, floors[action]));
    for (int k = firstEntry[action]; k < firstEntry[action + 1]; k++) {
      next[to[k]] += belief[from[k]] * excess[k];
    }
  }

  private void loadMoves(Situation situation) {
    Table moves = situation.tables().b(0);
    Dirichlet counts = situation.planning().novelty() ? situation.tables().countsOfB(0) : null;
    if (from.length < moves.listed()) {
      from = new int[2 * moves.listed()];
      to = new int[from.length];
      excess = new double[from.length];
    }
    int size = 0;
    for (int action = 0; action < actions; action++) {
      for (int state = 0; state < states; state++) {
        int column = state * actions + action;
        floors[action][state] = moves.floor(column);
        novelties[action][state] = counts == null ? 0 : counts.novelty(column);
        for (int k = moves.start(column); k < moves.start(column + 1); k++) {
          from[size] = state;
          to[size] = moves.rowAt(k);
          excess[size++] = moves.valueAt(k) - moves.floor(column);
        }
      }
      firstEntry[action + 1] = size;
    }
  }

  private void loadUtilities(Situation situation, int step, double[] out) {
    Arrays.fill(out, 0);
    for (int m : valued) {
      for (int state = 0; state < states; state++) {
        out[state] += situation.preferences().utility(m, step, situation.tables().a(m), state);
      }
    }
  }

  /** Four running sums, because each addition would otherwise wait for the one before. */
  private static double dot(double[] left, double[] right) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i + 3 < left.length; i += 4) {
      a += left[i] * right[i];
      b += left[i + 1] * right[i + 1];
      c += left[i + 2] * right[i + 2];
      d += left[i + 3] * right[i + 3];
    }
    for (; i < left.length; i++) {
      a += left[i] * right[i];
    }
    return (a + b) + (c + d);
  }
}
