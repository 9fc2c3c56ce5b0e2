package umwelt.learning;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import umwelt.inference.BeliefSpace;
import umwelt.inference.BeliefUpdate;
import umwelt.inference.Carried;
import umwelt.inference.Filter;
import umwelt.inference.Heard;
import umwelt.inference.Hearing;
import umwelt.inference.History;
import umwelt.inference.KeptGroup;
import umwelt.inference.Smoother;
import umwelt.model.Dirichlet;
import umwelt.model.Endings;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/** Updates Dirichlet counts from beliefs. An instance keeps scratch space and serves one thread. */
public final class Learner {
  private final BeliefSpace space;
  private final Structure structure;
  private final Smoother smoother;
  private final Hearing hearing;
  private final int[] slots;
  private final Sparse joint = new Sparse();
  private final Sparse rows = new Sparse();

  /** {@code slots} lists the tables that are learned. */
  public Learner(BeliefSpace space, Filter filter, int[] slots) {
    this.space = space;
    this.slots = slots;
    structure = space.structure();
    smoother = new Smoother(space, filter);
    hearing = new Hearing(space);
  }

  /** The beliefs that the last {@link #afterEpisode} learned from. */
  public Smoother smoother() {
    return smoother;
  }

  /** Each round infers states under the last round's counts, and starts from the episode's own. */
  public void afterEpisode(Tables tables, History history, Learning learning) {
    Dirichlet[] original = new Dirichlet[learning.rounds() > 1 ? slots.length : 0];
    for (int i = 0; i < original.length; i++) {
      original[i] = counts(tables, slots[i]);
    }
    for (int round = 0; round < learning.rounds(); round++) {
      Tables used = learning.expectedLog() ? tables.expectedLog() : tables;
      if (round == 0) {
        smoother.smooth(used, history, learning.smoothing());
      } else {
        smoother.smoothAgain(used, history, learning.smoothing());
      }
      for (int i = 0; i < slots.length; i++) {
        if (original.length > 0) {
          tables.replaceCounts(slots[i], original[i].copy());
        }
        Dirichlet counts = counts(tables, slots[i]);
        counts.forget(learning.retention());
        addEpisode(used, history, slots[i], counts, learning);
      }
      for (int step = 0; step < history.steps(); step++) {
        addHeard(
            tables,
            used,
            history,
            step,
            smoother.smoothed(Math.max(0, step - 1)),
            learning.rates());
      }
      tables.commit();
    }
  }

  private void addEpisode(
      Tables used, History history, int slot, Dirichlet counts, Learning learning) {
    double rate = learning.rates().of(structure.kind(slot));
    int owner = structure.owner(slot);
    switch (structure.kind(slot)) {
      case 'A' -> {
        for (int step = 0; step < history.steps(); step++) {
          updateA(counts, owner, history.outcome(step, owner), smoother.smoothed(step), rate);
        }
      }
      case 'B' -> {
        for (int step = 0; step + 1 < history.steps(); step++) {
          if (!followedB(owner, history.action(step))) {
            continue;
          }
          if (learning.twoStepJoint()) {
            smoother.twoStepJoint(
                used, history, step, owner, (column, q, p) -> counts.add(column, q, rate * p));
          } else {
            Sparse after = smoother.smoothed(step + 1);
            updateB(counts, owner, smoother.smoothed(step), history.moveAfter(step), after, rate);
          }
        }
      }
      case 'D' -> {
        if (followedD(owner, history)) {
          updateD(counts, owner, smoother.smoothed(0), rate);
        }
      }
      default -> updateK(used, history.carried(), owner, counts, smoother.smoothed(0), learning);
    }
  }

  /**
   * Learns from the latest observation alone. {@code used} are the tables it was perceived under.
   */
  public void afterStep(
      Tables tables,
      Tables used,
      History history,
      Sparse before,
      BeliefUpdate now,
      Learning learning) {
    int step = history.steps() - 1;
    for (int slot : slots) {
      char kind = structure.kind(slot);
      double rate = learning.rates().of(kind);
      int owner = structure.owner(slot);
      boolean followed =
          switch (kind) {
            case 'A' -> true;
            case 'B' -> step > 0 && followedB(owner, history.action(step - 1));
            case 'D' -> step == 0 && followedD(owner, history);
            default -> step == 0;
          };
      if (!followed) {
        continue;
      }
      Dirichlet counts = counts(tables, slot);
      counts.forget(learning.retention());
      if (kind == 'A') {
        updateA(counts, owner, history.outcome(step, owner), now.belief(), rate);
      } else if (kind == 'D') {
        updateD(counts, owner, now.belief(), rate);
      } else if (kind == 'K') {
        // Under exp E[ln θ] a move would reweigh the filtered belief that it starts from.
        Tables moving = learning.twoStepJoint() ? used : tables;
        updateK(moving, history.carried(), owner, counts, now.belief(), learning);
      } else if (learning.twoStepJoint()) {
        smoother.latestTwoStepJoint(
            history.tablesAfter(step - 1, used),
            before,
            history.moveAfter(step - 1),
            now,
            owner,
            (column, q, p) -> counts.add(column, q, rate * p));
      } else {
        updateB(counts, owner, before, history.moveAfter(step - 1), now.belief(), rate);
      }
    }
    addHeard(tables, used, history, step, before, learning.rates());
    tables.commit();
  }

