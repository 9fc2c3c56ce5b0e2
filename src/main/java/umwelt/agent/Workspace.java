package umwelt.agent;

import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Filter;
import umwelt.inference.Inference;
import umwelt.inference.Percept;
import umwelt.learning.Learner;
import umwelt.model.GenerativeModel;
import umwelt.planning.Planner;
import umwelt.planning.Senses;
import umwelt.planning.Situation;

/** One thread's scratch space for a population, so that each agent holds only what is its own. */
final class Workspace {
  final BeliefSpace space;
  final Filter filter;
  final Percept percept;
  final Learner learner;
  final double[] probabilities;
  private final Senses senses;
  private @Nullable Planner planner;

  Workspace(GenerativeModel model, Inference inference, Senses senses) {
    this.senses = senses;
    space = BeliefSpace.of(model.structure(), inference);
    filter = new Filter(space);
    percept = new Percept(model.structure().modalityCount());
    learner = new Learner(space, filter, model.learnedSlots());
    probabilities = new double[model.structure().actions()];
  }

  Planner planner(Situation situation) {
    if (planner == null) {
      planner = newPlanner(situation);
    }
    return planner;
  }

  Planner newPlanner(Situation situation) {
    return new Planner(space, senses, situation);
  }
}
