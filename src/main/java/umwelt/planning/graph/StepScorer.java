package umwelt.planning.graph;

import java.util.List;
import umwelt.inference.BeliefSpace;
import umwelt.model.Accumulator;
import umwelt.model.Dirichlet;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.ExpectedFreeEnergy;
import umwelt.planning.InformationGain;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;

/** Scores a predicted belief by each term of {@link ExpectedFreeEnergy}, summed over modalities. */
final class StepScorer {
  private final BeliefSpace space;
  private final Structure structure;
  private final int[] sensed;
  private final int[] unobserved;

  /** The observed modalities that earn no information gain, but may earn novelty. */
  private final int[] uninformative;

  private final boolean novelty;
  private final boolean perModality;
  private final JointOutcomes[] independentGroups;
  private final Accumulator sum = new Accumulator();
  private final Sparse outcomes = new Sparse();
  private long work;
  private long mostWork = Long.MAX_VALUE;

  StepScorer(BeliefSpace space, PlannedModalities planned, Planning planning) {
    this.space = space;
    sensed = planned.scored().observed();
    unobserved = planned.scored().unobserved();

    uninformative = planned.informative() ? new int[0] : planned.observed();

    structure = space.structure();
    novelty = planning.novelty();
    perModality = planning.informationGain() == InformationGain.PER_MODALITY;
    List<int[]> groups =
        perModality ? List.of() : planned.weighedTogether(space.blocks(), planning);
    independentGroups =
        groups.stream().map(group -> new JointOutcomes(space, group)).toArray(JointOutcomes[]::new);
  }

  /** Gives up, as if the graph were full, after reading about this many numbers. */
  void limitWork(long most) {
    mostWork = most;
  }

  long work() {
    long all = work;
    for (JointOutcomes group : independentGroups) {
      all += group.work();
    }
    return all;
  }

  /** Fills in a node's terms. Ambiguity, which G does not need by itself, is optional. */
  void score(
      Tables tables, Preferences liked, Sparse belief, int step, boolean ambiguity, Node out) {
    out.clearTerms();
    for (int m : sensed) {
      scoreSensed(tables, liked, belief, m, step, ambiguity, out);
    }
    for (int m : unobserved) {
      out.addTerms(0, utility(tables, liked, belief, m, step), 0, 0);
    }
    for (int m : uninformative) {
      Dirichlet counts = novelty ? tables.counts(m) : null;
      if (counts != null) {
        out.addTerms(
            0,
            0,
            0,
            ExpectedFreeEnergy.noveltyOfA(counts, space.marginal(belief, structure.given(m))));
      }
    }
    for (JointOutcomes group : independentGroups) {
      out.addTerms(group.informationGain(tables, belief), 0, 0, 0);
    }
    work += (long) belief.size() * (sensed.length + 1);
    if (mostWork != Long.MAX_VALUE && work() > mostWork) {
      throw new TooLarge();
    }
  }

  /** What taking an action from a belief would teach about B. */
  double noveltyOfB(Tables tables, Sparse belief, int action) {
    double total = 0;
    for (int f = 0; novelty && f < structure.factorCount(); f++) {
      Dirichlet counts = tables.countsOfB(f);
      if (counts != null) {
        Sparse given = space.marginal(belief, structure.given(structure.slotB(f)));
        total +=
            ExpectedFreeEnergy.noveltyOfB(
                counts, given, structure.controlCount(f), structure.control(action, f));
      }
    }
    return total;
  }

  /** Adds one modality's terms, and computes only what they need. */
  private void scoreSensed(
      Tables tables,
      Preferences liked,
      Sparse belief,
      int m,
      int step,
      boolean withAmbiguity,
      Node out) {
    Dirichlet counts = novelty ? tables.counts(structure.slotA(m)) : null;
    boolean indifferent = liked.isIndifferent(m);
    if (indifferent
        && (!perModality || belief.size() == space.blocks().count())
        && !withAmbiguity
        && counts == null) {
      out.addTerms(0, liked.flatUtility(m), 0, 0);
      return;
    }
    Table likelihood = tables.a(m);
    Sparse columns = space.marginal(belief, structure.given(m));
    boolean informative = perModality && differ(likelihood, columns);
    if (informative) {
      likelihood.mix(columns, 1, 0, sum, outcomes);
    }
    double ambiguity =
        informative || withAmbiguity ? ExpectedFreeEnergy.ambiguity(likelihood, columns) : 0;
    out.addTerms(
        informative ? ExpectedFreeEnergy.informationGain(outcomes.entropy(), ambiguity) : 0,
        indifferent
            ? liked.flatUtility(m)
            : ExpectedFreeEnergy.utility(liked, m, step, likelihood, columns),
        ambiguity,
        counts == null ? 0 : ExpectedFreeEnergy.noveltyOfA(counts, columns));
  }

  private static boolean differ(Table likelihood, Sparse columns) {
    for (int k = 1; k < columns.size(); k++) {
      if (!likelihood.sameColumns(columns.index(0), columns.index(k))) {
        return true;
      }
    }
    return false;
  }

  private double utility(Tables tables, Preferences liked, Sparse belief, int m, int step) {
    return ExpectedFreeEnergy.utility(
        liked, m, step, tables.a(m), space.marginal(belief, structure.given(m)));
  }
}
