package umwelt.planning.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.inference.blocks.Blocks;
import umwelt.inference.blocks.TableWatch;
import umwelt.model.Accumulator;
import umwelt.model.Endings;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.planning.InformationGain;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.planning.Situation;
import umwelt.planning.Termination;

/**
 * The tree of future beliefs, with equal beliefs merged. It grows on demand, and is kept for the
 * next decision while the model is the same, even if that decision is another agent's. All it holds
 * is a function of the model and a belief, so keeping it changes no result.
 *
 * <p>Blocks that no action steers are a <em>context</em>, which is predicted once for each depth.
 * Where that is possible the other nodes leave it out, so agents who differ only in their contexts,
 * their preferences or their A share all predictions.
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

  private final PlannedModalities planned;

  /**
   * Whole policies are weighed by a softmax, through which a probability cannot be applied
   * afterwards. So each node carries the probability that the episode has lasted that long.
   */
  private final boolean weighsNodes;

  private final TableWatch[] moves;

  /** By block: whether it can belong to the context. */
  private final boolean[] unsteered;

  private final boolean hasContext;

  /** By depth. It is empty where the nodes hold whole beliefs. */
  private final List<Node> contexts = new ArrayList<>();

  private final Sparse part = new Sparse();
  private final Sparse joined = new Sparse();

  private @Nullable Situation situation;
  private @Nullable Preferences preferences;
  private @Nullable Endings endings;
  private @Nullable Object revision;
  private double prune;
  private boolean explaining;

  /** It rises whenever the nodes' terms are out of date. */
  private long version;

  BeliefGraph(BeliefSpace space, PlannedModalities planned, Planning planning) {
    this.space = space;
    this.planned = planned;
    Structure structure = space.structure();
    scorer = new StepScorer(space, planned, planning);
    inductive = new InductiveScorer(space, planning.induction());
    branching = new Branching(space, planned.observed());
    weighsNodes =
        planning.search() == Search.POLICIES
            && planning.informationGain() != InformationGain.TRAJECTORY;
    moves =
        IntStream.range(0, structure.factorCount())
            .mapToObj(f -> new TableWatch(structure.slotB(f)))
            .toArray(TableWatch[]::new);
    Blocks together = Blocks.movingTogether(structure);
    unsteered = new boolean[space.blocks().count()];
    for (int b = 0;
        b < unsteered.length
            && weighsNodes
            && !planning.induction().hasGoals()
            && structure.actions() > 1;
        b++) {
      unsteered[b] =
          IntStream.of(together.joined(together.of(space.blocks().scope(b))).factors())
              .allMatch(f -> structure.controlCount(f) == 1);
    }
    hasContext = IntStream.range(0, unsteered.length).anyMatch(b -> unsteered[b]);
  }

  /** Begins a decision, and returns the node of the agent's belief. */
  @SuppressWarnings("ReferenceEquality") // Comparing entries would cost as much as using them.
  Node root(Situation present, Sparse belief, boolean explain) {
    Tables tables = present.tables();
    boolean outdated =
        tables.revision() != revision
            || present.preferences() != preferences
            || explain != explaining;
    // Branches and terminations depend on A, and predictions only on B.
    boolean otherMoves =
        (outdated && (!weighsNodes || endings != null))
            || tables.endings() != endings
            || present.planning().prune() != prune;
    boolean learnsMoves = false;
    for (int f = 0; f < moves.length; f++) {
      otherMoves |= moves[f].changed(tables);
      learnsMoves |= tables.countsOfB(f) != null;
    }
    if (otherMoves || pool.size() > PlanCost.MOST_BELIEFS_KEPT) {
      clear();
    }
    version += outdated ? 1 : 0;
    situation = present;
    revision = tables.revision();
    preferences = present.preferences();
    endings = tables.endings();
    prune = present.planning().prune();
    explaining = explain;
    inductive.begin(present, belief);
    contexts.clear();
    if (learnsMoves || endings != null || !hasContext) {
      return pool.intern(belief);
    }
    joined.clear();
    part.clear();
    for (int b = 0, from = 0; b < unsteered.length; b++) {
      int to = space.blocks().start(belief, b + 1);
      (unsteered[b] ? part : joined).append(belief, from, to, 0, 1);
      from = to;
    }
    contexts.add(pool.intern(part));
    return pool.intern(joined);
  }

  Situation situation() {
    return Objects.requireNonNull(situation);
  }

  /** A node's belief together with the context at a depth. It is valid until the next call. */
  Sparse whole(Sparse steered, int depth) {
    Node context = context(depth);
    if (context == null) {
      return steered;
    }
    joined.clear();
    for (int i = 0, j = 0; i < steered.size() || j < context.belief.size(); ) {
      if (j == context.belief.size()
          || (i < steered.size() && steered.index(i) < context.belief.index(j))) {
        joined.append(steered.index(i), steered.value(i++));
      } else {
        joined.append(context.belief.index(j), context.belief.value(j++));
      }
    }
    return joined;
  }

  int distinctContexts() {
    return (int) contexts.stream().distinct().count();
  }

  private @Nullable Node context(int depth) {
    while (!contexts.isEmpty() && contexts.size() <= depth) {
      contexts.add(child(contexts.get(contexts.size() - 1), 0));
    }
    return contexts.isEmpty() ? null : contexts.get(depth);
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
    Node.Ending ending = ending(node, action);
    return ending == null ? child(node, action) : ending.onward();
  }

  /**
   * The probability that the episode goes on after an action, unless the nodes' weights hold it.
   */
  double goesOn(Node node, int action) {
    Termination termination = termination(node, action);
    return termination == null || weighsNodes ? 1 : termination.goesOn;
  }

  /** As {@link Termination#held}, for the step to a depth. */
  double held(Node node, int action, int depth, int left) {
    Termination termination = left == 0 ? null : termination(node, action);
    return termination == null
        ? 0
        : termination.held(situation(), planned, situation().step() + depth, left);
  }

  /**
   * The inductive cost of an action's step, and of being held for the steps that are left if it
   * ends the episode. It depends on the present belief too, so the graph does not keep it.
   */
  double inductiveCost(Node node, int action, int left) {
    if (!inductive.guides()) {
      return 0;
    }
    double cost = inductive.ofMove(situation().tables(), node.belief, action);
    Termination termination = left == 0 ? null : termination(node, action);
    if (termination != null && termination.ends > 0) {
      double held = termination.ends * inductive.ofStaying(termination.ended);
      for (int later = 1; later <= left; later++) {
        cost += situation().planning().discountAt(later) * held;
      }
    }
    return cost;
  }

  private @Nullable Termination termination(Node node, int action) {
    Node.Ending ending = ending(node, action);
    return ending == null ? null : ending.termination();
  }

  private Node.@Nullable Ending ending(Node node, int action) {
    if (endings == null) {
      return null;
    }
    Node.@Nullable Ending[] known = node.endings(actions());
    if (known[action] == null) {
      Termination found = new Termination(space, child(node, action).belief, endings, action, sum);
      pool.charge(TERMINATION_ENTRIES + found.ended.size() + found.continued.size());
      known[action] =
          new Node.Ending(
              found, pool.intern(found.continued, weighsNodes ? node.weight * found.goesOn : 1));
    }
    return known[action];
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

  /** The same belief, scored as the belief at a depth. */
  Node scoredChild(Node node, int action, int depth) {
    Situation present = situation();
    int step = present.preferences().representative(present.step() + depth);
    Node context = context(depth);
    Node child = node.hasChildren ? node.children[action] : null;
    if (child != null && child.isScored(step, context, version)) {
      return child;
    } else if (child == null || child.belief.size() == 0) {
      predict(node, action);
    }
    if (child == null) {
      child = predicted.size() <= LARGEST_KEPT_LEAF ? pool.intern(predicted) : pool.leaf();
      node.children[action] = child;
    }
    if (!child.isScored(step, context, version)) {
      scorer.score(
          present.tables(),
          present.preferences(),
          whole(child.belief.size() == 0 ? predicted : child.belief, depth),
          step,
          explaining,
          child);
      child.scoredFor(step, context, version);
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
    if (situation().planning().search() == Search.BACKWARD) {
      branching.byState(node.belief, addBranch);
    } else {
      pruned = branching.byOutcome(situation().tables(), node.belief, prune, addBranch);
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
    Tables tables = situation().tables();
    node.noveltyOfB[action] = scorer.noveltyOfB(tables, node.belief, action);
    space.predict(tables, node.belief, action, predicted);
  }
}
