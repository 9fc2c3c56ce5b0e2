package umwelt.inference.blocks;

import org.jspecify.annotations.Nullable;
import umwelt.model.Table;
import umwelt.model.Tables;

/** Tells when a table is no longer the one from which something was computed. */
public final class TableWatch {
  private final int slot;
  private @Nullable Table seen;
  private @Nullable Object revision;

  public TableWatch(int slot) {
    this.slot = slot;
  }

  /** Whether it may have changed since the last call. A learned table changes in place. */
  @SuppressWarnings("ReferenceEquality") // Comparing entries would cost as much as using them.
  public boolean changed(Tables tables) {
    if (tables.table(slot) == seen
        && (tables.counts(slot) == null || tables.revision() == revision)) {
      return false;
    }
    seen = tables.table(slot);
    revision = tables.revision();
    return true;
  }
}
