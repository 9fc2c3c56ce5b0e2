package umwelt.planning.graph;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.model.Accumulator;
import umwelt.model.Endings;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Tables;
import umwelt.planning.ActionMasks;
import umwelt.planning.InformationGain;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.planning.Situation;

/**
 * The tree of future beliefs, with equal beliefs merged. It grows on demand, and is kept for the
 * next decision while the model is the same, even if that decision is another agent's. All it holds
 * is a function of the model and a belief, so keeping it changes no result.
 */
final class BeliefGraph {
  /** Larger beliefs seldom merge, so at the horizon they are scored and let go. */
  private static final int LARGEST_KEPT_LEAF = 16;

  /** What a {@link Termination} takes in memory besides its beliefs, counted in entries. */
  private static final int TERMINATION_ENTRIES = 16;

  private final BeliefSpace space;
  private final StepScorer scorer;
  private final InductiveScorer inductive;
  private final Branching branching;
  private final NodePool pool = new NodePool();
  private final Sparse predicted = new Sparse();
  private final Accumulator sum = new Accumulator();
  private final Branching.BranchSink addBranch = this::addBranch;
  private Node[] branchNodes = new Node[16];
  private double[] branchWeights = new double[16];
  private int branches;
  private long marks;

  private Tables tables;
  private Preferences preferences;
  private Planning planning;
  private @Nullable Object revision;
  private boolean explaining;

  BeliefGraph(BeliefSpace space, PlannedModalities planned, Situation first) {
    this.space = space;
    tables = first.tables();
    preferences = first.preferences();
    planning = first.planning();
    scorer = new StepScorer(space, planned, planning);
    inductive = new InductiveScorer(space, planning.induction());
    branching = new Branching(space, planned.observed());
  }

  /** Begins a decision, and returns the node of the agent's belief. */
  Node root(Situation situation, boolean explain) {
    tables = situation.tables();
    if (tables.revision() != revision
        || situation.preferences() != preferences
        || situation.planning().prune() != planning.prune()
        || explain != explaining
        || pool.size() > PlanCost.MOST_BELIEFS_KEPT) {
      clear();
    }
    revision = tables.revision();
    preferences = situation.preferences();
    planning = situation.planning();
    explaining = explain;
    inductive.begin(situation);
    return pool.intern(situation.belief());
  }

  void clear() {
    pool.clear();
    branches = 0;
  }

  int actions() {
    return space.structure().actions();
  }

  NodePool pool() {
    return pool;
  }

  StepScorer scorer() {
    return scorer;
  }

  /** A mark that no node bears yet. */
  long newMark() {
    return ++marks;
  }

  /** The belief after an action, given that the episode goes on. It can be looked beyond. */
  Node onward(Node node, int action) {
    Termination termination = termination(node, action);
    return termination == null ? child(node, action) : Objects.requireNonNull(termination.onward);
  }

  /**
   * The probability that the episode goes on after an action, unless the nodes' weights hold it.
   */
  double goesOn(Node node, int action) {
    Termination termination = termination(node, action);
    return termination == null || weighsNodes() ? 1 : termination.goesOn;
  }

  /**
   * The expected utility of being held, if an action ends the episode at a step and the plan has so
   * many steps left. It is discounted to that step.
   */
  double held(Node node, int action, int step, int left) {
    Termination termination = left == 0 ? null : termination(node, action);
    if (termination == null || termination.ends == 0) {
      return 0;
    }
    double utility = 0;
    for (int later = step + left; later > step; later--) {
      int wanted = preferences.representative(later);
      if (termination.scoredStep != wanted) {
        termination.setUtility(
            scorer.utilityWhenHeld(tables, preferences, termination.ended, wanted), wanted);
      }
      utility = planning.discount() * (termination.utility + utility);
    }
    return termination.ends * utility;
  }

