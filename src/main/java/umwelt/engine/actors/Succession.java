package umwelt.engine.actors;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import umwelt.engine.protocol.Lineage;
import umwelt.episode.AgentStates;
import umwelt.episode.Turnover;
import umwelt.results.rows.LifeRow;
import umwelt.world.shared.SeatChanges;

/**
 * A block's work at one turnover of its world. Those whose episodes are complete learn and give
 * their rows. Parents whose children keep their counts are asked for them. Then the actors of the
 * dead are stopped, and those of the newborn started.
 */
final class Succession {
  final Turnover turnover;

  /** Whether the episode is over. */
  final boolean isLast;

  private final Lineage lineage;
  private final Roster before;

  /** The rows that go on after it. */
  private final BitSet staying = new BitSet();

  private final Map<Integer, byte[]> counts = new HashMap<>();
  private boolean askedToLearn;
  private boolean askedForCounts;

  Succession(Turnover turnover, boolean isLast, Lineage lineage, Roster before) {
    this.turnover = turnover;
    this.isLast = isLast;
    this.lineage = lineage;
    this.before = before;
    SeatChanges changes = turnover.changes();
    if (changes == null || !isLast) {
      staying.set(0, turnover.survivors());
    } else {
      Arrays.stream(changes.from(), 0, changes.living())
          .filter(row -> row >= 0)
          .forEach(staying::set);
    }
  }

  /** Asks the agents for the next thing that is needed, and returns how many will reply. */
  int ask() {
    if (!askedToLearn) {
      askedToLearn = true;
      for (int row = turnover.first(); row < before.size(); row++) {
        before.learn(row, row);
      }
      if (turnover.first() < before.size()) {
        return before.size() - turnover.first();
      }
    }
    if (askedForCounts || turnover.changes() == null) {
      return 0;
    }
    askedForCounts = true;
    Set<Integer> parents = new TreeSet<>(turnover.changes().heirs().values());
    parents.forEach(before::save);
    return parents.size();
  }

  LifeRow.Fate fate(int row) {
    return row >= turnover.survivors()
        ? LifeRow.Fate.DIED
        : staying.get(row) ? LifeRow.Fate.LIVES_ON : LifeRow.Fate.ENDED_AFTER_THE_EPISODE;
  }

  void saved(int parent, byte[] state) {
    counts.put(parent, state);
  }

  /**
   * A thread runs its newest tasks first, so call this last, or the dead would pile up under the
   * living.
   */
  void stopTheDead(AgentRefs refs) {
    for (int row = staying.nextClearBit(0);
        row < before.size();
        row = staying.nextClearBit(row + 1)) {
      before.stop(row);
    }
  }

  /** Once nothing is left to ask. Returns the agents of the rows that follow. */
  Roster complete(AgentRefs refs) {
    SeatChanges changes = turnover.changes();
    if (changes == null) {
      return before;
    }
    Roster after = before.pick(changes.from(), isLast ? changes.living() : changes.from().length);
    for (int row = 0; row < changes.living(); row++) {
      if (changes.from()[row] < 0) {
        Integer parent = changes.heirs().get(row);
        after.start(
            row,
            lineage.agent(
                changes.lives(),
                row,
                parent == null ? AgentStates.none() : Objects.requireNonNull(counts.get(parent)),
                parent != null),
            refs);
      }
    }
    return after;
  }
}
