package umwelt.model;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The tables that one agent uses now: its model's, or the means of the counts it has learned. */
public final class Tables {
  private final Structure structure;
  private final Table[] tables;
  private final @Nullable Dirichlet[] counts;
  private final Map<Integer, Table> waiting;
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
    waiting = model.task().waiting();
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
    waiting = means.waiting;
  }

  private Tables(Tables usual, Table[] tables) {
    this.tables = tables;
    structure = usual.structure;
    counts = usual.counts;
    waiting = usual.waiting;
    normalised = usual.normalised;
    shared = false;
    revision = this;
  }

  /** The same tables with a certain start for each factor whose state is not −1. */
  public Tables startingAt(int[] states) {
    Table[] changed = tables.clone();
    for (int f = 0; f < states.length; f++) {
      if (states[f] >= 0) {
        TableBuilder certain = new TableBuilder(d(f).rows());
        for (int column = 0; column < d(f).columns(); column++) {
          certain.add(states[f], 1);
          certain.endColumn();
        }
        changed[structure.slotD(f)] = certain.build();
      }
    }
    return new Tables(this, changed);
  }

  /**
   * The same tables for a step in which the agent waits. Any action then gives the same prediction.
   */
  public Tables whileWaiting() {
    Table[] changed = tables.clone();
    waiting.forEach((factor, table) -> changed[structure.slotB(factor)] = table);
    return new Tables(this, changed);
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