  /**
   * The inductive cost of an action's step, and of being held for the steps that are left if it
   * ends the episode. It depends on the present belief too, so the graph does not keep it.
   */
  double inductiveCost(Node node, int action, int left) {
    if (!inductive.guides()) {
      return 0;
    }
    double cost = inductive.ofMove(tables, node.belief, action);
    Termination termination = left == 0 ? null : termination(node, action);
    if (termination != null && termination.ends > 0) {
      double held = termination.ends * inductive.ofStaying(termination.ended);
      for (int later = 1; later <= left; later++) {
        cost += planning.discountAt(later) * held;
      }
    }
    return cost;
  }

  /** ln E for an action that is taken from a node later in a plan. */
  double[] restrict(double[] lnHabits, ActionMasks masks, Node node) {
    if (!masks.remembersAny()) {
      return lnHabits;
    }
    Sparse states = space.marginal(node.belief, space.structure().everything());
    return masks.restrictLater(lnHabits, states.mode(), states.get(states.mode()));
  }

  /**
   * Whole policies are weighed by a softmax, through which a probability cannot be applied
   * afterwards. So each node carries the probability that the episode has lasted that long.
   */
  private boolean weighsNodes() {
    return planning.search() == Search.POLICIES
        && planning.informationGain() != InformationGain.TRAJECTORY;
  }

  private @Nullable Termination termination(Node node, int action) {
    Endings endings = tables.endings();
    if (endings == null) {
      return null;
    }
    @Nullable Termination[] known = node.terminations(actions());
    Termination found = known[action];
    if (found == null) {
      found = new Termination(space, child(node, action).belief, endings, action, sum);
      pool.charge(TERMINATION_ENTRIES + found.ended.size() + found.continued.size());
      found.leadTo(pool.intern(found.continued, weighsNodes() ? node.weight * found.goesOn : 1));
      known[action] = found;
    }
    return found;
  }

  /** The belief predicted after an action. */
  private Node child(Node node, int action) {
    Node child = node.hasChildren ? node.children[action] : null;
    if (child == null || child.belief.size() == 0) {
      predict(node, action);
      child = pool.intern(predicted);
      node.children[action] = child;
    }
    return child;
  }

  /** The same belief, scored as the belief at a step. */
  Node scoredChild(Node node, int action, int step) {
    int wanted = preferences.representative(step);
    Node child = node.hasChildren ? node.children[action] : null;
    if (child == null || (child.scoredStep != wanted && child.belief.size() == 0)) {
      predict(node, action);
      if (child == null) {
        child = predicted.size() <= LARGEST_KEPT_LEAF ? pool.intern(predicted) : pool.leaf();
        node.children[action] = child;
      }
    }
    if (child.scoredStep != wanted) {
      Sparse belief = child.belief.size() == 0 ? predicted : child.belief;
      scorer.score(tables, preferences, belief, wanted, explaining, child);
      child.scoredAt(wanted);
    }
    return child;
  }

  /** Makes sure that a predicted belief's branches are listed. */
  void branch(Node node) {
    if (node.firstBranch != Node.NOT_YET) {
      return;
    }
    int first = branches;
    double pruned = 0;
    if (planning.search() == Search.BACKWARD) {
      branching.byState(node.belief, addBranch);
    } else {
      pruned = branching.byOutcome(tables, node.belief, planning.prune(), addBranch);
    }
    node.setBranches(first, branches, pruned);
  }

  Node branchNode(int branch) {
    return branchNodes[branch];
  }

  double branchWeight(int branch) {
    return branchWeights[branch];
  }

  private void addBranch(Sparse posterior, double probability) {
    pool.charge(1);
    if (branches == branchNodes.length) {
      branchNodes = Arrays.copyOf(branchNodes, 2 * branches);
      branchWeights = Arrays.copyOf(branchWeights, 2 * branches);
    }
    branchNodes[branches] = pool.intern(posterior);
    branchWeights[branches++] = probability;
  }

  private void predict(Node node, int action) {
    if (!node.hasChildren) {
      pool.charge(actions());
      node.makeRoomForChildren(actions());
    }
    node.noveltyOfB[action] = scorer.noveltyOfB(tables, node.belief, action);
    space.predict(tables, node.belief, action, predicted);
  }
}
