package umwelt.planning.dense;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Dirichlet;
import umwelt.model.Preferences;
import umwelt.model.Projection;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.ExpectedFreeEnergy;
import umwelt.planning.Situation;
import umwelt.planning.matrix.Entropies;
import umwelt.planning.matrix.Kernels;
import umwelt.planning.matrix.Matrix;

/**
 * Modalities whose outcomes are weighed together. The entropy of their joint outcome needs a
 * matrix. Every other term of G is linear in the belief, and needs one number for each state.
 */
final class ModalityGroup {
  /** A sum of the linear terms. */
  enum LinearTerm {
    UTILITY,
    AMBIGUITY,
    NOVELTY,
    /** Utility + novelty − ambiguity, which is all of −G but the entropy, less a constant. */
    GAIN
  }

  final TableInputs inputs;
  final boolean steered;

  /**
   * The one with most outcomes is last. Each joint outcome of the others has a matrix over those.
   */
  private final int[] modalities;

  private final boolean sensed;
  private final boolean observed;
  private final Structure structure;
  private final TableWatch watch;
  private final Matrices outcomes;

  /** By modality: the column of its A for each joint state. */
  private final Projection[] columnOf;

  /** Null unless it is quicker than one matrix for each joint outcome. */
  private final @Nullable OutcomeStages stages;

  /** {@link LinearTerm#GAIN} by weight and input, and the step that it is for. */
  private double[][] gains = {};

  private int stepOfGains = -1;
  private double[] byColumn = {};
  private final Entropies scratch = new Entropies();
  private final double[] entries;

  private @Nullable Preferences preferences;
  private double[][] likelihoods = {};
  private double[] averaged = {};

  /**
   * Only {@code sensed} modalities earn information gain, and only {@code observed} ones novelty.
   */
  ModalityGroup(Parts parts, int[] members, boolean sensed, boolean observed, Tables tables) {
    this.observed = observed;
    this.sensed = sensed;
    structure = parts.structure();
    modalities =
        IntStream.of(members)
            .boxed()
            .sorted(Comparator.comparingInt(m -> structure.rows(m).size()))
            .mapToInt(m -> m)
            .toArray();
    int[] covered =
        IntStream.of(members)
            .flatMap(m -> IntStream.of(parts.of(structure.given(m))))
            .distinct()
            .sorted()
            .toArray();
    steered = parts.anySteered(covered);
    inputs = new TableInputs(parts, covered, steered);
    watch = new TableWatch(modalities);
    outcomes = new Matrices(inputs, this::load);
    columnOf =
        inputs.scope.states() > DenseCost.MOST_ENTRIES
            ? new Projection[0]
            : IntStream.of(modalities)
                .mapToObj(m -> inputs.scope.onto(structure.given(m)))
                .toArray(Projection[]::new);
    entries = new double[structure.rows(modalities[modalities.length - 1]).size()];
    OutcomeStages staged =
        modalities.length > 1 && inputs.weightCount == 1 && outcomeCount() <= DenseCost.MOST_ENTRIES
            ? new OutcomeStages(structure, inputs.scope, modalities)
            : null;
    stages = staged != null && 2 * staged.entries(tables) < entriesTogether(tables) ? staged : null;
  }

  @SuppressWarnings("ReferenceEquality") // Agents of one design hold the very same preferences.
  void beginDecision(Situation situation) {
    boolean changed = watch.changed(situation.tables());
    outcomes.beginDecision(changed);
    if (stages != null) {
      stages.beginDecision(changed);
    }
    if (changed || situation.preferences() != preferences) {
      stepOfGains = -1;
      preferences = situation.preferences();
    }
  }

  /** Writes a term for each lane. */
  void expect(
      LinearTerm term,
      Situation situation,
      Level level,
      double[][] beliefs,
      int lanes,
      double[] out) {
    Kernels.combine(byInput(term, situation, level), beliefs, inputs.count, out, lanes);
  }

  /** The term for each input. It is valid until the next call. */
  double[] byInput(LinearTerm term, Situation situation, Level level) {
    int step = situation.preferences().representative(situation.step() + level.depth);
    double[][] values =
        term == LinearTerm.GAIN
            ? gains(situation, step)
            : byState(term, situation, step, new double[inputs.weightCount][inputs.count]);
    if (inputs.weightCount == 1) {
      return values[0];
    }
    averaged = averaged.length == 0 ? new double[inputs.count] : averaged;
    inputs.average(values, level, averaged);
    return averaged;
  }

  /** Adds the entropy of the paper's posterior-future-obs, q(o), to each lane's. */
  void addEntropies(Tables tables, Level level, double[][] beliefs, int lanes, double[] entropies) {
    if (stages != null) {
      stages.addEntropies(tables, beliefs, lanes, scratch, entropies);
      return;
    }
    for (int i = 0, count = sensed ? outcomes.select(tables, level) : 0; i < count; i++) {
      outcomes.get(i).addEntropies(beliefs, lanes, scratch, entropies);
    }
  }

  /**
   * Writes the probability of each joint outcome in one joint state, from position {@code at} on.
   */
  void likelihoods(Tables tables, int joint, double[] out, int at) {
    Table first = tables.a(modalities[0]);
    first.column(columnOf[0].of(joint), out, at);
    for (int i = 1, size = first.rows(); i < modalities.length; i++) {
      Table table = tables.a(modalities[i]);
      table.column(columnOf[i].of(joint), entries, 0);
      for (int earlier = size - 1; earlier >= 0; earlier--) {
        double weight = out[at + earlier];
        for (int row = 0, to = at + earlier * table.rows(); row < table.rows(); row++) {
          out[to + row] = weight * entries[row];
        }
      }
      size *= table.rows();
    }
  }

