package umwelt.planning.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.planning.ActionMasks;
import umwelt.planning.Deliberation;
import umwelt.planning.Deliberation.Option;
import umwelt.planning.Habits;
import umwelt.planning.InformationGain;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.PolicyNumbering;
import umwelt.planning.Search;
import umwelt.planning.Situation;
import umwelt.planning.Terms;
import umwelt.planning.TooLarge;
import umwelt.planning.fast.DenseBackwardPass;
import umwelt.planning.fast.FastPath;
import umwelt.planning.fast.PlaceBackwardPass;
import umwelt.planning.graph.BackwardPass;
import umwelt.planning.graph.BeliefGraph;
import umwelt.planning.graph.Breakdown;
import umwelt.planning.graph.Node;
import umwelt.planning.graph.NodePool;
import umwelt.planning.graph.PolicyScores;

/**
 * Turns a belief into probabilities for the next action. An instance serves one thread, and agents
 * whose settings differ at most in their numbers.
 */
public final class Planner {

  /** Keeps a trial that ends in a refusal to about a second. */
  private static final long MOST_TRIAL_WORK = 80_000_000;

  private static final long MOST_LISTING_WORK = 30_000_000;

  private final Structure structure;
  private final BeliefGraph graph;
  private final BackwardPass backwardPass;
  private final PolicyScores policies;
  private final boolean oneByOne;
  private final SharedDecisions shared = new SharedDecisions();
  private final @Nullable FastPath fastPath;
  private List<Terms> byAction = List.of();

  public Planner(BeliefSpace space, PlannedModalities senses, Situation first) {
    structure = space.structure();
    graph = new BeliefGraph(space, senses, first);
    backwardPass = new BackwardPass(graph);
    policies = new PolicyScores(space, graph);
    Planning planning = first.planning();
    oneByOne =
        planning.habits().isListed() || planning.informationGain() == InformationGain.TRAJECTORY;
    boolean plain = !oneByOne && planning.search() == Search.POLICIES;
    fastPath =
        plain
            ? PlaceBackwardPass.of(space, senses, first)
                .or(() -> DenseBackwardPass.of(structure, senses, first))
                .orElse(null)
            : null;
  }

  /**
   * Writes the probability of each action.
   *
   * @return the probability of the outcomes that pruning left out
   */
  public double plan(Situation situation, double[] probabilities) {
    if (situation.planning().prune() > 0) {
      return planPruned(situation, probabilities);
    }
    if (oneByOne) {
      weigh(situation, false, probabilities);
    } else if (!shared.recall(situation, probabilities)) {
      if (fastPath == null || !fastPath.plan(situation, probabilities, null)) {
        weigh(situation, false, probabilities);
      }
      shared.remember(situation, probabilities);
    }
    return 0;
  }

  private double planPruned(Situation situation, double[] probabilities) {
    weigh(situation, true, probabilities);
    double pruned = 0;
    for (int action = 0; action < probabilities.length; action++) {
      pruned += probabilities[action] * byAction.get(action).pruned();
    }
    return pruned;
  }

  /**
   * The same decision by the same search, term by term. Listing the policies may cost far more than
   * deciding, so they are left out where there are more than {@code mostListed} or they do not fit.
   */
  public Deliberation explain(Situation situation, int mostListed) {
    double[] probabilities = new double[structure.actions()];
    Terms[] terms = new Terms[probabilities.length];
    if (fastPath != null && fastPath.plan(situation, probabilities, terms)) {
      byAction = List.of(terms);
    } else {
      weigh(situation, true, probabilities);
    }
    List<Option> actions = new ArrayList<>();
    for (int action = 0; action < probabilities.length; action++) {
      actions.add(new Option(List.of(action), byAction.get(action), 0, probabilities[action]));
    }
    if (situation.planning().search() != Search.POLICIES) {
      return new Deliberation(actions, actions);
    }
    boolean listed = policyCount(situation) <= mostListed && (oneByOne || scorePolicies(situation));
    return new Deliberation(actions, listed ? policies.policies(situation.planning()) : List.of());
  }

