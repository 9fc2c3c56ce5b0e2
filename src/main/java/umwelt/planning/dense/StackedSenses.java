package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.model.Tables;
import umwelt.planning.Situation;
import umwelt.planning.matrix.DenseMap;
import umwelt.planning.matrix.Kernels;
import umwelt.planning.matrix.LinearMap;

/**
 * The A of several groups of modalities as a single map, from one part's belief to all their
 * outcomes.
 */
final class StackedSenses {
  /**
   * A group's rows. If it depends on other parts, it keeps a matrix for each of their joint states.
   */
  private static final class GroupRows {
    final ModalityGroup group;
    final int first;
    final int count;
    final boolean learns;
    final double[][] byWeight;
    final double[] contracted;

    GroupRows(ModalityGroup group, int first, Tables tables) {
      this.group = group;
      this.first = first;
      count = (int) group.outcomeCount();
      learns = group.learns(tables);
      int weights = group.inputs.weightCount;
      byWeight = new double[weights > 1 ? weights : 0][group.inputs.count * count];
      contracted = new double[weights > 1 ? group.inputs.count * count : 0];
    }
  }

  private final List<ModalityGroup> groups;
  private final List<GroupRows> sensed = new ArrayList<>();
  private final int states;
  private final int rows;
  private final boolean contracts;
  private final boolean fixed;

  /** The first serves every depth, unless other parts' beliefs are contracted. */
  private final List<DenseMap> byDepth = new ArrayList<>();

  private final LinearMap map;

  StackedSenses(List<ModalityGroup> groups, int states, Tables tables) {
    this.groups = groups;
    this.states = states;
    int first = 0;
    for (ModalityGroup group : groups) {
      if (group.outcomeCount() > 0) {
        sensed.add(new GroupRows(group, first, tables));
        first += (int) group.outcomeCount();
      }
    }
    rows = first;
    contracts = sensed.stream().anyMatch(each -> each.byWeight.length > 0);
    fixed = !contracts && sensed.stream().noneMatch(each -> each.learns);
    byDepth.add(new DenseMap(rows, states));
    sensed.forEach(each -> load(each, tables));
    map =
        fixed
            ? LinearMap.quickest(
                byDepth.get(0), sensed.stream().flatMapToInt(each -> each.group.blocks()).toArray())
            : byDepth.get(0);
  }

  boolean areFixed() {
    return fixed;
  }

  int rows() {
    return rows;
  }

  /** The map for the first step of a plan. */
  LinearMap map() {
    return map;
  }

  /** About how many nanoseconds a decision spends on filling the maps. */
  double loading(int horizon) {
    double nanoseconds = 0;
    for (GroupRows each : sensed) {
      nanoseconds += each.learns ? each.group.inputs.scope.states() * (5 + 0.5 * each.count) : 0;
      nanoseconds +=
          contracts
              ? horizon
                  * (6.0 * states
                      + DenseMap.nanoseconds(each.contracted.length, each.byWeight.length))
              : 0;
    }
    return nanoseconds;
  }

  void beginDecision(Tables tables) {
    for (GroupRows each : sensed) {
      if (each.learns) {
        load(each, tables);
      }
    }
  }

  /** The map for the beliefs of a level. */
  LinearMap at(Level level) {
    if (!contracts) {
      return map;
    }
    while (byDepth.size() < level.depth) {
      byDepth.add(new DenseMap(rows, states));
    }
    double[][] first = byDepth.get(0).columns;
    double[][] columns = byDepth.get(level.depth - 1).columns;
    for (GroupRows each : sensed) {
      if (each.byWeight.length > 0) {
        Kernels.combine(
            each.group.inputs.weights(level),
            each.byWeight,
            each.byWeight.length,
            each.contracted,
            each.contracted.length);
        for (int state = 0; state < states; state++) {
          System.arraycopy(
              each.contracted, state * each.count, columns[state], each.first, each.count);
        }
      } else if (level.depth > 1) {
        for (int state = 0; state < states; state++) {
          System.arraycopy(first[state], each.first, columns[state], each.first, each.count);
        }
      }
    }
    return byDepth.get(level.depth - 1);
  }

  /** Writes the linear terms of −G for each state at a level. */
  void gains(Situation situation, Level level, double[] out) {
    Arrays.fill(out, 0);
    for (ModalityGroup group : groups) {
      Kernels.add(
          out, out, states, 1, group.byInput(ModalityGroup.LinearTerm.GAIN, situation, level));
    }
  }

  private void load(GroupRows each, Tables tables) {
    double[][] columns = byDepth.get(0).columns;
    for (int state = 0; state < states && each.byWeight.length == 0; state++) {
      each.group.likelihoods(tables, state, columns[state], each.first);
    }
    for (int w = 0; w < each.byWeight.length; w++) {
      for (int state = 0; state < states; state++) {
        each.group.likelihoods(tables, w * states + state, each.byWeight[w], state * each.count);
      }
    }
  }
}
