package umwelt.model;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The tables that one agent uses now: its model's, or the means of the counts it has learned. */
public final class Tables {
  private final Structure structure;
  private final Table[] tables;
  private final @Nullable Dirichlet[] counts;
  private final boolean normalised;
  private final boolean shared;
  private Object revision;
  private @Nullable Endings endings;

  public Tables(GenerativeModel model) {
    structure = model.structure();
    tables = new Table[structure.slots()];
    counts = new Dirichlet[structure.slots()];
    for (int slot = 0; slot < tables.length; slot++) {
      tables[slot] = model.table(slot);
      Table prior = model.counts(slot);
      counts[slot] = prior == null ? null : new Dirichlet(prior, tables[slot]);
    }
    normalised = true;
    shared = Arrays.stream(counts, 0, structure.slotD(0)).allMatch(Objects::isNull);
    revision = model;
    endings = model.task().endings();
  }

  private Tables(Tables means) {
    structure = means.structure;
    counts = means.counts;
    tables = new Table[counts.length];
    Arrays.setAll(
        tables,
        slot -> {
          Dirichlet learned = counts[slot];
          return learned == null ? means.tables[slot] : learned.expectedLog(learnedLike(slot));
        });
    normalised = false;
    shared = false;
    revision = this;
  }

  /** The same tables with exp E[ln θ] in place of each learned mean. */
  public Tables expectedLog() {
    return new Tables(this);
  }

  /** False where columns may sum to less than one. */
  public boolean normalised() {
    return normalised;
  }

  public Table a(int modality) {
    return tables[modality];
  }

  public Table b(int factor) {
    return tables[structure.slotB(factor)];
  }

  public Table d(int factor) {
    return tables[structure.slotD(factor)];
  }

  public Table table(int slot) {
    return tables[slot];
  }

  public @Nullable Dirichlet counts(int slot) {
    return counts[slot];
  }

  public @Nullable Dirichlet countsOfB(int factor) {
    return counts[structure.slotB(factor)];
  }

  public void replaceCounts(int slot, Dirichlet replacement) {
    counts[slot] = replacement;
  }

  /** Read-only. Null until an episode has terminated. */
  public @Nullable Endings endings() {
    return endings;
  }

  public void replaceEndings(Endings replacement) {
    endings = replacement;
    revision = new Object();
  }

  /** Recomputes the tables from the changed counts. */
  public void commit() {
    for (int slot = 0; slot < tables.length; slot++) {
      Dirichlet learned = counts[slot];
      if (learned != null) {
        learned.commit();
        tables[slot] = learned.mean();
      }
    }
    if (!shared) {
      revision = new Object();
    }
  }

  /** Whether A and B are the model's for good. */
  public boolean isShared() {
    return shared;
  }

  /** The same object for as long as A and B stay the same, also from one agent to another. */
  public Object revision() {
    return revision;
  }

  private int learnedLike(int slot) {
    int learned = 0;
    for (int other = 0; other < counts.length; other++) {
      learned += counts[other] != null && structure.kind(other) == structure.kind(slot) ? 1 : 0;
    }
    return learned;
  }
}
