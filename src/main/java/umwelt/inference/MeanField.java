package umwelt.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.model.PortableMath;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.model.kernels.DenseSums;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;

/**
 * q(sᶠ) ∝ prior(sᶠ) · exp E[ln p(o|s)]. A modality with one uncertain factor multiplies that
 * factor's prior, as in Bayes' rule. The others are summed by {@link Clique}, so that each update
 * is one product of a matrix with the other factors' beliefs.
 */
final class MeanField extends FactorIteration {
  private static final double RESCALE_BELOW = 1e-100;
  private static final int MOST_SHAPES_KEPT = 64;

  /** The logarithms of so many ordinary cliques cannot add up to an underflow. */
  private static final int MOST_UNGUARDED = 3;

  /** One factor's E[ln p(o|s)], as a matrix by the joint states of each clique's other factors. */
  private static final class Expectation {
    double[] matrix = {};
    double[] weights = {};
    int terms;
    private DenseSums sums = new DenseSums(1, 1, new int[1], new int[1], new int[1]);
    private final Map<Long, DenseSums> byShape = new HashMap<>();

    DenseSums sums(int states) {
      if (sums.rows != states || sums.terms != terms) {
        if (byShape.size() == MOST_SHAPES_KEPT) {
          byShape.clear();
        }
        sums =
            byShape.computeIfAbsent(
                (long) states << 32 | terms,
                first ->
                    new DenseSums(
                        states,
                        1,
                        IntStream.range(0, terms).map(k -> k * states).toArray(),
                        IntStream.range(0, terms).toArray(),
                        new int[1]));
      }
      return sums;
    }
  }

  private final Clique[] cliques;
  private final int[] cliqueOf;
  private final int[][] strides;
  private final Expectation[] expectations;

  /**
   * By position in the prior's list: the prior times the likelihoods that are the factor's alone.
   */
  private final double[] base;

  private final double[] expected;
  private final Lanes weights = new Lanes();
  private final Lanes result = new Lanes();
  private boolean linked;
  private boolean extreme;

  /** What has been taken out of the likelihoods, in a factor and a logarithm. */
  private double scale;

  private double lnScale;

  MeanField(Structure structure, int[] offset) {
    super(structure, offset);
    List<Scope> widest = new ArrayList<>();
    IntStream.range(0, structure.modalityCount())
        .mapToObj(structure::given)
        .filter(scope -> scope.length() > 1)
        .sorted(Comparator.comparingInt(scope -> -scope.length()))
        .forEach(
            scope -> {
              if (within(widest, scope) < 0) {
                widest.add(scope);
              }
            });
    cliques = widest.stream().map(scope -> new Clique(this, scope)).toArray(Clique[]::new);
    cliqueOf =
        IntStream.range(0, structure.modalityCount())
            .map(m -> within(widest, structure.given(m)))
            .toArray();
    strides = new int[cliqueOf.length][];
    Arrays.setAll(
        strides,
        m ->
            IntStream.range(0, structure.given(m).length())
                .map(structure.given(m)::stride)
                .toArray());
    expectations =
        Stream.generate(Expectation::new)
            .limit(structure.factorCount())
            .toArray(Expectation[]::new);
    base = new double[belief.length];
    expected = new double[belief.length + Kernels.SLACK];
  }

  @Override
  boolean prepare(Tables tables, Sparse prior, int[] observation) {
    System.arraycopy(belief, 0, base, 0, prior.size());
    scale = 1;
    lnScale = 0;
    if (linked) {
      for (Clique clique : cliques) {
        clique.clear();
      }
      for (Expectation each : expectations) {
        each.terms = 0;
      }
    }
    linked = false;
    extreme = false;
    for (int m = 0; m < observation.length; m++) {
      if (observation[m] != BeliefSpace.UNSEEN && !take(tables.a(m), prior, m, observation[m])) {
        return false;
      }
    }
    for (int c = 0; linked && c < cliques.length; c++) {
      if (cliques[c].isUsed()) {
        extreme |= cliques[c].takeLogarithms() || cliques.length > MOST_UNGUARDED;
        stack(cliques[c]);
      }
    }
    return true;
  }

  @Override
  boolean hearsOthers(int factor) {
    return expectations[factor].terms > 0;
  }

