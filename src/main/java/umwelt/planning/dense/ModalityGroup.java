package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
  private final Structure structure;
  private final TableWatch watch;
  private final Matrices outcomes;

  /** {@link LinearTerm#GAIN} by weight and input, for each step that has its own preferences. */
  private final Map<Integer, double[][]> gains = new HashMap<>();

  private @Nullable Preferences preferences;
  private double[][] likelihoods = {};
  private double[] averaged = {};

  /** Modalities that are not {@code sensed} bring only utility. */
  ModalityGroup(Parts parts, int[] members, boolean sensed) {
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
  }

  @SuppressWarnings("ReferenceEquality") // Agents of one design hold the very same preferences.
  void beginDecision(Situation situation) {
    boolean changed = watch.changed(situation.tables());
    outcomes.beginDecision(changed);
    if (changed || situation.preferences() != preferences) {
      gains.clear();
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
    double[][] values = term == LinearTerm.GAIN ? gains.get(step) : null;
    if (values == null) {
      values = byState(term, situation, step);
      if (term == LinearTerm.GAIN) {
        // Beliefs sum to one, so a constant changes no choice. Most states of a map are then 0.
        double usual = values[0][0];
        for (double[] row : values) {
          Arrays.setAll(row, input -> row[input] - usual);
        }
        gains.put(step, values);
      }
    }
    if (inputs.weightCount == 1) {
      return values[0];
    }
    averaged = averaged.length == 0 ? new double[inputs.count] : averaged;
    inputs.average(values, level, averaged);
    return averaged;
  }

  /** The matrices that give the outcomes after a transition, which is by next state and state. */
  List<Matrix> after(Tables tables, Level level, double[][] transition) {
    List<Matrix> products = new ArrayList<>();
    for (int i = 0, count = sensed ? outcomes.select(tables, level) : 0; i < count; i++) {
      double[][] product =
          new double[structure.rows(modalities[modalities.length - 1]).size()][inputs.count];
      outcomes.get(i).apply(transition, inputs.count, product);
      products.add(DenseMatrix.ofRows(product));
    }
    return products;
  }

  /** Gives the paper's posterior-future-obs, q(o), to {@code entropies}. */
  void addOutcomes(Tables tables, Level level, double[][] beliefs, int lanes, Entropies entropies) {
    for (int i = 0, count = sensed ? outcomes.select(tables, level) : 0; i < count; i++) {
      outcomes.get(i).addOutcomes(beliefs, lanes, entropies);
    }
  }

  /** About how many entries the matrices have together, before any contraction. */
  double entries(Tables tables) {
    Table last = tables.a(modalities[modalities.length - 1]);
    double entries =
        inputs.scope.states() * (sensed ? 1 + (double) last.listed() / last.columns() : 1);
    for (int i = 0; i + 1 < modalities.length; i++) {
      Table table = tables.a(modalities[i]);
      entries *= table.hasFloors() ? table.rows() : (double) table.listed() / table.columns();
    }
    return entries;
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

  private double[][] byState(LinearTerm term, Situation situation, int step) {
    double[][] values = new double[inputs.weightCount][inputs.count];
    for (int m : modalities) {
      double[] byColumn = new double[structure.columns(m)];
      for (int column = 0; column < byColumn.length; column++) {
        byColumn[column] = ofColumn(term, situation, step, m, column);
      }
      Projection given = inputs.scope.onto(structure.given(m));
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
        sensed && situation.planning().novelty() ? situation.tables().counts(m) : null;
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
    Projection given = inputs.scope.onto(structure.given(modalities[position]));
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
    Matrix matrix = into.next(table.rows(), (double) possible * table.listed() / table.columns());
    for (int w = 0, joint = 0; w < inputs.weightCount; w++) {
      for (int input = 0; input < inputs.count; input++, joint++) {
        if (before[joint] > 0) {
          matrix.add(input, before[joint], table, given.of(joint), 0, 1);
        }
      }
    }
  }
}
