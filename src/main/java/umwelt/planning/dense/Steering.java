package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import umwelt.model.Structure;

/**
 * The controls on which a block's future depends. Plans that agree in them lead it to the same
 * belief, so it needs one lane for each sequence of their joint values. A lane's number is (the
 * latest joint value) · (the lanes a step earlier) + (its parent's lane). What nothing steers has
 * one lane.
 */
final class Steering {
  /** The factors that own the controls. */
  final BitSet owners;

  /** How many joint values they have, and an action with each. */
  final int count;

  final int[] actions;

  private final int[] ofAction;
  private final Map<Steering, List<int[]>> lanesOfParts = new HashMap<>();

  Steering(Structure structure, BitSet owners) {
    this.owners = owners;
    count = owners.stream().map(structure::controlCount).reduce(1, (a, b) -> a * b);
    actions = new int[count];
    ofAction = new int[structure.actions()];
    for (int action = 0; action < ofAction.length; action++) {
      for (int f = owners.nextSetBit(0); f >= 0; f = owners.nextSetBit(f + 1)) {
        ofAction[action] =
            ofAction[action] * structure.controlCount(f) + structure.control(action, f);
      }
      actions[ofAction[action]] = action;
    }
  }

  int lanes(int steps) {
    int lanes = 1;
    for (int step = 0; step < steps; step++) {
      lanes *= count;
    }
    return lanes;
  }

  /**
   * Read-only. For each of its lanes after so many steps, that of something which only some of its
   * controls steer.
   */
  int[] lanesOf(Steering part, int steps) {
    List<int[]> known =
        lanesOfParts.computeIfAbsent(part, first -> new ArrayList<>(List.of(new int[1])));
    while (known.size() <= steps) {
      int[] parents = known.get(known.size() - 1);
      int before = part.lanes(known.size() - 1);
      known.add(
          IntStream.range(0, parents.length * count)
              .map(
                  lane ->
                      part.ofAction[actions[lane / parents.length]] * before
                          + parents[lane % parents.length])
              .toArray());
    }
    return known.get(steps);
  }

  /** Adds a number for each of a part's lanes to each of its own. */
  void add(Steering part, int steps, double[] ofPart, double[] sums) {
    if (part.count == count) {
      for (int lane = 0, lanes = lanes(steps); lane < lanes; lane++) {
        sums[lane] += ofPart[lane];
      }
      return;
    }
    int[] lanes = lanesOf(part, steps);
    for (int lane = 0; lane < lanes.length; lane++) {
      sums[lane] += ofPart[lanes[lane]];
    }
  }
}
