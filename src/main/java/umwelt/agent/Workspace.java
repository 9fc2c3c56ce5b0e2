package umwelt.agent;

import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.inference.BeliefUpdate;
import umwelt.inference.Filter;
import umwelt.inference.Hearing;
import umwelt.inference.Inference;
import umwelt.learning.Learner;
import umwelt.model.GenerativeModel;
import umwelt.model.Tables;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Situation;
import umwelt.planning.planner.Planner;

/** One thread's scratch space for a population, so that each agent holds only what is its own. */
final class Workspace {
  final BeliefSpace space;
  final Filter filter;
  final BeliefUpdate beliefUpdate;
  final Learner learner;
  final Hearing hearing;

  /** Each action's probability. */
  final double[] probabilities;

  /** Filter steps: the next belief, with the numbers that {@link ActiveInference} tallies. */
  final BeliefCache perceptions = new BeliefCache(ActiveInference.PERCEPTION_NUMBERS);

  /** Plans: each action's probability, and then the probability that was pruned. */
  final BeliefCache decisions;

  private final PlannedModalities planned;
  private final GenerativeModel model;
  private @Nullable Planner planner;

  Workspace(GenerativeModel model, Inference inference, PlannedModalities planned) {
    this.model = model;
    this.planned = planned;
    space = BeliefSpace.of(model.structure(), inference);
    filter = new Filter(space);
    hearing = new Hearing(space);
    beliefUpdate = new BeliefUpdate(model.structure().modalityCount());
    learner = new Learner(space, filter, model.learnedSlots());
    probabilities = new double[model.structure().actions()];
    decisions = new BeliefCache(probabilities.length + 1);
  }

  Planner planner(Situation situation) {
    if (planner == null) {
      planner = newPlanner(situation);
    }
    return planner;
  }

  Planner newPlanner(Situation situation) {
    return new Planner(space, planned, situation.planning(), new Tables(model));
  }
}
