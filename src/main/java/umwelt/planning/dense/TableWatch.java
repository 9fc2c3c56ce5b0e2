package umwelt.planning.dense;

import org.jspecify.annotations.Nullable;
import umwelt.model.Table;
import umwelt.model.Tables;

/** Tells when some tables are no longer those from which something was computed. */
final class TableWatch {
  private final int[] slots;
  private final @Nullable Table[] seen;
  private @Nullable Object revision;

  TableWatch(int... slots) {
    this.slots = slots;
    seen = new Table[slots.length];
  }

  /** Whether they may have changed since the last call. A learned table changes in place. */
  @SuppressWarnings("ReferenceEquality") // Comparing entries would cost as much as using them.
  boolean changed(Tables tables) {
    boolean changed = false;
    for (int i = 0; i < slots.length; i++) {
      changed |=
          tables.table(slots[i]) != seen[i]
              || (tables.counts(slots[i]) != null && tables.revision() != revision);
      seen[i] = tables.table(slots[i]);
    }
    revision = tables.revision();
    return changed;
  }
}
