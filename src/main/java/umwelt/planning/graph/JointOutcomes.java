package umwelt.planning.graph;

import java.util.Arrays;
import umwelt.inference.BeliefSpace;
import umwelt.model.Accumulator;
import umwelt.model.BadInputException;
import umwelt.model.PortableMath;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/**
 * The paper's posterior-future-obs, q(o), joint over some modalities. It splits the possible states
 * by one modality's outcome after another, and stops where nothing is left to tell apart.
 */
final class JointOutcomes {
  private static final int MOST_WORK = 30_000_000;

  @FunctionalInterface
  interface Visitor {
    /** A modality that would tell nothing is marked unseen. */
    void visit(int[] observation, double probability);
  }

  private final BeliefSpace space;
  private final int[] modalities;
  private final Scope scope;
  private final Projection[] columnOf;
  private final Buckets[] byOutcome;
  private final Buckets whole = new Buckets(1);
  private final int[] order;
  private final int[] observation;
  private final Sparse columns = new Sparse();
  private final Sparse outcomes = new Sparse();
  private final Accumulator sum = new Accumulator();
  private int informative;
  private long work;
  private long allWork;

  JointOutcomes(BeliefSpace space, int[] modalities) {
    this.space = space;
    this.modalities = modalities;
    Structure structure = space.structure();
    scope =
        structure.scope(
            Arrays.stream(modalities)
                .flatMap(m -> Arrays.stream(structure.given(m).factors()))
                .distinct()
                .sorted()
                .toArray());
    if (scope.states() > BeliefSpace.MOST_STATES) {
      throw tooManyOutcomes();
    }
    columnOf = new Projection[structure.modalityCount()];
    byOutcome = new Buckets[structure.modalityCount()];
    for (int m : modalities) {
      columnOf[m] = scope.onto(structure.given(m));
      byOutcome[m] = new Buckets(structure.modalities().get(m).size());
    }
    order = new int[modalities.length];
    observation = new int[structure.modalityCount()];
  }

  /** How many table entries have been read so far. */
  long work() {
    return allWork + work;
  }

  /** I(s; o), by the chain rule: Σ_m I(s; oᵐ | the outcomes before it). */
  double informationGain(Tables tables, Sparse belief) {
    return begin(tables, belief) ? informationGain(tables, 0, whole, 0) : 0;
  }

  void forEach(Tables tables, Sparse belief, Visitor visitor) {
    Arrays.fill(observation, BeliefSpace.UNSEEN);
    if (begin(tables, belief)) {
      forEach(tables, 0, whole, 0, visitor);
    } else {
      visitor.visit(observation, 1);
    }
  }

  /** Lists the modalities that tell something, cheapest to split by first. False if none does. */
  private boolean begin(Tables tables, Sparse belief) {
    Sparse states = space.marginal(belief, scope);
    if (states.size() == 1) {
      return false;
    }
    allWork += work;
    work = 0;
    whole.clear();
    for (int k = states.size() - 1; k >= 0; k--) {
      whole.add(0, states.index(k), states.value(k));
    }
    informative = 0;
    for (int m : modalities) {
      if (tellsApart(tables, m, whole, 0)) {
        int at = informative++;
        for (; at > 0 && spread(tables.a(order[at - 1])) > spread(tables.a(m)); at--) {
          order[at] = order[at - 1];
        }
        order[at] = m;
      }
    }
    return informative > 0;
  }

  private static int spread(Table likelihood) {
    return likelihood.isDeterministic() ? 0 : likelihood.floor(0) == 0 ? 1 : 2;
  }

  private double informationGain(Tables tables, int depth, Buckets from, int bucket) {
    int m = order[depth];
    Table likelihood = tables.a(m);
    double gain = PortableMath.xLnX(from.mass[bucket]);
    columns.clear();
    for (int k = from.head[bucket]; k != Buckets.END; k = from.next[k]) {
      int column = columnOf[m].of(from.state[k]);
      gain -= from.weight[k] * likelihood.entropy(column);
      columns.append(column, from.weight[k]);
    }
    if (depth == informative - 1) {
      likelihood.mix(columns, 1, 0, sum, outcomes);
      spend(columns.size() * (1L + likelihood.listed() / likelihood.columns()) + outcomes.size());
      return gain + outcomes.entropy();
    }
    Buckets into = split(likelihood, m, from, bucket);
    for (int i = 0; i < into.count; i++) {
      int outcome = into.outcomes[i];
      gain -= PortableMath.xLnX(into.mass[outcome]);
      int next = nextTelling(tables, depth + 1, into, outcome);
      if (next < informative) {
        gain += informationGain(tables, next, into, outcome);
      }
    }
    return gain;
  }

  private void forEach(Tables tables, int depth, Buckets from, int bucket, Visitor visitor) {
    if (depth == informative) {
      visitor.visit(observation, from.mass[bucket]);
      return;
    }
    int m = order[depth];
    Buckets into = split(tables.a(m), m, from, bucket);
    for (int i = 0; i < into.count; i++) {
      int outcome = into.outcomes[i];
      observation[m] = outcome;
      // A factorised update is also moved by states that the other outcomes have ruled out.
      int next = space.isFactored() ? depth + 1 : nextTelling(tables, depth + 1, into, outcome);
      forEach(tables, next, into, outcome, visitor);
    }
    observation[m] = BeliefSpace.UNSEEN;
  }

  private int nextTelling(Tables tables, int depth, Buckets from, int bucket) {
    if (from.next[from.head[bucket]] == Buckets.END) {
      return informative;
    }
    int next = depth;
    while (next < informative && !tellsApart(tables, order[next], from, bucket)) {
      next++;
    }
    return next;
  }

  private boolean tellsApart(Tables tables, int m, Buckets from, int bucket) {
    int first = columnOf[m].of(from.state[from.head[bucket]]);
    for (int k = from.next[from.head[bucket]]; k != Buckets.END; k = from.next[k]) {
      if (!tables.a(m).sameColumns(first, columnOf[m].of(from.state[k]))) {
        return true;
      }
    }
    return false;
  }

  private Buckets split(Table likelihood, int m, Buckets from, int bucket) {
    Buckets into = byOutcome[m];
    into.clear();
    for (int k = from.head[bucket]; k != Buckets.END; k = from.next[k]) {
      likelihood.column(columnOf[m].of(from.state[k]), outcomes);
      for (int i = 0; i < outcomes.size(); i++) {
        into.add(outcomes.index(i), from.state[k], from.weight[k] * outcomes.value(i));
      }
      if (into.size() > BeliefSpace.MOST_STATES) {
        throw tooManyOutcomes();
      }
    }
    spend(into.size());
    return into;
  }

  private void spend(long entries) {
    work += entries;
    if (work > MOST_WORK) {
      throw tooManyOutcomes();
    }
  }

  private static BadInputException tooManyOutcomes() {
    return new BadInputException(
        "the modalities have too many joint outcomes and states to weigh together. Use"
            + " planning.information-gain = per-modality, with planning.type = policies");
  }
}
