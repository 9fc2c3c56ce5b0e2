package umwelt.planning.planner;

import java.util.ArrayList;
import java.util.List;
import umwelt.inference.BeliefSpace;
import umwelt.planning.Deliberation;
import umwelt.planning.Deliberation.Option;
import umwelt.planning.InductiveCosts;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.PlanningMethod;
import umwelt.planning.Search;
import umwelt.planning.Situation;
import umwelt.planning.Terms;
import umwelt.planning.dense.DenseSearch;
import umwelt.planning.fast.DenseBackwardPass;
import umwelt.planning.fast.PlaceBackwardPass;
import umwelt.planning.graph.GraphSearch;

/**
 * Turns a belief into probabilities for the next action. Planning, explaining and costing all use
 * the first of its methods that suits. An instance serves one thread, and agents whose settings
 * differ at most in their numbers.
 */
public final class Planner {
  private static final long MOST_LISTING_WORK = 30_000_000;

  private final int actions;
  private final GraphSearch graphSearch;

  /** The quicker methods that the model allows, quickest first. */
  private final List<PlanningMethod> quicker = new ArrayList<>();

  public Planner(BeliefSpace space, PlannedModalities modalities, Situation first) {
    this(space, modalities, first, false);
  }

  /**
   * With {@code ownTables} it can serve agents whose tables differ, which the quicker methods
   * cannot.
   */
  public Planner(
      BeliefSpace space, PlannedModalities modalities, Situation first, boolean ownTables) {
    actions = space.structure().actions();
    graphSearch = new GraphSearch(space, modalities, first);
    if (!ownTables
        && !space.structure().usesNewStates()
        && !first.planning().scoresEachPolicy()
        && !first.planning().induction().hasGoals()
        && first.planning().search() == Search.POLICIES) {
      PlaceBackwardPass.of(space, modalities, first)
          .or(() -> DenseBackwardPass.of(space.structure(), modalities, first))
          .ifPresent(quicker::add);
      DenseSearch.of(space, modalities, first).ifPresent(quicker::add);
    }
  }

  /**
   * Writes the probability of each action.
   *
   * @return the probability of the outcomes that pruning left out
   */
  public double plan(Situation situation, double[] probabilities) {
    if (situation.planning().prune() > 0) {
      List<Terms> terms = method(situation).terms(situation, probabilities);
      double pruned = 0;
      for (int action = 0; action < actions; action++) {
        pruned += probabilities[action] * terms.get(action).pruned();
      }
      return pruned;
    }
    method(situation).plan(situation, probabilities);
    return 0;
  }

  /**
   * The same decision by the same search, term by term. Listing the policies may cost far more than
   * deciding, so they are left out where there are more than {@code mostListed} or they do not fit.
   */
  public Deliberation explain(Situation situation, int mostListed) {
    double[] probabilities = new double[actions];
    PlanningMethod method = method(situation);
    List<Terms> terms = method.terms(situation, probabilities);
    List<Option> options = new ArrayList<>();
    for (int action = 0; action < actions; action++) {
      options.add(new Option(List.of(action), terms.get(action), 0, probabilities[action]));
    }
    if (situation.planning().search() != Search.POLICIES) {
      return new Deliberation(options, options);
    }
    // The graph that listing needs can be many times the size of a quicker method's search.
    boolean listable =
        mostListed > 0
            && (method instanceof GraphSearch
                || method.cost(situation).operations() <= MOST_LISTING_WORK);
    return new Deliberation(
        options, listable ? graphSearch.listPolicies(situation, mostListed) : List.of());
  }

  /** Those of the last {@link #explain}, for an agent that has goals. */
  public InductiveCosts inductiveCosts() {
    return graphSearch.inductiveCosts();
  }

  /** Costs one decision on a new planner, and refuses one that is or will become too large. */
  public PlanCost trial(Situation situation) {
    return method(situation).cost(situation);
  }

  private PlanningMethod method(Situation situation) {
    for (PlanningMethod method : quicker) {
      if (method.suits(situation)) {
        return method;
      }
    }
    return graphSearch;
  }
}
