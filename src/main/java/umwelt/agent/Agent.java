package umwelt.agent;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import umwelt.model.BadInputException;
import umwelt.model.Dirichlet;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.planning.Deliberation;

/**
 * An active inference agent in plain Java. In each episode it observes, acts and observes again, up
 * to its design's number of steps, and then learns. One thread at a time may use it.
 */
public final class Agent {
  private final ActiveInference mind;
  private final Structure structure;
  private boolean mustAct;

  Agent(AgentDesign design) {
    mind = new ActiveInference(design);
    mind.history().keepWhole();
    structure = design.model.structure();
  }

  /** Takes one outcome for each modality, and returns the surprise, −ln p(o | the past). */
  public double observe(int... outcomes) {
    if (mustAct) {
      throw new IllegalStateException("act, or end the episode with learn, before observing again");
    }
    if (outcomes.length != structure.modalityCount()) {
      throw new BadInputException(
          "an observation needs " + structure.modalityCount() + " outcomes, one for each modality");
    }
    for (int m = 0; m < outcomes.length; m++) {
      if (outcomes[m] < 0 || outcomes[m] >= structure.modalities().get(m).size()) {
        throw new BadInputException(
            structure.modalities().get(m).name() + " has no outcome " + outcomes[m]);
      }
    }
    mind.observe(outcomes, 0);
    mustAct = true;
    return mind.latestSurprise();
  }

  /** Plans, and returns the action it takes. */
  public int act(RandomGenerator random) {
    requireDecision();
    int action = mind.act(random);
    mustAct = false;
    return action;
  }

  /** Takes an action that was chosen for it. */
  public void take(int action) {
    requireDecision();
    if (action < 0 || action >= structure.actions()) {
      throw new BadInputException("there is no action " + action);
    }
    mind.took(action);
    mustAct = false;
  }

  /** Ends the episode, which may be early, updates the counts, and carries the kept factors on. */
  public void learn() {
    requireObservation();
    mind.learn(EpisodeEnd.COMPLETED);
    mustAct = false;
  }

  /** The present belief over one factor's states. Between episodes, only a kept factor has one. */
  public double[] belief(String factor) {
    if (mind.history().steps() == 0 && structure.isKept(structure.factor(factor))) {
      return mind.expectedStart()[structure.factor(factor)];
    }
    requireObservation();
    return mind.beliefs()[structure.factor(factor)];
  }

  /** The belief over a factor's states at each step, given the whole episode so far. */
  public double[][] smoothed(String factor) {
    requireObservation();
    int f = structure.factor(factor);
    return Arrays.stream(mind.hindsight().beliefs()).map(step -> step[f]).toArray(double[][]::new);
  }

  /** How it weighs the next action. Asking changes nothing. */
  public Deliberation deliberate() {
    requireDecision();
    return mind.deliberate(Integer.MAX_VALUE);
  }

  /** Its model as it stands, with what it has learned as the prior counts. */
  public GenerativeModel model() {
    GenerativeModel model = mind.design().model;
    for (int slot = 0; slot < structure.slots(); slot++) {
      Dirichlet counts = mind.tables().counts(slot);
      model = counts == null ? model : model.withCounts(slot, counts.counts());
    }
    return model;
  }

  private void requireObservation() {
    if (mind.history().steps() == 0) {
      throw new IllegalStateException("the agent has observed nothing in this episode");
    }
  }

  private void requireDecision() {
    if (!mustAct) {
      throw new IllegalStateException("the agent must observe before it acts");
    }
    if (mind.horizon() == 0) {
      throw new IllegalStateException("the episode has no steps left; end it with learn");
    }
  }
}