  /**
   * The lengths of the runs of {@link #likelihoods} in which only the last modality's outcome
   * changes.
   */
  IntStream blocks() {
    return IntStream.generate(() -> entries.length).limit((int) outcomeCount() / entries.length);
  }

  /**
   * About how many entries the matrices have, or will have once A is learned, before any
   * contraction.
   */
  double entries(Tables tables) {
    return stages == null ? entriesTogether(tables) : stages.entries(tables);
  }

  /** How many of those share each entry that is stored. */
  double sharing(Tables tables) {
    return stages == null ? 1 : stages.sharing(tables);
  }

  private double entriesTogether(Tables tables) {
    int m = modalities[modalities.length - 1];
    Table last = tables.a(m);
    double listed =
        tables.counts(m) == null
            ? (double) last.listed() / last.columns()
            : DenseCost.rowsPerColumn(last);
    double count = inputs.scope.states() * (sensed ? 1 + listed : 1);
    for (int i = 0; i + 1 < modalities.length; i++) {
      count *= DenseCost.rowsPerColumn(tables.a(modalities[i]));
    }
    return count;
  }

  /** How many joint outcomes there may be. */
  double outcomeCount() {
    double count = sensed ? 1 : 0;
    for (int m : modalities) {
      count *= structure.rows(m).size();
    }
    return count;
  }

  boolean learns(Tables tables) {
    return IntStream.of(modalities).anyMatch(m -> tables.counts(m) != null);
  }

  private double[][] gains(Situation situation, int step) {
    if (step != stepOfGains) {
      gains = gains.length == 0 ? new double[inputs.weightCount][inputs.count] : gains;
      // Beliefs sum to one, so a constant changes no choice. Most states of a map are then 0.
      double usual = byState(LinearTerm.GAIN, situation, step, gains)[0][0];
      for (double[] row : gains) {
        for (int input = 0; input < row.length; input++) {
          row[input] -= usual;
        }
      }
      stepOfGains = step;
    }
    return gains;
  }

  private double[][] byState(LinearTerm term, Situation situation, int step, double[][] values) {
    for (double[] row : values) {
      Arrays.fill(row, 0);
    }
    for (int i = 0; i < modalities.length; i++) {
      int columns = situation.tables().a(modalities[i]).columns();
      byColumn = byColumn.length < columns ? new double[columns] : byColumn;
      for (int column = 0; column < columns; column++) {
        byColumn[column] = ofColumn(term, situation, step, modalities[i], column);
      }
      Projection given = columnOf[i];
      for (int w = 0, joint = 0; w < inputs.weightCount; w++) {
        for (int input = 0; input < inputs.count; input++) {
          values[w][input] += byColumn[given.of(joint++)];
        }
      }
    }
    return values;
  }

  private double ofColumn(LinearTerm term, Situation situation, int step, int m, int column) {
    Table likelihood = situation.tables().a(m);
    Preferences liked = situation.preferences();
    Dirichlet counts =
        observed && situation.planning().novelty() ? situation.tables().counts(m) : null;
    double utility =
        liked.isIndifferent(m) ? liked.flatUtility(m) : liked.utility(m, step, likelihood, column);
    double ambiguity = sensed ? likelihood.entropy(column) : 0;
    double novelty = counts == null ? 0 : counts.novelty(column);
    return switch (term) {
      case UTILITY -> utility;
      case AMBIGUITY -> ambiguity;
      case NOVELTY -> novelty;
      case GAIN ->
          -ExpectedFreeEnergy.of(
              ExpectedFreeEnergy.informationGain(0, ambiguity), utility, novelty);
    };
  }

  private void load(Tables tables, double[] weights, Matrices into) {
    if (likelihoods.length == 0) {
      likelihoods = new double[modalities.length][inputs.weightCount * inputs.count];
    }
    for (int w = 0; w < inputs.weightCount; w++) {
      Arrays.fill(likelihoods[0], w * inputs.count, (w + 1) * inputs.count, weights[w]);
    }
    loadFrom(0, tables, into);
  }

  /**
   * {@code likelihoods[position]} holds, by joint state, that of the outcomes before this
   * modality's.
   */
  private void loadFrom(int position, Tables tables, Matrices into) {
    Table table = tables.a(modalities[position]);
    Projection given = columnOf[position];
    double[] before = likelihoods[position];
    if (position + 1 < modalities.length) {
      double[] after = likelihoods[position + 1];
      for (int outcome = 0; outcome < table.rows(); outcome++) {
        boolean possible = false;
        for (int joint = 0; joint < before.length; joint++) {
          after[joint] =
              before[joint] == 0 ? 0 : before[joint] * table.get(outcome, given.of(joint));
          possible |= after[joint] > 0;
        }
        if (possible) {
          loadFrom(position + 1, tables, into);
        }
      }
      return;
    }
    int possible = 0;
    for (double likelihood : before) {
      possible += likelihood > 0 ? 1 : 0;
    }
    Matrix matrix =
        into.next(table.rows(), inputs.count, (double) possible * table.listed() / table.columns());
    for (int w = 0, joint = 0; w < inputs.weightCount; w++) {
      for (int input = 0; input < inputs.count; input++, joint++) {
        if (before[joint] > 0) {
          matrix.add(input, before[joint], table, given.of(joint), 0, 1);
        }
      }
    }
  }
}
