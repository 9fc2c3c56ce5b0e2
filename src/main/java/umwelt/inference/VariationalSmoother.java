package umwelt.inference;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import umwelt.inference.blocks.Blocks;
import umwelt.model.PortableMath;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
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
  private final Blocks blocks;
  private final Tables tables;
  private final History history;

  VariationalSmoother(Smoother episode, Tables tables, History history) {
    this.episode = episode;
    this.space = episode.space();
    this.structure = space.structure;
    this.blocks = space.blocks;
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
    for (int b = 0; b < blocks.count(); b++) {
      int from = blocks.start(candidates, b);
      double[] own = Arrays.copyOfRange(scores, from, blocks.start(candidates, b + 1));
      PortableMath.softmax(own, own.length);
      System.arraycopy(own, 0, scores, from, own.length);
    }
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
    Sparse believed = new Sparse();
    believed.copyFrom(last);
    beCertain(believed, IntStream.range(0, last.size()).mapToDouble(last::value).toArray(), last);
    for (int step = history.steps() - 2; step >= 0; step--) {
      Sparse candidates = episode.beliefUpdate(step).belief;
      double[] scores = new double[candidates.size()];
      addScoresFromTheFuture(step, candidates, scores);
      for (int k = 0; k < scores.length; k++) {
        scores[k] += PortableMath.ln(candidates.value(k));
      }
      beCertain(candidates, scores, episode.smoothed(step));
    }
  }

  /** Of each block's candidate with the highest score; the first of equals. */
  private void beCertain(Sparse candidates, double[] scores, Sparse out) {
    out.clear();
    for (int b = 0; b < blocks.count(); b++) {
      int best = blocks.start(candidates, b);
      for (int k = best; k < blocks.start(candidates, b + 1); k++) {
        best = scores[k] > scores[best] ? k : best;
      }
      out.append(candidates.index(best), 1);
    }
  }

  /**
   * Adds to the score of each state of the block that holds a scope. The term gets the scope's
   * joint state.
   */
  private void add(
      Sparse states, int block, Scope scope, double[] scores, IntToDoubleFunction term) {
    Projection part = blocks.scope(block).onto(scope);
    for (int k = blocks.start(states, block); k < blocks.start(states, block + 1); k++) {
      scores[k] += term.applyAsDouble(part.of(states.index(k) - blocks.offset(block)));
    }
  }

  private static double expected(Sparse belief, IntToDoubleFunction term) {
    double sum = 0;
    for (int k = 0; k < belief.size(); k++) {
      sum += belief.value(k) * term.applyAsDouble(belief.index(k));
    }
    return sum;
  }

  /** ln p(o_τ|s) + E ln p(s|s_{τ−1}), for each of the states. */
  private double[] scoresFromThePast(int step, Sparse states) {
    double[] scores = new double[states.size()];
    BeliefUpdate beliefUpdate = episode.beliefUpdate(step);
    for (int m = 0; m < structure.modalityCount(); m++) {
      Table likelihood = tables.a(m);
      int outcome = beliefUpdate.accepted[m];
      Scope given = structure.given(m);
      if (outcome != BeliefSpace.UNSEEN) {
        add(
            states,
            given.length() == 0 ? 0 : blocks.of(given.factor(0)),
            given,
            scores,
            column -> PortableMath.ln(likelihood.get(outcome, column)));
      }
    }
    for (int factor : structure.everything().factors()) {
      Sparse before = space.marginal(episode.smoothed(Math.max(0, step - 1)), givenOf(factor));
      add(
          states,
          blocks.of(factor),
          structure.only(factor),
          scores,
          next ->
              beliefUpdate.released.get(factor)
                  ? -PortableMath.ln(structure.only(factor).states())
                  : step == 0
                      ? PortableMath.ln(tables.d(factor).get(next, 0))
                      : expected(before, given -> lnB(factor, next, given, step - 1)));
    }
    return scores;
  }

  /** Adds E ln p(s_{τ+1}|s). */
  private void addScoresFromTheFuture(int step, Sparse states, double[] scores) {
    for (int factor : structure.everything().factors()) {
      if (!episode.beliefUpdate(step + 1).released.get(factor)) {
        Sparse after = space.marginal(episode.smoothed(step + 1), structure.only(factor));
        add(
            states,
            blocks.of(factor),
            givenOf(factor),
            scores,
            given -> expected(after, next -> lnB(factor, next, given, step)));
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
