package umwelt.planning.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import umwelt.model.Sparse;
import umwelt.planning.ExpectedFreeEnergy;
import umwelt.planning.Termination;
import umwelt.planning.Terms;

/** A belief that planning has reached, and what is known about it so far. Nodes are reused. */
final class Node {
  /** How an action's prediction splits, and the node of the part that goes on. */
  record Ending(Termination termination, Node onward) {}

  static final int NOT_YET = -1;

  private static final Node[] NO_NODES = {};
  private static final double[] NO_NUMBERS = {};

  /** Empty in a leaf whose belief was too large to be worth keeping. */
  final Sparse belief = new Sparse();

  /** In a search over policies, the probability that the episode is still going on here. */
  double weight;

  int fingerprint;
  @Nullable Node sameBucket;

  /**
   * What the terms are for: the step of the preferences, the unsteered blocks' belief, and the
   * tables.
   */
  private int scoredStep;

  private @Nullable Node scoredContext;
  private long scoredVersion;

  private double informationGain;
  private double utility;
  private double ambiguity;
  private double noveltyOfA;

  /** For each action, the predicted belief and the novelty of the move itself. */
  @Nullable Node[] children = NO_NODES;

  double[] noveltyOfB = NO_NUMBERS;
  boolean hasChildren;

  /** For each action, where episodes may terminate. */
  private @Nullable Ending @Nullable [] endings;

  /** Where this prediction's posteriors stand in the graph's list of branches. */
  int firstBranch;

  int endBranch;
  double pruned;

  /** Scratch for one pass over the graph. */
  private long mark;

  int position;

  void reset() {
    belief.clear();
    scoredStep = NOT_YET;
    firstBranch = NOT_YET;
    hasChildren = false;
    endings = null;
    weight = 1;
    pruned = 0;
  }

  void hold(Sparse held, double heldWeight, int heldFingerprint) {
    belief.copyFrom(held);
    weight = heldWeight;
    fingerprint = heldFingerprint;
  }

  void linkTo(@Nullable Node next) {
    sameBucket = next;
  }

  /** Notes where a pass lists this node. False if that pass has listed it before. */
  boolean visit(long pass, int listedAt) {
    if (mark == pass) {
      return false;
    }
    mark = pass;
    position = listedAt;
    return true;
  }

  void setBranches(int first, int end, double prunedMass) {
    firstBranch = first;
    endBranch = end;
    pruned = prunedMass;
  }

  @Nullable Ending[] endings(int actions) {
    if (endings == null) {
      endings = new Ending[actions];
    }
    return endings;
  }

  @SuppressWarnings("ReferenceEquality") // Equal beliefs have one node.
  boolean isScored(int step, @Nullable Node context, long version) {
    return scoredStep == step && scoredContext == context && scoredVersion == version;
  }

  void scoredFor(int step, @Nullable Node context, long version) {
    scoredStep = step;
    scoredContext = context;
    scoredVersion = version;
  }

  void clearTerms() {
    informationGain = 0;
    utility = 0;
    ambiguity = 0;
    noveltyOfA = 0;
  }

  void addTerms(double informationGain, double utility, double ambiguity, double noveltyOfA) {
    this.informationGain += informationGain;
    this.utility += utility;
    this.ambiguity += ambiguity;
    this.noveltyOfA += noveltyOfA;
  }

  void makeRoomForChildren(int actions) {
    if (children.length == 0) {
      children = new Node[actions];
      noveltyOfB = new double[actions];
    } else {
      Arrays.fill(children, null);
    }
    hasChildren = true;
  }

  /** −G of the one step from here, under an action, to a scored child. */
  double gain(int action, Node child) {
    return -ExpectedFreeEnergy.of(
        child.informationGain, child.utility, child.noveltyOfA + noveltyOfB[action]);
  }

  Terms terms(int action, Node child) {
    double novelty = child.noveltyOfA + noveltyOfB[action];
    return new Terms(child.informationGain, child.utility, novelty, child.ambiguity, 0, 0);
  }
}
