package umwelt.model;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable discrete model: A, B, C, D, and prior counts for the tables that are learned. */
public final class GenerativeModel {
  /** The largest log preference; beyond it sums over a long episode lose all precision. */
  @Internal public static final double LARGEST_PREFERENCE = 1e12;

  private static final double TOLERANCE = 1e-9;

  private final Structure structure;
  private final Table[] tables;
  private final @Nullable Table[] counts;
  private final Preferences preferences;
  private final Set<Integer> unobserved;
  private final Task task;

  private GenerativeModel(
      Structure structure,
      Table[] tables,
      @Nullable Table[] counts,
      Preferences preferences,
      Set<Integer> unobserved,
      Task task) {
    this.task = task;
    this.structure = structure;
    this.tables = tables;
    this.counts = counts;
    this.preferences = preferences;
    this.unobserved = unobserved;
  }

  public static ModelBuilder builder() {
    return new ModelBuilder();
  }

  /** A model with these tables, by slot, that learns nothing and prefers nothing. */
  @Internal
  public static GenerativeModel of(Structure structure, Table... tables) {
    for (int slot = 0; slot < structure.slots(); slot++) {
      requireEntries(structure, slot, tables[slot]);
      for (int column = 0; column < tables[slot].columns(); column++) {
        double sum = tables[slot].sum(column);
        if (Math.abs(sum - 1) > TOLERANCE) {
          throw new BadInputException(
              structure.describe(slot, column) + " sums to " + Numbers.brief(sum, 10) + ", not 1");
        }
      }
    }
    return new GenerativeModel(
        structure,
        tables.clone(),
        new Table[tables.length],
        Preferences.indifferent(structure),
        Set.of(),
        Task.PLAIN);
  }

  public List<Variable> factors() {
    return structure.factors();
  }

  public List<Variable> modalities() {
    return structure.modalities();
  }

  /** The label of each action, by its number. */
  public List<String> actions() {
    return structure.actionLabels();
  }

  /**
   * One column of a table, such as "A[cue]", "B[location]", "D[context]" or "K[context]".
   *
   * @param given the state of each factor that the table depends on and, last for B, the control
   */
  public double[] probabilities(String table, int... given) {
    List<String> names = IntStream.range(0, tables.length).mapToObj(structure::name).toList();
    int slot = Names.require(table, names, "a table");
    List<Variable> axes = structure.axes(slot);
    int column = 0;
    for (int i = 0; i < Math.max(given.length, axes.size()); i++) {
      if (given.length != axes.size() || given[i] < 0 || given[i] >= axes.get(i).size()) {
        throw new BadInputException(
            table
                + " needs a value of each of: "
                + Names.list(axes.stream().map(Variable::name).toList()));
      }
      column = column * axes.get(i).size() + given[i];
    }
    Sparse entries = new Sparse();
    tables[slot].column(column, entries);
    return entries.toDense(tables[slot].rows());
  }

  @Internal
  public Structure structure() {
    return structure;
  }

  @Internal
  public Table table(int slot) {
    return tables[slot];
  }

  /** The prior counts of a table that is learned; otherwise null. */
  @Internal
  public @Nullable Table counts(int slot) {
    return counts[slot];
  }

  @Internal
  public int[] learnedSlots() {
    return IntStream.range(0, counts.length).filter(slot -> counts[slot] != null).toArray();
  }

  @Internal
  public Preferences preferences() {
    return preferences;
  }

  /** Sets a modality's log preferences: one array for all steps, or one for each from the first. */
  public GenerativeModel prefer(String modality, double[]... byStep) {
    int m = structure.modality(modality);
    int outcomes = structure.modalities().get(m).size();
    if (byStep.length == 0 || Arrays.stream(byStep).anyMatch(step -> step.length != outcomes)) {
      throw new BadInputException("C[" + modality + "] needs " + outcomes + " values for a step");
    }
    if (!Arrays.stream(byStep)
        .flatMapToDouble(Arrays::stream)
        .allMatch(value -> Math.abs(value) <= LARGEST_PREFERENCE)) {
      throw new BadInputException("C[" + modality + "] must lie between -1e12 and 1e12");
    }
    return new GenerativeModel(
        structure, tables, counts, preferences.with(m, byStep), unobserved, task);
  }

  /** Makes a modality one that is cared about but never seen, as a POMDP's rewards are. */
  public GenerativeModel withUnobserved(String modality) {
    Set<Integer> more = new HashSet<>(unobserved);
    more.add(structure.modality(modality));
    return new GenerativeModel(structure, tables, counts, preferences, more, task);
  }

  @Internal
  public Task task() {
    return task;
  }

  @Internal
  public GenerativeModel withTask(Task other) {
    return new GenerativeModel(structure, tables, counts, preferences, unobserved, other);
  }

  /**
   * The same model on a structure that {@link Structure#isLike} its own, so that the two can share
   * scratch space.
   */
  @Internal
  public GenerativeModel on(Structure alike) {
    return new GenerativeModel(alike, tables, counts, preferences, unobserved, task);
  }

  @Internal
  public boolean isObserved(int modality) {
    return !unobserved.contains(modality);
  }

  /** Learns a modality's A. */
  public GenerativeModel learnA(String modality, Prior prior) {
    return learn(structure.slotA(structure.modality(modality)), prior);
  }

  /** Learns a factor's B. */
  public GenerativeModel learnB(String factor, Prior prior) {
    return learn(structure.slotB(structure.factor(factor)), prior);
  }

  /** Learns a factor's D. */
  public GenerativeModel learnD(String factor, Prior prior) {
    return learn(structure.slotD(structure.factor(factor)), prior);
  }

  /** Learns a kept factor's K, by which it moves between episodes. */
  public GenerativeModel learnK(String factor, Prior prior) {
    return learn(structure.slotK(structure.factor(factor)), prior);
  }

  @Internal
  public GenerativeModel learn(int slot, Prior prior) {
    return withCounts(slot, prior.countsFor(tables[slot]));
  }

  /** Learns a table from these counts. Their mean takes the table's place. */
  @Internal
  public GenerativeModel withCounts(int slot, Table prior) {
    requireEntries(structure, slot, prior);
    for (int column = 0; column < prior.columns(); column++) {
      double sum = prior.sum(column);
      if (!(sum > 0 && sum < 1e300)) {
        throw new BadInputException(
            "p"
                + structure.describe(slot, column)
                + (sum > 0 ? " has counts too large to add up" : " has no count above 0"));
      }
    }
    Table[] means = tables.clone();
    @Nullable Table[] priors = counts.clone();
    means[slot] = prior.normalised();
    priors[slot] = prior;
    return new GenerativeModel(structure, means, priors, preferences, unobserved, task);
  }

  private static void requireEntries(Structure structure, int slot, Table table) {
    if (table.rows() != structure.rows(slot).size() || table.columns() != structure.columns(slot)) {
      throw new BadInputException(structure.name(slot) + " has the wrong shape");
    }
    for (int column = 0; column < table.columns(); column++) {
      for (int k = table.start(column); k < table.start(column + 1); k++) {
        if (!(table.valueAt(k) >= 0 && Double.isFinite(table.valueAt(k)))) {
          throw new BadInputException(
              structure.describe(slot, column)
                  + " gives "
                  + structure.rows(slot).label(table.rowAt(k))
                  + " the value "
                  + Numbers.brief(table.valueAt(k))
                  + "; entries are finite and not negative");
        }
      }
      if (!(table.floor(column) >= 0)) {
        throw new BadInputException(structure.describe(slot, column) + " has negative entries");
      }
    }
  }
}
