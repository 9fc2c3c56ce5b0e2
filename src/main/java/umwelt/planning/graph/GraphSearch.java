package umwelt.planning.graph;

import java.util.List;
import java.util.stream.IntStream;
import umwelt.inference.BeliefSpace;
import umwelt.model.BadSettingException;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.planning.ActionMasks;
import umwelt.planning.Deliberation.Option;
import umwelt.planning.Habits;
import umwelt.planning.InductiveCosts;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.PlanningMethod;
import umwelt.planning.PolicyNumbering;
import umwelt.planning.Search;
import umwelt.planning.Situation;
import umwelt.planning.Terms;

/** Plans over a {@link BeliefGraph}. It suits every model and every kind of search. */
public final class GraphSearch implements PlanningMethod {
  /** Keeps a trial that ends in a refusal to about a second. */
  private static final long MOST_TRIAL_WORK = 80_000_000;

  private final Structure structure;
  private final BeliefGraph graph;
  private final BackwardPass backwardPass;
  private final PolicyScores policies;
  private final boolean oneByOne;
  private double[] costsByAction = {};
  private double[] costsByPolicy = {};

  public GraphSearch(BeliefSpace space, PlannedModalities modalities, Situation first) {
    structure = space.structure();
    graph = new BeliefGraph(space, modalities, first);
    backwardPass = new BackwardPass(graph);
    policies = new PolicyScores(space, graph);
    oneByOne = first.planning().scoresEachPolicy();
  }

  @Override
  public boolean suits(Situation situation) {
    return true;
  }

  @Override
  public void plan(Situation situation, double[] probabilities) {
    weigh(situation, false, probabilities);
  }

  @Override
  public List<Terms> terms(Situation situation, double[] probabilities) {
    return weigh(situation, true, probabilities);
  }

  /** Call it on a new search only, since it counts all that the graph holds. */
  @Override
  public PlanCost cost(Situation situation) {
    double policyCount = policyCount(situation);
    boolean willStopMerging = learnsNoisyMoves(situation);
    if (willStopMerging && policyCount > PlanCost.MOST_BELIEFS) {
      throw tooLarge(situation);
    }
    graph.scorer().limitWork(MOST_TRIAL_WORK);
    try {
      attempt(situation, false, new double[structure.actions()]);
    } catch (TooLarge full) {
      throw tooLarge(situation);
    }
    int beliefs = graph.pool().size();
    double growth = willStopMerging ? Math.max(1, policyCount / beliefs) : 1;
    long work = graph.scorer().work() + (long) backwardPass.places() * structure.actions();
    return new PlanCost(
        policyCount,
        (int) (beliefs * growth),
        (long) (work * growth),
        (long) (graph.pool().bytes() * growth));
  }

  /**
   * Every policy of the decision whose terms were last asked for. There are none if they are more
   * than {@code most}, if they do not fit, or if masks that were met earlier rule some of them out.
   */
  public List<Option> listPolicies(Situation situation, int most) {
    boolean scored = policyCount(situation) <= most && (oneByOne || scorePolicies(situation));
    costsByPolicy = scored ? policies.inductiveCosts() : costsByPolicy;
    return scored ? policies.policies(situation.planning()) : List.of();
  }

  /**
   * Those of the decision whose terms were last asked for, and of its policies if they were listed.
   */
  public InductiveCosts inductiveCosts() {
    return new InductiveCosts(costsByAction, costsByPolicy);
  }

  private boolean scorePolicies(Situation situation) {
    ActionMasks masks = situation.masks();
    if (policyCount(situation) > PolicyNumbering.MOST_POLICIES
        || (masks != null && masks.remembersAny())) {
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

  /** Such an agent's beliefs are equal at first, and cease to be as it learns. */
  private boolean learnsNoisyMoves(Situation situation) {
    return !oneByOne
        && situation.planning().search() != Search.BACKWARD
        && IntStream.range(0, structure.factorCount())
            .anyMatch(
                f ->
                    structure.controlCount(f) > 1
                        && situation.tables().countsOfB(f) != null
                        && !situation.tables().b(f).isDeterministic());
  }

  private List<Terms> weigh(Situation situation, boolean explain, double[] probabilities) {
    try {
      return attempt(situation, explain, probabilities);
    } catch (TooLarge fullOfEarlierPlans) {
      graph.clear();
      try {
        return attempt(situation, explain, probabilities);
      } catch (TooLarge full) {
        graph.clear();
        throw tooLarge(situation);
      }
    }
  }

  /** Returns the actions' terms if it is to explain, and otherwise none. */
  private List<Terms> attempt(Situation situation, boolean explain, double[] probabilities) {
    Node root = graph.root(situation, explain);
    if (explain) {
      costsByAction = new double[structure.actions()];
      costsByPolicy = new double[0];
    }
    if (oneByOne) {
      policies.run(situation, root, probabilities);
      return explain ? policies.byAction(situation.planning().habits(), costsByAction) : List.of();
    }
    Breakdown breakdown = explain ? new Breakdown(graph, situation.planning()) : null;
    backwardPass.run(situation, root, breakdown, probabilities);
    if (breakdown == null) {
      return List.of();
    }
    costsByAction = breakdown.inductiveCosts();
    return breakdown.options();
  }

  private double policyCount(Situation situation) {
    Habits habits = situation.planning().habits();
    return habits.isListed() ? habits.size() : Math.pow(structure.actions(), situation.horizon());
  }

  private BadSettingException tooLarge(Situation situation) {
    Search search = situation.planning().search();
    return new BadSettingException(
        "planning.horizon",
        "looking "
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
