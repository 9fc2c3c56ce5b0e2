package umwelt.planning.fast;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/**
 * Splits a model whose factors either move deterministically or never move, as in most mazes. A
 * <em>place</em> is a joint state of the moving factors, and a <em>context</em> one of the rest.
 */
final class Places {
  private static final int MOST_MOVES = 1 << 19;
  private static final int MOST_CONTEXTS = 1 << 12;

  final Scope moving;
  final Scope fixed;

  /** By place and action. */
  final int[] next;

  /** By modality. A column of A is the sum of its place's part and its context's part. */
  final int[][] columnOfPlace;

  final int[][] columnOfContext;
  final boolean[] dependsOnContext;

  private Places(Structure structure, Tables tables, Scope moving, Scope fixed) {
    this.moving = moving;
    this.fixed = fixed;
    int actions = structure.actions();
    next = new int[actions * (int) moving.states()];
    int[] after = new int[structure.factorCount()];
    for (int place = 0; place < moving.states(); place++) {
      int[] before = states(structure, moving, place);
      for (int action = 0; action < actions; action++) {
        for (int f : moving.factors()) {
          int given = structure.given(structure.slotB(f)).indexOf(before);
          Table moves = tables.b(f);
          after[f] =
              moves.rowAt(
                  moves.start(given * structure.controlCount(f) + structure.control(action, f)));
        }
        next[place * actions + action] = moving.indexOf(after);
      }
    }
    columnOfPlace = columns(structure, moving);
    columnOfContext = columns(structure, fixed);
    dependsOnContext = new boolean[structure.modalityCount()];
    for (int m = 0; m < dependsOnContext.length; m++) {
      dependsOnContext[m] = Arrays.stream(columnOfContext[m]).anyMatch(column -> column != 0);
    }
  }

  /** Learning keeps a deterministic B as it is, so the split holds for good. */
  static Optional<Places> of(Structure structure, Tables tables) {
    Scope fixed =
        structure.scope(factors(structure).filter(f -> stays(structure, tables, f)).toArray());
    Scope moving =
        structure.scope(factors(structure).filter(f -> fixed.positionOf(f) < 0).toArray());
    for (int f : moving.factors()) {
      if (!tables.b(f).isDeterministic()
          || Arrays.stream(structure.given(structure.slotB(f)).factors())
              .anyMatch(g -> moving.positionOf(g) < 0)) {
        return Optional.empty();
      }
    }
    boolean small =
        moving.states() * (structure.actions() + structure.modalityCount()) <= MOST_MOVES
            && fixed.states() <= MOST_CONTEXTS;
    return small ? Optional.of(new Places(structure, tables, moving, fixed)) : Optional.empty();
  }

  private static IntStream factors(Structure structure) {
    return IntStream.range(0, structure.factorCount());
  }

  private static boolean stays(Structure structure, Tables tables, int factor) {
    return tables.b(factor).isIdentity()
        && structure.given(structure.slotB(factor)).equals(structure.only(factor));
  }

  private static int[][] columns(Structure structure, Scope part) {
    int[][] columns = new int[structure.modalityCount()][(int) part.states()];
    for (int index = 0; index < part.states(); index++) {
      int[] states = states(structure, part, index);
      for (int m = 0; m < columns.length; m++) {
        columns[m][index] = structure.given(m).indexOf(states);
      }
    }
    return columns;
  }

  /** Each factor's state, with those outside the part at 0. */
  private static int[] states(Structure structure, Scope part, int index) {
    int[] states = new int[structure.factorCount()];
    for (int i = 0; i < part.length(); i++) {
      states[part.factor(i)] = index / part.stride(i) % part.sizeAt(i);
    }
    return states;
  }
}