  /** False if there are too many, or if masks that were met earlier rule some of them out. */
  private boolean scorePolicies(Situation situation) {
    ActionMasks masks = situation.masks();
    if (policyCount(situation) > PolicyNumbering.MOST_POLICIES
        || (masks != null && masks.remembersAny())) {
      return false;
    }
    // Dense beliefs are not worth a graph that is many times the size of the search that was run.
    if (fastPath instanceof DenseBackwardPass dense
        && dense.cost(situation.horizon()).operations() > MOST_LISTING_WORK) {
      return false;
    }
    try {
      policies.run(situation, graph.root(situation, true), new double[structure.actions()]);
      return true;
    } catch (TooLarge full) {
      graph.clear();
      return false;
    }
  }

  /** Plans once, on a new planner, and refuses a plan that is or will become too large. */
  public PlanCost trial(Situation situation) {
    boolean willStopMerging =
        !oneByOne
            && situation.planning().search() != Search.BACKWARD
            && IntStream.range(0, structure.factorCount())
                .anyMatch(
                    f ->
                        structure.controlCount(f) > 1
                            && situation.tables().countsOfB(f) != null
                            && !situation.tables().b(f).isDeterministic());
    if (willStopMerging && policyCount(situation) > NodePool.MOST_NODES) {
      throw tooLarge(situation);
    }
    if (fastPath instanceof DenseBackwardPass dense && dense.suits(situation)) {
      return dense.cost(situation.horizon());
    }
    graph.scorer().limitWork(MOST_TRIAL_WORK);
    try {
      attempt(situation, false, new double[structure.actions()]);
    } catch (TooLarge full) {
      throw tooLarge(situation);
    }
    int beliefs = graph.pool().size();
    double growth = willStopMerging ? Math.max(1, policyCount(situation) / beliefs) : 1;
    long work = graph.scorer().work() + (long) backwardPass.places() * structure.actions();
    return new PlanCost(
        policyCount(situation),
        (int) (beliefs * growth),
        (long) (work * growth),
        (long) (graph.pool().bytes() * growth));
  }

  private void weigh(Situation situation, boolean explain, double[] probabilities) {
    try {
      attempt(situation, explain, probabilities);
    } catch (TooLarge fullOfEarlierPlans) {
      graph.clear();
      try {
        attempt(situation, explain, probabilities);
      } catch (TooLarge full) {
        graph.clear();
        throw tooLarge(situation);
      }
    }
  }

  private void attempt(Situation situation, boolean explain, double[] probabilities) {
    Node root = graph.root(situation, explain);
    if (oneByOne) {
      policies.run(situation, root, probabilities);
      byAction = explain ? policies.byAction(situation.planning().habits()) : List.of();
    } else if (explain) {
      Breakdown breakdown = new Breakdown(graph, situation.planning());
      backwardPass.run(situation, root, breakdown, probabilities);
      byAction = breakdown.options();
    } else {
      backwardPass.run(situation, root, null, probabilities);
    }
  }

  private double policyCount(Situation situation) {
    Habits habits = situation.planning().habits();
    return habits.isListed() ? habits.size() : Math.pow(structure.actions(), situation.horizon());
  }

  private BadInputException tooLarge(Situation situation) {
    Search search = situation.planning().search();
    return new BadInputException(
        "planning.horizon: looking "
            + Numbers.count(situation.horizon(), "step")
            + " ahead with "
            + Numbers.count(structure.actions(), "action")
            + " ("
            + Numbers.count(policyCount(situation))
            + " policies) reaches too many different beliefs. Set planning.horizon lower"
            + (search == Search.SOPHISTICATED ? ", set planning.prune" : "")
            + (search == Search.BACKWARD ? "" : ", or use planning.type = backward"));
  }
}
