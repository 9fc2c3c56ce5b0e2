package umwelt.planning.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import umwelt.model.Sparse;
import umwelt.planning.ExpectedFreeEnergy;
import umwelt.planning.Terms;

/** A belief that planning has reached, and what is known about it so far. Nodes are reused. */
final class Node {
  static final int NOT_YET = -1;

  private static final Node[] NO_NODES = {};
  private static final double[] NO_NUMBERS = {};

  /** Empty in a leaf whose belief was too large to be worth keeping. */
  final Sparse belief = new Sparse();

  /** In a search over policies, the probability that the episode is still going on here. */
  double weight;

  int fingerprint;
  @Nullable Node sameBucket;

  /** The step whose preferences {@link #utility} was scored under. */
  int scoredStep;

  private double informationGain;
  private double utility;
  private double ambiguity;
  private double noveltyOfA;

  /** For each action, the predicted belief and the novelty of the move itself. */
  @Nullable Node[] children = NO_NODES;

  double[] noveltyOfB = NO_NUMBERS;
  boolean hasChildren;

  /** For each action, where episodes may terminate. */
  private @Nullable Termination @Nullable [] terminations;

  /** Where this prediction's posteriors stand in the graph's list of branches. */
  int firstBranch;

  int endBranch;
  double pruned;

  /** Scratch for one pass over the graph. */
  private long mark;

  int position;
  private double evenValue;
  private double oddValue;

  void reset() {
    belief.clear();
    scoredStep = NOT_YET;
    firstBranch = NOT_YET;
    hasChildren = false;
    terminations = null;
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

  @Nullable Termination[] terminations(int actions) {
    if (terminations == null) {
      terminations = new Termination[actions];
    }
    return terminations;
  }

  void scoredAt(int step) {
    scoredStep = step;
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

  /** A node may stand at several depths, but a backward pass only needs two neighbouring ones. */
  double value(int depth) {
    return (depth & 1) == 0 ? evenValue : oddValue;
  }

  void setValue(int depth, double value) {
    if ((depth & 1) == 0) {
      evenValue = value;
    } else {
      oddValue = value;
    }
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
