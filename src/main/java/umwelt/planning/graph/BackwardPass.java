package umwelt.planning.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import umwelt.model.PortableMath;
import umwelt.planning.ActionMasks;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.planning.Situation;
import umwelt.planning.Terms;

/**
 * Finds the next action's probabilities by one pass from the horizon back to the present.
 *
 * <p>For policies a belief's value is ln Σ E exp(−precision · G) over all that may follow it, so
 * the result equals the marginal of the paper's approx-post-policies without listing them. For the
 * sophisticated and backward searches it is −precision times the softmax-weighted mean of G.
 */
final class BackwardPass {
  private static final int MOST_PLACES = 5_000_000;

  private final BeliefGraph graph;
  private final double[] scores;
  private Node[] reached = new Node[16];
  private int[] layerStart = new int[4];
  private int size;

  BackwardPass(BeliefGraph graph) {
    this.graph = graph;
    scores = new double[graph.actions()];
  }

  /** How many beliefs the last decision weighed its actions at, once for each depth. */
  int places() {
    return size;
  }

  void run(Situation situation, Node root, @Nullable Breakdown breakdown, double[] probabilities) {
    int horizon = situation.horizon();
    Planning planning = situation.planning();
    boolean branches = planning.search() != Search.POLICIES;
    reach(root, horizon, branches);
    for (int depth = horizon - 1; depth >= 0; depth--) {
      int left = horizon - 1 - depth;
      int step = situation.step() + depth + 1;
      // A branching search discounts what follows each step, so each choice is made from its own
      // present.
      double discount = branches ? 1 : planning.discountAt(depth);
      for (int place = layerStart[depth]; place < layerStart[depth + 1]; place++) {
        Node node = reached[place];
        double[] lnHabits = lnHabits(situation, node, depth);
        double share = discount * node.weight;
        for (int action = 0; action < scores.length; action++) {
          Node child = graph.scoredChild(node, action, step);
          boolean habitual =
              depth == 0 || !branches || lnHabits[action] == Double.NEGATIVE_INFINITY;
          double habit = habitual ? lnHabits[action] : 0;
          double inductive = graph.inductiveCost(node, action, left);
          double held = graph.held(node, action, step, left) - inductive;
          double later = left == 0 ? 0 : later(planning, node, action, depth + 1);
          scores[action] =
              habit + planning.precision() * (share * (node.gain(action, child) + held)) + later;
          probabilities[action] = scores[action];
          if (breakdown != null) {
            Terms own = node.terms(action, child).withUtility(held).scaled(share).withHabit(habit);
            breakdown.option(node, action, own, share * inductive, left == 0);
          }
        }
        double lnTotal = PortableMath.softmax(probabilities, scores.length);
        node.setValue(depth, branches ? mean(probabilities) : lnTotal);
        if (breakdown != null) {
          breakdown.average(node, probabilities);
        }
      }
      if (breakdown != null) {
        breakdown.stepBack();
      }
    }
  }

  private double[] lnHabits(Situation situation, Node node, int depth) {
    ActionMasks masks = situation.masks();
    if (masks == null) {
      return situation.lnHabits();
    }
    return depth == 0
        ? masks.restrictNow(situation.lnHabits())
        : graph.restrict(situation.lnHabits(), masks, node);
  }

  /** The value of all that follows an action. */
  private double later(Planning planning, Node node, int action, int depth) {
    Node onward = graph.onward(node, action);
    return planning.search() == Search.POLICIES
        ? onward.value(depth)
        : planning.discount() * graph.goesOn(node, action) * expected(onward, depth);
  }

  private double expected(Node predicted, int depth) {
    double value = 0;
    for (int branch = predicted.firstBranch; branch < predicted.endBranch; branch++) {
      value += graph.branchWeight(branch) * graph.branchNode(branch).value(depth);
    }
    return value;
  }

  private double mean(double[] probabilities) {
    double mean = 0;
    for (int action = 0; action < scores.length; action++) {
      mean += probabilities[action] == 0 ? 0 : probabilities[action] * scores[action];
    }
    return mean;
  }

  /** Lists, depth by depth, the distinct beliefs from which an action may be taken. */
  private void reach(Node root, int horizon, boolean branches) {
    if (horizon > MOST_PLACES) {
      throw new TooLarge();
    }
    if (layerStart.length <= horizon) {
      layerStart = new int[horizon + 1];
    }
    size = 0;
    add(root, graph.newMark());
    for (int depth = 1; depth < horizon; depth++) {
      layerStart[depth] = size;
      long mark = graph.newMark();
      for (int place = layerStart[depth - 1]; place < layerStart[depth]; place++) {
        for (int action = 0; action < scores.length; action++) {
          Node child = graph.onward(reached[place], action);
          if (!branches) {
            add(child, mark);
            continue;
          }
          graph.branch(child);
          for (int branch = child.firstBranch; branch < child.endBranch; branch++) {
            add(graph.branchNode(branch), mark);
          }
        }
      }
    }
    layerStart[horizon] = size;
  }

  private void add(Node node, long mark) {
    if (node.visit(mark, size)) {
      if (size == MOST_PLACES) {
        throw new TooLarge();
      }
      if (size == reached.length) {
        reached = Arrays.copyOf(reached, 2 * size);
      }

      reached[size++] = node;
    }
  }
}