  /** Counts each arrival of an episode as one that ended it, or one after which it went on. */
  public void updateEndings(
      Tables tables, Tables used, History history, boolean terminated, Learning learning) {
    if (learning.rates().b() == 0 || !Endings.fit(structure)) {
      return;
    }
    Endings known = tables.endings();
    Endings endings = known == null ? Endings.none(structure) : known.copy();
    endings.forget(learning.retention());
    smoother.smooth(used, history, learning.smoothing());
    for (int step = 1; step < history.steps(); step++) {
      if (history.action(step - 1) == History.WAITED) {
        continue;
      }
      Sparse states = space.marginal(smoother.smoothed(step), structure.everything());
      endings.add(
          states,
          history.action(step - 1),
          terminated && step == history.steps() - 1,
          learning.rates().b());
    }
    endings.commit();
    tables.replaceEndings(endings);
  }

  /** Learns A and B from what others did and saw, as from steps of its own. */
  private void addHeard(
      Tables tables, Tables used, History history, int at, Sparse before, Learning.Rates rates) {
    Heard heard = history.heard(at);
    if (heard == null) {
      return;
    }
    for (Heard.OthersStep step : heard.steps()) {
      boolean possible = hearing.follow(used, history.carried(), before, heard.common(), step);
      for (int i = 0; possible && i < slots.length; i++) {
        char kind = structure.kind(slots[i]);
        int owner = structure.owner(slots[i]);
        if (kind == 'A') {
          updateA(
              counts(tables, slots[i]),
              owner,
              step.outcomes()[owner],
              hearing.after(),
              rates.of(kind) * step.weight());
        } else if (kind == 'B'
            && step.before().length > 0
            && Arrays.binarySearch(heard.common(), owner) < 0
            && followedB(owner, step.action())) {
          // A common factor moves once for all, and the agent has counted that move itself.
          updateB(
              counts(tables, slots[i]),
              owner,
              hearing.before(),
              Math.max(0, step.action()),
              hearing.after(),
              rates.of(kind) * step.weight());
        }
      }
    }
  }

  /** A controlled factor does not follow its B while the agent waits. */
  private boolean followedB(int factor, int action) {
    return action != History.WAITED || structure.controlCount(factor) == 1;
  }

  /** A kept factor starts from its D only once. */
  private boolean followedD(int factor, History history) {
    return history.carried().isNothing() || !structure.isKept(factor);
  }

  /** The paper's approx-update-A: Δ = onehot(o) ⊗ q(s). */
  private void updateA(Dirichlet counts, int modality, int outcome, Sparse belief, double rate) {
    if (outcome != BeliefSpace.UNSEEN) {
      rows.setCertain(outcome);
      counts.addOuter(space.marginal(belief, structure.given(modality)), 1, 0, rows, rate);
    }
  }

  /** The paper's approx-update-B: Δ[·,·,u] = q(s_τ) ⊗ q(s_{τ−1}). */
  private void updateB(
      Dirichlet counts, int factor, Sparse before, int action, Sparse after, double rate) {
    if (structure.givenNew(factor).length() > 0) {
      updateCoupledB(counts, factor, before, action, after, rate);
      return;
    }
    rows.copyFrom(space.marginal(after, structure.only(factor)));
    Sparse given = space.marginal(before, structure.given(structure.slotB(factor)));
    int control = structure.control(action, factor);
    counts.addOuter(given, structure.controlCount(factor), control, rows, rate);
  }

  /** The same for a B that depends on new states, which are believed jointly with its own. */
  private void updateCoupledB(
      Dirichlet counts, int factor, Sparse before, int action, Sparse after, double rate) {
    joint.copyFrom(space.marginal(after, with(structure.givenNew(factor), factor)));
    Sparse given = space.marginal(before, structure.given(structure.slotB(factor)));
    int states = structure.factors().get(factor).size();
    for (int i = 0; i < joint.size(); i++) {
      rows.setCertain(joint.index(i) % states);
      for (int k = 0; k < given.size(); k++) {
        counts.add(
            structure.columnOfB(factor, given.index(k), joint.index(i) / states, action),
            rows,
            rate * given.value(k) * joint.value(i));
      }
    }
  }

  /** The paper's approx-update-D: Δ = q(s₁), jointly with the kept factors that it depends on. */
  private void updateD(Dirichlet counts, int factor, Sparse first, double rate) {
    addByColumn(
        counts,
        factor,
        space.marginal(first, with(structure.given(structure.slotD(factor)), factor)),
        rate);
  }

  /** As for B, over the move from the last step of the episode before to the first of this. */
  private void updateK(
      Tables used, Carried carried, int factor, Dirichlet counts, Sparse first, Learning learning) {
    if (!carried.isNothing()) {
      KeptGroup group = space.upperLevel().groupOf(used, factor);
      Sparse move =
          learning.twoStepJoint()
              ? group.jointMove(used, carried, first, factor)
              : group.marginalMove(used, carried, first, factor, learning.when() == Update.EPISODE);
      addByColumn(counts, factor, move, learning.rates().of('K'));
    }
  }

  /** {@code belief} is over a table's columns and then its rows, which are the factor's states. */
  private void addByColumn(Dirichlet counts, int factor, Sparse belief, double rate) {
    int states = structure.factors().get(factor).size();
    for (int i = 0; i < belief.size(); ) {
      int column = belief.index(i) / states;
      rows.clear();
      for (; i < belief.size() && belief.index(i) / states == column; i++) {
        rows.append(belief.index(i) % states, belief.value(i));
      }
      counts.add(column, rows, rate);
    }
  }

  private Scope with(Scope given, int factor) {
    return given.length() == 0
        ? structure.only(factor)
        : structure.scope(
            IntStream.concat(IntStream.of(given.factors()), IntStream.of(factor)).toArray());
  }

  private static Dirichlet counts(Tables tables, int slot) {
    return Objects.requireNonNull(tables.counts(slot));
  }
}
