package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.planning.matrix.Kernels;

/** Predicts one part's beliefs, by moving its factors one after another. */
final class PartMove {
  final int part;
  final List<FactorMove> moves;

  private final Structure structure;

  private PartMove(Structure structure, int part, List<FactorMove> moves) {
    this.structure = structure;
    this.part = part;
    this.moves = moves;
  }

  /**
   * A factor moves once no waiting factor needs its old state, and those with fewer controls go
   * first. There is no such order for factors in a cycle.
   */
  static Optional<PartMove> of(Parts parts, int part, Tables tables) {
    Structure structure = parts.structure();
    List<Integer> waiting =
        new ArrayList<>(IntStream.of(parts.scope(part).factors()).boxed().toList());
    List<FactorMove> moves = new ArrayList<>();
    while (!waiting.isEmpty()) {
      Optional<Integer> free =
          waiting.stream()
              .filter(
                  f ->
                      waiting.stream()
                          .noneMatch(
                              g ->
                                  !g.equals(f)
                                      && structure.given(structure.slotB(g)).positionOf(f) >= 0))
              .min(Comparator.comparingInt(structure::controlCount));
      if (free.isEmpty()) {
        return Optional.empty();
      }
      int factor = free.get();
      waiting.remove(free.get());
      boolean still =
          tables.b(factor).isIdentity()
              && tables.countsOfB(factor) == null
              && structure.given(structure.slotB(factor)).equals(structure.only(factor));
      if (!still) {
        moves.add(new FactorMove(parts, part, factor));
      }
    }
    return Optional.of(new PartMove(structure, part, moves));
  }

  /** Writes the beliefs after some actions, each action's lanes after those of the one before. */
  void predict(
      Tables tables,
      Level from,
      int lanes,
      int firstAction,
      int actions,
      Level to,
      double[] novelty) {
    double[][] before =
        moves.isEmpty() ? from.beliefs[part] : moves.get(0).inputs.beliefs(from, lanes);
    for (int action = firstAction; action < firstAction + actions; action++) {
      int offset = (action - firstAction) * lanes;
      boolean asBefore = action > firstAction;
      for (int i = 0; i < moves.size(); i++) {
        FactorMove move = moves.get(i);
        int control = structure.control(action, move.factor);
        if (!asBefore || control != structure.control(action - 1, move.factor)) {
          move.apply(
              tables,
              from,
              i == 0 ? before : moves.get(i - 1).moved(lanes),
              lanes,
              control,
              asBefore);
          asBefore = false;
        }
        double[] taught = move.novelty();
        for (int lane = 0; lane < lanes; lane++) {
          novelty[offset + lane] += taught[lane];
        }
      }
      if (moves.isEmpty()) {
        copy(before, lanes, to.beliefs[part], offset);
      } else {
        moves.get(moves.size() - 1).copyTo(lanes, to.beliefs[part], offset);
      }
    }
  }

  static void copy(double[][] from, int lanes, double[][] to, int offset) {
    for (int state = 0; state < to.length; state++) {
      Kernels.copy(from[state], 0, to[state], offset, lanes);
    }
  }
}
