package umwelt.inference;

import java.util.stream.IntStream;
import umwelt.model.Accumulator;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/**
 * Kept factors that are believed jointly across the move between episodes, q(k′) = Σ K(k′|s) q(s).
 *
 * <p>A fixed K is applied when an episode ends, under that episode's parameters. A learned K is
 * applied when the next begins, since that one teaches it. So what is carried ranges over the new
 * states and then the <em>remembered</em> last states, which are those that a learned K reads.
 */
public final class KeptGroup {
  private final BeliefSpace space;
  private final Structure structure;
  private final int position;
  private final int[] order;
  private final int[] learned;
  private final Scope members;
  private final Scope read;
  private final Scope remembered;
  private final int memories;

  /** By factor: its state before the move, and after it. */
  private final int[] last;

  private final int[] next;
  private final Sparse[] entries;
  private final Accumulator sum = new Accumulator();

  KeptGroup(BeliefSpace space, Tables tables, int position, int... order) {
    this.space = space;
    this.position = position;
    this.order = order;
    structure = space.structure;
    learned = IntStream.of(order).filter(f -> tables.counts(structure.slotK(f)) != null).toArray();
    members = structure.scope(IntStream.of(order).sorted().toArray());
    read = readBy(order);
    remembered = readBy(learned);
    double pairs = members.states() * remembered.states();
    if (pairs > BeliefSpace.MOST_STATES) {
      throw new BadInputException(
          "learning K would range over "
              + Numbers.count(pairs)
              + " pairs of a last and a new state, and the limit is "
              + Numbers.count(BeliefSpace.MOST_STATES)
              + ". Keep fewer states, or learn fewer of their K");
    }
    memories = (int) remembered.states();
    last = new int[structure.factorCount()];
    next = new int[last.length];
    entries = IntStream.of(order).mapToObj(f -> new Sparse()).toArray(Sparse[]::new);
  }

  /**
   * q(k′, s) for one factor's K, by column and then row, given the belief at an episode's first
   * step.
   */
  public Sparse jointMove(Tables tables, Carried carried, Sparse first, int factor) {
    Sparse pairs = informed(pairs(tables, carried), first);
    for (int i = 0; i < pairs.size(); i++) {
      addEntry(factor, pairs.index(i), pairs.value(i));
    }
    return drained();
  }

  /**
   * The same as q(k′) ⊗ q(s).
   *
   * @param smoothed whether the first step revises the belief about the last
   */
  public Sparse marginalMove(
      Tables tables, Carried carried, Sparse first, int factor, boolean smoothed) {
    Sparse pairs = pairs(tables, carried);
    Sparse before = before(smoothed ? informed(pairs, first) : pairs);
    Sparse after = space.marginal(first, members);
    for (int i = 0; i < after.size(); i++) {
      for (int j = 0; j < before.size(); j++) {
        addEntry(
            factor, after.index(i) * memories + before.index(j), after.value(i) * before.value(j));
      }
    }
    return drained();
  }

  boolean has(int factor) {
    return members.positionOf(factor) >= 0;
  }

  Sparse carry(Tables tables, Sparse belief) {
    Sparse states = space.marginal(belief, read);
    for (int i = 0; i < states.size(); i++) {
      decode(read, states.index(i), last);
      spread(tables, 0, states.value(i));
    }
    return drained();
  }

  Sparse prior(Tables tables, Carried carried) {
    Sparse pairs = pairs(tables, carried);
    for (int i = 0; i < pairs.size(); i++) {
      sum.add(pairs.index(i) / memories, pairs.value(i));
    }
    return drained();
  }

  private void spread(Tables tables, int depth, double weight) {
    if (depth == order.length) {
      sum.add(members.indexOf(next) * memories + remembered.indexOf(last), weight);
      return;
    }
    int slot = structure.slotK(order[depth]);
    Sparse column = entries[depth];
    tables.table(slot).column(column(slot), column);
    for (int k = 0; k < column.size(); k++) {
      next[order[depth]] = column.index(k);
      spread(tables, depth + 1, tables.counts(slot) == null ? weight * column.value(k) : weight);
    }
  }

  /** What was carried, times each learned K. */
  private Sparse pairs(Tables tables, Carried carried) {
    Sparse partial = carried.beliefs.get(position);
    Sparse pairs = new Sparse();
    for (int i = 0; i < partial.size(); i++) {
      decode(partial.index(i));
      double weight = partial.value(i);
      for (int f : learned) {
        weight *= tables.table(structure.slotK(f)).get(next[f], column(structure.slotK(f)));
      }
      pairs.append(partial.index(i), weight);
    }
    return pairs;
  }

  /** q(s | k′) q(k′). A new state that the move ruled out says nothing about the last ones. */
  private Sparse informed(Sparse pairs, Sparse first) {
    Sparse unrevised = before(pairs);
    Sparse after = space.marginal(first, members);
    Sparse informed = new Sparse();
    Sparse given = new Sparse();
    for (int i = 0; i < after.size(); i++) {
      int base = after.index(i) * memories;
      given.clear();
      for (int k = pairs.positionOf(base);
          k < pairs.size() && pairs.index(k) < base + memories;
          k++) {
        given.append(pairs.index(k) - base, pairs.value(k));
      }
      if (given.normalise() == 0) {
        given.copyFrom(unrevised);
      }
      for (int k = 0; k < given.size(); k++) {
        informed.append(base + given.index(k), given.value(k) * after.value(i));
      }
    }
    return informed;
  }

  private Sparse before(Sparse pairs) {
    for (int i = 0; i < pairs.size(); i++) {
      sum.add(pairs.index(i) % memories, pairs.value(i));
    }
    Sparse before = drained();
    before.normalise();
    return before;
  }

  private void addEntry(int factor, int pair, double weight) {
    decode(pair);
    sum.add(
        column(structure.slotK(factor)) * structure.only(factor).sizeAt(0) + next[factor], weight);
  }

  private int column(int slot) {
    Scope givenNew = structure.givenNewAt(slot);
    return structure.given(slot).indexOf(last) * (int) givenNew.states() + givenNew.indexOf(next);
  }

  private void decode(int pair) {
    decode(members, pair / memories, next);
    decode(remembered, pair % memories, last);
  }

  private static void decode(Scope scope, int index, int[] states) {
    for (int i = scope.length() - 1, left = index; i >= 0; i--) {
      states[scope.factor(i)] = left % scope.sizeAt(i);
      left /= scope.sizeAt(i);
    }
  }

  private Scope readBy(int[] factors) {
    return structure.scope(
        IntStream.of(factors)
            .flatMap(f -> IntStream.of(structure.given(structure.slotK(f)).factors()))
            .distinct()
            .sorted()
            .toArray());
  }

  private Sparse drained() {
    Sparse out = new Sparse();
    sum.drain(out);
    return out;
  }
}
