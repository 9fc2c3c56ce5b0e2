package umwelt.planning;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Tables;

/**
 * The tree of future beliefs, with equal beliefs merged. It grows on demand, and is kept for the
 * next decision while the model is the same, even if that decision is another agent's. All it holds
 * is a function of the model and a belief, so keeping it changes no result.
 */
final class BeliefGraph {
  /** Larger beliefs seldom merge, so at the horizon they are scored and let go. */
  private static final int LARGEST_KEPT_LEAF = 16;

  private static final int MOST_NODES_CARRIED_OVER = 20_000;

  private final BeliefSpace space;
  private final ExpectedFreeEnergy energy;
  private final Branching branching;
  private final NodePool pool = new NodePool();
  private final Sparse predicted = new Sparse();
  private final Branching.Sink addBranch = this::addBranch;
  private Node[] branchNodes = new Node[16];
  private double[] branchWeights = new double[16];
  private int branches;
  private long marks;

  private Tables tables;
  private Preferences preferences;
  private Planning planning;
  private @Nullable Object revision;
  private boolean explaining;

  BeliefGraph(BeliefSpace space, Senses senses, Situation first) {
    this.space = space;
    tables = first.tables();
    preferences = first.preferences();
    planning = first.planning();
    energy = new ExpectedFreeEnergy(space, senses, planning);
    branching = new Branching(space, senses.observed());
  }

  /** Begins a decision, and returns the node of the agent's belief. */
  Node root(Situation situation, boolean explain) {
    tables = situation.tables();
    if (tables.revision() != revision
        || situation.preferences() != preferences
        || situation.planning().prune() != planning.prune()
        || explain != explaining
        || pool.size() > MOST_NODES_CARRIED_OVER) {
      clear();
    }
    revision = tables.revision();
    preferences = situation.preferences();
    planning = situation.planning();
    explaining = explain;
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

  ExpectedFreeEnergy energy() {
    return energy;
  }

  /** A mark that no node bears yet. */
  long newMark() {
    return ++marks;
  }

  /** The belief predicted after an action, ready to be looked beyond. */
  Node child(Node node, int action) {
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
      energy.score(tables, preferences, belief, wanted, explaining, child);
      child.scoredStep = wanted;
    }
    return child;
  }

  /** Makes sure that a predicted belief's branches are listed. */
  void branch(Node node) {
    if (node.firstBranch != Node.NOT_YET) {
      return;
    }
    int first = branches;
    if (planning.search() == Search.BACKWARD) {
      branching.byState(node.belief, addBranch);
    } else {
      node.pruned = branching.byOutcome(tables, node.belief, planning.prune(), addBranch);
    }
    node.firstBranch = first;
    node.endBranch = branches;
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
    node.noveltyOfB[action] = energy.noveltyOfB(tables, node.belief, action);
    space.predict(tables, node.belief, action, predicted);
  }
}
