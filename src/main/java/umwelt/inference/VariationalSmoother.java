package umwelt.inference;

import umwelt.model.PortableMath;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/**
 * The appendix's vfe-fixed-policy, minimised over q = ∏ q(s_τ) one step at a time.
 *
 * <p>Independent steps cannot say "the state stayed the same" about an uncertain state. Where B has
 * zeros, F is therefore finite only for overconfident beliefs, and the descent starts from one
 * probable path.
 */
final class VariationalSmoother {
  private static final double TOLERANCE = 1e-9;
  private static final int MOST_SWEEPS = 1000;

  private final Smoother episode;
  private final BeliefSpace space;
  private final Structure structure;
  private final Scope all;
  private final Tables tables;
  private final History history;

  VariationalSmoother(Smoother episode, Tables tables, History history) {
    this.episode = episode;
    this.space = episode.space();
    this.structure = space.structure;
    this.all = structure.everything();
    this.tables = tables;
    this.history = history;
  }

  void descend() {
    if (!Double.isFinite(freeEnergy())) {
      startFromOnePath();
    }
    double moved = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS && moved >= TOLERANCE; sweep++) {
      moved = 0;
      for (int step = 0; step < history.steps(); step++) {
        moved = Math.max(moved, minimise(step));
      }
    }
  }

  double freeEnergy() {
    double energy = 0;
    for (int step = 0; step < history.steps(); step++) {
      Sparse belief = episode.smoothed(step);
      double[] scores = scoresFromThePast(step, belief);
      energy -= belief.entropy();
      for (int k = 0; k < belief.size(); k++) {
        energy -= belief.value(k) * scores[k];
      }
    }
    return energy;
  }

  /** Sets q(s_τ) to its minimiser, and returns how far it moved. */
  double minimise(int step) {
    Sparse candidates = episode.beliefUpdate(step).belief;
    double[] scores = scoresFromThePast(step, candidates);
    if (step + 1 < history.steps()) {
      addScoresFromTheFuture(step, candidates, scores);
    }
    PortableMath.softmax(scores, scores.length);
    Sparse belief = episode.smoothed(step);
    double moved = 0;
    for (int k = 0; k < scores.length; k++) {
      moved = Math.max(moved, Math.abs(scores[k] - belief.get(candidates.index(k))));
    }
    belief.clear();
    for (int k = 0; k < scores.length; k++) {
      belief.append(candidates.index(k), scores[k]);
    }
    return moved;
  }

  private void startFromOnePath() {
    Sparse last = episode.smoothed(history.steps() - 1);
    last.setCertain(last.mode());
    for (int step = history.steps() - 2; step >= 0; step--) {
      Sparse candidates = episode.beliefUpdate(step).belief;
      double[] scores = new double[candidates.size()];
      addScoresFromTheFuture(step, candidates, scores);
      int best = 0;
      for (int k = 0; k < scores.length; k++) {
        scores[k] += PortableMath.ln(candidates.value(k));
        best = scores[k] > scores[best] ? k : best;
      }
      episode.smoothed(step).setCertain(candidates.index(best));
    }
  }

  /** ln p(o_τ|s) + E ln p(s|s_{τ−1}), for each of the states. */
  private double[] scoresFromThePast(int step, Sparse states) {
    double[] scores = new double[states.size()];
    BeliefUpdate beliefUpdate = episode.beliefUpdate(step);
    for (int m = 0; m < structure.modalityCount(); m++) {
      Projection column = all.onto(structure.given(m));
      for (int k = 0; beliefUpdate.accepted[m] != BeliefSpace.UNSEEN && k < scores.length; k++) {
        scores[k] +=
            PortableMath.ln(tables.a(m).get(beliefUpdate.accepted[m], column.of(states.index(k))));
      }
    }
    for (int f = 0; f < structure.factorCount(); f++) {
      Projection state = all.onto(structure.only(f));
      Sparse before = space.marginal(episode.smoothed(Math.max(0, step - 1)), givenOf(f));
      for (int k = 0; k < scores.length; k++) {
        int next = state.of(states.index(k));
        if (beliefUpdate.released.get(f)) {
          scores[k] -= PortableMath.ln(all.sizeAt(f));
        } else if (step == 0) {
          scores[k] += PortableMath.ln(tables.d(f).get(next, 0));
        } else {
          for (int j = 0; j < before.size(); j++) {
            scores[k] += before.value(j) * lnB(f, next, before.index(j), step - 1);
          }
        }
      }
    }
    return scores;
  }

  /** Adds E ln p(s_{τ+1}|s). */
  private void addScoresFromTheFuture(int step, Sparse states, double[] scores) {
    for (int f = 0; f < structure.factorCount(); f++) {
      if (!episode.beliefUpdate(step + 1).released.get(f)) {
        Projection given = all.onto(givenOf(f));
        Sparse after = space.marginal(episode.smoothed(step + 1), structure.only(f));
        for (int k = 0; k < scores.length; k++) {
          for (int j = 0; j < after.size(); j++) {
            scores[k] += after.value(j) * lnB(f, after.index(j), given.of(states.index(k)), step);
          }
        }
      }
    }
  }

  private Scope givenOf(int factor) {
    return structure.given(structure.slotB(factor));
  }

  private double lnB(int factor, int next, int given, int step) {
    int control = structure.control(history.action(step), factor);
    return PortableMath.ln(
        tables.b(factor).get(next, given * structure.controlCount(factor) + control));
  }
}
