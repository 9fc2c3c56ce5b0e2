package umwelt.planning.graph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import umwelt.inference.BeliefSpace;
import umwelt.model.PortableMath;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.Induction;
import umwelt.planning.Situation;

/**
 * The inductive term of G, after Friston and others (2023): −ln epsilon times the probability of
 * not being in T, summed over factors. T holds the states that are one move nearer to a goal than
 * the likeliest present one.
 */
final class InductiveScorer {
  private record Target(int factor, BitSet states, int size) {}

  private final BeliefSpace space;
  private final Structure structure;
  private final List<GoalPaths> paths = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();
  private double penalty;

  InductiveScorer(BeliefSpace space, Induction settings) {
    this.space = space;
    structure = space.structure();
    settings.goals().forEach((factor, goals) -> paths.add(new GoalPaths(structure, factor, goals)));
  }

  /** Fixes T for every step of this decision. */
  void begin(Situation situation, Sparse belief) {
    targets.clear();
    for (GoalPaths each : paths) {
      Induction settings = situation.planning().induction();
      penalty = -PortableMath.ln(settings.epsilon());
      int likeliest = space.marginal(belief, structure.only(each.factor)).mode();
      each.nearerThan(likeliest, situation.tables(), settings)
          .ifPresent(states -> targets.add(new Target(each.factor, states, states.cardinality())));
    }
  }

  /** Whether any goal is within reach. If none is, every cost is 0. */
  boolean guides() {
    return !targets.isEmpty();
  }

  /** The cost of the step that an action takes from a belief. */
  double ofMove(Tables tables, Sparse belief, int action) {
    double outside = 0;
    for (Target target : targets) {
      Table moves = tables.b(target.factor);
      Sparse states = space.marginal(belief, structure.only(target.factor));
      for (int k = 0; k < states.size(); k++) {
        int column =
            states.index(k) * structure.controlCount(target.factor)
                + structure.control(action, target.factor);
        outside += states.value(k) * outside(moves, column, target);
      }
    }
    return penalty * outside;
  }

  /** The cost of one step for an agent that is held in a terminated state. */
  double ofStaying(Sparse belief) {
    double outside = 0;
    for (Target target : targets) {
      Sparse states = space.marginal(belief, structure.only(target.factor));
      for (int k = 0; k < states.size(); k++) {
        outside += target.states.get(states.index(k)) ? 0 : states.value(k);
      }
    }
    return penalty * outside;
  }

  private static double outside(Table moves, int column, Target target) {
    double floor = moves.floor(column);
    double mass = floor * (moves.rows() - target.size);
    for (int k = moves.start(column); k < moves.start(column + 1); k++) {
      mass += target.states.get(moves.rowAt(k)) ? 0 : moves.valueAt(k) - floor;
    }
    return mass;
  }
}
