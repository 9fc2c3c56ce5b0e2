package umwelt.planning.graph;

import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.model.Sparse;
import umwelt.model.Tables;

/** Splits a predicted belief into the beliefs that may follow it. */
final class Branching {
  @FunctionalInterface
  interface BranchSink {
    void accept(Sparse posterior, double probability);
  }

  private final BeliefSpace space;
  private final int[] sensed;
  private final Sparse posterior = new Sparse();
  private final Sparse states = new Sparse();
  private @Nullable JointOutcomes outcomes;
  private double likeliest;
  private double kept;
  private double dropped;

  Branching(BeliefSpace space, int[] sensed) {
    this.space = space;
    this.sensed = sensed;
  }

  /** One branch for each possible state, as if it were about to be revealed. */
  void byState(Sparse predicted, BranchSink sink) {
    states.copyFrom(space.marginal(predicted, space.structure().everything()));
    for (int k = 0; k < states.size(); k++) {
      space.certain(states.index(k), posterior);
      sink.accept(posterior, states.value(k));
    }
  }

  /**
   * One branch for each observation at least as probable as {@code prune}, or else the likeliest.
   *
   * @return the probability of the observations left out
   */
  double byOutcome(Tables tables, Sparse predicted, double prune, BranchSink sink) {
    if (outcomes == null) {
      outcomes = new JointOutcomes(space, sensed);
    }
    likeliest = 0;
    kept = prune > 0 ? 0 : 1;
    dropped = 0;
    if (prune > 0) {
      outcomes.forEach(tables, predicted, (seen, p) -> likeliest = Math.max(likeliest, p));
      outcomes.forEach(tables, predicted, (seen, p) -> tally(p, Math.min(prune, likeliest)));
    }
    double least = Math.min(prune, likeliest);
    outcomes.forEach(
        tables,
        predicted,
        (observation, probability) -> {
          if (probability >= least) {
            double lnEvidence = space.condition(tables, predicted, observation, posterior);
            boolean possible = lnEvidence > Double.NEGATIVE_INFINITY;
            sink.accept(possible ? posterior : predicted, probability / kept);
          }
        });
    return dropped;
  }

  private void tally(double probability, double least) {
    kept += probability >= least ? probability : 0;
    dropped += probability >= least ? 0 : probability;
  }
}
