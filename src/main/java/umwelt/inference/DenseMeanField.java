package umwelt.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.PortableMath;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/**
 * The sweeps of {@link MeanField}, for beliefs that are spread widely and likelihoods without
 * zeros. The modalities of a <em>clique</em> of factors are summed once, and each update is one
 * product.
 */
final class DenseMeanField {
  private static final int MOST_COLUMNS = 1 << 12;
  private static final int MOST_LOGS_KEPT = 1 << 16;

  /** Below this the general iteration takes over, since it guards against underflow. */
  private static final double LEAST_TOTAL = 1e-100;

  private final Structure structure;
  private final int[] offset;

  /** The widest scopes of the modalities, and for each Σ ln p(o|s) over those within it. */
  private final List<Scope> cliques = new ArrayList<>();

  private final double[][] potentials;

  /**
   * By modality: its clique, or −1 if it has one factor, and its column for each state of that
   * clique.
   */
  private final int[] cliqueOf;

  private final Projection[] columnOf;

  /** By modality and outcome: the logarithms of a table that is not learned, and that table. */
  private final double[][][] logs;

  private final @Nullable Table[] logged;

  private final ExpectedLogs[] messages;

  /**
   * By factor and state, end to end: the belief, and the prior times the factor's own likelihoods.
   */
  private final double[] belief;

  private final double[] base;
  private final double[] expected;
  private final double[] update;
  private final double[] totals;

  DenseMeanField(Structure structure, int[] offset) {
    this.structure = structure;
    this.offset = offset;
    int modalities = structure.modalityCount();
    IntStream.range(0, modalities)
        .mapToObj(structure::given)
        .filter(scope -> scope.length() > 1)
        .sorted(Comparator.comparingInt(scope -> -scope.length()))
        .forEach(
            scope -> {
              if (cliqueWith(scope) < 0) {
                cliques.add(scope);
              }
            });
    potentials =
        cliques.stream().map(clique -> new double[(int) clique.states()]).toArray(double[][]::new);
    cliqueOf = new int[modalities];
    Arrays.setAll(
        cliqueOf, m -> structure.given(m).length() > 1 ? cliqueWith(structure.given(m)) : -1);
    columnOf = new Projection[modalities];
    Arrays.setAll(
        columnOf,
        m ->
            (cliqueOf[m] < 0 ? structure.given(m) : cliques.get(cliqueOf[m]))
                .onto(structure.given(m)));
    logs = new double[modalities][0][];
    logged = new Table[modalities];
    messages = new ExpectedLogs[structure.factorCount()];
    Arrays.setAll(messages, f -> new ExpectedLogs(f, cliques, offset));
    base = new double[offset[messages.length]];
    belief = new double[Arrays.stream(messages).mapToInt(ExpectedLogs::room).max().orElseThrow()];
    belief[base.length] = 1;
    expected = new double[base.length];
    update = new double[base.length];
    totals = new double[messages.length];
  }

  static boolean fits(Structure structure) {
    return structure.factorCount() > 1
        && IntStream.range(0, structure.modalityCount())
            .allMatch(m -> structure.given(m).length() > 0 && structure.columns(m) <= MOST_COLUMNS);
  }

  /** As {@link BeliefSpace#condition}. NaN leaves the work to the general iteration. */
  double condition(Tables tables, Sparse prior, int[] observation, Sparse out) {
    if (2 * prior.size() <= base.length || !prepare(tables, prior, observation)) {
      return Double.NaN;
    }
    for (int sweep = 0; sweep < FactorIteration.MOST_SWEEPS; sweep++) {
      double moved = 0;
      for (int f = 0; f < messages.length; f++) {
        moved += sweep == 0 || messages[f].hearsOthers() ? updateFactor(f) : 0;
      }
      if (moved == 0) {
        out.clear();
        for (int k = 0; k < base.length; k++) {
          out.append(k, belief[k]);
        }
        return lnEvidence();
      } else if (Double.isNaN(moved)) {
        break;
      }
    }
    return Double.NaN;
  }

