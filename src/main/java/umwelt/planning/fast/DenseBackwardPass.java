package umwelt.planning.fast;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import umwelt.model.Dirichlet;
import umwelt.model.Endings;
import umwelt.model.Payment;
import umwelt.model.PortableMath;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.ActionMasks;
import umwelt.planning.ExpectedFreeEnergy;
import umwelt.planning.InformationGain;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.PlanningMethod;
import umwelt.planning.Situation;
import umwelt.planning.Terms;
import umwelt.planning.matrix.Kernels;

/**
 * {@code BackwardPass} over policies for an agent that maps one factor from flat counts, with
 * noiseless senses. Its future beliefs are dense and seldom merge, so it walks the tree with plain
 * arrays.
 */
public final class DenseBackwardPass implements PlanningMethod {
  private static final int MOST_STATES = 4096;

  private final int states;
  private final int actions;
  private final int[] valued;
  private final Payment payment;
  private final Partition[] partitions;

  /** B, by action: each column's floor and novelty, and the entries that rise above the floor. */
  private final double[][] floors;

  private final double[][] novelties;
  private final int[] firstEntry;
  private int[] from = {};
  private int[] to = {};
  private double[] excess = {};

  /** By depth. */
  private double[][] beliefs = {};

  private double[][] utilities = {};
  private double[][] scores = {};

  /** By depth and state: the utility of being held there for the rest of the plan. */
  private double[][] held = {};

  /** By depth and action. It is empty unless a decision is being explained. */
  private Terms[][] terms = {};

  private DenseBackwardPass(
      Structure structure, PlannedModalities planned, Partition[] partitions) {
    valued = planned.valued();
    payment = planned.payment();
    this.partitions = partitions;
    states = structure.factors().get(0).size();
    actions = structure.actions();
    floors = new double[actions][states];
    novelties = new double[actions][states];
    firstEntry = new int[actions + 1];
  }

  public static Optional<PlanningMethod> of(
      Structure structure, PlannedModalities planned, Situation first) {
    Tables tables = first.tables();
    int states = structure.factors().get(0).size();
    if (structure.factorCount() > 1
        || states > MOST_STATES
        || tables.countsOfB(0) == null
        || !tables.b(0).hasFloors()
        || IntStream.rangeClosed(0, structure.slotB(0))
            .anyMatch(slot -> structure.given(slot).length() != 1)
        || Arrays.stream(planned.observed()).anyMatch(m -> !tables.a(m).isDeterministic())) {
      return Optional.empty();
    }
    List<Table> seen = Arrays.stream(planned.observed()).mapToObj(tables::a).toList();
    Partition[] partitions =
        !planned.informative()
            ? new Partition[0]
            : first.planning().informationGain() == InformationGain.PER_MODALITY
                ? seen.stream()
                    .map(a -> new Partition(states, List.of(a)))
                    .toArray(Partition[]::new)
                : new Partition[] {new Partition(states, seen)};
    return Optional.of(new DenseBackwardPass(structure, planned, partitions));
  }

  @Override
  public boolean suits(Situation situation) {
    return actions > 1 && Math.pow(actions, situation.horizon()) <= PlanCost.MOST_BELIEFS;
  }

  @Override
  public PlanCost cost(Situation situation) {
    int horizon = situation.horizon();
    double policies = Math.pow(actions, horizon);
    int visited = (int) ((policies - 1) * actions / (actions - 1));
    return new PlanCost(
        policies, visited, 3L * states * visited, 8L * states * (2 * actions + 3 * horizon));
  }

  @Override
  public void plan(Situation situation, double[] probabilities) {
    search(situation, probabilities, false);
  }

  @Override
  public List<Terms> terms(Situation situation, double[] probabilities) {
    search(situation, probabilities, true);
    return List.of(terms[0]);
  }

  private void search(Situation situation, double[] probabilities, boolean explain) {
    int horizon = situation.horizon();
    if (beliefs.length <= horizon) {
      beliefs = new double[horizon + 1][states];
      utilities = new double[horizon + 1][states];
      held = new double[horizon + 1][states];
      scores = new double[horizon][actions];
    }
    terms = new Terms[explain ? horizon : 0][actions];
    loadMoves(situation);
    for (int depth = 1; depth <= horizon; depth++) {
      loadUtilities(situation, situation.step() + depth, false, utilities[depth]);
    }
    if (situation.tables().endings() != null) {
      loadHeld(situation, horizon);
    }
    Sparse belief = situation.belief();
    Arrays.fill(beliefs[0], 0);
    for (int k = 0; k < belief.size(); k++) {
      beliefs[0][belief.index(k)] = belief.value(k);
    }
    weigh(situation, 0, horizon, 1);
    System.arraycopy(scores[0], 0, probabilities, 0, actions);
  }