  @Override
  void updateFactor(Sparse prior, int factor) {
    int from = first[factor];
    int states = possible(factor);
    if (!hearsOthers(factor)) {
      System.arraycopy(base, from, update, from, states);
      return;
    }
    Expectation own = expectations[factor];
    for (int c = 0, at = 0; c < cliques.length; c++) {
      at += cliques[c].has(factor) ? cliques[c].weights(factor, own.weights, at) : 0;
    }

    Kernels.forWork(states * own.terms)
        .multiply(
            own.sums(states),
            own.matrix,
            0,
            weights.of(own.weights, 0, 1),
            result.of(expected, 0, 1),
            1);
    if (extreme) {
      guard(factor);
    }
    PortableMath.exp(expected, states);
    for (int s = 0; s < states; s++) {
      update[from + s] = base[from + s] * expected[s];
    }
  }

  /** −F: E[ln p(o|s)] − KL(belief ‖ prior). */
  @Override
  double lnEvidence() {
    for (int f = 0; f < expectations.length; f++) {
      double total = 0;
      for (int k = first[f]; k < first[f + 1]; k++) {
        total += base[k];
        lnScale +=
            hearsOthers(f) && belief[k] > 0
                ? belief[k] * (PortableMath.ln(base[k]) - PortableMath.ln(belief[k]))
                : 0;
      }
      takeOut(hearsOthers(f) ? 1 : total);
    }
    for (int c = 0; linked && c < cliques.length; c++) {
      lnScale += cliques[c].isUsed() ? cliques[c].expected() : 0;
    }
    return lnScale + PortableMath.ln(scale);
  }

  /** False if no state that the prior allows can show the outcome. */
  private boolean take(Table likelihood, Sparse prior, int m, int outcome) {
    Scope given = structure.given(m);
    int column = 0;
    int uncertain = -1;
    for (int i = 0; i < given.length(); i++) {
      int f = given.factor(i);
      if (possible(f) == 1) {
        column += (prior.index(first[f]) - offset[f]) * strides[m][i];
      } else if (uncertain < 0) {
        uncertain = i;
      } else {
        linked = true;
        return cliques[cliqueOf[m]].take(likelihood, given, outcome, prior);
      }
    }
    if (uncertain < 0) {
      return takeOut(likelihood.get(outcome, column));
    }
    int f = given.factor(uncertain);
    double total = 0;
    for (int k = first[f], stride = strides[m][uncertain]; k < first[f + 1]; k++) {
      base[k] *=
          base[k] == 0
              ? 0
              : likelihood.get(outcome, column + (prior.index(k) - offset[f]) * stride);
      total += base[k];
    }
    for (int k = first[f]; total < RESCALE_BELOW && k < first[f + 1]; k++) {
      base[k] /= total;
    }
    return total >= RESCALE_BELOW || takeOut(total);
  }

  private boolean takeOut(double factor) {
    if (factor < RESCALE_BELOW || scale < RESCALE_BELOW) {
      lnScale += PortableMath.ln(factor);
    } else {
      scale *= factor;
    }
    return factor > 0;
  }

  /** Adds a clique's rows to the matrix of each of its uncertain factors. */
  private void stack(Clique clique) {
    for (int f = 0; f < expectations.length; f++) {
      if (clique.has(f)) {
        Expectation own = expectations[f];
        int terms = own.terms + clique.size() / possible(f);
        own.matrix =
            own.matrix.length >= terms * possible(f) + Kernels.SLACK
                ? own.matrix
                : Arrays.copyOf(own.matrix, terms * possible(f) + Kernels.SLACK);
        own.weights = Kernels.room(own.weights, terms);
        clique.writeRows(f, own.matrix, own.terms * possible(f));
        own.terms = terms;
      }
    }
  }

  /**
   * Rules out the states that zeros forbid, and keeps the exponentials of the rest from
   * underflowing.
   */
  private void guard(int factor) {
    for (Clique clique : cliques) {
      if (clique.has(factor)) {
        clique.ruleOut(factor, expected);
      }
    }
    double highest = -Double.MAX_VALUE;
    for (int s = 0; s < possible(factor); s++) {
      highest = base[first[factor] + s] > 0 ? Math.max(highest, expected[s]) : highest;
    }
    for (int s = 0; s < possible(factor); s++) {
      expected[s] = Math.min(0, expected[s] - highest);
    }
  }

  private static int within(List<Scope> scopes, Scope part) {
    return IntStream.range(0, scopes.size())
        .filter(c -> IntStream.of(part.factors()).allMatch(f -> scopes.get(c).positionOf(f) >= 0))
        .findFirst()
        .orElse(-1);
  }
}