  /** Returns 1 if a state moved by the tolerance or more, 0 if none did, and NaN near underflow. */
  private double updateFactor(int factor) {
    int from = offset[factor];
    int to = offset[factor + 1];
    messages[factor].write(belief, expected);
    double total = 0;
    for (int k = from; k < to; k++) {
      update[k] = base[k] * PortableMath.exp(expected[k]);
      total += update[k];
    }
    totals[factor] = total;
    boolean moved = false;
    for (int k = from; k < to; k++) {
      double probability = update[k] / total;
      moved |= Math.abs(probability - belief[k]) >= FactorIteration.TOLERANCE;
      belief[k] = probability;
    }
    return total < LEAST_TOTAL ? Double.NaN : moved ? 1 : 0;
  }

  /** −F. Since ln q = ln base + expected − ln total, it needs no logarithm of a belief. */
  private double lnEvidence() {
    double sum = 0;
    for (int f = 0; f < messages.length; f++) {
      sum += PortableMath.ln(totals[f]);
    }
    for (int k = 0; k < base.length; k++) {
      sum -= belief[k] * expected[k];
    }
    for (int c = 0; c < potentials.length; c++) {
      sum += messages[cliques.get(c).factor(0)].ofClique(c, belief, update);
    }
    return sum;
  }

  /** False if a modality of several factors has a likelihood of 0. */
  private boolean prepare(Tables tables, Sparse prior, int[] observation) {
    Arrays.fill(base, 0);
    for (int k = 0; k < prior.size(); k++) {
      base[prior.index(k)] = prior.value(k);
    }
    System.arraycopy(base, 0, belief, 0, base.length);
    for (double[] potential : potentials) {
      Arrays.fill(potential, 0);
    }
    for (int m = 0; m < observation.length; m++) {
      if (observation[m] != BeliefSpace.UNSEEN && !take(tables, m, observation[m])) {
        return false;
      }
    }
    for (ExpectedLogs message : messages) {
      message.load(potentials);
    }
    return true;
  }

  private boolean take(Tables tables, int m, int outcome) {
    Table table = tables.a(m);
    if (cliqueOf[m] < 0) {
      for (int state = 0, first = offset[structure.given(m).factor(0)];
          state < table.columns();
          state++) {
        base[first + state] *= table.get(outcome, state);
      }
      return true;
    }
    double[] row = logs(tables, m, outcome);
    if (row[row.length - 1] == Double.NEGATIVE_INFINITY) {
      return false;
    }
    double[] potential = potentials[cliqueOf[m]];
    for (int state = 0; state < potential.length; state++) {
      potential[state] += row[columnOf[m].of(state)];
    }
    return true;
  }

  /** ln p(outcome | column). The last is −∞ if any is. */
  @SuppressWarnings("ReferenceEquality") // Comparing entries would cost as much as using them.
  private double[] logs(Tables tables, int m, int outcome) {
    Table table = tables.a(m);
    boolean kept =
        tables.counts(m) == null && (long) table.rows() * table.columns() <= MOST_LOGS_KEPT;
    if (logs[m].length == 0 || (kept && logged[m] != table)) {
      logs[m] = new double[kept ? table.rows() : 1][];
    }
    logged[m] = kept ? table : null;
    int slot = kept ? outcome : 0;
    if (kept && logs[m][slot] != null) {
      return logs[m][slot];
    }
    double[] row = logs[m][slot] == null ? new double[table.columns()] : logs[m][slot];
    boolean hasZero = false;
    for (int column = 0; column < row.length; column++) {
      double likelihood = table.get(outcome, column);
      hasZero |= likelihood == 0;
      row[column] = PortableMath.ln(likelihood);
    }
    row[row.length - 1] = hasZero ? Double.NEGATIVE_INFINITY : row[row.length - 1];
    logs[m][slot] = row;
    return row;
  }

  private int cliqueWith(Scope scope) {
    return IntStream.range(0, cliques.size())
        .filter(c -> IntStream.of(scope.factors()).allMatch(f -> cliques.get(c).positionOf(f) >= 0))
        .findFirst()
        .orElse(-1);
  }
}