  /**
   * Returns ln Σ E exp(−precision · G) from a depth on, and leaves the actions' shares of it.
   *
   * @param share the discount at this depth, times the probability that the episode has not ended
   */
  private double weigh(Situation situation, int depth, int horizon, double share) {
    Planning planning = situation.planning();
    double[] lnHabits = lnHabits(situation, depth);
    double[] next = beliefs[depth + 1];
    boolean last = depth + 1 == horizon;
    Endings endings = last ? null : situation.tables().endings();
    for (int action = 0; action < actions; action++) {
      double floor = predict(beliefs[depth], action, next);
      double utility = Kernels.dot(next, utilities[depth + 1], 0);
      double information = 0;
      for (Partition partition : partitions) {
        information += partition.informationGain(next, floor);
      }
      double novelty = planning.novelty() ? Kernels.dot(beliefs[depth], novelties[action], 0) : 0;
      double goesOn = 1;
      if (endings != null) {
        utility += expectedHeld(endings, action, next, held[depth + 1]);
        goesOn = goOn(endings, action, next);
      }
      double later =
          last ? 0 : weigh(situation, depth + 1, horizon, share * planning.discount() * goesOn);
      double g = ExpectedFreeEnergy.of(information, utility, novelty);
      scores[depth][action] = lnHabits[action] - planning.precision() * (share * g) + later;
      if (terms.length > 0) {
        Terms own = new Terms(information, utility, novelty, 0, lnHabits[action], 0).scaled(share);
        terms[depth][action] =
            last ? own : own.plus(1, Terms.mean(terms[depth + 1], scores[depth + 1]));
      }
    }
    return PortableMath.softmax(scores[depth], actions);
  }

  private double[] lnHabits(Situation situation, int depth) {
    ActionMasks masks = situation.masks();
    if (masks == null || depth == 0) {
      return masks == null ? situation.lnHabits() : masks.restrictNow(situation.lnHabits());
    }
    int likeliest = 0;
    for (int state = 1; state < states; state++) {
      likeliest = beliefs[depth][state] > beliefs[depth][likeliest] ? state : likeliest;
    }
    return masks.restrictLater(situation.lnHabits(), likeliest, beliefs[depth][likeliest]);
  }

  private double expectedHeld(Endings endings, int action, double[] belief, double[] byState) {
    double utility = 0;
    for (int state = 0; state < states; state++) {
      utility += belief[state] * endings.probability(state, action) * byState[state];
    }
    return utility;
  }

  /** Conditions a belief on the episode going on, and returns the probability that it does. */
  private double goOn(Endings endings, int action, double[] belief) {
    double mass = 0;
    for (int state = 0; state < states; state++) {
      belief[state] *= 1 - endings.probability(state, action);
      mass += belief[state];
    }
    for (int state = 0; state < states && mass > 0; state++) {
      belief[state] /= mass;
    }
    return mass;
  }

  private void loadHeld(Situation situation, int horizon) {
    Arrays.fill(held[horizon], 0);
    for (int depth = horizon - 1; depth > 0; depth--) {
      loadUtilities(situation, situation.step() + depth + 1, true, held[depth]);
      for (int state = 0; state < states; state++) {
        held[depth][state] =
            situation.planning().discount() * (held[depth][state] + held[depth + 1][state]);
      }
    }
  }

  /** Writes the next belief, and returns the probability of a state that no known move leads to. */
  private double predict(double[] belief, int action, double[] next) {
    double floor = Kernels.dot(belief, floors[action], 0);
    Arrays.fill(next, floor);
    for (int k = firstEntry[action]; k < firstEntry[action + 1]; k++) {
      next[to[k]] += belief[from[k]] * excess[k];
    }
    return floor;
  }

  private void loadMoves(Situation situation) {
    Table moves = situation.tables().b(0);
    Dirichlet counts = situation.planning().novelty() ? situation.tables().countsOfB(0) : null;
    if (from.length < moves.listed()) {
      from = new int[2 * moves.listed()];
      to = new int[from.length];
      excess = new double[from.length];
    }
    int size = 0;
    for (int action = 0; action < actions; action++) {
      for (int state = 0; state < states; state++) {
        int column = state * actions + action;
        floors[action][state] = moves.floor(column);
        novelties[action][state] = counts == null ? 0 : counts.novelty(column);
        for (int k = moves.start(column); k < moves.start(column + 1); k++) {
          from[size] = state;
          to[size] = moves.rowAt(k);
          excess[size++] = moves.valueAt(k) - moves.floor(column);
        }
      }
      firstEntry[action + 1] = size;
    }
  }

  private void loadUtilities(Situation situation, int step, boolean unpaid, double[] out) {
    Arrays.fill(out, 0);
    Preferences liked = situation.preferences();
    for (int m : valued) {
      for (int state = 0; state < states; state++) {
        out[state] +=
            unpaid && m == payment.modality()
                ? liked.utility(m, step, payment.nothing())
                : liked.utility(m, step, situation.tables().a(m), state);
      }
    }
  }
}
