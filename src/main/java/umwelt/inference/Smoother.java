package umwelt.inference;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/**
 * The paper's posterior over past states, q(s_τ | the whole episode). It filters the history again
 * and then passes backward, so an agent need not keep its old beliefs.
 */
public final class Smoother {
  /** Keeps smoothed / predicted finite when the prediction is as small as a double can be. */
  private static final double RATIO_SCALE = 0x1p-100;

  private final BeliefSpace space;
  private final Filter filter;
  private final List<BeliefUpdate> updates = new ArrayList<>();
  private final List<Sparse> smoothed = new ArrayList<>();
  private final BeliefSpace.Transition transition = new BeliefSpace.Transition();
  private int steps;
  private @Nullable History followed;
  private int followedEpisode;
  private int followedSteps;

  public Smoother(BeliefSpace space, Filter filter) {
    this.space = space;
    this.filter = filter;
  }

  /**
   * Perceives a history's latest step. If this smoother sees each of an episode's steps so, and the
   * tables stay as they are, it will not need to filter them again.
   */
  public BeliefUpdate follow(Tables tables, History history, Sparse previous, BeliefUpdate spare) {
    int step = history.steps() - 1;
    if (step == 0) {
      followed = history;
      followedEpisode = history.episode();
      followedSteps = 0;
    }
    BeliefUpdate beliefUpdate = spare;
    if (hasFollowed(history, step)) {
      reserve(++followedSteps);
      beliefUpdate = updates.get(step);
    }
    filter.perceive(tables, history, step, previous, beliefUpdate);
    return beliefUpdate;
  }

  /** The forward pass alone. Returns −ln p(o), or +∞ if an observation was impossible. */
  public double filter(Tables tables, History history) {
    steps = history.steps();
    followedSteps = -1;
    reserve(steps);
    double surprise = 0;
    for (int step = 0; step < steps; step++) {
      BeliefUpdate beliefUpdate = updates.get(step);
      filter.perceive(
          tables, history, step, updates.get(Math.max(0, step - 1)).belief, beliefUpdate);
      surprise += beliefUpdate.impossible ? Double.POSITIVE_INFINITY : beliefUpdate.surprise;
    }
    return surprise;
  }

  public void smooth(Tables tables, History history, Smoothing smoothing) {
    if (hasFollowed(history, history.steps())) {
      steps = followedSteps;
      followedSteps = -1;
    } else {
      filter(tables, history);
    }
    passBackward(tables, history);
    if (space instanceof FactoredBeliefs factored && space.upperLevel().hasDependentStarts()) {
      informKept(factored, tables, history);
    }
    if (smoothing == Smoothing.VARIATIONAL) {
      new VariationalSmoother(this, tables, history).descend();
    }
  }

  /**
   * Factorised beliefs lose the link between a start and the kept factors. So what the episode has
   * shown about the starts is passed up to those, and it is inferred again from there.
   */
  private void informKept(FactoredBeliefs factored, Tables tables, History history) {
    BeliefUpdate first = updates.get(0);
    Sparse informed = new Sparse();
    factored.informKept(
        tables, transition(first.prior, informed, 0, first, smoothed.get(0)), informed);
    first.prior.copyFrom(informed);
    filter.update(tables, history, 0, first);
    for (int step = 1; step < steps; step++) {
      filter.perceive(tables, history, step, updates.get(step - 1).belief, updates.get(step));
    }
    passBackward(tables, history);
  }

  private void passBackward(Tables tables, History history) {
    smoothed.get(steps - 1).copyFrom(updates.get(steps - 1).belief);
    for (int step = steps - 2; step >= 0; step--) {
      Sparse filtered = updates.get(step).belief;
      if (filtered.size() == space.blocks.count()) {
        smoothed.get(step).copyFrom(filtered);
      } else {
        space.retrodict(
            history.tablesAfter(step, tables), transition(history, step), smoothed.get(step));
      }
    }
  }

  /**
   * Smooths the same history under new tables. The variational smoother goes on from its last
   * beliefs, because a fresh start may end in a worse local minimum.
   */
  public void smoothAgain(Tables tables, History history, Smoothing smoothing) {
    if (smoothing == Smoothing.VARIATIONAL) {
      filter(tables, history);
      new VariationalSmoother(this, tables, history).descend();
    } else {
      smooth(tables, history, smoothing);
    }
  }

  /** F of the beliefs just smoothed, taken as independent from step to step. */
  public double freeEnergy(Tables tables, History history) {
    return new VariationalSmoother(this, tables, history).freeEnergy();
  }

  public Sparse smoothed(int step) {
    return smoothed.get(step);
  }

  public BeliefUpdate beliefUpdate(int step) {
    return updates.get(step);
  }

  /** q(s_{τ+1}, s_τ | the whole episode), for one factor's B. */
  public void twoStepJoint(Tables tables, History history, int step, int factor, ColumnSink sink) {
    transition(history, step);
    twoStepJoint(history.tablesAfter(step, tables), smoothed.get(step + 1), factor, sink);
  }

  /** The same for the latest move, when only its two ends have been filtered. */
  public void latestTwoStepJoint(
      Tables tables, Sparse before, int action, BeliefUpdate after, int factor, ColumnSink sink) {
    Sparse earlier = new Sparse();
    space.retrodict(tables, transition(before, earlier, action, after, after.belief), earlier);
    twoStepJoint(tables, after.belief, factor, sink);
  }

  /** A factor that was released did not follow its B, so its two steps are independent. */
  private void twoStepJoint(Tables tables, Sparse after, int factor, ColumnSink sink) {
    if (!transition.released.get(factor)) {
      space.twoStepJoint(tables, transition, factor, sink);
      return;
    }
    Structure structure = space.structure;
    Sparse rows = new Sparse();
    rows.copyFrom(space.marginal(after, structure.only(factor)));
    Sparse given = space.marginal(transition.smoothed, structure.given(structure.slotB(factor)));
    int control = structure.control(transition.action, factor);
    for (int k = 0; k < given.size(); k++) {
      sink.add(given.index(k) * structure.controlCount(factor) + control, rows, given.value(k));
    }
  }

  private boolean hasFollowed(History history, int count) {
    return history == followed && history.episode() == followedEpisode && followedSteps == count;
  }

  private void reserve(int count) {
    while (updates.size() < count) {
      updates.add(new BeliefUpdate(space.structure.modalityCount()));
      smoothed.add(new Sparse());
    }
  }

  BeliefSpace space() {
    return space;
  }

  private BeliefSpace.Transition transition(History history, int step) {
    return transition(
        updates.get(step).belief,
        smoothed.get(step),
        history.moveAfter(step),
        updates.get(step + 1),
        smoothed.get(step + 1));
  }

  private BeliefSpace.Transition transition(
      Sparse filtered,
      Sparse smoothedBefore,
      int action,
      BeliefUpdate after,
      Sparse smoothedAfter) {
    transition.begin(filtered, smoothedBefore, action, after.released);
    for (int k = 0; k < smoothedAfter.size(); k++) {
      int state = smoothedAfter.index(k);
      transition.ratio.append(state, smoothedAfter.value(k) * RATIO_SCALE / after.prior.get(state));
    }
    return transition;
  }
}
